"""One shim under one loading, reduced to its extremes and a profile."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calcs.shim_fields.bessel import Array
from calcs.shim_fields.fields import Field, bending, compression, holed_compression
from calcs.shim_fields.records import Extreme, Profile, Solution
from calcs.shim_fields.search import greatest
from calcs.text import Text, text

POINTS_PER_RADIUS = 41
# A negative stress smaller than this share of the peak is rounding at a free edge.
_NEGLIGIBLE = 1e-9

Stresses = Callable[[Array, Array], Field]  # in MPa, at ρ and θ


@dataclass(frozen=True)
class LoadedPlate:
    radius_mm: float
    hole_radius_mm: float  # zero unless there is one central hole
    lambda_r: float
    axial_mpa: float  # P/(πR²) × t/t_p
    bending_mpa: float  # 4M/(πR³) × t/t_p

    def solutions(self) -> tuple[Solution, ...]:
        whole = (
            self._solve("compressible", text("Compressible rubber"), self._whole(self.lambda_r)),
            self._solve("incompressible", text("Incompressible rubber"), self._whole(0)),
        )
        if not self.hole_radius_mm:
            return whole
        title = text("Shim with its hole, incompressible rubber, compression alone")
        return (*whole, self._solve("holed", title, self._holed, self.hole_radius_mm))

    def _whole(self, lambda_r: float) -> Stresses:
        return lambda rho, theta: (
            compression(rho, lambda_r=lambda_r) * self.axial_mpa
            + bending(rho, theta, lambda_r=lambda_r) * self.bending_mpa
        )

    def _holed(self, rho: Array, _theta: Array) -> Field:
        return holed_compression(rho, hole_ratio=self.hole_radius_mm / self.radius_mm) * self.axial_mpa

    def _solve(self, id: str, title: Text, stresses: Stresses, hole_radius_mm: float = 0.0) -> Solution:
        inner = hole_radius_mm / self.radius_mm
        peak, *peak_place = greatest(lambda rho, theta: stresses(rho, theta).von_mises, inner=inner)
        squeeze, *squeeze_place = greatest(lambda rho, theta: -stresses(rho, theta).least_principal, inner=inner)
        return Solution(
            id,
            title,
            self._extreme(peak, *peak_place),
            self._extreme(-squeeze, *squeeze_place) if squeeze > _NEGLIGIBLE * peak else None,
            hole_radius_mm,
            self._profile(stresses, inner),
        )

    def _extreme(self, stress_mpa: float, rho: float, theta: float) -> Extreme:
        return Extreme(stress_mpa, round(rho * self.radius_mm, 1), round(math.degrees(theta), 1))

    def _profile(self, stresses: Stresses, inner: float) -> Profile:
        # Beside a hole the points are spaced by ratio, since the stress there changes within one hole radius.
        radii = np.geomspace(inner, 1, POINTS_PER_RADIUS) if inner else np.linspace(0, 1, POINTS_PER_RADIUS)
        positions = np.union1d(radii, -radii[radii > 0])
        rho, theta = np.abs(positions), np.where(positions < 0, math.pi, 0.0)
        along, across = stresses(rho, theta), stresses(rho, theta + math.pi / 2)
        series = (positions * self.radius_mm, along.sigma_r, along.sigma_theta, along.von_mises, across.tau_r_theta)
        return Profile(*(tuple((np.round(values, 6) + 0.0).tolist()) for values in series))
