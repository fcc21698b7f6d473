"""Signs that a sensor or a logger, not the isolator, shaped a stretch of one channel."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from calcs.loops.signals import Rows, Signal, resolution_of

CLIPPED = 0.02  # of the other channel's range
CREEP = 0.05  # of the displacement's range, while a load is held
FEWEST_LEVELS = 20
NOISIEST = 0.015  # of the range
GLITCH_ROWS, GLITCH_RATIO, SMALLEST_GLITCH = 20, 3, 0.01
SMALLEST_JUMP, FROZEN = 0.03, 0.1  # of the range
TURN_ZONE = 0.15  # of the range, from either extreme


def is_response_clipped(response: Signal, driven: Signal) -> bool:
    """Whether the response rests at an extreme for longer than its resolution explains, while the drive moves on."""
    levels = np.unique(response.values)
    if len(levels) < 2:
        return True
    grain = np.diff(levels).min() / np.ptp(levels)
    allowed = max(CLIPPED, 6 * grain, grain**0.5) * np.ptp(driven.values) + 6 * driven.noise
    rests = (driven.values[response.values == extreme] for extreme in (levels[0], levels[-1]))
    return any(len(rest) > 2 and np.ptp(rest) > allowed for rest in rests)


def is_drive_clipped(response: Signal, driven: Signal, *, by_force: bool) -> bool:
    """Whether the response still grows once the drive reads its extreme. In a true hold a force only relaxes."""
    band = 0 if by_force else 5 * driven.noise
    share = (CREEP if by_force else CLIPPED) + (band + resolution_of(driven.values)) / np.ptp(driven.values)
    allowed = share * np.ptp(response.values) + 6 * response.noise
    for sign in (1, -1):
        held = sign * response.values[sign * driven.values >= (sign * driven.values).max() - band]
        if held.max() - held[0] > allowed:
            return True
    return False


def is_indistinct(signal: Signal) -> bool:
    """Whether noise or a coarse resolution hides where the extremes are."""
    levels = len(np.unique(signal.values))
    is_stepped = levels < FEWEST_LEVELS and len(signal.values) > 3 * levels
    return is_stepped or bool(signal.noise > NOISIEST * np.ptp(signal.values))


def is_frozen(response: Signal, driven: Signal) -> bool:
    """Whether the response repeats one reading while the drive moves far."""
    starts = np.flatnonzero(np.diff(response.values, prepend=np.inf))
    moves = np.maximum.reduceat(driven.values, starts) - np.minimum.reduceat(driven.values, starts)
    return bool(moves.max() > FROZEN * np.ptp(driven.values) + 6 * driven.noise)


def has_glitch(signal: Signal) -> bool:
    """Whether a few rows leap away from their neighbours and back."""
    steps, rows = np.diff(signal.values), _leaps(signal, SMALLEST_GLITCH)
    is_soon = np.diff(rows) <= min(GLITCH_ROWS, len(steps) // 8)
    return bool((is_soon & (steps[rows[1:]] * steps[rows[:-1]] < 0)).any())


def has_jump(response: Signal, driven: Signal) -> bool:
    """Whether one channel leaps without the other in mid-stroke. At a turn, a start or a stop, friction does that."""
    rows = np.union1d(_leaps(response, SMALLEST_JUMP), _leaps(driven, SMALLEST_JUMP))
    rows = np.setdiff1d(rows, np.intersect1d(_leaps(response, SMALLEST_GLITCH), _leaps(driven, SMALLEST_GLITCH)))
    place = (driven.values[rows] - driven.values.min()) / np.ptp(driven.values)
    is_inside = np.abs(rows / len(driven.values) - 0.5) < 0.48
    return bool((is_inside & (np.abs(place - 0.5) < 0.5 - TURN_ZONE)).any())


def _leaps(signal: Signal, share: float) -> Rows:
    """The rows after which a channel moves by more than `share` of its range, and much faster than around them."""
    sizes = np.abs(np.diff(signal.values))
    least = max(share * np.ptp(signal.values), 10 * signal.noise, 2.5 * resolution_of(signal.values))
    rows = np.flatnonzero(sizes > least)
    around = sliding_window_view(np.pad(sizes, 5), 11)[rows]
    return rows[sizes[rows] > GLITCH_RATIO * np.median(around, axis=1)]
