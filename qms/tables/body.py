"""Reading a table's rows to the end of the file, past repeated headers, other tables, damage and footers."""

import re
from array import array
from collections import deque
from collections.abc import Iterator, Mapping

import numpy as np

from calcs.errors import InputError
from calcs.text import Text, text
from qms.tables import limits, vocabulary
from qms.tables.bulk import parse_lines
from qms.tables.channels import Channel
from qms.tables.decimals import other_mark_refusal
from qms.tables.finding import Table, begins_with_word, is_data, names_a_loop
from qms.tables.headers import MAX_HEADER_ROWS, find_header, quantities_in
from qms.tables.last_row import Ending, judge_ending
from qms.tables.lines import SPACES, Batch, Row, split_batch
from qms.tables.numbers import is_number, is_reading, parse_clock, parse_number
from qms.tables.records import Column, Floats
from qms.tables.skipped import Skipped
from qms.tables.summaries import MAX_SUMMARY_ROWS, PACE_ROWS, ReadRow, count_summary_rows
from qms.tables.units import CLOCK

# So few lines are read one by one. The file's last lines always are, since footers stand there.
_FEW_LINES = 32
_MAX_TEXT_LINES = 50_000
_SPLIT_THOUSANDS = re.compile(r"(?:^|\t)[+-]?[1-9][0-9]{0,2}\t[0-9]{3}(?:[.,][0-9]+)?(?:\t|$)")


