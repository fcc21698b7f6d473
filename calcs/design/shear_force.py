"""The shear force at the maximum displacement, which loads the bolts and rolls an isolator out."""

from collections.abc import Iterator

from calcs.checks import Check
from calcs.design.response import ShearResponse
from calcs.design.shear import curve_range
from calcs.design.sheet import Sheet
from calcs.text import text


def declared_stiffness_ratio(sheet: Sheet) -> float | None:
    """k_dec: the secant stiffness that routine tests ask for, over the calculated one. None if none is declared."""
    values = sheet.found.design_values
    slope = next((key for key in ("kh_kn_per_mm", "kd_kn_per_mm", "k2_kn_per_mm") if key in values), None)
    calculated = sheet.get("test_kh_kn_per_mm")
    if slope is None or calculated is None:
        return None
    if all(getattr(sheet.specification.declared, key) is None for key in (slope, "qd_kn") if key in values):
        return None
    if slope == "kh_kn_per_mm":
        sheet.state("K_h,dec", values[slope], "kN/mm")
    else:
        sheet.state("K_d,dec", values[slope], "kN/mm")
        sheet.state("Q_d,dec", values["qd_kn"], "kN")
        secant = values[slope] + values["qd_kn"] / sheet["test_amplitude_mm"]
        sheet.derive("K_h,dec", "{K_d,dec} + {Q_d,dec} / {X_t}", secant, "kN/mm")
    return sheet.derive("k_dec", "{K_h,dec} / {K_h,t}", sheet.symbols["K_h,dec"] / calculated)


def greatest_shear_force(sheet: Sheet) -> Iterator[Check]:
    """Isolators are made to their declared values, so values stiffer than the calculated ones raise the force."""
    furthest = ShearResponse(sheet, sheet["max_strain"])
    stiffness, lines = furthest.values["kh_kn_per_mm"], furthest.workings["kh_kn_per_mm"]
    if (ratio := declared_stiffness_ratio(sheet)) and ratio > 1:
        sheet.state("K_h,calc", stiffness, "kN/mm")
        stiffness = sheet.derive("K_h,max", "{k_dec} × {K_h,calc}", ratio * stiffness, "kN/mm")
        lines += sheet.lines("K_h,calc", "K_h,dec", "k_dec")
    else:
        sheet.state("K_h,max", stiffness, "kN/mm")
    force = stiffness * sheet.loads.max_displacement_mm
    sheet.put("max_shear_force_kn", "{K_h,max} × {X_max}", force, after=lines + sheet.lines("K_h,max"))
    title = text("Maximum strain within the curves' range")
    yield from curve_range(sheet, "curve_range_max", title, furthest.curves, furthest.strain, sheet.lines("γ_max"))
