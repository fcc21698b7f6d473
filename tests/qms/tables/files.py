"""Generated rig files whose readings are known."""

import math
import struct
from io import BytesIO

import pytest
import xlsxwriter

from calcs.errors import InputError
from qms.tables import Ambiguous, ReadOptions, read_rig_file

HEADER = "Time (s),Displacement (mm),Force (kN)\n"


def readings(count=60):
    """Time, displacement and force on an ellipse."""
    return [
        (row / 10, round(100 * math.sin(row / 8), 2), round(150 * math.sin(row / 8) + 20 * math.cos(row / 8), 2))
        for row in range(count)
    ]


def lines(template="{t},{x},{f}", count=60):
    return [template.format(n=n, t=t, x=x, f=f) + "\n" for n, (t, x, f) in enumerate(readings(count))]


def rows(template="{t},{x},{f}", count=60):
    return "".join(lines(template, count))


def read(content, *, test="shear", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_rig_file(BytesIO(data), ReadOptions(**options), test=test)


def assert_readings(recording, count=60, *, mm=1, kn=1, skipped=0):
    _, displacements, forces = zip(*readings(count), strict=True)
    assert recording.displacement_mm.tolist() == pytest.approx([mm * x for x in displacements])
    assert recording.force_kn.tolist() == pytest.approx([kn * force for force in forces])
    assert recording.skipped_rows == skipped


def warnings_of(recording):
    return "\n".join(map(str, recording.warnings))


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    return caught.value


def question(content, **options):
    """The option that is asked for, and its candidates."""
    error = refusal(content, **options)
    assert isinstance(error, Ambiguous), error
    return error.field, [candidate.value for candidate in error.candidates]


def xlsx(sheets, *, top=0, left=0, hidden=()):
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "hh:mm:ss.000"}) as workbook:
        for name, table in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, cells in enumerate(table, top):
                sheet.write_row(number, left, cells)
            if name in hidden:
                sheet.hide()
    return file.getvalue()


def xls(table):
    """An Excel 97 workbook of one sheet: BIFF8 records, as [MS-XLS] gives them, in a compound file."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def begin(part):
        return record(0x809, struct.pack("<HH12x", 0x600, part))

    def cell(row, column, value):
        if isinstance(value, str):
            return record(0x204, struct.pack("<HHHHB", row, column, 0, len(value), 1) + value.encode("utf-16-le"))
        return record(0x203, struct.pack("<HHHd", row, column, 0, value))

    def book(sheet_at):
        return begin(5) + record(0x85, struct.pack("<IHBB", sheet_at, 0, 4, 0) + b"Data") + record(0xA)

    cells = b"".join(cell(row, *each) for row, values in enumerate(table) for each in enumerate(values))
    return _compound_file(book(len(book(0))) + begin(0x10) + cells + record(0xA))


def _compound_file(stream):
    """[MS-CFB]: a header, a sector of allocation, a sector of directory, and the stream."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    sectors = max(8, math.ceil(len(stream) / 512))

    def entry(name, kind, child, start, size):
        fields = (name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, free, free, child, start, size)
        return struct.pack("<64sHBBIII36xIQ", *fields)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x10I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0, 0
    )
    allocation = struct.pack(f"<{sectors + 2}I", 0xFFFFFFFD, end, *range(3, sectors + 2), end)
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, 512 * sectors)
    parts = (header.ljust(512, b"\xff"), allocation.ljust(512, b"\xff"), directory.ljust(512, b"\0"))
    return b"".join(parts) + stream.ljust(512 * sectors, b"\0")