class Body:
    """The channels' numbers in the file's units, and an account of what was left out."""

    def __init__(self, table: Table, channels: Mapping[str, Channel], decimal: str) -> None:
        self._table, self._channels, self._decimal = table, channels, decimal
        self._values = {role: array("d") for role in channels}
        self._skipped = Skipped()
        for earlier in table.passed_over:
            self._skipped.foreign.add(earlier.first_line, len(earlier.sample))
        self._doubtful_line = 0
        self._gap: deque[Row] = deque(maxlen=MAX_HEADER_ROWS)
        self._gap_length = 0
        self._other_header: tuple[Column, ...] | None = None
        # The block's last rows, if they were read one by one.
        self._recent: deque[ReadRow] = deque(maxlen=_FEW_LINES)
        self._last_line = table.first_line - 1
        used = {channel.index for channel in channels.values()}
        # The one value that each unused channel has shown so far; it leaves here when it shows another.
        self._still: dict[int, float | None] = {
            index: None
            for index, column in enumerate(table.columns)
            if index not in used and all(map(is_reading, table.sample_of(column)))
        }
        self._read()

    @property
    def rows(self) -> int:
        return len(self._values["force"])

    @property
    def skipped_rows(self) -> int:
        return self._skipped.rows

    def numbers(self, role: str) -> Floats:
        return np.frombuffer(self._values[role], dtype=np.float64)

    def dead_positions(self) -> set[int]:
        flat = {channel.index for role, channel in self._channels.items() if not np.ptp(self.numbers(role))}
        return {index + 1 for index in flat | set(self._still)}

    def warnings(self) -> Iterator[Text]:
        yield from self._skipped.warnings()
        if self._doubtful_line:
            yield text(
                "The file ends within line %(line)s, so its last number may be cut short.", line=self._doubtful_line
            )

    def _read(self) -> None:
        held = Batch(self._table.first_line, [])
        last = None
        for batch in self._table.batches(self._decimal):
            if batch.unterminated:
                last = batch
                break
            if len(batch.lines) < _FEW_LINES and len(held.lines) < limits.MAX_LEADING_LINES:
                held.lines.extend(batch.lines)
                continue
            self._read_batch(held)
            held = batch
            self._skipped.check_so_far(self.rows)
        split = max(len(held.lines) - _FEW_LINES, 0)
        self._read_batch(Batch(held.first_line, held.lines[:split]))
        self._read_rows(Batch(held.first_line + split, held.lines[split:]))
        if last:
            self._read_rows(last)
        self._drop_summary()
        self._skipped.check(self.rows, self._table.first_line)

    def _read_batch(self, batch: Batch) -> None:
        """In bulk, narrowing in on the lines that will not go that way."""
        in_table = not self._gap and self._other_header is None
        may_be_summary = any(each.apart for each in list(self._recent)[-MAX_SUMMARY_ROWS:])
        if in_table and (len(batch.lines) > _FEW_LINES or not may_be_summary) and self._read_bulk(batch.lines):
            self._recent.clear()
            self._last_line = batch.first_line + len(batch.lines) - 1 - (not batch.lines[-1])
            return
        if len(batch.lines) <= _FEW_LINES:
            self._read_rows(batch)
            return
        step = max(len(batch.lines) // 8, _FEW_LINES // 2)
        for start in range(0, len(batch.lines), step):
            self._read_batch(Batch(batch.first_line + start, batch.lines[start : start + step]))

    def _read_bulk(self, lines: list[str]) -> bool:
        columns = parse_lines(lines, self._table, self._channels, self._decimal, self._still)
        if columns is None:
            return False
        for role, channel in self._channels.items():
            self._values[role].frombytes(columns[channel.index].tobytes())
        for index in [index for index in self._still if index < len(columns)]:
            for cell in set(columns[index].tolist()):
                self._watch(index, parse_number(cell.strip(), "."))
        return True

    def _read_rows(self, batch: Batch) -> None:
        for row in split_batch(batch, self._table.separator):
            apart, self._last_line = row.number > self._last_line + 1, row.number
            if self._is_text(row.cells):
                self._pass_text(row)
                continue
            if self._gap and is_data(row.cells):
                apart = not self._cross_gap(row)
            if self._other_header is None:
                self._read_row(ReadRow(row, apart), batch.unterminated)
                continue
            self._skipped.foreign.add(row.number)
            if names_a_loop(self._other_header) or not any(column.unit for column in self._other_header):
                self._skipped.rival.add(row.number)

    def _is_text(self, cells: list[str]) -> bool:
        if begins_with_word(cells):
            return not self._table.labelled or vocabulary.says(cells[0], vocabulary.SUMMARY) or not is_data(cells)
        words = [cell for cell in cells if not is_reading(cell)]
        if len(words) == len(cells) or all(not cell.strip("-") for cell in cells):
            return True
        # A header may have numbers among its names.
        return len(words) > 1 and len(quantities_in(words)) > (1 if is_data(cells) else 0)

    def _pass_text(self, row: Row) -> None:
        """Text before the first row and after the last is no loss, unless it holds a displacement and a force."""
        self._drop_summary()
        self._gap.append(row)
        pair = (self._channels[role].index for role in ("displacement", "force"))
        if self._other_header is None and all(any(map(is_number, row.cells[index : index + 1])) for index in pair):
            self._skipped.remarks.add(row.number)
            self._skipped.labelled.add(row.number, len(row.cells) == self._table.cell_count)
            return
        self._gap_length += 1
        if self._gap_length > _MAX_TEXT_LINES:
            message = text("The table gives way to a long text, which goes on at line %(line)s.", line=row.number)
            raise InputError(message, field="file")

    def _cross_gap(self, row: Row) -> bool:
        """Decide which table the numbers after some lines of text belong to, and say whether they follow a header."""
        found = find_header(self._gap, row.cells, self._table.separator) if self.rows else None
        if found:
            self._other_header = None if self._is_own(found[0], found[1]) else found[0]
        elif self.rows:
            self._skipped.remarks.add(self._gap[0].number, self._gap_length)
        follows_header = found is not None and found[1] == self._gap[-1].number
        self._gap.clear()
        self._gap_length = 0
        return follows_header

    def _drop_summary(self) -> None:
        """At the end of a block, take back the rows that sum it up."""
        recent = list(self._recent)
        self._recent.clear()
        if not recent:
            return
        pair = (self._values[role][-PACE_ROWS:] for role in ("displacement", "force"))
        if count := count_summary_rows(recent, self._table.usual_shapes, pair):
            self._skipped.remarks.add(recent[-count].row.number, count)
            for values in self._values.values():
                del values[-count:]

    def _is_own(self, header: tuple[Column, ...], line: int) -> bool:
        own = self._table.header
        if [column.name for column in header] != [column.name for column in own] and any(c.name for c in header):
            return False
        for channel in self._channels.values():
            if any(
                column.unit not in ("", channel.column.unit) for column in header[channel.index : channel.index + 1]
            ):
                message = text(
                    "Column %(column)s changes its unit at line %(line)s.", column=channel.column.label, line=line
                )
                raise InputError(message, field="file")
        return True

    def _is_whole(self, cells: list[str]) -> bool:
        """Whether each cell stands in its own column."""
        table = self._table
        if len(cells) < min(table.filled_count, table.cell_count) or any(map(is_number, cells[len(table.columns) :])):
            return False
        may_be_split = len(cells) > table.cell_count and table.separator in (",", SPACES)
        return not (may_be_split and _SPLIT_THOUSANDS.search("\t".join(cells)))

    def _read_row(self, read: ReadRow, unterminated: bool) -> None:
        row, cells = read.row, read.row.cells
        if not self._is_whole(cells):
            self._skipped.damaged.add(row.number)
            return
        values = {role: self._value(row, channel, unterminated) for role, channel in self._channels.items()}
        numbers = {role: value for role, value in values.items() if value is not None}
        if len(numbers) < len(values):
            if not self._skipped.damaged.rows:
                self._skipped.first_fault = next(role for role in values if role not in numbers)
            self._skipped.damaged.add(row.number)
            return
        if unterminated and self._is_cut(row, numbers):
            self._skipped.damaged.add(row.number)
            return
        for role, value in numbers.items():
            self._values[role].append(value)
        self._recent.append(read)
        for index in [index for index in self._still if index < len(cells)]:
            self._watch(index, parse_number(cells[index], self._decimal))

    def _value(self, row: Row, channel: Channel, unterminated: bool) -> float | None:
        cell = row.cells[channel.index] if channel.index < len(row.cells) else ""
        if channel.unit == CLOCK:
            return parse_clock(cell)
        value = parse_number(cell, self._decimal)
        if value is None and is_number(cell) and not unterminated:
            raise other_mark_refusal(cell, row.number, self._decimal)
        return value

    def _is_cut(self, row: Row, numbers: Mapping[str, float]) -> bool:
        role = next((role for role, channel in self._channels.items() if channel.index == len(row.cells) - 1), None)
        is_quote_open = row.line.count('"') % 2 == 1
        if role is None or (row.line.endswith('"') and not is_quote_open):
            return False
        if is_quote_open:
            return True
        if not self._recent:
            self._doubtful_line = row.number
            return False
        cells = [each.cells[len(row.cells) - 1] for each in (*(read.row for read in self._recent), row)]
        ending = judge_ending(cells, [*self._values[role][-len(self._recent) :], numbers[role]])
        if ending is Ending.DOUBTFUL:
            self._doubtful_line = row.number
        return ending is Ending.CUT

    def _watch(self, index: int, value: float | None) -> None:
        if value is None or index not in self._still:
            return
        if self._still[index] in (None, value):
            self._still[index] = value
        else:
            del self._still[index]
