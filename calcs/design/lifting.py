"""What the least force allows: roll-out without bolts, and tension with them (ISO 22762-3:2010 7.4.3 and 7.4.4)."""

from collections.abc import Iterator
from dataclasses import replace

from calcs.checks import Check, Verdict, worst
from calcs.design.shape import stress_mpa
from calcs.design.sheet import Sheet, needs
from calcs.text import text

BOUNDARY_POINTS = 40


def roll_out_strain(*, s2: float, stress_mpa: float, zeta: float, shear_modulus_mpa: float) -> float:
    """The strain at which an isolator without bolts rolls out (ISO Eq. 21). Without compression it does so at once.

    >>> roll_out_strain(s2=5, stress_mpa=3, zeta=2, shear_modulus_mpa=0.5)
    3.75
    """
    return s2 * stress_mpa / (zeta * shear_modulus_mpa + stress_mpa) if stress_mpa > 0 else 0.0


def put_roll_out_strain(sheet: Sheet, modulus_mpa: float, lines: tuple[str, ...]) -> float:
    """Record the roll-out strain, and its curve for the diagram. The modulus has the symbol G_ro."""
    zeta = sheet.derive("ζ", "{H} / {T_r}", sheet.geometry.height_mm / sheet["total_rubber_mm"])

    def strain_at(stress: float) -> float:
        return roll_out_strain(s2=sheet["s2"], stress_mpa=stress, zeta=zeta, shear_modulus_mpa=modulus_mpa)

    highest = stress_mpa(sheet.loads.max_force_kn, sheet["area_mm2"])
    stresses = (highest * (step / BOUNDARY_POINTS) ** 2 for step in range(BOUNDARY_POINTS + 1))
    sheet.found.roll_out_boundary = tuple((strain_at(stress), stress) for stress in stresses)
    strain = strain_at(sheet["min_stress_mpa"])
    formula = "{S₂} × {σ_min} / ({ζ} × {G_ro} + {σ_min})" if strain else "0"
    return sheet.put("roll_out_strain", formula, strain, after=lines + sheet.lines("σ_min", "ζ"))


def secant_modulus_mpa(sheet: Sheet) -> float:
    """The modulus that gives the shear force at the maximum displacement, lead included."""
    return 1000 * sheet.symbols["K_h,max"] * sheet["total_rubber_mm"] / sheet["area_mm2"]


def roll_out(sheet: Sheet) -> Iterator[Check]:
    """Eq. 21 balances the whole shear force (Eq. 20), so where lead or hardening adds to G, that is counted."""
    if sheet.design.is_bolted:
        return
    modulus = max(sheet.symbols["G"], secant_modulus_mpa(sheet))
    sheet.derive("G_ro", "max({G}, 1000 × {K_h,max} × {T_r} / {A})", modulus, "MPa")
    put_roll_out_strain(sheet, modulus, sheet.lines("G_ro"))
    yield sheet.within_safety_factor("roll_out", text("Roll-out"), "γ_max", "γ_ro", "ρ_R", "roll_out_safety_factor")


def uplift(sheet: Sheet) -> Iterator[Check]:
    least, limits, title = sheet.loads.min_force_kn, sheet.limits, text("Uplift")
    force = sheet.derive("F_u", "max(0, −{P_min})", max(0.0, -least), "kN")
    if not force or not sheet.design.is_bolted:
        note = text("An isolator without bolts cannot take tension.") if force else None
        yield sheet.at_most("uplift", title, force, 0, unit="kN", note=note, working=sheet.lines("F_u"))
        return
    if limits.tensile_yield_force_kn is None:
        note = needs("limits.tensile_yield_force_kn")
        yield sheet.at_most("uplift", title, force, None, unit="kN", note=note, working=sheet.lines("F_u"))
        return
    sheet.state("P_Ty", limits.tensile_yield_force_kn, "kN")
    check = sheet.within_safety_factor("uplift", title, "F_u", "P_Ty", "ρ_T", "tension_safety_factor", "kN")
    tested_at = limits.tensile_test_displacement_mm or 0
    if sheet.rules.tensile_test_at_max_displacement and tested_at < sheet.loads.max_displacement_mm:
        note = text(
            "The tensile test must be made at the maximum displacement: see limits.tensile_test_displacement_mm."
        )
        check = replace(check, verdict=worst((check.verdict, Verdict.INCOMPLETE)), note=note)
    yield check
