"""Where on the plate a quantity is greatest."""

import math
from collections.abc import Callable

import numpy as np

from calcs.shim_fields.bessel import Array

_RADII, _ANGLES, _PASSES = 101, 37, 3
# Of points whose values differ by rounding alone, the one nearest the centre is taken.
_ROUNDING = 1e-12


def greatest(quantity: Callable[[Array, Array], Array], *, inner: float = 0.0) -> tuple[float, float, float]:
    """The greatest value of quantity(ρ, θ), with its ρ and θ. Fields are symmetric, so θ runs from 0 to π.

    Each pass lays a finer grid around the best point of the last. Radii crowd towards the edge, where the stresses
    of very compressible rubber change quickly.

    >>> [round(found, 4) for found in greatest(lambda rho, theta: rho * (1 - rho) * np.sin(theta))]
    [0.25, 0.5, 1.5708]
    """
    radii = inner + (1 - inner) * np.sin(np.linspace(0, math.pi / 2, _RADII))
    angles = np.linspace(0, math.pi, _ANGLES)
    for _ in range(_PASSES):
        values = quantity(radii[:, np.newaxis], angles)
        tied = values >= values.max() - _ROUNDING * abs(values.max())
        row, column = map(int, np.argwhere(tied)[0])
        best = float(values[row, column]), float(radii[row]), float(angles[column])
        radii, angles = _around(radii, row), _around(angles, column)
    return best


def _around(grid: Array, index: int) -> Array:
    return np.linspace(grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)], len(grid))
