"""The cells of an xlsx sheet that show something other than what the parser gives for them.

It gives an error as an empty cell, 25 % as 0.25, and 007 under the format `000` as 7.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import BinaryIO
from xml.etree import ElementTree

from qms.tables.cells import Percentage

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


def shown_cells(file: BinaryIO, sheet: str) -> Iterator[tuple[int, int, object]]:
    """Each with its row and column, from 0."""
    with zipfile.ZipFile(file) as archive:
        formats = _formats(archive)
        with archive.open(_sheet_path(archive, sheet)) as content:
            row = -1
            for _event, element in ElementTree.iterparse(content):
                if not element.tag.endswith("}row"):
                    continue
                row, column = int(element.get("r", row + 2)) - 1, -1
                for cell in element.iterfind("{*}c"):
                    column = _column_of(cell.get("r", "")) if "r" in cell.attrib else column + 1
                    if (shown := _shown(cell, formats)) is not None:
                        yield row, column, shown
                element.clear()


def _shown(cell: ElementTree.Element, formats: dict[str, str]) -> object:
    kind, value, pattern = cell.get("t", "n"), cell.findtext("{*}v"), formats.get(cell.get("s", "0"), "")
    if kind == "e" or (kind == "n" and not value and cell.find("{*}f") is not None):
        return value or "#N/A"
    if kind != "n" or not value:
        return None
    if "%" in _LITERAL.sub("", pattern):
        return Percentage(float(value) * 100)
    return value.zfill(len(pattern)) if re.fullmatch("00+", pattern) and value.isdecimal() else None


def _column_of(reference: str) -> int:
    letters = reference.rstrip("0123456789").upper()
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _formats(archive: zipfile.ZipFile) -> dict[str, str]:
    """The number format of each style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
    by_id = _BUILT_IN_FORMATS | own
    return {str(n): by_id.get(each.get("numFmtId", ""), "") for n, each in enumerate(styles.iterfind("{*}cellXfs/*"))}


def _sheet_path(archive: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/*")
    attributes = next(sheet.attrib for sheet in sheets if sheet.get("name") == name)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in relations if each.get("Id") == link)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
