"""The bounds and constraints of the engineer's bearing schedule (Doshin catalogue 5.0). Each is checked if given."""

from collections.abc import Iterator

from calcs.checks import Check, Verdict
from calcs.design.response import ShearResponse
from calcs.design.routine_values import lacks_curve
from calcs.design.shape import stress_mpa
from calcs.design.shear import curve_range, response_under_load
from calcs.design.shear_force import declared_stiffness_ratio
from calcs.design.sheet import Sheet
from calcs.numbers import exact
from calcs.text import Text, text


def property_bounds(sheet: Sheet) -> Iterator[Check]:
    """The stiffness and damping at the design displacement."""
    limits = sheet.limits
    response = response_under_load(sheet, sheet["design_strain"])
    is_tested_there = sheet["test_amplitude_mm"] == sheet.loads.design_displacement_mm
    bounded = []
    for id, title, key, low, high, unit in (
        (
            "stiffness_bounds",
            text("Effective stiffness"),
            "kh_kn_per_mm",
            limits.min_stiffness_kn_per_mm,
            limits.max_stiffness_kn_per_mm,
            "kN/mm",
        ),
        (
            "damping_bounds",
            text("Effective damping ratio"),
            "heq",
            limits.min_damping_ratio,
            limits.max_damping_ratio,
            "",
        ),
    ):
        if low is None and high is None:
            continue
        bounded.append(key)
        value, note, working = _at_design_displacement(sheet, response, key, is_tested_there)
        how = {"unit": unit, "note": note, "working": sheet.lines("γ₀") + working}
        if low is None:
            yield sheet.at_most(id, title, value, high, **how)
        elif high is None:
            yield sheet.at_least(id, title, value, low, **how)
        else:
            yield Check.between(id, title, clause=sheet.rules.clauses[id], value=value, low=low, high=high, **how)
    if bounded and response and not is_tested_there:
        title = text("Design strain within the curves' range")
        yield from curve_range(sheet, "curve_range_design", title, response.curves, response.strain, sheet.lines("γ₀"))
        if any(lacks_curve(sheet, response, key) for key in bounded):
            note = text("The values at a strain of 1 stand in for those at the design strain. Give curves by strain.")
            title = text("Bounded values at the design strain")
            yield sheet.finding("strain_dependence_design", title, Verdict.WARNING, note, sheet.lines("γ₀"))


def _at_design_displacement(
    sheet: Sheet, response: ShearResponse | None, key: str, is_tested_there: bool
) -> tuple[float | None, Text | None, tuple[str, ...]]:
    """A value with its note and working. A declared value counts only if routine tests hold the isolators to it."""
    value, working = (response.values.get(key), response.workings.get(key, ())) if response else (None, ())
    declared = getattr(sheet.specification.declared, key)
    if is_tested_there and declared is not None and key in sheet.found.design_values:
        return declared, text("This is the declared value."), working
    if key == "kh_kn_per_mm" and value and (ratio := declared_stiffness_ratio(sheet)):
        sheet.state("K_h,calc", value, "kN/mm")
        value = sheet.derive("K_h,0", "{k_dec} × {K_h,calc}", ratio * value, "kN/mm")
        working += sheet.lines("K_h,calc", "K_h,dec", "k_dec", "K_h,0")
        return value, text("This follows from the declared values."), working
    if key == "heq" and response and value and (lines := _declared_damping(sheet, response)):
        return sheet.symbols["h_eq,0"], text("This follows from the declared values."), working + lines
    return value, None, working


def _declared_damping(sheet: Sheet, response: ShearResponse) -> tuple[str, ...]:
    """The lines that find h_eq,0 from a declared h_eq, or from a declared loop. There are none without either."""
    values, declared = sheet.found.design_values, sheet.specification.declared
    sheet.state("h_eq,calc", response.values["heq"])
    if "heq" in values and declared.heq and (tested := sheet.get("test_heq")):
        sheet.state("h_eq,dec", declared.heq)
        sheet.derive("h_eq,0", "{h_eq,calc} × {h_eq,dec} / {h_eq,t}", response.values["heq"] * declared.heq / tested)
        return sheet.lines("h_eq,calc", "h_eq,dec", "h_eq,0")
    if "qd_kn" in values and (ratio := declared_stiffness_ratio(sheet)):
        # ISO Eq. 16: the loop's area goes with Q_d, if the yield displacement stays as calculated.
        damping = response.values["heq"] * values["qd_kn"] / sheet["test_qd_kn"] / ratio
        sheet.derive("h_eq,0", "{h_eq,calc} × {Q_d,dec} / {Q_d,t} / {k_dec}", damping)
        return sheet.lines("h_eq,calc", "K_h,dec", "k_dec", "h_eq,0")
    return ()


def site_constraints(sheet: Sheet) -> Iterator[Check]:
    limits, geometry, connection = sheet.limits, sheet.geometry, sheet.design.connection
    if limits.max_height_mm is not None:
        yield sheet.at_most(
            "height_fits",
            text("Height that fits"),
            geometry.height_mm,
            limits.max_height_mm,
            unit="mm",
            working=sheet.lines("H"),
        )
    if limits.max_seating_mm is not None:
        body = exact(geometry.longer_side_mm) + 2 * exact(geometry.cover_thickness_mm)
        sheet.state("L_f", connection.flange_size_mm if connection else 0)
        size = sheet.derive("size", "max({a} + 2 × {t_0}, {L_f})", max(float(body), sheet.symbols["L_f"]), "mm")
        yield sheet.at_most(
            "seating_fits",
            text("Plan size that fits"),
            size,
            limits.max_seating_mm,
            unit="mm",
            working=sheet.lines("size"),
        )
    strengths = [
        strength for strength in (limits.upper_plinth_strength_mpa, limits.lower_plinth_strength_mpa) if strength
    ]
    if strengths and (overlap := sheet["overlap_area_mm2"]):
        pressure = sheet.derive("p", "1000 × {N} / {A_e}", stress_mpa(sheet.symbols["N"], overlap), "MPa")
        note = text("A first look only: the flanges spread the load, and the plinths are the engineer's to design.")
        yield sheet.at_most(
            "plinth_pressure",
            text("Pressure on the plinths"),
            pressure,
            min(strengths),
            unit="MPa",
            otherwise=Verdict.WARNING,
            note=note,
            working=sheet.lines("p"),
        )
