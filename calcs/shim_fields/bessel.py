"""Modified Bessel functions in forms that neither overflow nor cancel.

With x = λR and ρ = r/R, both functions are built on eₙ(z) = Iₙ(z)/zⁿ, which is smooth at z = 0, and both are scaled
by exp(−x), which drops out of every stress.
"""

from math import exp, factorial

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Below this argument the power series is used, and these terms give it to the last bit.
_SERIES_BELOW = 1.0
_TERMS = 12


def reduced(order: int, x: float, rho: Array | float = 1.0) -> Array:
    """exp(−x)·eₙ(xρ).

    >>> float(reduced(2, 0.0))
    0.125
    """
    z = np.asarray(x * rho, dtype=float)
    series = exp(-x) * sum(_coefficient(order, k) * z ** (2 * k) for k in range(_TERMS))
    if x < _SERIES_BELOW:
        return np.asarray(series)
    from scipy.special import ive

    large = np.maximum(z, _SERIES_BELOW)
    return np.where(z < _SERIES_BELOW, series, ive(order, large) * np.exp(large - x) / large**order)


def drop(order: int, x: float, rho: Array) -> Array:
    """exp(−x)·(eₙ(x) − eₙ(xρ))/x². For small x the equal leading terms are left out instead of subtracted."""
    if x >= _SERIES_BELOW:
        return (reduced(order, x) - reduced(order, x, rho)) / x**2
    terms = (_coefficient(order, k) * x ** (2 * k - 2) * (1 - rho ** (2 * k)) for k in range(1, _TERMS))
    return np.asarray(exp(-x) * sum(terms))


def _coefficient(order: int, k: int) -> float:
    return 1 / (2 ** (2 * k + order) * factorial(k) * factorial(k + order))
