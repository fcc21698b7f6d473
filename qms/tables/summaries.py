"""Totals and extremes below a table, which would pass for readings since they stand in the same columns."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from qms.tables.finding import Shape, shape_of
from qms.tables.lines import Row

MAX_SUMMARY_ROWS = 10
# How many rows show how far a channel moves from one to the next.
PACE_ROWS = 100
_FEWEST_READINGS = 5


class ReadRow(NamedTuple):
    """A row that was taken as a reading. It is `apart` if a remark or a blank line stands above it."""

    row: Row
    apart: bool


def count_summary_rows(last: Sequence[ReadRow], usual: set[Shape], channels: Iterable[Sequence[float]]) -> int:
    """How many of a block's last rows are a summary: set apart or labelled, and off the course of a channel.

    `channels` hold the values up to the block's end, and `usual` the shapes of the table's first rows.
    """
    channels = list(channels)
    if len(last) > 3 and all(each.apart for each in last):  # a double-spaced file
        last = [each._replace(apart=False) for each in last]
    for count in range(1, min(len(last), MAX_SUMMARY_ROWS, len(channels[0]) - _FEWEST_READINGS) + 1):
        if not any(_leaps(values, count) for values in channels):
            continue
        is_labelled = all(shape_of(each.row.cells) not in usual for each in last[-count:])
        follows_readings = count == len(last) or shape_of(last[-count - 1].row.cells) in usual
        if last[-count].apart or (is_labelled and follows_readings):
            return count
    return 0


def _leaps(values: Sequence[float], count: int) -> bool:
    """Whether the last values move much faster than those before, and by much of the range."""
    steps = [abs(after - before) for before, after in pairwise(values)]
    return max(steps[-count:]) > max(2 * max(steps[:-count]), (max(values) - min(values)) / 5)
