"""All that a verification's page and report show. Once stored, it is shown again without any new calculation."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from calcs.checks import Check, Verdict, overall
from calcs.design import PROPERTIES, ScaleModel, parse_specification, propose_scale_model, verify
from calcs.design.figures import BilinearLoop, Section, UltimateDiagram
from calcs.design.sheet import AssumedDefault, UltimateClass
from calcs.shim_fields import ShimAnalysis, analyse
from calcs.standards import get_standard

UNCONFIRMED = "†"  # ends the clause of a formula that is not in the texts that we hold


@dataclass(frozen=True)
class Result:
    """A calculated property."""

    key: str
    label: str
    symbol: str
    unit: str
    value: float
    clause: str
    working: tuple[str, ...]


@dataclass(frozen=True)
class Calculation:
    definition: Mapping[str, Any]  # the design file
    checks: tuple[Check, ...]
    results: tuple[Result, ...]  # in the order of calculation
    design_values: Mapping[str, float]
    assumed_defaults: tuple[AssumedDefault, ...]
    ultimate_class: UltimateClass | None
    section: Section
    diagram: UltimateDiagram
    loop: BilinearLoop | None
    shims: ShimAnalysis | None
    scale_models: Mapping[str, ScaleModel]

    @property
    def verdict(self) -> Verdict:
        return overall(self.checks)

    @property
    def properties(self) -> dict[str, float]:
        return {result.key: result.value for result in self.results}

    @property
    def workings(self) -> dict[str, tuple[str, ...]]:
        return {result.key: result.working for result in self.results}

    @property
    def unconfirmed_formulas(self) -> list[Result]:
        return [result for result in self.results if result.clause.endswith(UNCONFIRMED)]

    def findings(self) -> dict[str, Any]:
        """As JSON, all but the definition, the checks and the design values."""
        return {
            "results": [asdict(result) for result in self.results],
            "assumed_defaults": [asdict(default) for default in self.assumed_defaults],
            "ultimate_class": self.ultimate_class and asdict(self.ultimate_class),
            "section": asdict(self.section),
            "diagram": asdict(self.diagram),
            "loop": self.loop and asdict(self.loop),
            "shims": self.shims and self.shims.to_json(),
            "scale_models": {name: model.to_json() for name, model in self.scale_models.items()},
        }

    @classmethod
    def from_stored(
        cls,
        definition: Mapping[str, Any],
        checks: Iterable[Check],
        design_values: Mapping[str, float],
        findings: Mapping[str, Any],
    ) -> "Calculation":
        return cls(
            definition,
            tuple(checks),
            tuple(Result(**each | {"working": tuple(each["working"])}) for each in findings["results"]),
            design_values,
            tuple(AssumedDefault(**each) for each in findings["assumed_defaults"]),
            findings["ultimate_class"] and UltimateClass(**findings["ultimate_class"]),
            Section(**findings["section"]),
            UltimateDiagram.from_json(findings["diagram"]),
            findings["loop"] and BilinearLoop.from_json(findings["loop"]),
            findings["shims"] and ShimAnalysis.from_json(findings["shims"]),
            {name: ScaleModel.from_json(model) for name, model in sorted(findings["scale_models"].items())},
        )


def calculate(definition: Mapping[str, Any]) -> Calculation:
    """Of a design file's mapping, under the standard that it names."""
    specification = parse_specification(definition)
    rules = get_standard(specification.standard).design
    found = verify(specification, rules)
    results = (
        Result(key, **asdict(PROPERTIES[key]), value=value, clause=rules.clauses[key], working=found.workings[key])
        for key, value in found.properties.items()
    )
    return Calculation(
        definition,
        found.checks,
        tuple(results),
        found.design_values,
        found.assumed_defaults,
        found.ultimate_class,
        Section.of(specification.design),
        found.diagram,
        found.loop,
        analyse(specification),
        {name: propose_scale_model(specification, name, rules) for name in rules.scale_classes},
    )


def by_utilisation(checks: Iterable[Check]) -> list[Check]:
    """The worst verdict first, and within a verdict the most utilised."""
    ranks = list(Verdict)
    return sorted(checks, key=lambda check: (-ranks.index(check.verdict), -(check.utilisation or 0)))
