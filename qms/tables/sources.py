"""Opening a file by its content, whatever it is called."""

import io
from collections.abc import Callable, Sequence
from typing import BinaryIO

from calcs.errors import InputError
from calcs.text import text
from qms.tables import limits
from qms.tables.encodings import detect_encoding, named_encoding
from qms.tables.lines import Source
from qms.tables.text_files import TextFile
from qms.tables.workbooks import open_sheets

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def open_sources(file: BinaryIO, *, encoding: str, sheet: str, is_expected: Callable[[str], bool]) -> Sequence[Source]:
    """A text file, or a workbook's sheets. `is_expected` tells the words by which to recognise an encoding."""
    size = file.seek(0, io.SEEK_END)
    if not size:
        raise InputError(text("The file is empty."), field="file")
    limits.check_size(size)
    file.seek(0)
    if file.read(4) in _WORKBOOK_SIGNATURES:
        return open_sheets(file, sheet)
    return [TextFile(file, named_encoding(encoding) if encoding else detect_encoding(file, is_expected))]
