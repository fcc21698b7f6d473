"""One package per standard edition, behind one small interface."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from calcs.errors import InputError
from calcs.text import text

if TYPE_CHECKING:
    from calcs.design.rules import DesignRules
    from calcs.inspection.rules import InspectionRules
    from calcs.materials.rules import MaterialRules
    from calcs.routine.rules import RoutineRules
    from calcs.sampling.rules import SamplingRules
    from calcs.substitution.rules import SubstitutionRules
    from calcs.type_tests.rules import TypeTestRules


@dataclass(frozen=True)
class Standard:
    id: str
    name: str
    package: str
    square_prefix: str = "S-"  # of a square isolator's size code

    def _rules(self, subject: str) -> Any:
        # Imported on use: the rules need `calcs.design`, which needs this module, and the routine ones load NumPy.
        return import_module(f"calcs.standards.{self.package}.{subject}").RULES

    @property
    def design(self) -> "DesignRules":
        return self._rules("design")

    @property
    def inspection(self) -> "InspectionRules":
        return self._rules("inspection")

    @property
    def materials(self) -> "MaterialRules":
        return self._rules("materials")

    @property
    def routine(self) -> "RoutineRules":
        return self._rules("routine")

    @property
    def sampling(self) -> "SamplingRules":
        return self._rules("sampling")

    @property
    def substitution(self) -> "SubstitutionRules":
        return self._rules("substitution")

    @property
    def type_tests(self) -> "TypeTestRules":
        return self._rules("type_tests")


STANDARDS = {
    standard.id: standard
    for standard in (
        Standard("iso22762-3:2010", "ISO 22762-3:2010", "iso22762_3_2010"),
        Standard("gb20688.3:2006", "GB 20688.3-2006", "gb20688_3_2006", square_prefix="S"),
        Standard("en15129:2009", "EN 15129:2009", "en15129_2009"),
    )
}


def get_standard(id: str) -> Standard:
    if id not in STANDARDS:
        message = text("%(given)s is not one of %(choices)s.", given=id, choices=", ".join(STANDARDS))
        raise InputError(message, field="standard")
    return STANDARDS[id]
