"""The bounds and constraints of the engineer's bearing schedule (Doshin catalogue 5.0). Each is checked if given."""

from collections.abc import Iterator

from calcs.checks import Check, Verdict
from calcs.design.shape import stress_mpa
from calcs.design.shear import curve_range, response_under_load
from calcs.design.sheet import Sheet
from calcs.numbers import exact
from calcs.text import text


def property_bounds(sheet: Sheet) -> Iterator[Check]:
    """The calculated stiffness and damping at the design displacement, and any declared for that displacement."""
    limits, declared = sheet.limits, sheet.specification.declared
    response = response_under_load(sheet, sheet["design_strain"])
    is_tested_there = sheet["test_amplitude_mm"] == sheet.loads.design_displacement_mm
    is_bounded = False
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
        is_bounded = True
        value = response.values.get(key) if response else None
        working = sheet.lines("γ₀") + (response.workings.get(key, ()) if response else ())
        note = None
        if is_tested_there and getattr(declared, key) is not None:
            value, note = getattr(declared, key), text("This is the declared value.")
        how = {"unit": unit, "note": note, "working": working}
        if low is None:
            yield sheet.at_most(id, title, value, high, **how)
        elif high is None:
            yield sheet.at_least(id, title, value, low, **how)
        else:
            yield Check.between(id, title, clause=sheet.rules.clauses[id], value=value, low=low, high=high, **how)
    if is_bounded and response and not is_tested_there:
        title = text("Design strain within the curves' range")
        yield from curve_range(sheet, "curve_range_design", title, response.curves, response.strain, sheet.lines("γ₀"))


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
