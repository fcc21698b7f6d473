"""Tables of records, as people save them."""

from datetime import UTC, date, datetime
from io import BytesIO
from zoneinfo import ZoneInfo

import pytest
import xlsxwriter

from calcs.errors import InputError
from qms.tables import cells
from qms.tables.entries import read_entries
from qms.tables.fields import Field, Holds
from tests.qms.tables.files import xls, xlsx

FIELDS = (
    Field("serial", "Serial", "支座编号", Holds.CODE, is_required=True),
    Field("at", "Measured at", "测量时间", Holds.MOMENT, is_required=True),
    Field("height", "Height", "高度", unit="mm"),
    Field("set", "Set", "变形", unit="%"),
    Field("serials", "Serials", "编号", Holds.NEW_CODES),
    Field("note", "Note", "备注", Holds.TEXT),
)
SHANGHAI = ZoneInfo("Asia/Shanghai")
WHEN = "2026-03-31 00:30"
VALUES = {"serial": "007", "at": datetime(2026, 3, 30, 16, 30, tzinfo=UTC), "height": 257.5}


def read(content):
    content = content.encode() if isinstance(content, str) else content
    return read_entries(BytesIO(content), FIELDS, zone=SHANGHAI, max_rows=9)


def faults(found):
    every = [*found.faults, *(fault for entry in found.entries for fault in entry.faults)]
    return {f"{fault.column}{fault.row}": str(fault.message) for fault in every}


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (f"Serial,Measured at,Height (mm)\n007,{WHEN},257.5", 2),
        (f'"A title\non two lines"\n\n;HEIGHT [MM];serial*;measured_at\n;;;\n;257,5;007;{WHEN}\n;;;\n', 5),
        ("尺寸记录\r\n支座编号,测量时间,高度（mm）\r\n００７,2026年3月31日 0:30,２５７．５\r\n".encode("gbk"), 3),
        ("Serial\tMeasured at\tHeight\n\t\tmm\n007\t3/31/2026 12:30 AM\t257.5\n".encode("utf-16"), 3),
        ("sep=;\nSerial;Measured at;Height\n007;2026-03-30T16:30:00Z;257.5\nSerial;Measured at;Height\n", 2),
        (xlsx({"A": [["Serial", "Measured at", "Height"], ["007", WHEN, 257.5]]}, top=2, left=1), 4),
        (xlsx({"A": [["Serial;Measured at;Height"], [f"007;{WHEN};257,5"]]}), 2),
        (xls([["Serial", "Measured at", "Height"], ["007", WHEN, 257.5]]), 2),
    ],
    ids=range(8),
)
def test_the_same_row_however_it_is_saved(content, row):
    found = read(content)
    assert (faults(found), [(entry.row, entry.values) for entry in found.entries]) == ({}, [(row, VALUES)])


def test_rows_under_a_faulty_header_are_never_taken_for_a_title():
    assert "1" in faults(read(f"Serial,Height\nA,1\nSerial,Measured at,Height\nB,{WHEN},1"))


def test_a_workbook_is_read_as_it_is_shown():
    file = BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("Cover").write(0, 0, "A title")
        first, second = book.add_worksheet("March"), book.add_worksheet("April")
        zeros, percent, moment = (book.add_format({"num_format": each}) for each in ("000", "0%", "d/m/yy h:mm"))
        for sheet in (first, second):
            sheet.write_row(0, 0, ["Serial", "Measured at", "Height", "Set (%)", "Serials"])
        first.write(1, 0, 7, zeros)
        first.write(1, 1, datetime.fromisoformat(WHEN), moment)
        first.write(1, 2, 257.5)
        first.write(1, 3, 0.35, percent)
        second.write(1, 0, 1.234567890123456e17)
        second.write(1, 1, date(2026, 3, 31), moment)
        second.write_formula(1, 2, "=1/0", None, "#DIV/0!")
        second.write(1, 4, 7)
        second.write_formula(2, 6, "=NA()", None, "#N/A")
    found = read(file.getvalue())
    assert (found.entries[0].sheet, found.entries[0].values) == ("March", VALUES | {"set": 35})
    assert [str(note) for note in found.notes] == ["Sheet Cover has no such header, and was not read."]
    words = {"A2": "as text", "B2": "time of day", "C2": "#DIV/0!", "E2": "leading zeros", "G3": "no name"}
    assert all(part in faults(found)[cell] for cell, part in words.items())


@pytest.mark.parametrize(
    ("content", "cell", "words"),
    [
        (f'Serial,Measured at,Height\nA,{WHEN},"1,150"\nB,{WHEN},2.5', "C2", "1150 or 1.1500"),
        (f"Serial;Measured at;Height\nA;{WHEN};1.150\nB;{WHEN};2,5", "C2", "two things"),
        (f"Serial;Measured at;Height\nA;{WHEN};1,150", "C2", "two things"),
        (f"Serial,Measured at,Height,Set\nA,{WHEN},257,5,", "2", "decimal comma"),
        (f"Serial,Measured at,Height\nA,{WHEN},NaN", "C2", "Give a number"),
        (f"Serial,Measured at,Height\nA,{WHEN},25¹", "C2", "Give a number"),
        (f"Serial,Measured at,Note\nA,{WHEN},#REF!", "C2", "#REF!"),
        ("Serial,Measured at\nA,01/02/2026 10:00", "B2", "2026-01-02 or 2026-02-01"),
        ("Serial,Measured at\nA,26/01/02 10:00", "B2", "year first"),
        (f"Serial,Measured at\n1.23E+11,{WHEN}", "A2", "as text"),
        (f"Serial,Measured at,Height (cm)\nA,{WHEN},25", "C1", "Height (mm)"),
        (f"Serial,Measured at,Height,高度\nA,{WHEN},1,2", "D1", "Column C"),
        ("Serial,Measured at,Note\n-,-,-\nA,,x", "B3", "required"),
        ("Serial,Height\nA,1", "1", "Measured at (测量时间) is missing"),
        (xls([["Serial", "Measured at", "Set"], ["A", WHEN, 0.35]]), "C2", "Save it as xlsx"),
    ],
    ids=range(15),
)
def test_a_doubtful_cell_is_named(content, cell, words):
    found = faults(read(content))
    assert list(found) == [cell]
    assert words in found[cell]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a,b\n1,2", "No header"),
        ("Serial,Measured at\n,\n", "no rows"),
        ("Serial,Measured at\n" + f"A,{WHEN}\n" * 10, "more than 9 rows"),
        (f'Serial,Measured at,Note\nA,{WHEN},"open\nB,{WHEN},x\n', "row 2 is not closed"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_a_file_of_no_use_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize("typed", ["2026-10-25 02:30", "2026-03-29 02:30"])
def test_an_hour_in_which_the_clocks_change_needs_its_offset(typed):
    with pytest.raises(InputError, match="clocks changed"):
        cells.read_moment(typed, ZoneInfo("Europe/Rome"))


def test_a_cell_merged_down_speaks_for_its_rows_unless_it_is_a_number():
    file = BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row("B2", ["Serial", "Measured at", "Height", "Note"])
        for row, serial in enumerate("ABC", 2):
            sheet.write_row(row, 1, [serial, WHEN])
        sheet.merge_range("D4:D5", 257.5)
        sheet.merge_range("E3:E6", "M1")
    found = read(file.getvalue())
    assert [entry.values.get("note") for entry in found.entries] == ["M1"] * 3
    assert {cell: "merged" in words for cell, words in faults(found).items()} == {"D5": True}
