"""Inner rubber by shear modulus. ISO 22762-3:2010 Annex C and GB 20688.3-2006 Annex B print the same tables."""

from typing import NamedTuple

from calcs.errors import InputError
from calcs.materials.rules import Limit
from calcs.numbers import Number, is_number, show
from calcs.text import text


class Column(NamedTuple):
    tensile_strength_mpa: int
    elongation_percent: int
    min_hardness_irhd: int
    max_hardness_irhd: int


LOW_DAMPING = {  # Tables C.1 and B.1, by shear modulus in MPa
    0.30: Column(12, 650, 25, 35),
    0.35: Column(14, 600, 30, 40),
    0.40: Column(14, 600, 30, 40),
    0.45: Column(15, 600, 35, 45),
    0.60: Column(15, 500, 40, 50),
    0.80: Column(20, 500, 45, 55),
    1.00: Column(20, 500, 60, 70),
}
LOW_DAMPING_PEEL_STRENGTH_N_PER_MM = 6
BRITTLENESS_TEMPERATURE_C = -40
HIGH_DAMPING = {  # Tables C.2 and B.2
    0.40: Column(8, 650, 55, 75),
    0.60: Column(8, 650, 55, 75),
    0.80: Column(10, 650, 55, 75),
}


def annex_limits(shear_modulus_mpa: Number, *, high_damping: bool, clause: str, binds: bool) -> dict[str, Limit]:
    """Limits by test. Between two columns the higher minimum holds, and hardness may lie anywhere across both.

    Outside the table the nearest column holds, but for its hardness, which goes with the modulus and is then advice.

    >>> annex_limits(0.62, high_damping=True, clause="Annex B", binds=True)["tensile_strength"].low
    10
    """
    table = HIGH_DAMPING if high_damping else LOW_DAMPING
    softer = max((modulus for modulus in table if modulus <= shear_modulus_mpa), default=min(table))
    stiffer = min((modulus for modulus in table if modulus >= shear_modulus_mpa), default=max(table))
    columns = (table[softer], table[stiffer])
    note = None
    is_inside = softer <= shear_modulus_mpa <= stiffer
    if not is_inside:
        note = text("The shear modulus is outside the table. This is its column for %(g)s MPa.", g=show(softer))
    elif softer != stiffer:
        note = text("From the table's columns for %(low)s and %(high)s MPa.", low=show(softer), high=show(stiffer))

    def limit(low: int | None) -> Limit:
        return Limit(clause, low, None, binds, note)

    limits = {
        "tensile_strength": limit(max(column.tensile_strength_mpa for column in columns)),
        "elongation": limit(max(column.elongation_percent for column in columns)),
        "hardness": Limit(
            clause, columns[0].min_hardness_irhd, columns[1].max_hardness_irhd, binds and is_inside, note
        ),
    }
    adhesion = {"peel_strength": limit(LOW_DAMPING_PEEL_STRENGTH_N_PER_MM), "bond_failure": limit(None)}
    return limits if high_damping else limits | adhesion


def proposed_limits(shear_modulus_mpa: float, *, high_damping: bool) -> dict[str, float]:
    """Limits for a new inner compound, by the fields of `Compound`. Hardness is the middle of the annex's range.

    >>> proposed_limits(0.6, high_damping=True)
    {'min_tensile_strength_mpa': 8.0, 'min_elongation_percent': 650.0, 'hardness_irhd': 65.0}
    """
    if not is_number(shear_modulus_mpa) or shear_modulus_mpa <= 0:
        raise InputError(text("It must be above zero."), field="shear_modulus_mpa")
    limits = annex_limits(shear_modulus_mpa, high_damping=high_damping, clause="", binds=False)
    fields = {
        "tensile_strength": "min_tensile_strength_mpa",
        "elongation": "min_elongation_percent",
        "peel_strength": "min_peel_strength_n_per_mm",
    }
    proposed = {field: float(limits[test].low or 0) for test, field in fields.items() if test in limits}
    hardness = limits["hardness"]
    return proposed | {"hardness_irhd": float((hardness.low or 0) + (hardness.high or 0)) / 2}
