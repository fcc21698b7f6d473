"""What a test is judged by, how it was run, and what the rig recorded."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from numpy.typing import ArrayLike

from calcs.corrections import Curve, parse_curves
from calcs.errors import InputError
from calcs.numbers import is_number
from calcs.text import text


@dataclass(frozen=True)
class Criteria:
    """Approved before testing. The frequency and the temperature are those that results are corrected to."""

    kind: str
    tolerance_class: str
    design_values: Mapping[str, float]
    design_force_kn: float | None
    amplitude_mm: float | None
    frequency_hz: float | None
    temperature_c: float | None
    scragged: bool
    curves: tuple[Curve, ...]
    condition_tolerance_percent: float = 5
    design_displacement_mm: float | None = None
    type_test_values: Mapping[str, float] = field(default_factory=dict)  # EN's K_v and ramp stiffness

    def __post_init__(self) -> None:
        if not is_number(self.condition_tolerance_percent) or not 0 <= self.condition_tolerance_percent < 100:
            raise InputError(text("Give a percentage from 0 to below 100."), field="condition_tolerance_percent")

    def specified_displacement_mm(self, test: str) -> float | None:
        return self.design_displacement_mm if test == "ramp" else self.amplitude_mm

    def to_json(self) -> dict[str, Any]:
        stored = {each.name: getattr(self, each.name) for each in fields(self)}
        return stored | {
            "design_values": dict(self.design_values),
            "type_test_values": dict(self.type_test_values),
            "curves": [each.to_json() for each in self.curves],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Criteria":
        return cls(**{**data, "curves": parse_curves(data["curves"])})


@dataclass(frozen=True)
class Conditions:
    """As the tester gave them. Friction and moving mass are the whole rig's."""

    temperature_c: float | None
    frequency_hz: float | None
    axial_force_kn: float | None
    damaged: bool
    residual_offset_mm: float | None
    scragged: bool
    double_shear: bool = False
    friction_kn: float | None = 0
    moving_mass_kg: float | None = 0


@dataclass(frozen=True, eq=False)
class Channels:
    displacement_mm: ArrayLike
    force_kn: ArrayLike
    time_s: ArrayLike | None = None
    axial_kn: ArrayLike | None = None
