"""Finding the table, and accounting for what is not part of it."""

import pytest

from tests.qms.tables.files import HEADER, assert_readings, lines, read, refusal, rows, warnings_of

PAIR = "Displacement (mm),Force (kN)"
TABLE = HEADER + rows()
LAYOUTS = {
    **{f"separator {mark!r}": TABLE.replace(",", mark) for mark in (",", ";", "\t", "|", " ", "   ", ", ")},
    **{f"line end {end!r}": TABLE.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n")},
    "titles": "Shear test\nSerial,HDR-1\nLoads,5000,7500\n\n" + TABLE,
    "long preamble": "Remark\n" * 4000 + TABLE,
    "long footer": TABLE + "Remark\n" * 4000,
    "separator line": "sep=;\n" + TABLE.replace(",", ";"),
    "commented header": "# " + TABLE,
    "units row": "Time,Displacement,Force\n(s),(mm),(kN)\n" + rows(),
    "placeholder units": HEADER + "-,mm,-\n" + rows(),
    "symbols": "t,u,F\ns,mm,kN\n" + rows(),
    "settings below the header": HEADER + "dt = 20 ms,0 V Zero,0 V Tare\n" * 30 + "\n" + rows(),
    "results above": ",Maximum force,Stroke at maximum force\n,(N),(mm)\n1,285.3,2.23\n2,280.1,2.2\n\n" + TABLE,
    "line breaks in names": '"Time\n(s)","Displacement\n(mm)","Shear\nforce\n(kN)"\n' + rows(),
    "control characters in names": "Time (s),\x1b[1mDisplacement\x1b[0m,Force\0\ns,mm\0,kN\n" + rows(),
    "quoted numbers": HEADER + rows('"{t}","{x}","{f}"'),
    "quoted lines": "".join(f'"{line}"\n' for line in TABLE.splitlines()),
    "labelled rows": f"Phase,{PAIR}\n" + rows("run {n},{x},{f}"),
    "empty first column": f",{PAIR}\n" + rows(",{x},{f}"),
    "repeated header": HEADER + "".join(lines()[:25]) + "\nBlock 2\n" + HEADER + "".join(lines()[25:]),
    "blank line near the end": HEADER + "".join(lines()[:-2]) + "\n" + "".join(lines()[-2:]),
    "end-of-file mark": TABLE + "\x1a",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_table_is_found(layout):
    assert_readings(read(LAYOUTS[layout]))


def test_names_and_previewed_cells_hold_no_control_characters():
    recording = read(f"{PAIR},No\0te\n" + rows("{x},{f},").replace(",\n", ",a\0b\n", 1))
    assert (recording.columns[2].name, recording.head[0]) == ("No te", ("0.0", "20.0", "a b"))


@pytest.mark.parametrize("count", [60, 9000])
@pytest.mark.parametrize(
    ("footer", "skipped"),
    [
        ("Max,500,900\nMin,-500,-900\n", 2),
        ("(max),500,900\n∑,7000,9000\n", 2),
        ("1,500,900,Total\n", 1),
        ("\n1,500,900\n", 1),
        ("Peak values\n1,100,150\n2,-100,-150\n", 3),
    ],
)
def test_a_summary_is_not_a_reading(footer, skipped, count):
    recording = read(f"No,{PAIR},Note\n" + rows("{n},{x},{f},", count) + footer.replace("0\n", "0,\n"))
    assert_readings(recording, count, skipped=skipped)
    assert f"summaries skipped among the rows: {skipped}" in warnings_of(recording)


@pytest.mark.parametrize("at", range(3000, 3032, 3))
def test_a_summary_between_blocks_is_not_a_reading(at):
    data = lines(count=4000)
    summary = "Peak values\n1,500,900\n2,-500,-900\n3,500,900\n"
    assert_readings(read("".join([HEADER, *data[:at], summary, HEADER, *data[at:]])), 4000, skipped=4)


def test_a_summary_below_a_repeated_header_is_not_a_reading():
    assert_readings(read(TABLE + HEADER + "Peak values\n9,500,900\n"), skipped=1)


def test_a_last_row_that_leaps_is_a_reading_unless_it_stands_apart():
    assert read(TABLE + "6.0,500.00,0.00\n").displacement_mm[-1] == 500


@pytest.mark.parametrize("count", [60, 9000])
@pytest.mark.parametrize(
    "row", ["3,NaN,1", "3,,1", "3,1", "3,1,inf", "3,1,9.9e37", "3,#DIV/0!,1", "3,1_0,1", '3,"1,2', "3,1,1,200.5"]
)
def test_a_damaged_row_is_counted_and_its_line_named(row, count):
    data = lines(count=count)
    recording = read("".join([HEADER, *data[:20], row + "\n", *data[20:]]))
    assert_readings(recording, count, skipped=1)
    assert "no number: 1, the first at line 22." in warnings_of(recording)


def test_unquoted_thousands_do_not_spill_into_an_empty_column():
    assert_readings(read(f"{PAIR},Note\n" + rows("{x},{f}") + "5.5,1,200.5\n"), skipped=1)


def test_a_tenth_of_the_rows_may_be_damaged_and_no_more():
    assert_readings(read(HEADER + rows(count=90) + "9,1,NaN\n" * 10), 90, skipped=10)
    error = refusal(HEADER + rows(count=90) + "9,1,NaN\n" * 11)
    assert str(error) == "force: Only 90 of 101 rows are complete and hold numbers. See line 92."


def test_a_time_channel_with_gaps_can_be_left_out():
    content = TABLE + ",1.5,2.5\n" * 20
    assert refusal(content).field == "time"
    assert read(content, time="none").rows == 80


def test_readings_are_not_lost_for_a_word_before_them():
    content = f"Phase,{PAIR}\n" + rows(",{x},{f}", 300) + rows("hold,{x},{f}", 200)
    assert "Many rows begin with a word where the first rows do not. See line 302." in str(refusal(content))


def test_another_table_is_counted_whether_above_or_below():
    other = "Time (s),Load (N),Stroke (cm)\n" + rows(count=30)
    for content, line in ((other + TABLE, 2), (TABLE + other, 63)):
        recording = read(content)
        assert_readings(recording, skipped=30)
        assert f"other columns: 30, the first at line {line}." in warnings_of(recording)


def test_a_longer_table_further_down_is_refused():
    content = HEADER + rows(count=120) + "Time (s),Load (N),Stroke (cm)\n" + rows(count=121)
    assert "A longer table with other columns begins at line 123" in str(refusal(content))


@pytest.mark.parametrize("header", ["Time,Displacement,Force\ns,mm,N\n", "s,mm,N\n"])
def test_a_change_of_unit_is_refused(header):
    content = "Time,Displacement,Force\ns,mm,kN\n" + rows(count=120) + header + rows()
    assert "Column 3: Force (kN) changes its unit at line" in str(refusal(content))


def test_two_tests_in_one_file_are_pointed_out():
    assert "The time goes back at data row 61" in warnings_of(read(TABLE + TABLE))


def test_a_last_number_that_was_cut_off_is_skipped():
    content = HEADER + rows("{t},{x:.2f},{f:.2f}", 61)
    assert_readings(read(content[:-1]), 61)
    assert_readings(read(content[:-2]), 60, skipped=1)


def test_a_last_number_that_may_be_cut_off_is_pointed_out():
    assert "may be cut short" in warnings_of(read(f"{PAIR}\n1,10\n2,20\n3,30"))


def test_a_cut_after_a_remark_is_noticed():
    assert "may be cut short" in warnings_of(read(TABLE + "Paused\n6.0,93.8,14"))
    assert_readings(read(TABLE + 'Paused\n"6.0","93.8","14'), skipped=2)


def test_dead_channels_are_named():
    content = f"{PAIR},Gauge,Late\n" + rows("{x},0,7.5,0", 5000) + "1,0,7.5,1\n" + rows("{x},0,7.5,0", 5000)
    recording = read(content)
    assert [column.dead for column in recording.columns] == [False, True, True, False]
    assert "never changes: 2: Force (kN); 3: Gauge." in warnings_of(recording)
