"""Open the xls workbook on standard input, and print how many cells its largest sheet spans.

This runs as a process of its own: one damaged number in such a file can make the parser take all the memory there is,
and that ends the process instead of raising an error.
"""

import sys
from contextlib import suppress
from io import BytesIO

from python_calamine import CalamineWorkbook, PasswordError

_MAX_MEMORY_BYTES = 2 << 30


def largest_span(content: bytes) -> int:
    try:
        workbook = CalamineWorkbook.from_filelike(BytesIO(content))
    except PasswordError:
        return 0  # safe to open again, for the refusal
    sheets = map(workbook.get_sheet_by_name, workbook.sheet_names)
    return max(((sheet.end[0] + 1) * (sheet.end[1] + 1) for sheet in sheets if sheet.end), default=0)


if __name__ == "__main__":
    with suppress(ImportError, ValueError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MAX_MEMORY_BYTES, _MAX_MEMORY_BYTES))
    print(largest_span(sys.stdin.buffer.read()))
