"""Finding the table of readings by its structure: a long run of rows of numbers, under a header if there is one."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from calcs.errors import InputError
from calcs.text import text
from qms.tables import limits
from qms.tables.headers import MAX_HEADER_ROWS, find_header, quantities_in
from qms.tables.lines import SPACES, Batch, Row, Source, filled_width, printable, split_batch
from qms.tables.numbers import is_number, is_reading, parse_clock
from qms.tables.records import Ambiguous, Candidate, Column, Head
from qms.tables.units import quantity_of_unit

_SAMPLE_ROWS = 100
_HEAD_ROWS = 15
_MAX_LEADING_CHARACTERS = 1_000_000
# Fewer rows above the table are settings or results, not readings.
_FEWEST_PASSED_OVER = 10
_TWO_NUMBERS = re.compile(r"\d\D+\d")

Shape = tuple[str, ...]


@dataclass
class Table:
    """A table that begins at `first_line`, with its first rows. It is complete once `find_table` returns it."""

    source: Source
    separator: str
    header: tuple[Column, ...]
    first_line: int
    sample: list[list[str]] = field(default_factory=list)
    passed_over: list["Table"] = field(default_factory=list)

    @cached_property
    def cell_count(self) -> int:
        """How many cells a row usually has, empty ones included."""
        return Counter(map(len, self.sample)).most_common(1)[0][0]

    @cached_property
    def filled_count(self) -> int:
        return Counter(map(filled_width, self.sample)).most_common(1)[0][0]

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        unnamed = range(len(self.header) + 1, self.filled_count + 1)
        return (*self.header, *(Column(position, "", "") for position in unnamed))

    @cached_property
    def labelled(self) -> bool:
        """Whether rows usually begin with a word."""
        return 2 * sum(map(begins_with_word, self.sample)) > len(self.sample)

    @cached_property
    def usual_shapes(self) -> set[Shape]:
        return set(map(shape_of, self.sample[: min(len(self.sample) // 2, _SAMPLE_ROWS)]))

    @property
    def head(self) -> Head:
        width = len(self.columns)
        return tuple(tuple(map(printable, (cells + [""] * width)[:width])) for cells in self.sample[:_HEAD_ROWS])

    def sample_of(self, column: Column) -> list[str]:
        return [
            cells[column.position - 1] for cells in self.sample if any(cells[column.position - 1 : column.position])
        ]

    def holds_numbers(self, column: Column) -> bool:
        return any(map(is_number, self.sample_of(column)))

    def holds_clock_times(self, column: Column) -> bool:
        return any(parse_clock(cell) is not None for cell in self.sample_of(column)[:3])

    def batches(self, decimal: str) -> Iterator[Batch]:
        """The source's lines from the table's first."""
        for batch in self.source.batches(decimal):
            skip = max(self.first_line - batch.first_line, 0)
            if skip < len(batch.lines):
                yield batch._replace(first_line=batch.first_line + skip, lines=batch.lines[skip:]) if skip else batch


def begins_with_word(cells: list[str]) -> bool:
    return (cells[0][:1].isalpha() or cells[0][:1] == "#") and not is_reading(cells[0])


def shape_of(cells: list[str]) -> Shape:
    """A row without its digits."""
    return tuple("0" if is_reading(cell) else re.sub(r"\d", "", cell) for cell in cells[: filled_width(cells)])


def is_data(cells: list[str]) -> bool:
    """Whether a row holds readings. A header may have numbers among its names."""
    words = [cell for cell in cells if not is_reading(cell)]
    return len(cells) - len(words) >= 2 and len(quantities_in(words)) < 2 and any(map(is_number, cells))


def names_a_loop(header: Sequence[Column]) -> bool:
    """Whether there is a displacement and a force among the columns, by name or by unit."""
    quantities = quantities_in([column.name for column in header]) | {quantity_of_unit(c.unit) for c in header}
    return {"displacement", "force"} <= quantities


def find_table(sources: Sequence[Source]) -> Table:
    tables = [table for source in sources if (table := _find_in(source))]
    tables = [table for table in tables if names_a_loop(table.header)] or tables
    if not tables:
        message = text(
            "No table with at least two columns of numbers begins in the file's first %(lines)s lines.",
            lines=limits.MAX_LEADING_LINES,
        )
        raise InputError(message, field="file")
    if len(tables) > 1:
        candidates = (Candidate(table.source.sheet, table.source.sheet) for table in tables)
        raise Ambiguous(text("Several sheets hold a table of readings."), field="sheet", candidates=candidates)
    limits.check_columns(len(tables[0].columns))
    return tables[0]


def _find_in(source: Source) -> Table | None:
    leading = _leading_lines(source)
    separator = _find_separator(leading, source.separators)
    tables = [table for table in _tables(source, leading, separator) if len(table.sample) >= 2]
    longest = max((len(table.sample) for table in tables), default=0)
    # A list of results may name a force and a displacement too, but it is short.
    long = [table for table in tables if 4 * len(table.sample) >= min(longest, _SAMPLE_ROWS)]
    best = max(long, key=lambda table: (names_a_loop(table.header), len(table.sample)), default=None)
    if best:
        best.passed_over = [table for table in tables if table.first_line < best.first_line and _resembles(table, best)]
    return best


def _resembles(table: Table, chosen: Table) -> bool:
    is_alike = table.cell_count == chosen.cell_count and table.labelled == chosen.labelled
    return len(table.sample) >= _FEWEST_PASSED_OVER and (is_alike or names_a_loop(table.header))


def _leading_lines(source: Source) -> list[str]:
    lines: list[str] = []
    characters = 0
    for batch in source.batches():
        lines += batch.lines
        characters += sum(map(len, batch.lines))
        if len(lines) >= limits.MAX_LEADING_LINES or characters > _MAX_LEADING_CHARACTERS:
            break
    return lines[: limits.MAX_LEADING_LINES]


def _find_separator(lines: list[str], separators: Sequence[str]) -> str:
    """The separator that gives rows of numbers, in lines taken at even intervals."""
    lines = [line for line in lines if _TWO_NUMBERS.search(line)]
    spread = Batch(1, lines[:: len(lines) // 50 + 1])
    data = {mark: [row.cells for row in split_batch(spread, mark) if is_data(row.cells)] for mark in separators}
    most = max(map(len, data.values()))
    likely = [mark for mark in separators if 2 * len(data[mark]) >= most]
    if likely[0] not in (",", SPACES):  # only these two also occur within numbers
        return likely[0]
    return max(likely, key=lambda mark: sum(sum(map(is_reading, c)) / sum(map(bool, c)) for c in data[mark]))


def _tables(source: Source, lines: list[str], separator: str) -> list[Table]:
    """Every table in the lines, up to the first long one of displacement and force. Blocks under one header are one."""
    tables: dict[object, Table] = {}
    above: deque[Row] = deque(maxlen=MAX_HEADER_ROWS)
    by_width: dict[int, Table] = {}
    table, after_data = None, False
    for row in split_batch(Batch(1, lines), separator):
        if not is_data(row.cells):
            if after_data:
                above.clear()
                by_width.clear()
            above.append(row)
            after_data = False
            continue
        after_data, width = True, len(row.cells)
        if width not in by_width:
            if found := find_header(above, row.cells, separator):
                by_width[width] = tables.setdefault(found[0], Table(source, separator, found[0], found[1] + 1))
            elif table and len(table.sample[0]) == width and _begin_alike(table.sample[0], row.cells):
                by_width[width] = table
            else:
                by_width[width] = tables.setdefault(width, Table(source, separator, (), row.number))
        table = by_width[width]
        table.sample.append(row.cells)
        if len(table.sample) == _SAMPLE_ROWS and names_a_loop(table.header):
            break
    return list(tables.values())


def _begin_alike(first: list[str], second: list[str]) -> bool:
    return begins_with_word(first) == begins_with_word(second)
