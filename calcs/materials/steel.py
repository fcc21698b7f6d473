"""A steel heat's mill certificate against its grade."""

from dataclasses import dataclass

from calcs.checks import Check, Verdict
from calcs.errors import InputError
from calcs.numbers import is_number
from calcs.text import text

# ISO 22762-3:2010 Table 10, in MPa: yield stress up to 16 mm, up to 40 mm and above; then tensile strength.
_THICKNESS_STEPS_MM = (16, 40)
_GRADES = {
    "SS400": ((245, 235, 215), (400, 510)),
    "SM490A": ((325, 315, 295), (490, 610)),
}
STANDARD_GRADES = tuple(_GRADES)


@dataclass(frozen=True)
class GradeLimits:
    min_yield_mpa: float
    min_tensile_mpa: float
    max_tensile_mpa: float | None
    clause: str


def standard_grade_limits(grade: str, thickness_mm: float) -> GradeLimits | None:
    """The limits of ISO Table 10, or None for another grade, whose limits must be declared.

    >>> standard_grade_limits("SS400", 36)
    GradeLimits(min_yield_mpa=235, min_tensile_mpa=400, max_tensile_mpa=510, clause='ISO 22762-3 Table 10')
    """
    if not is_number(thickness_mm) or thickness_mm <= 0:
        raise InputError(text("The thickness must be a number above 0."), field="thickness_mm")
    row = _GRADES.get("".join(filter(str.isalnum, grade)).upper())
    if row is None:
        return None
    yields, (low, high) = row
    column = sum(thickness_mm > step for step in _THICKNESS_STEPS_MM)
    return GradeLimits(yields[column], low, high, "ISO 22762-3 Table 10")


def check_heat(*, yield_mpa: float | None, tensile_mpa: float | None, limits: GradeLimits) -> tuple[Check, ...]:
    clause, low, high = limits.clause, limits.min_tensile_mpa, limits.max_tensile_mpa
    title = text("Yield stress")
    checks = [
        Check.at_least("yield_stress", title, clause=clause, value=yield_mpa, limit=limits.min_yield_mpa, unit="MPa")
    ]
    id, title = "tensile_strength", text("Tensile strength")
    if high is None:
        checks.append(Check.at_least(id, title, clause=clause, value=tensile_mpa, limit=low, unit="MPa"))
    else:
        checks.append(Check.between(id, title, clause=clause, value=tensile_mpa, low=low, high=high, unit="MPa"))
    if is_number(yield_mpa) and is_number(tensile_mpa) and yield_mpa > tensile_mpa:
        note = text("The yield stress cannot be above the tensile strength. Check the certificate.")
        checks.append(Check("yield_below_tensile", text("Consistent values"), clause, Verdict.INCOMPLETE, note=note))
    return tuple(checks)
