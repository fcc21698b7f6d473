from collections.abc import Mapping
from dataclasses import dataclass, field

from calcs.checks import Verdict
from calcs.numbers import Number
from calcs.text import Text


@dataclass(frozen=True)
class Limit:
    clause: str
    low: Number | None = None
    high: Number | None = None
    binds: bool = True  # otherwise it is advice
    note: Text | None = None

    @property
    def otherwise(self) -> Verdict:
        """The verdict when it is not met."""
        return Verdict.FAIL if self.binds else Verdict.WARNING


@dataclass(frozen=True, kw_only=True)
class MaterialRules:
    """Tests go by the ids in `calcs.materials.compound.TESTS`."""

    clause: str  # of the table of tests
    required: Mapping[str, tuple[str, ...]]  # on every batch, by use
    optional: Mapping[str, tuple[str, ...]]
    fixed_limits: Mapping[str, Limit]
    high_damping_required: tuple[str, ...] = ()  # on top of `required`
    high_damping_limits: Mapping[str, Limit] = field(default_factory=dict)
    annex_clause: str | None = None  # of the table of inner rubber by shear modulus, where the standard has it
    annex_binds: bool = False
