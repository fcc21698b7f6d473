"""Shear properties at 100 % strain and under the design stress."""

import math
from collections.abc import Iterator, Sequence

from calcs.checks import Check, Verdict
from calcs.design.curves import StrainCurve
from calcs.design.response import ShearResponse
from calcs.design.sheet import Sheet
from calcs.text import Text, text


def softening_factor(*, stress_mpa: float, critical_stress_mpa: float) -> float:
    """What compression leaves of the shear stiffness, below the critical stress (ISO 22762-3:2010 Eq. 13).

    >>> softening_factor(stress_mpa=25, critical_stress_mpa=50)
    0.75
    """
    return 1 - (stress_mpa / critical_stress_mpa) ** 2


def response_under_load(sheet: Sheet, strain: float) -> ShearResponse | None:
    """What a test under the design force should find. None when that force buckles the isolator."""
    if sheet.design.rubber.modulus_source != "shear-block":
        return ShearResponse(sheet, strain)
    return ShearResponse(sheet, strain, sheet.symbols["k_σ"]) if "k_σ" in sheet.symbols else None


def curve_range(
    sheet: Sheet, id: str, title: Text, curves: Sequence[StrainCurve], strain: float, working: tuple[str, ...]
) -> Iterator[Check]:
    """A warning if any of the curves was read outside its range. No curves give no check."""
    if not curves:
        return
    curve = min(curves, key=lambda curve: curve.covers(strain))
    low, high = curve.strains
    note = None if curve.covers(strain) else text("A curve is used outside the range of strain that it holds for.")
    yield Check.between(
        id,
        title,
        clause=sheet.rules.clauses["curve_range"],
        value=strain,
        low=low,
        high=high,
        exclusive=not curve.covers(high),
        otherwise=Verdict.WARNING,
        note=note,
        working=working,
    )


def shear_properties(sheet: Sheet) -> Iterator[Check]:
    full = ShearResponse(sheet, 1)
    for key, value in full.values.items():
        sheet.adopt(key, value, full.workings[key])
    yield from _bilinear_model(sheet, full)
    _stiffness_under_load(sheet)


def _stiffness_under_load(sheet: Sheet) -> None:
    stress, critical = sheet["design_stress_mpa"], sheet.get("critical_stress_mpa")
    if critical is None or stress >= critical:
        return
    factor = sheet.derive(
        "k_σ", "1 − ({σ₀} / {σ_cr})^2", softening_factor(stress_mpa=stress, critical_stress_mpa=critical)
    )
    loaded = ShearResponse(sheet, 1, factor)
    lines = sheet.lines("k_σ") + loaded.workings["kh_kn_per_mm"]
    sheet.adopt("kh_under_load_kn_per_mm", loaded.values["kh_kn_per_mm"], lines)


def _bilinear_model(sheet: Sheet, full: ShearResponse) -> Iterator[Check]:
    lead, rubber = sheet.design.lead, sheet.design.rubber
    if lead and lead.initial_stiffness_ratio is not None:
        low, high = sheet.rules.initial_stiffness_ratios
        yield Check.between(
            "initial_stiffness_ratio",
            text("Initial over post-yield stiffness"),
            clause=sheet.rules.clauses["initial_stiffness_ratio"],
            value=lead.initial_stiffness_ratio,
            low=low,
            high=high,
            otherwise=Verdict.WARNING,
            working=full.lines("α", "K_i"),
        )
    if not lead and rubber.strength_ratio is not None and rubber.damping_ratio is not None:
        most = full.derive("h_max", "2 × {U} / π", 2 * rubber.strength_ratio / math.pi)
        yield sheet.at_most(
            "bilinear_model",
            text("Damping that a bilinear loop can give"),
            rubber.damping_ratio,
            most,
            exclusive=True,
            otherwise=Verdict.WARNING,
            working=full.lines("h_eq", "h_max"),
        )
