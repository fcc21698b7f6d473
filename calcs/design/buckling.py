"""Buckling and ultimate strain (ISO 22762-3:2010 7.4 and Annex G; GB 20688.3-2006 5.3, 7.4 and Annex F)."""

import math
from collections.abc import Iterator, Mapping

from calcs.checks import Check, Verdict
from calcs.design.compression import with_bulk_compression
from calcs.design.properties import PROPERTIES
from calcs.design.shape import stress_mpa
from calcs.design.sheet import Sheet, UltimateClass
from calcs.numbers import show
from calcs.text import text

HDR_LEAST_S2 = 3.5
NOMINAL_SHARE_OF_CRITICAL = 0.3
MAX_NOMINAL_STRESS_MPA = 15


def critical_stress_mpa(*, s2: float, bending_modulus_mpa: float, shear_modulus_mpa: float, xi: float) -> float:
    """The stress at which an unsheared isolator buckles (ISO Eq. 17).

    >>> round(critical_stress_mpa(s2=5, bending_modulus_mpa=500, shear_modulus_mpa=0.4, xi=1), 1)
    55.5
    """
    return math.pi / 4 * xi * s2 * math.sqrt(bending_modulus_mpa * shear_modulus_mpa)


def buckling_strain(*, s2: float, stress_mpa: float, critical_stress_mpa: float) -> float:
    """The shear strain at which a compressed isolator buckles (ISO Eq. G.1, tested for S₂ from 3 to 5.6).

    >>> buckling_strain(s2=5, stress_mpa=20, critical_stress_mpa=50)
    3.0
    """
    return max(0.0, s2 * (1 - stress_mpa / critical_stress_mpa))


def buckling(sheet: Sheet) -> Iterator[Check]:
    symbols = sheet.symbols
    bending = with_bulk_compression(symbols["E₀"] * (1 + 2 / 3 * symbols["κ"] * sheet["s1"] ** 2), symbols["E∞"])
    sheet.put("bending_modulus_mpa", "1 / (1 / ({E₀} × (1 + 2 / 3 × {κ} × {S₁}^2)) + 1 / {E∞})", bending)
    xi = sheet.derive("ξ", *(("1", 1.0) if sheet.geometry.is_circular else ("2 / √(3)", 2 / math.sqrt(3))))
    critical = critical_stress_mpa(s2=sheet["s2"], bending_modulus_mpa=bending, shear_modulus_mpa=symbols["G"], xi=xi)
    sheet.put("critical_stress_mpa", "π / 4 × {ξ} × {S₂} × √({E_b} × {G})", critical, after=sheet.lines("ξ"))
    yield sheet.within_safety_factor(
        "buckling", text("Buckling at rest"), "σ₀", "σ_cr", "ρ_c", "buckling_safety_factor", "MPa"
    )
    yield from _large_strain(sheet, critical)


def _large_strain(sheet: Sheet, critical: float) -> Iterator[Check]:
    """The formula allows for the overlap itself, so the stress is on the whole area."""
    s2 = sheet["s2"]
    stress = sheet.derive("σ", "1000 × {P_max} / {A}", stress_mpa(sheet.loads.max_force_kn, sheet["area_mm2"]), "MPa")
    limit = buckling_strain(s2=s2, stress_mpa=stress, critical_stress_mpa=critical)
    sheet.put("buckling_strain", "max(0, {S₂} × (1 − {σ} / {σ_cr}))", limit, after=sheet.lines("σ"))
    sheet.found.stability_boundary = ((0.0, critical), (s2, 0.0))
    if stress >= critical:
        yield sheet.at_most(
            "buckling_max_force",
            text("Buckling under the maximum force"),
            stress,
            critical,
            exclusive=True,
            unit="MPa",
            note=text("The maximum force buckles the isolator even with no displacement."),
            working=sheet.lines("σ", "σ_cr"),
        )
    yield sheet.at_most(
        "buckling_displaced",
        text("Buckling at maximum displacement"),
        sheet["max_strain"],
        limit,
        otherwise=Verdict.WARNING,
        working=sheet.lines("γ_max", "γ_buk"),
    )
    if sheet.design.kind == "HDR":
        note = (
            text("The buckling formula is not on the safe side for so slender an HDR.") if s2 < HDR_LEAST_S2 else None
        )
        yield sheet.at_least(
            "hdr_slenderness",
            text("Second shape factor for HDR's buckling formula"),
            s2,
            HDR_LEAST_S2,
            otherwise=Verdict.WARNING,
            note=note,
            working=sheet.lines("S₂"),
        )


