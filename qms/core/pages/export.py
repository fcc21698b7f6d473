"""Tables as CSV and xlsx files. They are written row by row to a temporary file, and text always stays text."""

import csv
import html
import io
import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import IO, Any

import xlsxwriter
from django.http import FileResponse
from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.text import Truncator

from qms.core.pages.display import NOTHING, Column, Link, as_text

MAX_EXPORT_ROWS = 50_000
MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}
TEXT_FORMAT, DAY_FORMAT, MOMENT_FORMAT = "@", "yyyy-mm-dd", "yyyy-mm-dd hh:mm"

# Where lists are separated by semicolons, Excel ignores a later column's quotes, so a cell can begin inside the text.
_BEFORE_FORMULA = re.compile(r'^(?=[\t\r]|\s*[=+\-@＝＋－＠])|(?<=[;\t\r\n])(?=(?:"|[^\S\t\r\n])*[=+\-@＝＋－＠])')
_INLINE_TAG = re.compile(r"</?(?:sub|a|strong|q)\b[^>]*>")
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")

Cell = str | float | date | None


@dataclass(frozen=True)
class Shortened:
    """A long text, which a page cuts short and an export gives whole."""

    whole: str

    def __str__(self) -> str:
        return Truncator(self.whole).chars(120) or NOTHING


def cell_of(column: Column, row: Any) -> Cell:
    """What the page shows, as a number, a time on the factory's clock, or plain text."""
    value = column.of(row)
    value = value.label if isinstance(value, Link) else value
    if isinstance(value, Shortened):
        return value.whole
    if isinstance(value, datetime):
        return timezone.localtime(value).replace(tzinfo=None, microsecond=0)
    if isinstance(value, date | int | float) and not isinstance(value, bool):
        return value
    words = _words(value)
    return float(words) if column.is_number and _NUMBER.fullmatch(words) else words


def _words(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(filter(None, map(_words, value)))
    shown = as_text(value.label if isinstance(value, Link) else value)
    if isinstance(shown, SafeString):
        shown = " ".join(html.unescape(re.sub("<[^>]*>", " ", _INLINE_TAG.sub("", shown))).split())
    return "" if shown is NOTHING else str(shown)


def table_file(
    name: str, file_type: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]], formats: Sequence[str] = ()
) -> FileResponse:
    """`formats` are number formats for whole columns, for a table that someone will fill in."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        if file_type == "csv":
            _write_csv(file, headings, rows)
        else:
            _write_xlsx(file, headings, rows, formats)
        file.seek(0)
    except BaseException:
        file.close()
        raise
    return FileResponse(file, as_attachment=True, filename=f"{name}.{file_type}", content_type=MEDIA_TYPES[file_type])


def _write_csv(file: Any, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Excel needs the byte-order mark to read UTF-8."""
    stream = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(headings)
    writer.writerows([_BEFORE_FORMULA.sub("'", c) if isinstance(c, str) else c for c in row] for row in rows)
    stream.detach()


def _write_xlsx(
    file: IO[bytes], headings: Sequence[str], rows: Iterable[Sequence[Cell]], formats: Sequence[str]
) -> None:
    with xlsxwriter.Workbook(file, {"constant_memory": True, "nan_inf_to_errors": True}) as workbook:
        sheet, bold = workbook.add_worksheet(), workbook.add_format({"bold": True, "bottom": 1})
        styles = {each: workbook.add_format({"num_format": each}) for each in (TEXT_FORMAT, DAY_FORMAT, MOMENT_FORMAT)}
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(headings):
            sheet.set_column(
                column, column, max(18, len(heading) + 3), styles.get(formats[column]) if formats else None
            )
            sheet.write_string(0, column, heading, bold)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                if isinstance(cell, date):
                    style = styles[MOMENT_FORMAT if isinstance(cell, datetime) else DAY_FORMAT]
                    sheet.write_datetime(number, column, cell, style)
                elif isinstance(cell, int | float):
                    sheet.write_number(number, column, cell)
                elif cell and cell.startswith("<r>"):  # the library would take it for its own markup
                    sheet.write_rich_string(number, column, cell[0], cell[1], cell[2:], styles[TEXT_FORMAT])
                elif cell:
                    sheet.write_string(number, column, cell, styles[TEXT_FORMAT])
