"""Text files and sheets alike are read as batches of lines, which a separator splits into cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from qms.tables.encodings import Encoding

SPACES = " "
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+)')


class Batch(NamedTuple):
    """Lines from `first_line`, counted from 1. An `unterminated` batch is a last line with no line break."""

    first_line: int
    lines: list[str]
    unterminated: bool = False


class Row(NamedTuple):
    number: int
    line: str
    cells: list[str]


class Source(Protocol):
    """A text file, or one sheet of a workbook."""

    encoding: Encoding
    sheet: str
    separators: tuple[str, ...]

    def batches(self, decimal: str = ".") -> Iterator[Batch]:
        """From the top. A sheet writes its stored numbers with `decimal`, or leaves them as 0 if that is ""."""


def split_line(line: str, separator: str) -> list[str]:
    """
    >>> split_line('"1,5", 2 ,', ","), split_line(' "Load cell"  2', SPACES)
    (['1,5', '2', ''], ['Load cell', '2'])
    """
    if '"' not in line:
        cells = line.split(None if separator == SPACES else separator)
    elif separator == SPACES:
        cells = [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def split_batch(batch: Batch, separator: str) -> Iterator[Row]:
    """The rows that are not blank."""
    for number, line in enumerate(batch.lines, batch.first_line):
        if any(cells := split_line(line, separator)):
            yield Row(number, line, cells)


def filled_width(cells: list[str]) -> int:
    """The number of cells up to the last that is not empty."""
    return next((index for index in range(len(cells), 0, -1) if cells[index - 1]), 0)
