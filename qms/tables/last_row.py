"""A file that ends without a line break may have been cut off within its last number."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise

_PARTS = re.compile(r"[^.,eE]*[.,]?([0-9]*)(.*)")
_AMPLE_DIGITS = 6


class Ending(Enum):
    WHOLE = auto()
    DOUBTFUL = auto()
    CUT = auto()


def judge_ending(cells: Sequence[str], values: Sequence[float]) -> Ending:
    """Judge the last of a column's last cells by how the others are written, and by how their values move.

    >>> [judge_ending(["29.50", "29.75", last], [29.5, 29.75, float(last)]).name for last in ("29.80", "29.8")]
    ['WHOLE', 'CUT']
    >>> [judge_ending(["29.5", "29.75", last], [29.5, 29.75, float(last)]).name for last in ("29.8", "2")]
    ['DOUBTFUL', 'CUT']
    """
    *formats, (decimals, exponent) = map(_format, cells)
    if len(set(formats)) == 1 and formats[0] != (0, 0):
        return Ending.CUT if decimals < formats[0][0] or exponent < formats[0][1] else Ending.WHOLE
    *steps, last_step = (abs(after - before) for before, after in pairwise(values))
    if steps and last_step > 3 * max(steps):
        return Ending.CUT
    digits = len(re.sub(r"\D", "", cells[-1]).lstrip("0"))
    has_decimals = decimals > 0 and (digits >= _AMPLE_DIGITS or all(decimals >= other for other, _ in formats))
    return Ending.WHOLE if has_decimals and all(exponent >= other for _, other in formats) else Ending.DOUBTFUL


def _format(cell: str) -> tuple[int, int]:
    """The lengths of a number's decimals and exponent."""
    parts = _PARTS.match(cell)
    return (len(parts[1]), len(parts[2])) if parts else (0, 0)
