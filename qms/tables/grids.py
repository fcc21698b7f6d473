"""Finding the header in each sheet of a file of records."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import BinaryIO

from calcs.errors import InputError
from calcs.text import text
from qms.tables import limits
from qms.tables.cells import spelled
from qms.tables.fields import Field, name_key
from qms.tables.lines import SEPARATORS, SPACES, Source
from qms.tables.workbooks import Sheet

MAX_TITLE_ROWS = 50
_SEPARATOR_LINE = re.compile(r'"?sep=."?', re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """`separator` is "" for a sheet's own cells. `header` is the index of the row that names the most fields."""

    rows: Sequence[Sequence[object]]
    separator: str
    header: int
    named: frozenset[Field]


def grid_of(source: Source, file: BinaryIO, by_name: Mapping[str, Field]) -> Grid:
    if isinstance(source, Sheet) and len(source.separators) == 1:
        return _with_header(source.grid(file), "", by_name)
    lines = [line + "\n" for batch in source.batches() for line in batch.lines]
    if lines and _SEPARATOR_LINE.fullmatch(lines[0].strip()):  # a spreadsheet shows no row for it
        del lines[0]
    trials = (
        _with_header(list(islice(_split(lines, mark, is_strict=False), MAX_TITLE_ROWS + 1)), mark, by_name)
        for mark in SEPARATORS
        if mark != SPACES
    )
    best = max(trials, key=lambda trial: len(trial.named))
    if not best.named:
        return best
    return Grid(list(_split(lines, best.separator, is_strict=True)), best.separator, best.header, best.named)


def _split(lines: Iterable[str], separator: str, *, is_strict: bool) -> Iterator[list[str]]:
    """A quote that is never closed would swallow the rows below it."""
    number = 0
    try:
        for number, row in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True), 1):
            if is_strict and any("\n" in cell and cell.count(separator) >= len(row) - 1 > 0 for cell in row):
                raise InputError(text("A quotation mark in row %(row)s is not closed.", row=number), field="file")
            yield row
    except csv.Error:
        if is_strict:
            raise InputError(
                text("A quotation mark in row %(row)s is not closed.", row=number + 1), field="file"
            ) from None


def _with_header(rows: Sequence[Sequence[object]], separator: str, by_name: Mapping[str, Field]) -> Grid:
    """The first row that is mostly a header, so that a faulty one is never passed over as a title with its rows."""
    required = {field for field in by_name.values() if field.is_required}
    best = Grid(rows, separator, 0, frozenset())
    for index, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        limits.check_columns(len(row))
        named = frozenset(by_name[key] for key in map(name_key, filter(spelled, row)) if key in by_name)
        if len(named) > len(best.named):
            best = Grid(rows, separator, index, named)
        is_mostly_names = 2 * len(named) > len(list(filter(spelled, row)))
        if required <= named or (is_mostly_names and 2 * len(named & required) >= len(required) and len(named) > 1):
            break
    return best
