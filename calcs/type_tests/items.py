"""Every type-test item, under an id that all editions share."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from calcs.text import gettext_noop

ALL_ITEMS = {
    "isolator.compression": gettext_noop("Compressive stiffness"),
    "isolator.compression_capacity": gettext_noop("Capacity in compression"),
    "isolator.shear": gettext_noop("Shear properties"),
    "isolator.ramp": gettext_noop("Shear stiffness under a one-sided ramp"),
    "isolator.tension": gettext_noop("Tensile properties"),
    "isolator.shear_by_strain": gettext_noop("Dependence of shear properties on shear strain"),
    "isolator.shear_by_stress": gettext_noop("Dependence of shear properties on compressive stress"),
    "isolator.shear_by_frequency": gettext_noop("Dependence of shear properties on frequency"),
    "isolator.shear_by_repetition": gettext_noop("Dependence of shear properties on repeated loading"),
    "isolator.shear_by_temperature": gettext_noop("Dependence of shear properties on temperature"),
    "isolator.compression_by_strain": gettext_noop("Dependence of compressive stiffness on shear strain"),
    "isolator.compression_by_stress": gettext_noop("Dependence of compressive stiffness on compressive stress"),
    "isolator.ultimate": gettext_noop("Shear displacement capacity"),
    "isolator.ageing": gettext_noop("Ageing"),
    "isolator.creep": gettext_noop("Creep"),
    "inner.tensile": gettext_noop("Inner rubber: tensile properties"),
    "inner.ageing": gettext_noop("Inner rubber: ageing in air"),
    "inner.hardness": gettext_noop("Inner rubber: hardness"),
    "inner.adhesion": gettext_noop("Inner rubber: adhesion"),
    "inner.tear": gettext_noop("Inner rubber: tear resistance"),
    "inner.compression_set": gettext_noop("Inner rubber: compression set"),
    "inner.shear": gettext_noop("Inner rubber: shear modulus and damping"),
    "inner.shear_by_temperature": gettext_noop("Inner rubber: dependence of shear properties on temperature"),
    "inner.fracture": gettext_noop("Inner rubber: fracture in shear"),
    "inner.brittleness": gettext_noop("Inner rubber: brittleness temperature"),
    "inner.crystallisation": gettext_noop("Inner rubber: low-temperature crystallisation"),
    "cover.tensile": gettext_noop("Cover rubber: tensile properties"),
    "cover.ageing": gettext_noop("Cover rubber: ageing in air"),
    "cover.hardness": gettext_noop("Cover rubber: hardness"),
    "cover.adhesion": gettext_noop("Cover rubber: adhesion"),
    "cover.tear": gettext_noop("Cover rubber: tear resistance"),
    "cover.brittleness": gettext_noop("Cover rubber: brittleness temperature"),
    "cover.ozone": gettext_noop("Cover rubber: ozone resistance"),
    "cover.crystallisation": gettext_noop("Cover rubber: low-temperature crystallisation"),
}


class Need(StrEnum):
    """When an item is required."""

    ALWAYS = "always"
    OPTIONAL = "optional"
    WITH_UPLIFT = "with_uplift"
    BELOW_FREEZING = "below_freezing"
    IF_CRYSTALLISING = "if_crystallising"
    IF_TESTED_OFF_DESIGN = "if_tested_off_design"  # routine shear tests are not at the design displacement


@dataclass(frozen=True)
class Item:
    id: str
    label: str
    subject: str  # isolator, inner or cover
    clause: str
    need: Need


def items_of(clause: str, needs: Mapping[str, Need]) -> tuple[Item, ...]:
    """The rows of one of a standard's tables."""
    return tuple(Item(id, ALL_ITEMS[id], id.partition(".")[0], clause, need) for id, need in needs.items())
