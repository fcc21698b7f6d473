"""The stiffnesses that EN judges production against, as declared and as a programme measured them."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from calcs.design import type_test_values
from qms.type_tests.models import Programme
from qms.type_tests.selectors import item_states

ITEMS = {"kv_kn_per_mm": "isolator.compression", "ramp_kn_per_mm": "isolator.ramp"}
NOTABLE_PERCENT = 5


@dataclass(frozen=True)
class Stiffness:
    item: str
    declared: float | None
    measured: list[float]  # corrected, one for each test of an item that has passed

    @property
    def mean(self) -> float | None:
        return fmean(self.measured) if self.measured else None

    @property
    def difference_percent(self) -> float | None:
        return 100 * (self.declared - self.mean) / self.mean if self.declared and self.mean else None


def stiffnesses_of(programme: Programme, declared: Mapping[str, Any]) -> list[Stiffness]:
    """Those that are declared or measured. A standard that judges production by the design has none."""
    reported = programme.specification.project.rules.type_tests.reported
    if not (items := {name: item for name, item in ITEMS.items() if item in reported}):
        return []
    states, given, found = item_states(programme), type_test_values(declared), []
    for name, item in items.items():
        result = states[item].result if states[item].has_passed else None
        measured = [each.value for each in (result.values if result else ()) if each.id.partition(".")[2] == name]
        if measured or name in given:
            found.append(Stiffness(item, given.get(name), measured))
    return found
