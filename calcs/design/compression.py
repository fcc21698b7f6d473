"""Compressive stiffness (ISO 22762-3:2010 7.3.1 and Annex E; GB 20688.3-2006 7.3.1 and Annex C)."""

import math
from collections.abc import Callable, Iterator

from calcs.checks import Check, Verdict
from calcs.design.constants import MeasuredStiffness, rubber_constants
from calcs.design.curves import curve_of
from calcs.design.model import Geometry
from calcs.design.shape import first_shape_factor, loaded_area_mm2
from calcs.design.shear import curve_range
from calcs.design.sheet import Sheet
from calcs.text import text

LINEAR_UP_TO_STRAIN = 0.1
BISECTIONS = 60


def apparent_modulus_mpa(*, youngs_modulus_mpa: float, kappa: float, s1: float) -> float:
    """ISO Eq. E.3, for compressive strains up to about 0.1. With E₀ = 3G and κ = 1 it is Eq. E.4.

    >>> apparent_modulus_mpa(youngs_modulus_mpa=1.5, kappa=0.85, s1=10)
    256.5
    """
    return youngs_modulus_mpa * (1 + 2 * kappa * s1**2)


def with_bulk_compression(modulus_mpa: float, bulk_modulus_mpa: float) -> float:
    """A modulus in series with the bulk modulus (ISO Eqs. E.2 and 18).

    >>> with_bulk_compression(3000, 1000)
    750.0
    """
    return modulus_mpa * bulk_modulus_mpa / (modulus_mpa + bulk_modulus_mpa)


def measured_stiffness(geometry: Geometry, kv_kn_per_mm: float) -> MeasuredStiffness:
    """A tested isolator, as `fit_constants` takes it."""
    return MeasuredStiffness(
        first_shape_factor(geometry), loaded_area_mm2(geometry), geometry.total_rubber_mm, kv_kn_per_mm
    )


def compressive_stiffness(sheet: Sheet) -> Iterator[Check]:
    constants = rubber_constants(sheet.design.rubber)
    sheet.state("E₀", constants.youngs_modulus_mpa, "MPa")
    sheet.state("κ", constants.kappa)
    sheet.state("E∞", constants.bulk_modulus_mpa, "MPa")
    if constants.from_table:
        note = text(
            "%(names)s: from the example table, not the compound. The stiffness can be far out.",
            names=", ".join(constants.from_table),
        )
        yield sheet.finding(
            "rubber_constants",
            text("The compound's own constants"),
            Verdict.WARNING,
            note,
            sheet.lines("G", "E₀", "κ", "E∞"),
        )
    if sheet.design.rubber.compression_formula == "shear-modulus":
        yield from _apparent_modulus_from_shear(sheet, constants.bulk_modulus_mpa)
    else:
        apparent = apparent_modulus_mpa(
            youngs_modulus_mpa=constants.youngs_modulus_mpa, kappa=constants.kappa, s1=sheet["s1"]
        )
        sheet.put("apparent_modulus_mpa", "{E₀} × (1 + 2 × {κ} × {S₁}^2)", apparent)
    modulus = with_bulk_compression(sheet["apparent_modulus_mpa"], constants.bulk_modulus_mpa)
    sheet.put("compression_modulus_mpa", "1 / (1 / {E_ap} + 1 / {E∞})", modulus)
    rubber_mm = sheet["total_rubber_mm"]
    stiffness = sheet.put("kv_kn_per_mm", "{E_c} × {A} / {T_r} / 1000", modulus * sheet["area_mm2"] / rubber_mm / 1000)
    shortening = sheet.put("compression_mm", "{P₀} / {K_v}", sheet.loads.design_force_kn / stiffness)
    strain = sheet.put("compressive_strain", "{Y} / {T_r}", shortening / rubber_mm)
    yield sheet.at_most(
        "compression_linear",
        text("Compression within the formula's range"),
        strain,
        LINEAR_UP_TO_STRAIN,
        otherwise=Verdict.WARNING,
        working=sheet.lines("Y", "ε_c"),
    )


def _apparent_modulus_from_shear(sheet: Sheet, bulk_modulus_mpa: float) -> Iterator[Check]:
    """Formula 2: the modulus is that at the shear strain which the compression itself causes (ISO Eq. E.5)."""
    rubber, s1 = sheet.design.rubber, sheet["s1"]
    curve = curve_of(rubber, "shear_modulus_curve")

    def modulus_at(strain: float) -> float:
        return rubber.shear_modulus_mpa * (curve.ratio(strain) if curve else 1)

    def apparent_at(strain: float) -> float:
        return apparent_modulus_mpa(youngs_modulus_mpa=3 * modulus_at(strain), kappa=1, s1=s1)

    def compression_at(strain: float) -> float:
        return sheet["design_stress_mpa"] / with_bulk_compression(apparent_at(strain), bulk_modulus_mpa)

    strain = _fixed_point(lambda strain: math.sqrt(6) * s1 * compression_at(strain))
    sheet.state("ε", compression_at(strain))
    sheet.derive("γ_c", "√(6) × {S₁} × {ε}", strain)
    sheet.derive("G_eq", f"{{G}} × {curve.formula(strain)}" if curve else "{G}", modulus_at(strain), "MPa")
    sheet.put(
        "apparent_modulus_mpa",
        "3 × {G_eq} × (1 + 2 × {S₁}^2)",
        apparent_at(strain),
        after=sheet.lines("ε", "γ_c", "G_eq"),
    )
    title = text("Strain from compression within the curve's range")
    yield from curve_range(
        sheet, "curve_range_compression", title, [curve] if curve else [], strain, sheet.lines("γ_c")
    )


def _fixed_point(function: Callable[[float], float]) -> float:
    """Where a positive, bounded function equals its argument."""
    low, high = 0.0, function(0)
    while function(high) > high:
        low, high = high, 2 * high
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) > middle else (low, middle)
    return high
