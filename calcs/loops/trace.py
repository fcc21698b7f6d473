"""Few enough points to plot."""

import numpy as np

from calcs.loops.signals import SMALLEST_RANGE, Values

MOST_ROWS = 50_000


def thin(x: Values, y: Values, most: int) -> list[list[float]]:
    """At most `most` of the points, evenly along the curve, with its ends and extremes.

    >>> thin(np.arange(101.0), 2 * np.arange(101.0), 9)
    [[0.0, 0.0], [25.0, 50.0], [50.0, 100.0], [75.0, 150.0], [100.0, 200.0]]
    """
    rows = np.arange(0, len(x), 1 + len(x) // MOST_ROWS)
    if len(x) > most:
        moves = (np.diff(v[rows], prepend=v[0]) / max(np.ptp(v), SMALLEST_RANGE) for v in (x, y))
        length = np.cumsum(np.hypot(*moves))
        even = np.interp(np.linspace(0, length[-1], most - 4)[1:-1], length, rows).round().astype(np.intp)
        rows = np.union1d(even, [0, len(x) - 1, x.argmin(), x.argmax(), y.argmin(), y.argmax()])
    return [[float(f"{value:.6g}") for value in point] for point in zip(x[rows], y[rows], strict=True)]
