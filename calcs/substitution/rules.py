from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    """What one text asks beyond the same materials, like dimensions and more severe earlier conditions."""

    id: str
    name: str
    clause: str
    no_smaller_shape_factors: bool = False
    near_shape_factors: bool = False  # each within 10 %, with the same number of layers
    s2_difference: float = 0
    slender_s2: float = 0  # a new S₂ below this must be at least the tested one
    stress_on_overlap: bool = False


@dataclass(frozen=True)
class SubstitutionRules:
    rules: tuple[Rule, ...]  # those that a project may use
    own: Rule | None = None  # with none, the engineer names one
