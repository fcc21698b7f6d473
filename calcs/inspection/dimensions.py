"""Measured dimensions against clause 8 of ISO 22762-3:2010 or of GB 20688.3-2006."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from calcs.checks import Check, Verdict, overall
from calcs.design import Design
from calcs.inspection.readings import Readings
from calcs.inspection.rules import InspectionRules
from calcs.inspection.targets import DIMENSIONS, Target, outer_sizes_mm, targets_for
from calcs.inspection.tolerances import MAX_FLATNESS_MM, MAX_FLATNESS_PERCENT
from calcs.numbers import Number, exact, is_number, show
from calcs.text import Text, text

MIN_HOURS_SINCE_CURE = 24
UNCORRECTED_RANGE_C = 5
CORRECTABLE_C = (-20, 60)
STEEL_EXPANSION_PER_C = 12e-6
SHOWN_DIGITS = 6


def check_dimensions(
    readings: Readings,
    design: Design,
    rules: InspectionRules,
    *,
    temperature_c: float | None,
    standard_temperature_c: float,
    hours_since_cure: float | None,
) -> tuple[Check, ...]:
    """Every tolerance, then the conditions of measuring. When a condition is not met, nothing is judged."""
    clause = rules.dimension_clauses["conditions"]
    temperature, warming_c = _check_temperature(temperature_c, standard_temperature_c, design, clause)
    conditions = (_check_cure_time(hours_since_cure, clause), temperature)

    checks = []
    for target in targets_for(design, rules):
        growth = 1 + _expansion_per_c(target, design) * warming_c
        sizes = [size / growth for size in target.reading.numbers_in(readings)]
        checks.append(_check_target(target, sizes, rules))
        if target.id == "height":
            checks += _check_flatness(sizes, design, rules)
    if overall(conditions) is not Verdict.PASS:
        note = text("Not judged, since the conditions of measuring were not met.")
        checks = [replace(check, verdict=Verdict.INCOMPLETE, note=note) for check in checks]
    return (*checks, *conditions)


def _check_cure_time(hours: float | None, clause: str) -> Check:
    title, limit = text("Time since curing"), MIN_HOURS_SINCE_CURE
    check = Check.at_least("cure_time", title, clause=clause, value=hours, limit=limit, unit="h")
    if check.verdict is Verdict.FAIL:
        note = text("Measure again, at least %(hours)s h after curing.", hours=limit)
        return replace(check, verdict=Verdict.INCOMPLETE, note=note)
    return check


def _check_temperature(
    temperature_c: float | None, standard_c: float, design: Design, clause: str
) -> tuple[Check, Fraction]:
    """The check, and the degrees above the standard temperature that sizes are to be corrected for."""

    def between(low: Number, high: Number, note: Text | None = None) -> Check:
        return Check.between(
            "temperature",
            text("Temperature when measured"),
            clause=clause,
            value=temperature_c,
            low=low,
            high=high,
            unit="°C",
            note=note,
            otherwise=Verdict.INCOMPLETE,
        )

    check = between(exact(standard_c) - UNCORRECTED_RANGE_C, exact(standard_c) + UNCORRECTED_RANGE_C)
    if check.verdict is Verdict.PASS or not is_number(temperature_c):
        return check, Fraction(0)
    if not design.tolerances.expansion_per_c:  # a coefficient of 0 would correct nothing
        note = text("Measure again within these limits, since the design gives no expansion coefficient.")
        return replace(check, note=note), Fraction(0)
    if not CORRECTABLE_C[0] <= temperature_c <= CORRECTABLE_C[1]:
        return between(*CORRECTABLE_C, text("Sizes cannot be corrected from this temperature.")), Fraction(0)
    note = text(
        "Sizes are corrected to %(standard)s °C: the isolator's by the design's coefficient, flanges by %(steel)s/°C†."
        " † Confirm this value for your steel.",
        standard=show(standard_c),
        steel=show(STEEL_EXPANSION_PER_C),
    )
    return between(*CORRECTABLE_C, note), exact(temperature_c) - exact(standard_c)


def _expansion_per_c(target: Target, design: Design) -> Fraction:
    if target.subject in ("plan", "height"):
        return exact(design.tolerances.expansion_per_c or 0)
    return exact(STEEL_EXPANSION_PER_C if target.nominal else 0)


def _check_target(target: Target, sizes: Sequence[Fraction], rules: InspectionRules) -> Check:
    """The mean for the height; otherwise the reading furthest from the nominal size."""
    reading, (low, high) = target.reading, target.limits
    is_complete = len(sizes) == reading.count
    title, listed = Text(reading.label), [show(size, SHOWN_DIGITS) for size in sizes]
    if reading.is_judged_by_mean:
        value = sum(sizes, Fraction(0)) / len(sizes) if is_complete else None
        working = f"({' + '.join(listed)}) / 4" if is_complete else ""
    else:
        value = max(sizes, key=lambda size: abs(size - target.nominal), default=None)
        working = "; ".join(listed)
    clause, lines = rules.dimension_clauses[target.subject], (working,) if working else ()
    if target.nominal:
        check = Check.between(target.id, title, clause=clause, value=value, low=low, high=high, unit="mm")
    else:
        check = Check.at_most(target.id, title, clause=clause, value=value, limit=high, unit="mm")
    note = text("The limit is the design's own.") if target.is_own else None
    check = replace(check, working=lines, digits=SHOWN_DIGITS, note=check.note or note)
    if target.tolerance is None:
        return replace(check, note=text("This size is outside the standard's table. The design must give a limit."))
    if not is_complete and check.verdict is not Verdict.FAIL:
        return replace(check, verdict=Verdict.INCOMPLETE, note=_wrong_count(len(sizes), reading.count))
    return check


def _check_flatness(heights: Sequence[Fraction], design: Design, rules: InspectionRules) -> list[Check]:
    """δ_v, and ψ = δ_v over the flange's size or else the isolator's (ISO Eq. 24 to 26; GB Eq. 27)."""
    difference, note = None, None
    if len(heights) != (needed := DIMENSIONS["height"].count):
        note = _wrong_count(len(heights), needed)
    elif rules.flatness_between_opposite_points:
        difference = max(abs(heights[0] - heights[2]), abs(heights[1] - heights[3]))
    else:
        difference = max(heights) - min(heights)
    across = _size_across_mm(design)
    clause = rules.dimension_clauses["flatness"]
    title = text("Flatness: difference in height")
    return [
        Check.at_most("flatness", title, clause=clause, value=difference, limit=MAX_FLATNESS_MM, unit="mm", note=note),
        Check.at_most(
            "flatness_ratio",
            text("Flatness: slope"),
            clause=clause,
            value=None if difference is None else 100 * difference / across,
            limit=MAX_FLATNESS_PERCENT,
            unit="%",
            note=note,
            working=() if difference is None else (f"ψ = {show(difference)} / {show(across, SHOWN_DIGITS)}",),
        ),
    ]


def flatness_limit_mm(design: Design) -> Fraction:
    """The greatest difference in height that meets both limits of flatness."""
    return min(exact(MAX_FLATNESS_MM), _size_across_mm(design) * exact(MAX_FLATNESS_PERCENT) / 100)


def _size_across_mm(design: Design) -> Fraction:
    flange = design.connection if design.is_bolted else None
    return exact(flange.flange_size_mm) if flange else min(outer_sizes_mm(design))


def _wrong_count(found: int, needed: int) -> Text:
    return text("Readings needed: %(needed)s. Given: %(found)s.", needed=needed, found=found)
