"""The design values that routine tests are judged against: declared, or else calculated at the test's amplitude."""

from collections.abc import Iterator

from calcs.checks import Check, Verdict
from calcs.design.figures import BilinearLoop, bilinear_loop, secant_line
from calcs.design.model import Specification
from calcs.design.properties import PROPERTIES
from calcs.design.response import ShearResponse
from calcs.design.rules import DesignRules
from calcs.design.shear import curve_range, response_under_load
from calcs.design.sheet import Sheet
from calcs.design.working import product
from calcs.text import Text, text

DECLARED_TOLERANCE_PERCENT = 15
NEAR_FULL_STRAIN = (0.95, 1.05)
LATEST_YIELD = 0.75  # of the amplitude: a branch that yields by then is straight from half the amplitude on

# ISO 22762-3:2010 Table 6 and GB 20688.3-2006 Table 5.
_SHEAR_PROPERTIES = {
    "LNR": ("kh_kn_per_mm",),
    "HDR": ("kh_kn_per_mm", "heq"),
    "L-1": ("kh_kn_per_mm", "heq"),
    "L-2": ("kd_kn_per_mm", "qd_kn"),
}


def routine_amplitude_mm(specification: Specification) -> float:
    """The amplitude of the routine shear test: the design displacement, or 100 % strain (ISO 6.5.3.3.2)."""
    if specification.declared.test_strain == "100%":
        return specification.design.geometry.total_rubber_mm
    return specification.loads.design_displacement_mm


def shear_property_keys(specification: Specification, rules: DesignRules) -> tuple[str, ...]:
    """The shear properties that this kind of isolator is judged by."""
    kind = specification.design.kind
    keys = _SHEAR_PROPERTIES[specification.declared.lrb_properties if kind == "LRB" else kind]
    return tuple("k2_kn_per_mm" if key == "kd_kn_per_mm" and rules.judges_second_branch else key for key in keys)


def routine_values(sheet: Sheet) -> Iterator[Check]:
    specification = sheet.specification
    amplitude, keys = routine_amplitude_mm(specification), shear_property_keys(specification, sheet.rules)
    sheet.put("test_amplitude_mm", "{T_r}" if specification.declared.test_strain == "100%" else "{X₀}", amplitude)
    strain = sheet.derive("γ_t", "{X_t} / {T_r}", product(amplitude, over=(sheet["total_rubber_mm"],)))
    if response := response_under_load(sheet, strain):
        for key, value in response.values.items():
            if f"test_{key}" in PROPERTIES:
                sheet.adopt(f"test_{key}", value, response.workings[key])
        if "k2_kn_per_mm" in keys:
            _second_branch(sheet, response)
        sheet.found.loop = _loop(response)
        title = text("Test strain within the curves' range")
        yield from curve_range(sheet, "curve_range_test", title, response.curves, strain, sheet.lines("γ_t"))
        yield from _strain_dependence(sheet, response)
    yield from _design_value(sheet, "kv_kn_per_mm", "kv_kn_per_mm")
    for key in keys:
        yield from _design_value(sheet, key, f"test_{key}")


def _second_branch(sheet: Sheet, response: ShearResponse) -> None:
    """K₂ is the slope of the loading branches' outer halves, which in a bilinear loop is K_d."""
    if response.symbols["X_y"] <= LATEST_YIELD * response.displacement_mm:
        sheet.put("test_k2_kn_per_mm", "{K_d,t}", sheet["test_kd_kn_per_mm"])


def _design_value(sheet: Sheet, key: str, calculated_key: str) -> Iterator[Check]:
    declared, calculated = getattr(sheet.specification.declared, key), sheet.get(calculated_key)
    shown, clause = PROPERTIES[calculated_key], sheet.rules.clauses["design_values"]
    value = calculated if declared is None else declared
    if value is None:
        note = text("Routine tests need this value, and it cannot be calculated. Give declared.%(key)s.", key=key)
        yield Check(
            f"design_value_{key}", Text(shown.label), clause, Verdict.INCOMPLETE, note=note, working=sheet.lines("γ_t")
        )
        return
    sheet.found.design_values[key] = value
    if declared is not None and calculated is not None:
        title = text("%(property)s: declared against calculated", property=Text(shown.label))
        yield Check.within(
            f"declared_{key}",
            title,
            clause=clause,
            value=declared,
            nominal=calculated,
            percent=DECLARED_TOLERANCE_PERCENT,
            unit=shown.unit,
            otherwise=Verdict.WARNING,
            working=sheet.found.workings[calculated_key],
        )


def lacks_curve(sheet: Sheet, response: ShearResponse, key: str) -> bool:
    """HDR and LRB change much with strain, so their values at 100 % are poor ones for another amplitude."""
    design = sheet.design
    if design.kind == "LNR" or NEAR_FULL_STRAIN[0] <= response.strain <= NEAR_FULL_STRAIN[1]:
        return False
    if design.lead:
        return key != "qd_kn" and not response.curves
    return not (design.rubber.damping_curve if key == "heq" else design.rubber.shear_modulus_curve)


def _strain_dependence(sheet: Sheet, response: ShearResponse) -> Iterator[Check]:
    declared, keys = sheet.specification.declared, shear_property_keys(sheet.specification, sheet.rules)
    if any(lacks_curve(sheet, response, key) and getattr(declared, key) is None for key in keys):
        note = text("The values at a strain of 1 stand in. Give curves by strain, or declare the design values.")
        yield sheet.finding(
            "strain_dependence", text("Design values at the test strain"), Verdict.WARNING, note, sheet.lines("γ_t")
        )


def _loop(response: ShearResponse) -> BilinearLoop:
    values = response.values
    if "heq" in values and values.get("ki_kn_per_mm", 0) > values.get("kd_kn_per_mm", 0):
        return bilinear_loop(
            amplitude_mm=response.displacement_mm,
            ki_kn_per_mm=values["ki_kn_per_mm"],
            kd_kn_per_mm=values["kd_kn_per_mm"],
            qd_kn=values["qd_kn"],
        )
    return secant_line(amplitude_mm=response.displacement_mm, kh_kn_per_mm=values["kh_kn_per_mm"])
