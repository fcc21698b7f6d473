"""Stresses in a circular shim, after Kelly and Konstantinidis (2009), J. Mech. Mater. Struct. 4(6).

Every field is dimensionless, at ρ = r/R and the angle θ from the side that the moment relieves. Tension is positive.
Multiply by t/t_p, and by the mean pressure P/(πR²) for compression or by 4M/(πR³) for bending. λR = 0 is
incompressible rubber. The paper's equations are rearranged with the recurrences of Iₙ, so that one form serves all λR.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calcs.errors import InputError
from calcs.shim_fields.bessel import Array, drop, reduced
from calcs.text import text

POISSON_RATIO = 0.3  # of steel
MAX_LAMBDA_R = 1e8


@dataclass(frozen=True)
class Field:
    sigma_r: Array
    sigma_theta: Array
    tau_r_theta: Array

    def __add__(self, other: "Field") -> "Field":
        return Field(
            self.sigma_r + other.sigma_r, self.sigma_theta + other.sigma_theta, self.tau_r_theta + other.tau_r_theta
        )

    def __mul__(self, factor: float) -> "Field":
        return Field(self.sigma_r * factor, self.sigma_theta * factor, self.tau_r_theta * factor)

    @property
    def von_mises(self) -> Array:
        radial, hoop = self.sigma_r, self.sigma_theta
        return np.sqrt(radial**2 - radial * hoop + hoop**2 + 3 * self.tau_r_theta**2)

    @property
    def least_principal(self) -> Array:
        """Negative where the shim is compressed in some direction of its plane."""
        radial, hoop = self.sigma_r, self.sigma_theta
        return (radial + hoop) / 2 - np.hypot((radial - hoop) / 2, self.tau_r_theta)


def compressibility(*, radius_mm: float, layer_mm: float, shear_modulus_mpa: float, bulk_modulus_mpa: float) -> float:
    """λR (Eq. 47). The paper's example has a shape factor R/2t of 30:

    >>> round(compressibility(radius_mm=600, layer_mm=10, shear_modulus_mpa=0.42, bulk_modulus_mpa=2000), 2)
    3.01
    """
    return radius_mm / layer_mm * math.sqrt(12 * shear_modulus_mpa / bulk_modulus_mpa)


def compression(rho: ArrayLike, *, lambda_r: float, nu: float = POISSON_RATIO) -> Field:
    """A whole plate under an axial force (Eq. 56 over Eq. 50, and Eq. 32 at λR = 0).

    >>> round(float(compression(0, lambda_r=3).sigma_r), 3)
    1.474
    """
    x, radii = _checked(lambda_r), _radii(rho)
    load = reduced(2, x)
    radial = (drop(0, x, radii) - (1 - nu) * drop(1, x, radii)) / load
    return Field(radial, radial + (1 - nu) * radii**2 * reduced(2, x, radii) / load, np.zeros_like(radial))


def bending(rho: ArrayLike, theta: ArrayLike, *, lambda_r: float, nu: float = POISSON_RATIO) -> Field:
    """A whole plate under a moment (Eq. 65, and Eq. 44 at λR = 0; Eq. 43 misprints the sign of τ_rθ).

    The moment of Eq. 60's pressure is M = K·ε_b·πR³·I₃(λR)/(4·I₁(λR)), which takes the place of ε_b.

    >>> round(float(bending(1, 0, lambda_r=0).sigma_theta), 3)
    -0.7
    """
    x, radii = _checked(lambda_r), _radii(rho)
    load = reduced(3, x)
    pressure = -radii * drop(1, x, radii) / load
    shear = (1 - nu) * radii * drop(2, x, radii) / load
    hoop = pressure + 3 * shear - (1 - nu) * radii**3 * reduced(3, x, radii) / load
    return Field((pressure + shear) * np.cos(theta), hoop * np.cos(theta), shear * np.sin(theta))


def holed_compression(rho: ArrayLike, *, hole_ratio: float, nu: float = POISSON_RATIO) -> Field:
    """A plate with a central hole of radius hole_ratio·R, loaded by a whole layer of incompressible rubber (Eq. 36).

    A small hole doubles the whole plate's 1.65, which Eq. 38 misses by printing 3/4 for 3/2:

    >>> round(float(holed_compression(0.001, hole_ratio=0.001).sigma_theta), 3)
    3.3
    """
    if not 0 < hole_ratio < 1:
        raise InputError(text("The hole must be smaller than the plate, and larger than nothing."), field="hole_ratio")
    squared = _radii(rho, inner=hole_ratio) ** 2
    uniform, of_hole = 1 + hole_ratio**2, hole_ratio**2 / squared
    radial = (3 + nu) / 2 * (uniform - of_hole - squared)
    hoop = (3 + nu) / 2 * (uniform + of_hole) - (1 + 3 * nu) / 2 * squared
    return Field(radial, hoop, np.zeros_like(radial))


def _checked(lambda_r: float) -> float:
    if not 0 <= lambda_r <= MAX_LAMBDA_R:
        raise InputError(text("λR must be from 0 to %(limit)s.", limit=int(MAX_LAMBDA_R)), field="lambda_r")
    return lambda_r


def _radii(rho: ArrayLike, inner: float = 0.0) -> Array:
    radii = np.asarray(rho, dtype=float)
    if not np.all((inner <= radii) & (radii <= 1)):
        raise InputError(text("Every point must lie on the plate."), field="rho")
    return radii
