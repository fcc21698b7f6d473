"""Surface defects against GB 20688.3-2006, Table 13."""

from dataclasses import replace

from calcs.checks import Check, Verdict
from calcs.errors import InputError
from calcs.inspection.readings import Reading, Readings, check_absent
from calcs.inspection.rules import InspectionRules
from calcs.text import Text, gettext_noop, text

_ZERO_FOR_NONE = gettext_noop("Enter 0 if there is none.")
_ONLY_IF_FOUND = gettext_noop("Not needed when the number of places is 0.")


def _places(name: str, label: str) -> Reading:
    return Reading(name, label, type="integer", nominal=0, help=_ZERO_FOR_NONE)


def _extent(name: str, label: str, unit: str, counted_by: str = "") -> Reading:
    help = _ONLY_IF_FOUND if counted_by else _ZERO_FOR_NONE
    return Reading(name, label, unit, nominal=0, help=help, counted_by=counted_by)


def _forbidden(name: str, label: str) -> Reading:
    return Reading(name, label, type="boolean", nominal=False)


APPEARANCE = (
    _extent("blister_area_mm2", gettext_noop("Blisters: largest area"), "mm²"),
    _extent("impurity_area_mm2", gettext_noop("Impurities: total area"), "mm²"),
    _places("missing_rubber_count", gettext_noop("Missing rubber: number of places")),
    _extent("missing_rubber_area_mm2", gettext_noop("Missing rubber: largest area"), "mm²", "missing_rubber_count"),
    _forbidden("insert_exposed", gettext_noop("Exposed inserts")),
    _places("uneven_count", gettext_noop("Bumps and dents: number of places")),
    _extent("uneven_height_mm", gettext_noop("Bumps and dents: greatest height or depth"), "mm", "uneven_count"),
    _extent("uneven_area_mm2", gettext_noop("Bumps and dents: largest area"), "mm²", "uneven_count"),
    _places("bond_crack_count", gettext_noop("Bond cracks at the end faces: number of places")),
    _extent(
        "bond_crack_length_mm", gettext_noop("Bond cracks at the end faces: greatest length"), "mm", "bond_crack_count"
    ),
    _extent(
        "bond_crack_depth_mm", gettext_noop("Bond cracks at the end faces: greatest depth"), "mm", "bond_crack_count"
    ),
    _forbidden("side_cracks", gettext_noop("Cracks in the side")),
    _forbidden("steel_exposed", gettext_noop("Exposed steel in the side")),
)
_BY_NAME = {reading.name: reading for reading in APPEARANCE}
_EXTENTS_BY_COUNT = {
    count.name: [each.name for each in APPEARANCE if each.counted_by == count.name]
    for count in APPEARANCE
    if count.type == "integer"
}


def appearance_readings(rules: InspectionRules) -> tuple[Reading, ...]:
    if "appearance" not in rules.kinds:
        raise InputError(text("This standard has no inspection of appearance."), field="kind")
    return tuple(
        r if r.type == "boolean" else replace(r, low=0, high=rules.appearance_limits[r.name]) for r in APPEARANCE
    )


def check_appearance(readings: Readings, rules: InspectionRules) -> tuple[Check, ...]:
    """One check for each reading, with the reading's name as its id."""
    asked, given, contradicted = appearance_readings(rules), dict(readings), set()
    for name, extents in _EXTENTS_BY_COUNT.items():
        count = _BY_NAME[name].number_in(readings)
        if count == 0:
            given |= {extent: 0 for extent in extents if readings.get(extent) is None}
        sizes = (_BY_NAME[extent].number_in(given) for extent in extents)
        if count is not None and any(size is not None and (size > 0) != (count > 0) for size in sizes):
            contradicted.add(name)
    return tuple(_check(reading, given, rules.clauses["appearance"], reading.name in contradicted) for reading in asked)


def _check(reading: Reading, readings: Readings, clause: str, is_contradicted: bool) -> Check:
    if reading.type == "boolean":
        return check_absent(reading, readings, clause=clause)
    title, value = Text(reading.label), reading.number_in(readings)
    check = Check.at_most(reading.name, title, clause=clause, value=value, limit=reading.high, unit=reading.unit)
    if is_contradicted and check.verdict is Verdict.PASS:
        note = text("The number of places and their size must both be 0, or neither.")
        return replace(check, verdict=Verdict.INCOMPLETE, note=note)
    return check
