"""Reading records from a CSV file or a workbook, with every fault by the row and column that a spreadsheet shows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from difflib import get_close_matches
from typing import Any, BinaryIO

from calcs.errors import InputError
from calcs.text import Text, text
from qms.tables import cells
from qms.tables.cells import folded, spelled
from qms.tables.fields import Field, Holds, column_letter, name_key
from qms.tables.grids import MAX_TITLE_ROWS, Grid, grid_of
from qms.tables.lines import Source, printable
from qms.tables.numbers import possible_decimals
from qms.tables.records import Ambiguous
from qms.tables.sources import open_sources
from qms.tables.workbooks import Sheet, is_xlsx

MAX_CELL_LENGTH = 32_767  # a spreadsheet's own limit
_MOST_STRAY_CELLS = 10  # that are named in one row
_BETWEEN_CODES = re.compile(r"[;、\n]")


@dataclass(frozen=True)
class Fault:
    """With no `column` it is the whole row's, and with no `row` the whole file's."""

    message: Text
    sheet: str = ""
    row: int | None = None
    column: str = ""
    typed: str = ""


@dataclass
class Entry:
    """One row. `values` has the cells that are filled and could be read, by their field's key."""

    sheet: str
    row: int
    columns: Mapping[str, int]
    cells: Sequence[object]
    values: dict[str, Any] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    def cell(self, key: str) -> object:
        index = self.columns.get(key, len(self.cells))
        return self.cells[index] if index < len(self.cells) else ""

    def is_surely_text(self, key: str) -> bool:
        """False if a spreadsheet may have taken the cell for a number. A text file does not tell."""
        cell = self.cell(key)
        return (bool(self.sheet) and isinstance(cell, str)) or not re.fullmatch(r"[0-9.]+", spelled(cell))

    def refuse(self, message: Text, key: str = "") -> None:
        letter = column_letter(self.columns[key]) if key in self.columns else ""
        self.faults.append(Fault(message, self.sheet, self.row, letter, _short(self.cell(key))))


@dataclass
class Entries:
    """`faults` are those outside any entry. `notes` name what was not read."""

    entries: list[Entry] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def read_entries(file: BinaryIO, fields: Sequence[Field], *, zone: tzinfo, max_rows: int) -> Entries:
    """Every visible sheet that has most of the required columns is read. Raises `InputError` for a file of no use."""
    by_name = {spelling: each for each in fields for spelling in each.spellings()}
    required = [each for each in fields if each.is_required]
    read, has_header = Entries(), False
    for source in open_sources(file, encoding="", sheet="", is_expected=lambda word: name_key(word) in by_name):
        grid = grid_of(source, file, by_name)
        if 2 * len(grid.named.intersection(required)) < len(required):
            if any(spelled(cell) for row in grid.rows for cell in row):
                read.notes.append(text("Sheet %(name)s has no such header, and was not read.", name=source.sheet))
            continue
        has_header, first = True, len(read.entries)
        columns = _read_header(source, grid, by_name, read.faults)
        for entry in _filled_rows(source, grid, columns, by_name):
            read.entries.append(entry)
            if len(read.entries) > max_rows:
                message = text("The file has more than %(limit)s rows. Split it.", limit=max_rows)
                raise InputError(message, field="file")
        hides_formats = isinstance(source, Sheet) and not is_xlsx(file)
        if hides_formats and not first:
            read.notes.append(text("In an xls file, a cell with an error reads as empty. An xlsx file is safer."))
        present = [each for each in fields if each.key in columns]
        if isinstance(source, Sheet) and not grid.separator:
            _fill_merged(read.entries[first:], {columns[each.key]: each for each in present}, source, grid)
        _read_cells(read.entries[first:], present, grid, zone, hides_formats)
        _require_encoding(source, read.entries[first:])
    if not has_header:
        message = text(
            "No header was found in the first %(rows)s rows. It needs these columns: %(names)s.",
            rows=MAX_TITLE_ROWS,
            names=", ".join(f"{each.english} ({each.chinese})" for each in required),
        )
        raise InputError(message, field="file")
    if not read.entries:
        raise InputError(text("The file has no rows below its header."), field="file")
    return read


