"""Run a standard's steps over a specification."""

from dataclasses import asdict, dataclass
from typing import Any

from calcs.checks import Check, Verdict, overall
from calcs.design.figures import BilinearLoop, DesignPoint, UltimateDiagram
from calcs.design.model import Specification
from calcs.design.rules import DesignRules
from calcs.design.shape import stress_mpa
from calcs.design.sheet import AssumedDefault, Sheet, UltimateClass
from calcs.standards import get_standard
from calcs.text import Translate, gettext_noop


@dataclass(frozen=True)
class Verification:
    checks: tuple[Check, ...]
    properties: dict[str, float]  # by the keys of PROPERTIES; one that cannot be calculated is absent
    workings: dict[str, tuple[str, ...]]  # by the same keys
    design_values: dict[str, float]
    assumed_defaults: tuple[AssumedDefault, ...]
    ultimate_class: UltimateClass | None
    diagram: UltimateDiagram
    loop: BilinearLoop | None  # at the routine test's amplitude

    @property
    def verdict(self) -> Verdict:
        return overall(self.checks)

    def describe(self, translate: Translate = str) -> dict[str, Any]:
        """The form that `--json` gives."""
        checks = [check.describe(translate) for check in self.checks]
        return {"verdict": self.verdict.value} | asdict(self) | {"checks": checks}


def verify(specification: Specification, rules: DesignRules) -> Verification:
    """Any edition's rules may be given, whichever standard the specification names."""
    sheet = Sheet(specification, rules)
    checks = tuple(check for step in rules.steps for check in step(sheet))
    found = sheet.found
    return Verification(
        checks,
        found.properties,
        found.workings,
        found.design_values,
        tuple(found.assumed_defaults.values()),
        found.ultimate_class,
        _diagram(sheet),
        found.loop,
    )


def design_values(specification: Specification) -> dict[str, float]:
    """What routine tests are judged against: K_v and the kind's shear properties, declared or else calculated."""
    return verify(specification, get_standard(specification.standard).design).design_values


def _diagram(sheet: Sheet) -> UltimateDiagram:
    declared, furthest = sheet.specification.declared, sheet["max_strain"]
    points = (
        DesignPoint(gettext_noop("Design"), sheet["design_strain"], sheet["design_stress_mpa"]),
        DesignPoint(gettext_noop("Maximum force"), furthest, stress_mpa(sheet.loads.max_force_kn, sheet["area_mm2"])),
        DesignPoint(gettext_noop("Minimum force"), furthest, sheet["min_stress_mpa"]),
    )
    strains = enumerate((declared.ultimate_strain_at_nominal, declared.ultimate_strain_at_twice_nominal), 1)
    nominal = declared.nominal_stress_mpa
    tested = tuple((strain, times * nominal) for times, strain in strains if strain and nominal)
    return UltimateDiagram(sheet.found.stability_boundary, sheet.found.roll_out_boundary, points, tested)