def _nominal_stress_mpa(sheet: Sheet) -> float:
    if (declared := sheet.specification.declared.nominal_stress_mpa) is None:
        return sheet.derive("σ_nom", "{σ₀}", sheet["design_stress_mpa"], "MPa")
    sheet.state("σ_nom", declared, "MPa")
    return declared


def nominal_stress_advice(sheet: Sheet) -> Iterator[Check]:
    """ISO/TS 22762-4:2019 6.4."""
    nominal = _nominal_stress_mpa(sheet)
    share = NOMINAL_SHARE_OF_CRITICAL * sheet["critical_stress_mpa"]
    sheet.derive("σ_lim", f"{NOMINAL_SHARE_OF_CRITICAL} × {{σ_cr}}", share, "MPa")
    yield sheet.at_most(
        "nominal_stress_share",
        text("Nominal stress against the critical stress"),
        nominal,
        share,
        exclusive=True,
        unit="MPa",
        otherwise=Verdict.WARNING,
        working=sheet.lines("σ_nom", "σ_lim"),
    )
    yield sheet.at_most(
        "nominal_stress_cap",
        text("Nominal stress"),
        nominal,
        MAX_NOMINAL_STRESS_MPA,
        unit="MPa",
        otherwise=Verdict.WARNING,
        working=sheet.lines("σ_nom"),
    )


def declared_capacity(sheet: Sheet) -> Iterator[Check]:
    """The project's demands against what the maker declares."""
    declared = sheet.specification.declared
    if declared.nominal_stress_mpa is None:
        return
    nominal = _nominal_stress_mpa(sheet)
    yield sheet.at_most(
        "design_stress",
        text("Design stress against the nominal stress"),
        sheet["design_stress_mpa"],
        nominal,
        unit="MPa",
        otherwise=Verdict.WARNING,
        working=sheet.lines("σ₀", "σ_nom"),
    )
    light, heavy = declared.ultimate_strain_at_nominal, declared.ultimate_strain_at_twice_nominal
    if light is None or heavy is None:
        return
    title, stress = text("Maximum strain against the tested ultimate strain"), sheet.symbols["σ"]
    reached = [strain for times, strain in enumerate((light, heavy), 1) if stress >= times * nominal]
    if reached and sheet["max_strain"] > min(reached):
        note = text("A test under no more stress than this reached the isolator's limit at a smaller strain.")
        working = sheet.lines("γ_max", "σ", "σ_nom")
        yield sheet.at_most("ultimate_capacity", title, sheet["max_strain"], min(reached), note=note, working=working)
        return
    if stress > 2 * nominal:
        note = text("The maximum stress is above the stresses of the tests.")
        yield sheet.finding("ultimate_strain", title, Verdict.WARNING, note, sheet.lines("σ", "σ_nom"))
        return
    yield sheet.at_most(
        "ultimate_strain",
        title,
        sheet["max_strain"],
        light if stress <= nominal else min(light, heavy),
        otherwise=Verdict.WARNING,
        working=sheet.lines("γ_max", "σ", "σ_nom"),
    )


def class_letter(strain: float, classes: Mapping[str, float]) -> str:
    return next(letter for letter, least in classes.items() if strain >= least)


def ultimate_class(sheet: Sheet) -> tuple[Check, ...]:
    """GB Table 2, from the tested ultimate strains or else from the buckling formula."""
    nominal, declared, marks = _nominal_stress_mpa(sheet), sheet.specification.declared, []
    for prefix, times, key in (("N", 1, "ultimate_strain_at_nominal"), ("M", 2, "ultimate_strain_at_twice_nominal")):
        if (strain := getattr(declared, key)) is None:
            strain = buckling_strain(
                s2=sheet["s2"], stress_mpa=times * nominal, critical_stress_mpa=sheet["critical_stress_mpa"]
            )
            sheet.put(key, f"max(0, {{S₂}} × (1 − {times} × {{σ_nom}} / {{σ_cr}}))", strain, after=sheet.lines("σ_nom"))
        else:
            sheet.adopt(key, strain, (f"{PROPERTIES[key].symbol} = {show(strain)}",))
        marks.append(f"{prefix}{show(times * nominal, 3)}{class_letter(strain, sheet.rules.ultimate_classes)}")
    sheet.found.ultimate_class = UltimateClass("-".join(marks), estimated=declared.ultimate_strain_at_nominal is None)
    return ()
