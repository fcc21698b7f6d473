"""The calculation sheet that a verification's steps fill in, each reading what the earlier ones found."""

from dataclasses import dataclass, field
from typing import Any

from calcs.checks import Check, Verdict
from calcs.design.figures import BilinearLoop, Point
from calcs.design.model import Specification
from calcs.design.properties import PROPERTIES
from calcs.design.rules import DesignRules
from calcs.design.schema import SECTIONS
from calcs.design.working import Working, product
from calcs.numbers import Number
from calcs.text import Text, text


@dataclass(frozen=True)
class AssumedDefault:
    """A value that our texts do not give. The reader should confirm it against their own copy of the standard."""

    field: str
    label: str
    value: float
    unit: str


@dataclass(frozen=True)
class UltimateClass:
    mark: str  # such as N8B-M16D
    estimated: bool  # from the buckling formula, which knows nothing of breaking, rather than from tests


@dataclass
class Findings:
    """What a verification finds beside its checks."""

    properties: dict[str, float] = field(default_factory=dict)
    workings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    design_values: dict[str, float] = field(default_factory=dict)
    assumed_defaults: dict[str, AssumedDefault] = field(default_factory=dict)
    stability_boundary: tuple[Point, ...] = ()
    roll_out_boundary: tuple[Point, ...] = ()
    loop: BilinearLoop | None = None
    ultimate_class: UltimateClass | None = None


class Sheet(Working):
    def __init__(self, specification: Specification, rules: DesignRules) -> None:
        self.specification, self.rules, self.found = specification, rules, Findings()
        self.design, self.loads, self.limits = specification.design, specification.loads, specification.limits
        self.geometry = geometry = self.design.geometry
        super().__init__({"n": geometry.layers, "n_h": geometry.hole_count})
        for symbol, value, unit in (
            ("d", geometry.shorter_side_mm, "mm"),
            ("a", geometry.longer_side_mm, "mm"),
            ("d_i", geometry.hole_diameter_mm, "mm"),
            ("t_r", geometry.layer_thickness_mm, "mm"),
            ("t_s", geometry.shim_thickness_mm, "mm"),
            ("t_0", geometry.cover_thickness_mm, "mm"),
            ("H", geometry.height_mm, "mm"),
            ("G", self.design.rubber.shear_modulus_mpa, "MPa"),
            ("P₀", self.loads.design_force_kn, "kN"),
            ("P_max", self.loads.max_force_kn, "kN"),
            ("P_min", self.loads.min_force_kn, "kN"),
            ("X₀", self.loads.design_displacement_mm, "mm"),
            ("X_max", self.loads.max_displacement_mm, "mm"),
        ):
            self.state(symbol, value, unit)

    def __getitem__(self, key: str) -> float:
        return self.found.properties[key]

    def get(self, key: str) -> float | None:
        return self.found.properties.get(key)

    def put(self, key: str, formula: str, value: float, *, after: tuple[str, ...] = ()) -> float:
        """Record a property. `after` holds the lines that lead up to its formula."""
        shown = PROPERTIES[key]
        self.derive(shown.symbol, formula, value, shown.unit)
        return self.adopt(key, value, after + self.lines(shown.symbol))

    def adopt(self, key: str, value: float, lines: tuple[str, ...]) -> float:
        """Record a property that was worked out elsewhere."""
        symbol = PROPERTIES[key].symbol
        self.symbols[symbol] = self.found.properties[key] = float(value)
        self._lines[symbol] = self.found.workings[key] = lines
        return value

    def setting(self, dotted: str, given: float | None, case: str = "") -> float:
        """The value given, or else the rules' default for this case, which is then named in the result."""
        if given is not None:
            return given
        section, name = dotted.split(".")
        key = next(key for key in SECTIONS[section] if key.name == name)
        value = self.rules.defaults[f"{dotted}.{case}" if case else dotted]
        self.found.assumed_defaults[dotted] = AssumedDefault(dotted, key.label, value, key.unit)
        return value

    def limit_setting(self, symbol: str, name: str) -> float:
        self.state(symbol, self.setting(f"limits.{name}", getattr(self.limits, name)))
        return self.symbols[symbol]

    def at_most(self, id: str, title: Text, value: Number | None, limit: Number | None, **how: Any) -> Check:
        return Check.at_most(id, title, clause=self.rules.clauses[id], value=value, limit=limit, **how)

    def at_least(self, id: str, title: Text, value: Number | None, limit: Number | None, **how: Any) -> Check:
        return Check.at_least(id, title, clause=self.rules.clauses[id], value=value, limit=limit, **how)

    def finding(self, id: str, title: Text, verdict: Verdict, note: Text, working: tuple[str, ...]) -> Check:
        """A verdict that no comparison of numbers gave."""
        return Check(id, title, self.rules.clauses[id], verdict, note=note, working=working)

    def within_safety_factor(
        self, id: str, title: Text, demand: str, capacity: str, factor: str, factor_name: str, unit: str = ""
    ) -> Check:
        """Demand ≤ capacity / the engineer's factor, all three by symbol.

        Without the factor it is `incomplete`, unless no factor could save it.
        """
        value, most, safety = self.symbols[demand], self.symbols[capacity], getattr(self.limits, factor_name)
        if safety is None:
            limit = most if value > most else None
            working = self.lines(demand, capacity)
            return self.at_most(
                id, title, value, limit, unit=unit, note=needs(f"limits.{factor_name}"), working=working
            )
        self.state(factor, safety)
        limit = self.derive("limit", f"{{{capacity}}} / {{{factor}}}", product(most, over=(safety,)), unit)
        return self.at_most(id, title, value, limit, unit=unit, working=self.lines(demand, capacity, "limit"))


def needs(*fields: str) -> Text:
    return text("This check needs %(fields)s.", fields=", ".join(fields))
