"""How large a file may be."""

from calcs.errors import InputError
from calcs.text import text

MAX_BYTES = 200 * 1024 * 1024
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1000
MAX_LINE_LENGTH = 100_000
MAX_SHEET_CELLS = 10_000_000
# A table must begin within this many lines.
MAX_LEADING_LINES = 5000


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        message = text(
            "The file holds more than %(limit)s MB. A workbook counts by its unpacked size.", limit=MAX_BYTES >> 20
        )
        raise InputError(message, field="file")


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(text("The file has more than %(limit)s rows.", limit=f"{MAX_ROWS:,}"), field="file")


def check_cells(cells: int) -> None:
    if cells > MAX_SHEET_CELLS:
        raise InputError(text("A sheet spans more than %(limit)s cells.", limit=f"{MAX_SHEET_CELLS:,}"), field="file")


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(text("The table has more than %(limit)s columns.", limit=MAX_COLUMNS), field="file")
