"""Text files and sheets alike are read as batches of lines, which a separator splits into cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from qms.tables.encodings import Encoding
from qms.tables.limits import MAX_LINE_LENGTH
from qms.tables.numbers import is_number

SPACES = " "
SEPARATORS = ("\t", ";", "|", ",", SPACES)
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+)')
_UNPRINTABLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x1f\x7f-\x9f]")
_MAX_WRAPPED_LINES = 30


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

    @property
    def separators(self) -> tuple[str, ...]:
        """Those that it may have, in order of preference."""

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
        # A spreadsheet that did not know the separator has quoted the whole line.
        if len(cells) == 1 and separator in cells[0] and not is_number(cells[0].strip()):
            cells = next(csv.reader(cells, delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def split_batch(batch: Batch, separator: str) -> Iterator[Row]:
    """The rows that are not blank."""
    for number, line in enumerate(batch.lines, batch.first_line):
        if any(cells := split_line(line, separator)):
            yield Row(number, line, cells)


def unwrapped(rows: Sequence[Row], separator: str) -> list[Row]:
    """Join the rows that are one, since a quoted cell has a line break in it."""
    opening = re.compile(rf'(?:^|{re.escape(separator)})"[^"]*$')
    joined: list[Row] = []
    rows = list(rows)
    start = 0
    while start < len(rows):
        row, length = rows[start], 1
        if row.line.count('"') % 2 and opening.search(row.line):
            for count in range(2, min(_MAX_WRAPPED_LINES, len(rows) - start) + 1):
                line = " ".join(each.line for each in rows[start : start + count])
                if line.count('"') % 2 == 0 and len(line) <= MAX_LINE_LENGTH:
                    row, length = Row(rows[start + count - 1].number, line, split_line(line, separator)), count
                    break
        joined.append(row)
        start += length
    return joined


def printable(cell: str) -> str:
    """Without control characters, which terminals obey and databases refuse."""
    return _UNPRINTABLE.sub(" ", cell).strip()


def filled_width(cells: list[str]) -> int:
    """The number of cells up to the last that is not empty."""
    return next((index for index in range(len(cells), 0, -1) if cells[index - 1]), 0)
