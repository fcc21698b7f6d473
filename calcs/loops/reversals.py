"""Where the driven channel turns round, and which turns make a cycle."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np

from calcs.loops.signals import SMALLEST_RANGE, Rows, Signal, Values, resolution_of

BLOCK_ROWS = 128
SMALLEST_STROKE = 0.01  # of the record's range
NOISE_WIDTH = 12  # standard deviations that noise does not span, even over millions of rows
HESITATION = 0.15  # a step back this small, against the moves on both sides of it, is no reversal
CLOSURE = 0.05  # of the stroke
CENTRE_ZONE = 0.15  # of the stroke


@dataclass(frozen=True)
class Span:
    """The rows of one complete cycle. `direction` is 1 if it rises first, and -1 if it falls."""

    start: int
    first_peak: int
    second_peak: int
    stop: int
    direction: int


def find_spans(signal: Signal) -> Iterator[Span]:
    """The complete cycles, in order."""
    values = signal.values
    if len(values) < 5:
        return
    extent = float(values.max() - values.min())
    least = max(SMALLEST_STROKE * extent, NOISE_WIDTH * signal.noise, 2.5 * resolution_of(values), SMALLEST_RANGE)
    rows = _without_hesitations(values, _turning_rows(values, least))
    turns = values[rows].tolist()
    for index in _first_peaks(turns):
        before, first, second, after = rows[index - 1 : index + 3]
        direction = 1 if turns[index] > turns[index + 1] else -1
        centre, stroke = (turns[index] + turns[index + 1]) / 2, abs(turns[index] - turns[index + 1])
        margin = min(6 * signal.noise, 0.02 * stroke)
        start = first - _rows_to_centre(values[before : first + 1][::-1], centre, margin)
        stop = second + _rows_to_centre(values[second : after + 1], centre, margin)
        yield Span(start, first, second, stop, direction)


def _rows_to_centre(leg: Values, centre: float, margin: float) -> int:
    """How far along a leg the centre is reached, or the leg comes to rest just short of it."""
    if leg[-1] > leg[0]:
        return int(np.argmax(leg >= min(centre, leg[-1] - margin)))
    return int(np.argmax(leg <= max(centre, leg[-1] + margin)))


def _candidate_rows(values: Values, least: float) -> Rows:
    """Local extremes. A block of rows that spans less than a reversal gives only its highest and lowest."""
    count = len(values) // BLOCK_ROWS
    starts = np.arange(count) * BLOCK_ROWS
    blocks = values[: count * BLOCK_ROWS].reshape(count, BLOCK_ROWS)
    lows, highs = starts + blocks.argmin(axis=1), starts + blocks.argmax(axis=1)
    keep = np.ones(len(values), dtype=bool)
    keep[: count * BLOCK_ROWS] = np.repeat(values[highs] - values[lows] >= least, BLOCK_ROWS)
    keep[lows] = keep[highs] = True
    rows = np.flatnonzero(keep)
    rising = np.diff(values[rows]) > 0
    return rows[np.concatenate(([True], rising[1:] != rising[:-1], [True]))]


def _turning_rows(values: Values, least: float) -> list[int]:
    """Alternate extremes at least `least` apart. The first and last are where the record sets out and ends up."""
    rows = _candidate_rows(values, least)
    levels = values[rows].tolist()
    turns: list[int] = []
    low = high = direction = 0
    for index, level in enumerate(levels):
        if level > levels[high]:
            high = index
        elif level < levels[low]:
            low = index
        if direction <= 0 and level - levels[low] >= least:
            turns.append(low)
            direction, high = 1, index
        elif direction >= 0 and levels[high] - level >= least:
            turns.append(high)
            direction, low = -1, index
    return rows[[*turns, high if direction > 0 else low]].tolist()


def _without_hesitations(values: Values, rows: list[int]) -> list[int]:
    kept: list[int] = []
    for row in rows:
        kept.append(row)
        if len(kept) >= 4:
            a, b, c, d = values[kept[-4:]].tolist()
            if abs(c - b) < HESITATION * min(abs(b - a), abs(d - c)):
                del kept[-3:-1]
    return kept


def _first_peaks(turns: list[float]) -> Iterator[int]:
    """Pair the turns into cycles, passing over those that only lead to the centre, as a loading ramp does."""
    if len(turns) < 4:
        return
    home = median((a + b) / 2 for a, b in pairwise(turns[1:-1]))
    index = 1
    while index + 2 < len(turns):
        if _is_centre_of_next(turns, index):
            index += 1
        elif _is_closed(turns[index - 1 : index + 3], home):
            yield index
            index += 2
        else:
            index += 2 if _repeats(turns, index) else 1


def _repeats(turns: list[float], index: int) -> bool:
    return index + 2 < len(turns) and (
        abs(turns[index + 2] - turns[index]) <= CLOSURE * abs(turns[index + 1] - turns[index])
    )


def _is_centre_of_next(turns: list[float], index: int) -> bool:
    turn, first, second = turns[index : index + 3]
    return _repeats(turns, index + 1) and abs(turn - (first + second) / 2) <= CENTRE_ZONE * abs(first - second)


def _is_closed(turns: list[float], home: float) -> bool:
    """Whether a pair of peaks is entered from the centre and left through it.

    A cycle that grows or fades is lopsided, so the whole record's centre serves too where it lies well inside.
    """
    before, first, second, after = turns
    stroke, middle = first - second, (first + second) / 2
    centres = [middle, home] if abs(home - middle) <= 0.3 * abs(stroke) else [middle]
    is_entered = any((before - centre) / stroke <= CLOSURE for centre in centres)
    return is_entered and any((centre - after) / stroke <= CLOSURE for centre in centres)
