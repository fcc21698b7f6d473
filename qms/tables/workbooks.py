"""The sheets of an xlsx or xls workbook."""

import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import IO, BinaryIO

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from calcs.errors import InputError
from calcs.text import text
from qms.tables import limits, xls_trial
from qms.tables.encodings import Encoding
from qms.tables.lines import SEPARATORS, Batch
from qms.tables.records import Ambiguous, Candidate
from qms.tables.shown import shown_cells

_BATCH_CELLS = 20_000
_TRIAL_SECONDS = 60
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Za-z]{1,7})([0-9]{1,10})["'][^<>/]*>""")


class Sheet:
    encoding = Encoding("")

    def __init__(self, workbook: CalamineWorkbook, name: str) -> None:
        self._workbook = workbook
        self.sheet = name

    @cached_property
    def _cells(self) -> CalamineSheet:
        with _refusing_damage():
            return self._workbook.get_sheet_by_name(self.sheet)

    @property
    def separators(self) -> tuple[str, ...]:
        """A text file that a spreadsheet opened without knowing its separator has its lines in one column."""
        return SEPARATORS if self._cells.width == 1 else ("\t",)

    def grid(self, file: BinaryIO) -> list[list[object]]:
        """The cells from A1, with their types. `file` is the workbook's own."""
        with _refusing_damage():
            rows: list[list[object]] = [list(row) for row in self._cells.to_python(skip_empty_area=False)]
            for row, column, shown in shown_cells(file, self.sheet) if is_xlsx(file) else ():
                limits.check_columns(column + 1)
                limits.check_cells((row + 1) * (column + 1))
                rows.extend([] for _missing in range(len(rows), row + 1))
                rows[row].extend([""] * (column + 1 - len(rows[row])))
                rows[row][column] = shown
        return rows

    def merged_ranges(self) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        """The row and column, from 0, of each one's first and last cell."""
        with _refusing_damage():
            return self._cells.merged_cell_ranges or []

    def batches(self, decimal: str = ".") -> Iterator[Batch]:
        if self._cells.start is None:
            return
        limits.check_columns(self._cells.start[1] + self._cells.width)
        indent = "\t" * self._cells.start[1]
        rows, next_line = self._cells.iter_rows(), 1
        while True:
            with _refusing_damage():
                batch = list(islice(rows, _BATCH_CELLS // self._cells.width + 1))
            if not batch:
                return
            if self._cells.width == 1:
                lines = [" ".join(str(row[0]).splitlines()) if row else "" for row in batch]
            else:
                lines = [indent + "\t".join([_spell(cell, decimal) for cell in row]) for row in batch]
            yield Batch(next_line, lines)
            next_line += len(batch)


def is_xlsx(file: BinaryIO) -> bool:
    file.seek(0)
    return file.read(2) == b"PK"


def open_sheets(file: BinaryIO, name: str) -> list[Sheet]:
    """The sheet of that name, or without a name all that are visible."""
    with _refusing_damage():
        if is_xlsx(file):
            _check_archive(file)
        else:
            _check_xls(file)
        file.seek(0)
        workbook = CalamineWorkbook.from_filelike(file)
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if not name:
        return [Sheet(workbook, sheet.name) for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if name not in (sheet.name for sheet in sheets):
        candidates = (Candidate(sheet.name, sheet.name) for sheet in sheets)
        raise Ambiguous(text("The workbook has no sheet %(name)s.", name=name), field="sheet", candidates=candidates)
    return [Sheet(workbook, name)]


def _spell(cell: object, decimal: str) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", decimal) if decimal else "0"
    return " ".join(str(cell).replace('"', "″").split())


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError(text("The workbook has a password. Save it without one."), field="file") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the parser's Rust code is no Exception
        raise InputError(text("The file is damaged, or is no xlsx or xls workbook."), field="file") from error


def _check_xls(file: BinaryIO) -> None:
    file.seek(0)
    command = [sys.executable, "-P", xls_trial.__file__]
    trial = subprocess.run(command, input=file.read(), capture_output=True, timeout=_TRIAL_SECONDS, check=True)
    limits.check_cells(int(trial.stdout))


def _check_archive(file: BinaryIO) -> None:
    with zipfile.ZipFile(file) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(text("The file is an archive or a document, but no xlsx workbook."), field="file")
        limits.check_size(sum(member.file_size for member in archive.infolist()))
        for member in archive.infolist():
            with archive.open(member) as content:  # reading to the end proves the stated size
                _check_extent(content)


def _check_extent(content: IO[bytes]) -> None:
    """The parser reserves memory for the whole rectangle around a sheet's cells, however few they are."""
    rows, columns, overlap = 0, 0, b""
    while chunk := content.read(1 << 20):
        if cells := _FILLED_CELL.findall(overlap + chunk):
            rows = max(rows, *(int(row) for _, row in cells))
            columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
        overlap = chunk[-200:]
        limits.check_cells(rows * columns)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))