def _read_header(source: Source, grid: Grid, by_name: Mapping[str, Field], faults: list[Fault]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, cell in enumerate(grid.rows[grid.header]):
        if not spelled(cell):
            continue
        if (named := by_name.get(name_key(cell))) and named.key not in columns:
            columns[named.key] = index
            continue
        if named:
            message = text("Column %(letter)s has the same meaning.", letter=column_letter(columns[named.key]))
        elif guesses := get_close_matches(name_key(cell)[:100], by_name, 1):
            guess = by_name[guesses[0]].heading("en" if guesses[0].isascii() else "zh")
            message = text("This column is unknown. Remove it, or did you mean %(name)s?", name=guess)
        else:
            message = text("This column is unknown. Remove it, or name it as the template does.")
        faults.append(Fault(message, source.sheet, grid.header + 1, column_letter(index), _short(cell)))
    for each in dict.fromkeys(by_name.values()):
        if each.is_required and each.key not in columns:
            message = text("The column %(name)s is missing.", name=f"{each.english} ({each.chinese})")
            faults.append(Fault(message, source.sheet, grid.header + 1))
    return columns


def _filled_rows(source: Source, grid: Grid, columns: dict[str, int], by_name: Mapping[str, Field]) -> Iterator[Entry]:
    """Without repeats of the header, and without a row that has only its units or dashes."""
    header = grid.rows[grid.header]
    names = {index: name_key(cell) for index, cell in enumerate(header) if spelled(cell)}
    units = {index: name_key(by_name[names[index]].unit) for index in columns.values()}
    for number, row in enumerate(grid.rows[grid.header + 1 :], grid.header + 2):
        filled = {index: name_key(cell) for index, cell in enumerate(row) if spelled(cell)}
        if filled == names or all(key in (units.get(index), "") for index, key in filled.items()):
            continue
        entry = Entry(source.sheet, number, columns, row)
        for index in sorted(filled.keys() - names.keys())[:_MOST_STRAY_CELLS]:
            message = text("This cell is in a column that has no name.")
            entry.faults.append(Fault(message, source.sheet, number, column_letter(index), _short(row[index])))
        if grid.separator == "," and len(row) > len(header) and not entry.faults and _may_be_split(row):
            entry.refuse(text("This row has more cells than the header. A decimal comma may have split a number."))
        yield entry


def _may_be_split(row: Sequence[object]) -> bool:
    return bool(re.search(r"(?:^|,) ?[+-]?[0-9]+,[0-9]+(?:,|$)", ",".join(map(spelled, row))))


def _fill_merged(entries: Sequence[Entry], by_column: Mapping[int, Field], sheet: Sheet, grid: Grid) -> None:
    """A cell that is merged down speaks for each of its rows. A number or a new serial must not count twice."""
    by_index = {entry.row - 1: entry for entry in entries}
    for (top, column), (bottom, _right) in sheet.merged_ranges():
        if top not in by_index or (of := by_column.get(column)) is None:
            continue
        cell = by_index[top].cell(of.key)
        for entry in filter(None, map(by_index.get, range(top + 1, min(bottom + 1, len(grid.rows))))):
            entry.cells = [*entry.cells[:column], cell, *entry.cells[column + 1 :]]
            if spelled(cell) and of.holds in (Holds.NUMBER, Holds.COUNT, Holds.NEW_CODES):
                entry.refuse(text("This cell is merged with the one above. Give each row its own value."), of.key)


def _read_cells(entries: Sequence[Entry], fields: Sequence[Field], grid: Grid, zone: tzinfo, is_xls: bool) -> None:
    numbers = (entry.cell(each.key) for entry in entries for each in fields if each.holds is Holds.NUMBER)
    shown = {marks for cell in numbers if isinstance(cell, str) and len(marks := possible_decimals(folded(cell))) == 1}
    decimal = "" if len(shown) > 1 else shown.pop()[0] if shown else "" if grid.separator == ";" else "."
    for entry in entries:
        for each in fields:
            cell = entry.cell(each.key)
            try:
                if is_xls and each.unit == "%" and isinstance(cell, int | float) and 0 < abs(cell) < 10:
                    raise InputError(text("An xls file does not tell 0.25 from 25 per cent. Save it as xlsx."))
                if spelled(cell):
                    entry.values[each.key] = _value(cell, each, decimal, zone)
                elif each.is_required:
                    raise InputError(text("This cell is required."))
            except InputError as error:
                entry.refuse(error.message, each.key)


def _value(cell: object, of: Field, decimal: str, zone: tzinfo) -> object:
    cells.refuse_error(cell)
    if len(spelled(cell)) > MAX_CELL_LENGTH or re.search("[\x00\ud800-\udfff]", spelled(cell)):
        raise InputError(text("This cell is too long, or holds a character that cannot be stored."))
    match of.holds:
        case Holds.TEXT:
            return cell.strip() if isinstance(cell, str) else spelled(cell)
        case Holds.CODE:
            return cells.read_code(cell)
        case Holds.NEW_CODES if isinstance(cell, int | float):
            raise InputError(
                text("This is stored as a number, which drops leading zeros. Format it as text, and type it again.")
            )
        case Holds.CODES | Holds.NEW_CODES:
            if codes := [code.strip() for code in _BETWEEN_CODES.split(cells.read_code(cell)) if code.strip()]:
                return codes
            raise InputError(text("This cell names nothing."))
        case Holds.YES_NO:
            return cells.read_yes_no(cell)
        case Holds.DAY:
            return cells.read_day(cell)
        case Holds.MOMENT:
            return cells.read_moment(cell, zone)
    number = cells.read_number(cell, unit=of.unit, decimal=decimal)
    if of.holds is Holds.NUMBER:
        return number
    if not number.is_integer() or (isinstance(cell, str) and len(possible_decimals(folded(cell))) > 1):
        raise InputError(text("Give a whole number, in digits alone."))
    return int(number)


def _require_encoding(source: Source, entries: Sequence[Entry]) -> None:
    try:
        source.encoding.require_certain(" ".join(spelled(cell) for entry in entries for cell in entry.cells))
    except Ambiguous:
        message = text("The file's text fits several encodings. Save it as xlsx, or as CSV in UTF-8.")
        raise InputError(message, field="file") from None


def _short(cell: object) -> str:
    return printable(spelled(cell)[:80].encode(errors="replace").decode())
