"""A text file as batches of decoded lines."""

import codecs
import io
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from calcs.errors import InputError
from calcs.text import text
from qms.tables import limits
from qms.tables.encodings import Encoding
from qms.tables.lines import SEPARATORS, Batch

# Small enough for a batch's lines to stay in the processor's cache.
_CHUNK_BYTES = 1 << 16
_END_PADDING = "\0\x1a"


class TextFile:
    sheet = ""
    separators = SEPARATORS

    def __init__(self, file: BinaryIO, encoding: Encoding) -> None:
        self._file = file
        self.encoding = encoding
        self._check_line_count()

    def batches(self, decimal: str = ".") -> Iterator[Batch]:
        next_line, rest = 1, ""
        for chunk in self._decoded_chunks():
            lines = chunk.split("\n")
            lines[0] = rest + lines[0]
            if len(lines[0]) > limits.MAX_LINE_LENGTH:
                raise InputError(text("Line %(line)s is too long for a row of a table.", line=next_line), field="file")
            rest = lines.pop()
            if lines:
                yield Batch(next_line, lines)
                next_line += len(lines)
        if rest := rest.rstrip(_END_PADDING):
            yield Batch(next_line, [rest], unterminated=True)

    def _decoded_chunks(self) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(self.encoding.name)()
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        self._file.seek(0)
        while chunk := self._file.read(_CHUNK_BYTES):
            try:
                decoded = decoder.decode(chunk)
            except UnicodeError:
                message = text("The file is not %(encoding)s text throughout.", encoding=self.encoding.name)
                raise InputError(message, field="encoding") from None
            yield newlines.decode(decoded.replace("\ufeff", ""))
        yield newlines.decode("", final=True)

    def _check_line_count(self) -> None:
        """Refuse a file that has far too many rows before any is parsed."""
        shortest_row = len("0,0\n")
        if self._file.seek(0, io.SEEK_END) < shortest_row * limits.MAX_ROWS:
            return
        self._file.seek(0)
        chunks = iter(lambda: self._file.read(_CHUNK_BYTES * 4), b"")
        lines = sum(int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n"))) for chunk in chunks)
        limits.check_rows(lines - limits.MAX_LEADING_LINES)
