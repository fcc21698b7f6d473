"""What a maker declares of a compound, and what a routine test of a batch may give."""

from dataclasses import dataclass

from calcs.inspection.readings import Reading, validate
from calcs.materials.rules import Limit
from calcs.numbers import exact, is_number
from calcs.text import gettext_noop

USES = ("inner", "cover")
HARDNESS_TOLERANCE_IRHD = 5


def _change(name: str, label: str, unit: str, most: float) -> Reading:
    return Reading(name, label, unit, help=gettext_noop("A loss is negative."), least=-100, most=most)


# By the id of the check that judges each.
TESTS = {
    "tensile_strength": Reading("tensile_strength_mpa", gettext_noop("Tensile strength"), "MPa", most=100),
    "elongation": Reading("elongation_percent", gettext_noop("Elongation at break"), "%", most=2000),
    "hardness": Reading("hardness_irhd", gettext_noop("Hardness"), "IRHD", most=100),
    "compression_set": Reading("compression_set_percent", gettext_noop("Compression set"), "%", most=100),
    "peel_strength": Reading("peel_strength_n_per_mm", gettext_noop("Peel strength"), "N/mm", most=200),
    "bond_failure": Reading("bond_failure", gettext_noop("Peeling at the bond, not in the rubber"), type="boolean"),
    "tear_resistance": Reading("tear_resistance_kn_per_m", gettext_noop("Tear resistance"), "kN/m", most=500),
    "tensile_change": _change("tensile_change_percent", gettext_noop("Change in tensile strength on ageing"), "%", 500),
    "elongation_change": _change("elongation_change_percent", gettext_noop("Change in elongation on ageing"), "%", 500),
    "hardness_change": _change("hardness_change_irhd", gettext_noop("Change in hardness on ageing"), "IRHD", 100),
    "ozone_cracks": Reading("ozone_cracks", gettext_noop("Cracks after the ozone test"), type="boolean"),
}
BATCH_VALUES = tuple(TESTS.values())


@dataclass(frozen=True)
class Compound:
    shear_modulus_mpa: float | None = None
    high_damping: bool = False
    min_tensile_strength_mpa: float | None = None
    min_elongation_percent: float | None = None
    hardness_irhd: float | None = None
    max_compression_set_percent: float | None = None
    min_peel_strength_n_per_mm: float | None = None

    def declared_limits(self, clause: str) -> dict[str, Limit | None]:
        """By test, for every test whose limit a maker can declare."""
        minimums = {
            "tensile_strength": self.min_tensile_strength_mpa,
            "elongation": self.min_elongation_percent,
            "peel_strength": self.min_peel_strength_n_per_mm,
        }
        limits = {test: Limit(clause, low=low) if is_number(low) else None for test, low in minimums.items()}
        limits |= {"compression_set": None, "hardness": None}
        if is_number(self.max_compression_set_percent):
            limits["compression_set"] = Limit(clause, high=self.max_compression_set_percent)
        if is_number(self.hardness_irhd):
            hardness = exact(self.hardness_irhd)
            limits["hardness"] = Limit(clause, hardness - HARDNESS_TOLERANCE_IRHD, hardness + HARDNESS_TOLERANCE_IRHD)
        return limits


def validate_batch_values(values: object) -> None:
    """Raise InputError for what cannot be a test result."""
    validate(values, BATCH_VALUES, field="values")
