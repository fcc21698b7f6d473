"""What a test is judged by, how it was run, and what the rig recorded."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from numpy.typing import ArrayLike

from calcs.corrections import Curve, parse_curves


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

    def specified_displacement_mm(self, test: str) -> float | None:
        return self.design_displacement_mm if test == "ramp" else self.amplitude_mm

    def to_json(self) -> dict[str, Any]:
        stored = {field.name: getattr(self, field.name) for field in fields(self)}
        return stored | {"design_values": dict(self.design_values), "curves": [each.to_json() for each in self.curves]}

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
