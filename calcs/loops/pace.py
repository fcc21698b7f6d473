"""How long a cycle takes while it moves, and in which waveform."""

from dataclasses import dataclass

import numpy as np

from calcs.loops.reversals import Span
from calcs.loops.signals import Values, are_readings

MOST_ROWS = 4000

# A cycle's path is 4 amplitudes long. It is timed over bands that straddle the centre and the peaks.
_EDGES = np.arange(0.05, 4, 0.1)
_HALF_TURNS = np.round(_EDGES / 2)
_SINE_SHARES = np.diff(_HALF_TURNS * np.pi + np.arcsin(_EDGES - 2 * _HALF_TURNS)) / (2 * np.pi)
_TRIANGLE_SHARES = np.diff(_EDGES) / 4
# A band that takes this much longer than its share holds a pause. Rigs round the corners of a triangle.
_SINE_DELAY, _TRIANGLE_DELAY = 1.25, 2.0


@dataclass(frozen=True)
class Pace:
    period: float  # in the clock's unit, without pauses
    is_sine: bool


def find_pace(driven: Values, span: Span, clock: Values | None = None) -> Pace | None:
    """The pace by the clock, or in rows without one. None if the clock runs backwards or ticks too seldom."""
    stride = 1 + (span.stop - span.start) // MOST_ROWS
    rows = np.append(np.arange(span.start, span.stop, stride), span.stop)
    times = rows.astype(np.float64) if clock is None else clock[rows]
    if not are_readings(times).all():
        return None
    ticks = np.diff(times)
    if ticks.min() < 0 or (ticks.min() == 0 and np.count_nonzero(ticks) < 40):
        return None
    first, second = driven[span.first_peak], driven[span.second_peak]
    position = (2 * driven[rows] - first - second) / (first - second)
    path = np.where(rows <= span.first_peak, position, np.where(rows <= span.second_peak, 2 - position, 4 + position))
    path = np.maximum.accumulate(path)
    dwells = np.diff(np.interp(_EDGES, path, times))
    is_timed = (_EDGES[:-1] >= path[0]) & (_EDGES[1:] <= path[-1])
    dwells, sine, triangle = dwells[is_timed], _SINE_SHARES[is_timed], _TRIANGLE_SHARES[is_timed]
    if not dwells.any():
        return None
    is_sine = _scatter(dwells / sine) <= _scatter(dwells / triangle)
    shares, delay = (sine, _SINE_DELAY) if is_sine else (triangle, _TRIANGLE_DELAY)
    moving = dwells <= delay * shares * _middle(dwells / shares) + _middle(ticks)
    clear = np.convolve(~moving, [1, 1, 1], mode="same") == 0  # a pause near a band's edge spills into the next
    moving = clear if clear.any() else moving
    period = float(dwells[moving].sum() / shares[moving].sum())
    return Pace(period, is_sine) if period > 1e-9 else None


def _middle(values: Values) -> float:
    return float(np.sort(values)[len(values) // 2])


def _scatter(periods: Values) -> float:
    """The relative scatter of the periods that the bands suggest, without the few that hold pauses."""
    typical = _middle(periods)
    return float(np.sort(np.abs(periods - typical))[: -len(periods) // 6].sum()) / typical if typical else np.inf
