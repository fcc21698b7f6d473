import datetime
import struct

import pytest

from qms.tables import limits
from tests.qms.tables.files import HEADER, assert_readings, question, read, readings, refusal, rows, xls, xlsx

NAMES = ["时间 (s)", "位移 (mm)", "力 (kN)"]
TABLE = [NAMES, *readings()]


@pytest.mark.parametrize("write", [xls, lambda table: xlsx({"Data": table})], ids=["xls", "xlsx"])
def test_a_workbook_is_read(write):
    recording = read(write([["Shear test"], *TABLE, ["Max", 100, 151]]))
    assert_readings(recording, skipped=1)
    assert recording.options.sheet == "Data"


def test_columns_and_lines_are_counted_as_the_sheet_shows_them():
    recording = read(xlsx({"Data": [*TABLE, [6, "#N/A", 1]]}, top=3, left=2))
    assert recording.chosen["force"].position == 5
    assert "the first at line 65" in str(recording.warnings[0])


def test_a_stored_number_is_never_in_doubt():
    assert read(xlsx({"Data": [NAMES, [1, 1.125, 2.375], [2, 1.625, 3.125]]})).force_kn.tolist() == [2.375, 3.125]


def test_numbers_stored_as_text():
    cells = [[str(value).replace(".", ",") for value in row] for row in readings()]
    assert_readings(read(xlsx({"Data": [NAMES, *cells]})))


def test_a_text_file_that_was_opened_into_one_column():
    assert_readings(read(xlsx({"Data": [[line] for line in (HEADER + rows()).splitlines()]})))


def test_times_of_day():
    table = [["Time", *NAMES[1:]], *([datetime.time(10, 0, n, 500_000 * (n % 2)), n, n] for n in range(3))]
    assert read(xlsx({"Data": table})).time_s.tolist() == pytest.approx([0, 1.5, 2])


def test_the_visible_sheet_that_holds_readings_is_chosen():
    sheets = {"Cover": [["Report"]], "Empty": [], "Sizes": [[1, 2], [3, 4]], "Data": TABLE, "Old": TABLE}
    assert read(xlsx(sheets, hidden=["Old"])).options.sheet == "Data"


def test_several_sheets_of_readings_are_asked_about():
    content = xlsx({"First": TABLE[:20], "Second": TABLE})
    assert question(content) == question(content, sheet="Third") == ("sheet", ["First", "Second"])
    assert_readings(read(content, sheet="Second"))


@pytest.mark.parametrize("content", [xls(TABLE)[:600], xlsx({"Data": TABLE})[:-300]], ids=["xls", "xlsx"])
def test_a_damaged_workbook_is_refused(content):
    assert str(refusal(content)) == "file: The file is damaged, or is no xlsx or xls workbook."


def test_an_xls_cell_with_a_damaged_address_does_not_end_the_process():
    last_cell = struct.pack("<HHHH", 0x203, 14, 60, 2)
    content = xls(TABLE).replace(last_cell, struct.pack("<HHHH", 0x203, 14, 65_000, 65_000))
    assert "The file is damaged" in str(refusal(content))


def test_an_xls_sheet_has_the_limit_on_cells(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 61 * 3 - 1)
    assert "A sheet spans more than 182 cells." in str(refusal(xls(TABLE)))
