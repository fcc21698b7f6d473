"""Real exports, against `expected.csv` beside them."""

import csv

import numpy as np
import pytest

from qms.tables import read_rig_file
from tests.qms.tables.files import read, warnings_of
from tests.shared import shared_file

NAMES = [
    "hdr-bearing.csv",
    "force-first.csv",
    "mts-blocks-spanish.dat",
    "mts-command-channel.dat",
    "bluehill-quoted.csv",
    "bluehill-results-table.csv",
    "shimadzu-shift-jis.csv",
    "zwick-german.csv",
    "catman.asc",
]


def expected_rows():
    with shared_file("rig-files/expected.csv").open(newline="") as file:
        return {row.pop("file"): {name: float(value) for name, value in row.items()} for row in csv.DictReader(file)}


def summary(recording):
    return {
        "displacement_column": recording.chosen["displacement"].position,
        "force_column": recording.chosen["force"].position,
        "rows": recording.rows,
        "min_mm": recording.displacement_mm.min(),
        "max_mm": recording.displacement_mm.max(),
        "min_kn": recording.force_kn.min(),
        "max_kn": recording.force_kn.max(),
    }


def content(name):
    return shared_file(f"rig-files/{name}").read_bytes()


def test_every_expected_file_is_tested():
    assert set(expected_rows()) == set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_a_file_gives_its_expected_row_and_the_same_again_with_its_options(name):
    with shared_file(f"rig-files/{name}").open("rb") as file:
        recording = read_rig_file(file)
        repeats = [read_rig_file(file, options) for options in (recording.options, recording.profile)]
    assert summary(recording) == pytest.approx(expected_rows()[name], rel=5e-6)
    assert recording.skipped_rows == (2 if name == "mts-command-channel.dat" else 0)
    for again in repeats:
        assert np.array_equal(again.displacement_mm, recording.displacement_mm)
        assert np.array_equal(again.force_kn, recording.force_kn)
        assert (again.options, again.warnings) == (recording.options, recording.warnings)


@pytest.mark.parametrize(
    ("name", "encoding", "force"),
    [("mts-blocks-spanish.dat", "cp1252", "Channel 1 Force"), ("shimadzu-shift-jis.csv", "cp932", "試験力")],
)
def test_the_encoding_is_the_one_that_gives_words(name, encoding, force):
    recording = read(content(name))
    assert (recording.options.encoding, recording.chosen["force"].name) == (encoding, force)


def test_the_displacement_that_was_not_used_is_named():
    assert "and not 5: Traverse abs. (mm)" in warnings_of(read(content("zwick-german.csv")))


def test_a_last_block_whose_names_begin_with_a_number_is_another_table():
    lines = content("mts-command-channel.dat").decode("cp1252").splitlines()
    mirrored = "".join("\t".join((line.split("\t") + [""] * 10)[9::-1]) + "\n" for line in lines)
    expected = expected_rows()["mts-command-channel.dat"] | {"displacement_column": 6, "force_column": 7}
    assert summary(read(mirrored)) == pytest.approx(expected, rel=5e-6)
