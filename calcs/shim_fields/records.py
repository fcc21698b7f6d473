"""The result of a shim analysis, as plain data. Stresses are in MPa and tension is positive."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from calcs.text import Text


@dataclass(frozen=True)
class Extreme:
    """A stress and its place. The angle is 0° on the side that the moment relieves and 180° on the side it presses."""

    stress_mpa: float
    radius_mm: float
    angle_deg: float


@dataclass(frozen=True)
class Profile:
    """Stresses along the diameter of the displacement, from the pressed edge at −R to the relieved edge at +R.

    τ_rθ is zero on that diameter, so it is given on the one at right angles, where it is greatest.
    """

    position_mm: tuple[float, ...]
    sigma_r_mpa: tuple[float, ...]
    sigma_theta_mpa: tuple[float, ...]
    von_mises_mpa: tuple[float, ...]
    tau_r_theta_across_mpa: tuple[float, ...]


@dataclass(frozen=True)
class Solution:
    id: str  # compressible, incompressible or holed
    title: Text
    peak_von_mises: Extreme
    greatest_compression: Extreme | None  # the least principal stress, if it is negative anywhere
    hole_radius_mm: float  # the profile has no points within it
    profile: Profile

    def to_json(self) -> dict[str, Any]:
        profile = {name: list(values) for name, values in vars(self.profile).items()}
        return asdict(self) | {"title": self.title.to_json(), "profile": profile}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Solution":
        typed = {
            "title": Text.from_json(data["title"]),
            "peak_von_mises": Extreme(**data["peak_von_mises"]),
            "greatest_compression": data["greatest_compression"] and Extreme(**data["greatest_compression"]),
            "profile": Profile(**{name: tuple(values) for name, values in data["profile"].items()}),
        }
        return cls(**{**data, **typed})


@dataclass(frozen=True)
class LoadCase:
    id: str  # design or maximum
    title: Text
    force_kn: float
    displacement_mm: float
    moment_kn_m: float
    derivation: Text
    working: tuple[str, ...]
    solutions: tuple[Solution, ...]

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "title": self.title.to_json(),
            "derivation": self.derivation.to_json(),
            "working": list(self.working),
            "solutions": [solution.to_json() for solution in self.solutions],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "LoadCase":
        typed = {
            "title": Text.from_json(data["title"]),
            "derivation": Text.from_json(data["derivation"]),
            "working": tuple(data["working"]),
            "solutions": tuple(map(Solution.from_json, data["solutions"])),
        }
        return cls(**{**data, **typed})


@dataclass(frozen=True)
class ShimAnalysis:
    """Information beside the standard's shim check. It has no verdict."""

    lambda_r: float
    working: tuple[str, ...]
    cases: tuple[LoadCase, ...]
    notes: tuple[Text, ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "lambda_r": self.lambda_r,
            "working": list(self.working),
            "cases": [case.to_json() for case in self.cases],
            "notes": [note.to_json() for note in self.notes],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "ShimAnalysis":
        cases, notes = map(LoadCase.from_json, data["cases"]), map(Text.from_json, data["notes"])
        return cls(data["lambda_r"], tuple(data["working"]), tuple(cases), tuple(notes))
