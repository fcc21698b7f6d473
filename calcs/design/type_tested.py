"""The type test's stiffnesses, which EN 15129 judges production tests against (Doshin catalogue 8.0)."""

from collections.abc import Iterator, Mapping
from typing import Any

from calcs.checks import Check, Verdict
from calcs.design.shear import response_under_load
from calcs.design.sheet import Sheet
from calcs.text import Text, text

KV_PERCENT = 30
RAMP_PERCENT = 20
NEAR_DESIGN_DISPLACEMENT = (0.95, 1.05)
DECLARED_KEYS = {"kv_kn_per_mm": "type_test_kv_kn_per_mm", "ramp_kn_per_mm": "type_test_ramp_kn_per_mm"}


def type_test_values(declared: Mapping[str, Any]) -> dict[str, float]:
    """Those of a design file's [declared], by the names that routine tests use.

    >>> type_test_values({"kv_kn_per_mm": 1700, "type_test_kv_kn_per_mm": 1500})
    {'kv_kn_per_mm': 1500.0}
    """
    return {name: float(declared[key]) for name, key in DECLARED_KEYS.items() if declared.get(key) is not None}


def type_tested(sheet: Sheet) -> Iterator[Check]:
    """Only warnings, since a design is verified before its type test is run."""
    title = text("Type-tested compressive stiffness against calculated")
    yield _check(sheet, "kv_kn_per_mm", title, sheet["kv_kn_per_mm"], KV_PERCENT, sheet.lines("K_v"))
    low, high = NEAR_DESIGN_DISPLACEMENT
    is_needed = not low <= sheet["test_amplitude_mm"] / sheet.loads.design_displacement_mm <= high
    response = response_under_load(sheet, sheet["design_strain"])
    if response and (is_needed or sheet.specification.declared.type_test_ramp_kn_per_mm):
        title = text("Type-tested ramp stiffness against the calculated secant")
        secant, working = response.values["kh_kn_per_mm"], sheet.lines("γ₀") + response.workings["kh_kn_per_mm"]
        yield _check(sheet, "ramp_kn_per_mm", title, secant, RAMP_PERCENT, working)


def _check(sheet: Sheet, name: str, title: Text, calculated: float, percent: int, working: tuple[str, ...]) -> Check:
    key = DECLARED_KEYS[name]
    if (value := getattr(sheet.specification.declared, key)) is None:
        note = text("Routine tests of it are incomplete until declared.%(key)s is given and approved.", key=key)
        return sheet.finding(key, title, Verdict.WARNING, note, working)
    return Check.within(
        key,
        title,
        clause=sheet.rules.clauses[key],
        value=value,
        nominal=calculated,
        percent=percent,
        unit="kN/mm",
        otherwise=Verdict.WARNING,
        working=working,
    )
