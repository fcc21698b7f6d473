"""Tension in the reinforcing plates (ISO 22762-3:2010 7.5 and Annex A; GB 20688.3-2006 7.5)."""

from collections.abc import Iterator
from dataclasses import replace

from calcs.checks import Check, Verdict
from calcs.design.shape import HOLES, hole_area_mm2
from calcs.design.sheet import Sheet
from calcs.design.steel import Plate, grade_check
from calcs.design.working import product
from calcs.text import text

HOLED_PLATE_FACTOR = 1.5
MAX_HOLE_SHARE = 0.1


def shim_stress_mpa(*, force_kn: float, area_mm2: float, layer_mm: float, shim_mm: float, factor: float) -> float:
    """ISO Eq. A.1, where `factor` is λ and the area is the overlap.

    >>> round(shim_stress_mpa(force_kn=3200, area_mm2=240 * 240, layer_mm=5, shim_mm=2.3, factor=1), 1)
    241.5
    """
    return product(2000, factor, force_kn, layer_mm, over=(area_mm2, shim_mm))


def shims(sheet: Sheet) -> Iterator[Check]:
    steel, thickness = sheet.design.steel, sheet.geometry.shim_thickness_mm
    plate = Plate(
        steel.shim_grade, thickness, sheet.limits.shim_allowable_stress_mpa, "limits.shim_allowable_stress_mpa"
    )
    yield _stress_check(sheet, plate)
    yield from grade_check(sheet, "shim_grade", text("Shim steel"), plate)


def _stress_check(sheet: Sheet, plate: Plate) -> Check:
    title, geometry, given = text("Shim stress"), sheet.geometry, sheet.limits.shim_stress_factor
    if not sheet["overlap_area_mm2"]:
        return sheet.finding(
            "shim_stress", title, Verdict.FAIL, text("No overlap is left to carry the load."), sheet.lines("A_e")
        )
    share = sheet.derive("A_p/A", HOLES + " / {A}", hole_area_mm2(geometry) / sheet["area_mm2"])
    factor = max(HOLED_PLATE_FACTOR if geometry.hole_count else 1.0, given or 0)
    sheet.state("λ", factor)
    stress = max(
        shim_stress_mpa(
            force_kn=force,
            area_mm2=sheet[area],
            layer_mm=geometry.layer_thickness_mm,
            shim_mm=plate.thickness_mm,
            factor=factor,
        )
        for force, area in ((sheet.loads.design_force_kn, "area_mm2"), (sheet.loads.max_force_kn, "overlap_area_mm2"))
    )
    formula = "2 × {λ} × 1000 × max({P₀} / {A}, {P_max} / {A_e}) × {t_r} / {t_s}"
    sheet.put("shim_stress_mpa", formula, stress, after=sheet.lines("A_p/A", "λ") if share else sheet.lines("λ"))
    limit, note = plate.limit(sheet.rules.steel)
    if limit and (yield_mpa := sheet.design.steel.shim_yield_stress_mpa) and yield_mpa < limit:
        limit, note = yield_mpa, text("The limit is the shim's yield stress.")
    check = sheet.at_most("shim_stress", title, stress, limit, unit="MPa", note=note, working=sheet.lines("σ_s"))
    if share > MAX_HOLE_SHARE and given is None and check.verdict is not Verdict.FAIL:
        note = text(
            "The holes take more than a tenth of the area, so the engineer must give limits.shim_stress_factor."
        )
        return replace(check, verdict=Verdict.INCOMPLETE, note=note)
    return check
