"""What a standard says about design: the steps of its verification, and the tables that they read."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from calcs.checks import Check
from calcs.design.curves import StrainCurve

if TYPE_CHECKING:
    from calcs.design.sheet import Sheet

Step = Callable[["Sheet"], Iterable[Check]]


@dataclass(frozen=True)
class SteelTable:
    """Each grade's strengths, as (greatest thickness in mm, MPa), thinnest first."""

    clause: str
    grades: Mapping[str, tuple[tuple[float, float], ...]]
    holds_design_strengths: bool  # otherwise yield stresses, which only cap the engineer's allowable stress
    quality_letters: str = ""  # that may follow a grade's name

    def strength_mpa(self, grade: str, thickness_mm: float) -> float | None:
        name = grade.upper().replace(" ", "").replace("-", "")
        if name[-1:] in self.quality_letters:
            name = name[:-1]
        return next((mpa for thickest, mpa in self.grades.get(name, ()) if thickness_mm <= thickest), None)


@dataclass(frozen=True)
class TypicalDimensions:
    """Each mapping goes by plan size in mm, and a row holds up to the next one."""

    layer_mm: Mapping[int, tuple[float, float]]
    min_shim_mm: Mapping[int, float]
    min_s2: Mapping[int, float]
    hole_divisor: Mapping[int, int]
    lead_divisor: int


@dataclass(frozen=True, kw_only=True)
class ScaleClass:
    min_diameter_mm: float
    min_side_mm: float
    by_longer_side: bool = False
    min_layer_mm: float
    min_shim_mm: float
    min_scale: float | None = None
    may_simplify: bool = False  # its shims may be off scale, and a hole without lead left out


@dataclass(frozen=True, kw_only=True)
class DesignRules:
    steps: tuple[Step, ...]
    clauses: Mapping[str, str]  # by property key and by check id
    scale_classes: Mapping[str, ScaleClass]
    initial_stiffness_ratios: tuple[float, float]
    defaults: Mapping[str, float]  # by dotted field, then by case if it has several
    steel: SteelTable | None = None
    typical: TypicalDimensions | None = None
    post_yield_curve: StrainCurve | None = None  # an LRB's K_d by strain; without it, the maker's curves
    ultimate_classes: Mapping[str, float] = field(default_factory=dict)  # each class's least strain, best first
    judges_second_branch: bool = False  # an LRB under L-2 by K₂, and not by K_d
    max_stress_on_overlap: bool = False
    tensile_test_at_max_displacement: bool = False
    bolt_stresses_each: bool = False


def cite(standard: str, keys_by_clause: Mapping[str, str]) -> dict[str, str]:
    """Clauses by key, from a table that lists each clause's keys.

    >>> cite("ISO 22762-3", {"7.2": "s1 s2"})
    {'s1': 'ISO 22762-3 7.2', 's2': 'ISO 22762-3 7.2'}
    """
    return {key: f"{standard} {clause}" for clause, keys in keys_by_clause.items() for key in keys.split()}
