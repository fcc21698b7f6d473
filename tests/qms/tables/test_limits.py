"""Files that are too large or no table are refused, and without being read to their end."""

import random
import zipfile
from io import BytesIO

import pytest

from calcs.errors import InputError
from qms.tables import MAX_BYTES, MAX_ROWS, limits, read_rig_file
from tests.qms.tables.files import HEADER, read, readings, refusal, rows, xlsx


def archive(name, content):
    file = BytesIO()
    with zipfile.ZipFile(file, "w") as zipped:
        zipped.writestr(name, content)
    return file.getvalue()


NO_TABLES = {
    "empty": (b"", "The file is empty."),
    "header only": (HEADER, "No table with at least two columns of numbers"),
    "one row": (HEADER + "0,1,2\n", "No table with at least two columns of numbers"),
    "one column": ("Force (kN)\n" + rows("{f}"), "No table with at least two columns of numbers"),
    "table too far down": ("Remark\n" * 5000 + HEADER + rows(), "in the file's first 5000 lines"),
    "binary": (random.Random(0).randbytes(20_000), "neither text nor an xlsx or xls workbook"),
    "PDF": (b"%PDF-1.7\n1 0 obj\n2 0 obj\n", "neither text nor an xlsx or xls workbook"),
    "zip": (archive("test.csv", HEADER + rows()), "an archive or a document"),
    "empty workbook": (xlsx({"Data": []}), "No table with at least two columns of numbers"),
    "endless line": ("a" * 300_000, "Line 1 is too long"),
    "too wide": (("1," * 1000 + "1\n") * 2, "more than 1000 columns"),
    "too wide a sheet": (xlsx({"Data": [[1, 2], [*[None] * 1000, 1]]}), "more than 1000 columns"),
    "endless footer": (HEADER + rows() + "Remark\n" * 50_001, "gives way to a long text"),
}


@pytest.mark.parametrize("name", NO_TABLES)
def test_what_is_no_table_is_refused(name):
    content, cause = NO_TABLES[name]
    error = refusal(content)
    assert (error.field, cause in str(error)) == ("file", True), error


def test_a_file_over_200_mb_is_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("w+b") as file:
        file.truncate(200 * 1024 * 1024 + 1)
        with pytest.raises(InputError, match="more than 200 MB"):
            read_rig_file(file)


def test_the_size_limit_is_inclusive(monkeypatch):
    content = HEADER + rows()
    monkeypatch.setattr(limits, "MAX_BYTES", len(content))
    assert read(content).rows == 60
    assert "The file holds more than" in str(refusal(content + "\n"))


def test_too_many_rows_are_refused_before_any_is_parsed():
    assert "more than 5,000,000 rows" in str(refusal(b"a,b\n" * (MAX_ROWS + 10_000)))


@pytest.mark.parametrize(
    "write",
    [lambda count: HEADER + rows(count=count), lambda count: xlsx({"Data": [HEADER.split(","), *readings(count)]})],
    ids=["text", "workbook"],
)
def test_the_row_limit_is_inclusive(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 200)
    assert read(write(200)).rows == 200
    assert "more than 200 rows" in str(refusal(write(201)))


def test_a_file_of_damaged_rows_is_given_up_early():
    error = refusal(HEADER + rows() + "1,x,3\n" * 1_000_000)
    assert error.message.values["rows"] == 60
    assert error.message.values["all"] < 50_000


def test_a_workbook_counts_by_its_unpacked_size():
    file = BytesIO(xlsx({"Data": [HEADER.split(","), *readings()]}))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped, zipped.open("pad", "w") as pad:
        for _ in range(MAX_BYTES >> 20):
            pad.write(bytes(1 << 20))
    assert len(file.getvalue()) < 2_000_000
    assert "more than 200 MB. A workbook counts by its unpacked size." in str(refusal(file.getvalue()))


def test_a_small_workbook_with_a_far_cell_is_refused():
    table = [HEADER.split(","), *[[]] * 10_000, [*[None] * 1000, 1]]
    assert "A sheet spans more than 10,000,000 cells." in str(refusal(xlsx({"Data": table})))
