"""What the rubber tests measure, and the limits that a manufacturer can declare for each."""

from dataclasses import dataclass, replace

from calcs.design.keys import Key
from calcs.materials.compound import TESTS
from calcs.text import gettext_noop
from calcs.type_tests import keys


@dataclass(frozen=True)
class Measure:
    key: Key
    least: str = ""  # the label of its lower limit, if it has one
    most: str = ""

    def limit_keys(self) -> dict[str, Key]:
        labels = {"min": self.least, "max": self.most}
        name = self.key.name
        return {side: replace(self.key, name=f"{side}_{name}", label=label) for side, label in labels.items() if label}


def _routine(test: str, least: str = "", most: str = "") -> Measure:
    """A measure that routine tests of a batch have too."""
    each = TESTS[test]
    if each.type == "boolean":
        return Measure(Key(each.name, each.label, "boolean"))
    return Measure(
        Key(each.name, each.label, unit=each.unit, help=each.help, low=each.least, high=each.most), least, most
    )


MEASURES = {
    "tensile_strength": _routine("tensile_strength", gettext_noop("Least tensile strength")),
    "elongation": _routine("elongation", gettext_noop("Least elongation at break")),
    "modulus": Measure(
        Key("modulus_mpa", gettext_noop("Tensile stress at double length"), unit="MPa", high=50),
        gettext_noop("Least stress at double length"),
        gettext_noop("Greatest stress at double length"),
    ),
    "tensile_change": _routine("tensile_change"),
    "elongation_change": _routine("elongation_change"),
    "hardness_change": _routine("hardness_change"),
    "modulus_change": Measure(
        Key("modulus_change_percent", gettext_noop("Change in stress at double length"), unit="%", low=-100, high=500),
        gettext_noop("Lowest change in stress at double length"),
        gettext_noop("Highest change in stress at double length"),
    ),
    "hardness": _routine("hardness", gettext_noop("Least hardness"), gettext_noop("Greatest hardness")),
    "peel_strength": _routine("peel_strength", gettext_noop("Least peel strength")),
    "bond_failure": _routine("bond_failure"),
    "tear_resistance": _routine("tear_resistance", gettext_noop("Least tear resistance")),
    "compression_set": _routine("compression_set", most=gettext_noop("Greatest compression set")),
    "shear_modulus": Measure(
        keys.MEASURED["shear_modulus_mpa"], gettext_noop("Least shear modulus"), gettext_noop("Greatest shear modulus")
    ),
    "damping": Measure(
        keys.MEASURED["heq"], gettext_noop("Least damping ratio"), gettext_noop("Greatest damping ratio")
    ),
    "fracture_strain": Measure(
        Key("fracture_strain", gettext_noop("Shear strain at fracture"), high=20, help=keys.STRAIN.help),
        gettext_noop("Least shear strain at fracture"),
    ),
    "fracture_stress": Measure(
        Key("fracture_stress_mpa", gettext_noop("Shear stress at fracture"), unit="MPa", high=100),
        gettext_noop("Least shear stress at fracture"),
    ),
    "brittleness": Measure(
        Key("brittleness_c", gettext_noop("Brittleness temperature"), unit="°C", low=-120, high=50),
        most=gettext_noop("Highest brittleness temperature"),
    ),
    "ozone_cracks": _routine("ozone_cracks"),
    "crystallisation": Measure(
        Key("hardening_irhd", gettext_noop("Rise in hardness in the cold"), unit="IRHD", low=-100, high=100),
        most=gettext_noop("Greatest rise in hardness"),
    ),
}
