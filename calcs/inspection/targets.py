"""The dimensions that are measured on a design, each with its nominal size and tolerance."""

from dataclasses import dataclass, replace
from fractions import Fraction

from calcs.design import Connection, Design
from calcs.inspection import tolerances
from calcs.inspection.readings import Reading
from calcs.inspection.rules import InspectionRules
from calcs.numbers import Number, exact
from calcs.text import gettext_noop

_TWO_PLACES = gettext_noop("At two places, over the cover rubber.")
_EACH_FLANGE = gettext_noop("The top flange, then the bottom one.")


def _size(name: str, label: str, count: int, help: str) -> Reading:
    return Reading(name, label, "mm", count, help=help, least=1)


# By the id of the check that judges each.
DIMENSIONS = {
    "diameter": _size("diameters_mm", gettext_noop("Diameter"), 2, _TWO_PLACES),
    "length": _size("lengths_mm", gettext_noop("Length"), 2, _TWO_PLACES),
    "width": _size("widths_mm", gettext_noop("Width"), 2, _TWO_PLACES),
    "height": Reading(
        "heights_mm",
        gettext_noop("Height"),
        "mm",
        4,
        help=gettext_noop("At four points or corners, in order around the isolator. The limits are for their mean."),
        least=1,
        is_judged_by_mean=True,
    ),
    "offset": Reading(
        "offsets_mm",
        gettext_noop("Horizontal offset"),
        "mm",
        2,
        help=gettext_noop("Between the top and bottom edges, in two directions at right angles, without a sign."),
    ),
    "flange_diameter": _size("flange_diameters_mm", gettext_noop("Flange diameter"), 2, _EACH_FLANGE),
    "flange_side": _size(
        "flange_sides_mm",
        gettext_noop("Flange side"),
        4,
        gettext_noop("Two adjacent sides of the top flange, then of the bottom one."),
    ),
    "flange_thickness": _size("flange_thicknesses_mm", gettext_noop("Flange thickness"), 2, _EACH_FLANGE),
    "bolt_position": Reading(
        "bolt_position_errors_mm",
        gettext_noop("Bolt-hole position error"),
        "mm",
        2,
        help=gettext_noop(
            "The largest error of any hole at the top, then at the bottom, without a sign."
            " In construction I, include the tapped holes of the end plates."
        ),
    ),
}


@dataclass(frozen=True)
class Target:
    id: str
    subject: str  # which clause applies
    nominal: Fraction  # zero for an error that is measured directly
    tolerance: Fraction | None
    is_own: bool = False  # the tolerance is the design's, not a table's

    @property
    def reading(self) -> Reading:
        low, high = (None if limit is None else float(limit) for limit in self.limits)
        return replace(DIMENSIONS[self.id], nominal=float(self.nominal), low=low, high=high)

    @property
    def limits(self) -> tuple[Fraction | None, Fraction | None]:
        if self.tolerance is None:
            return None, None
        return max(self.nominal - self.tolerance, Fraction(0)), self.nominal + self.tolerance


def outer_sizes_mm(design: Design) -> list[Fraction]:
    """The diameter, or the length and the width, with the cover rubber."""
    return [exact(size) + 2 * exact(design.geometry.cover_thickness_mm) for size in design.geometry.plan_mm]


def targets_for(design: Design, rules: InspectionRules) -> list[Target]:
    own, height = design.tolerances, exact(design.geometry.height_mm)
    ids = ("diameter",) if design.geometry.is_circular else ("length", "width")
    targets = []
    for id, size in zip(ids, outer_sizes_mm(design), strict=True):
        table = tolerances.plan_tolerance_mm(size, is_recessed=design.construction == "III-recessed")
        targets.append(Target(id, "plan", size, *_governing(table, own.plan_mm, rules)))
    table = tolerances.height_tolerance_mm(height)
    targets.append(Target("height", "height", height, *_governing(table, own.height_mm, rules)))
    offset = Fraction(tolerances.MAX_OFFSET_MM)
    if rules.offset_percent_of_height is not None:
        offset = min(offset, height * exact(rules.offset_percent_of_height) / 100)
    targets.append(Target("offset", "offset", Fraction(0), offset))
    return targets + (_flange_targets(design, design.connection, rules) if design.connection else [])


def _flange_targets(design: Design, connection: Connection, rules: InspectionRules) -> list[Target]:
    own, size, thickness = design.tolerances, connection.flange_size_mm, connection.flange_thickness_mm
    on_plan = tolerances.flange_tolerance_mm(tolerances.FLANGE_PLAN, size_mm=size, thickness_mm=thickness)
    on_thickness = tolerances.flange_tolerance_mm(tolerances.FLANGE_THICKNESS, size_mm=size, thickness_mm=thickness)
    bolt_size = size if rules.bolt_position_by_flange_size else connection.bolt_circle_mm
    on_bolts = tolerances.bolt_position_tolerance_mm(bolt_size)
    plan_id = "flange_side" if connection.flange_diameter_mm is None else "flange_diameter"
    rows = (
        (plan_id, "flange_plan", size, on_plan, own.flange_plan_mm),
        ("flange_thickness", "flange_thickness", thickness, on_thickness, own.flange_thickness_mm),
        ("bolt_position", "bolt_position", 0, on_bolts, own.bolt_position_mm),
    )
    return [Target(id, subject, exact(mm), *_governing(table, its, rules)) for id, subject, mm, table, its in rows]


def _governing(table: Number | None, own: Number | None, rules: InspectionRules) -> tuple[Fraction | None, bool]:
    """The tolerance that holds, and whether it is the design's own."""
    if own is not None and (table is None or rules.own_limits_replace_tables or exact(own) < exact(table)):
        return exact(own), True
    return None if table is None else exact(table), False
