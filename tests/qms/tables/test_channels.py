"""Choosing columns and units, and asking where the file does not settle them."""

from dataclasses import asdict

import pytest

from tests.qms.tables.files import HEADER, assert_readings, question, read, refusal, rows, warnings_of

PAIR = "Displacement (mm),Force (kN)"
BIAXIAL = "Vertical load (kN),Vertical disp (mm),Horizontal force (kN),Horizontal disp (mm)\n"


@pytest.mark.parametrize(
    ("unit", "mm"), [("mm", 1), ("cm", 10), ("m", 1000), ("in", 25.4), ("µm", 0.001), ("毫米", 1), ("㎜", 1)]
)
def test_displacement_units(unit, mm):
    assert_readings(read(f"Displacement [{unit}],Force [kN]\n" + rows("{x},{f}")), mm=mm)


@pytest.mark.parametrize(
    ("unit", "kn"),
    [
        ("N", 0.001),
        ("daN", 0.01),
        ("KN", 1),
        ("MN", 1000),
        ("kgf", 0.00980665),
        ("tonf", 9.80665),
        ("tf", 9.80665),
        ("lbf", 0.004448222),
        ("kip", 4.448222),
    ],
)
def test_force_units(unit, kn):
    """The factors of NIST Special Publication 811."""
    assert_readings(read(f"Displacement,Force\nmm,{unit}\n" + rows("{x},{f}")), kn=kn)


@pytest.mark.parametrize("title", ["Force/N", "force_n", "Force in N", "Force <N>", "Force (cell 2) [N]", "力（N）"])
def test_a_unit_within_the_name(title):
    assert_readings(read(f"Displacement (mm),{title}\n" + rows("{x},{f}")), kn=0.001)


@pytest.mark.parametrize(
    "header",
    [
        *(f"Stroke (mm),Force{unit}" for unit in ("", " (ton)", " (mN)", " (V)", " (10^3 kN)", " (lbf) (kN)")),
        "Stroke (mm),Force ×1000 (N)",
        "Stroke (mm),Force x10 (kN)",
        "Stroke,Force\n,x100\nmm,kN",
        "Stroke (mm),Force (kN)\nmm,N",
    ],
)
def test_a_missing_doubtful_or_scaled_unit_is_asked_for(header):
    content = f"{header}\n" + rows("{x},{f}")
    field, candidates = question(content)
    assert (field, "kip" in candidates) == ("force_unit", True)
    assert_readings(read(content, force_unit="daN"), kn=0.01)


def test_a_unit_that_overrides_the_file_is_pointed_out():
    recording = read(HEADER + rows(), force_unit="N")
    assert_readings(recording, kn=0.001)
    assert warnings_of(recording) == "Column 3: Force (kN) is read in N."


def test_a_unit_of_another_quantity_is_refused():
    assert str(refusal(HEADER + rows(), force_unit="mm")).startswith("force_unit: mm is not a unit of force.")


def test_without_a_header_each_choice_is_asked_for_with_a_preview():
    error = refusal(rows())
    assert (len(error.columns), error.head[0]) == (3, ("0.0", "0.0", "20.0"))
    options = {}
    for field, answer in {"displacement": "2", "force": "3", "displacement_unit": "mm", "force_unit": "kN"}.items():
        asked, candidates = question(rows(), **options)
        assert (asked, answer in candidates) == (field, True)
        options[field] = answer
    assert_readings(read(rows(), **options))


@pytest.mark.parametrize("header", ["t,u,F", "t,s,F", "N,x,y", "t,u1,R1"])
def test_symbols_are_not_taken_for_units(header):
    assert question(f"{header}\n" + rows(), displacement="2", displacement_unit="mm")[0] == "force"


def test_a_header_that_is_narrower_than_the_rows_names_nothing():
    assert question(f"{PAIR}\n" + rows("{n},{x},{f}")) == ("displacement", ["1", "2", "3"])


def test_two_force_channels_are_asked_about():
    content = "Stroke (mm),Force A (kN),Force B (kN)\n" + rows("{x},{n},{f}")
    assert question(content) == ("force", ["2", "3"])
    for answer in ("3", "force b", "Force B (kN)"):
        assert_readings(read(content, force=answer))


def test_an_unnamed_force_channel_is_pointed_out():
    assert "and not 3: CH5 (kN)" in warnings_of(read(f"{PAIR},CH5 (kN)\n" + rows("{x},{f},{n}")))


@pytest.mark.parametrize("other", ["Force command (kN)", "Kraft Sollwert (kN)", "荷重指令 (kN)", "Load rate (kN/s)"])
def test_commands_and_rates_are_not_the_force(other):
    assert_readings(read(f"{other},{PAIR}\n" + rows("{n},{x},{f}")))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"force": "9"}, "force: The table has no column 9."),
        ({"force": "Torque"}, "force: The table has no column Torque."),
        ({"displacement": "2", "force": "2"}, "force: Column 2: Displacement (mm) is chosen twice."),
    ],
)
def test_an_impossible_choice_is_refused(options, message):
    assert str(refusal(HEADER + rows(), **options)) == message


@pytest.mark.parametrize(
    "header",
    [
        BIAXIAL,
        "竖向荷载(kN),竖向位移(mm),水平力(kN),水平位移(mm)\n",
        "Vertical,,Horizontal,\nLoad,Stroke,Load,Stroke\nkN,mm,kN,mm\n",
    ],
)
def test_the_test_picks_the_pair_of_channels(header):
    shear = read(header + rows("5000,{t},{f},{x}"))
    assert_readings(shear)
    assert (set(shear.axial_kn), shear.warnings) == ({5000}, ())
    compression = read(header + rows("{f},{x},{n},{t}"), test="compression")
    assert_readings(compression)
    assert compression.axial_kn is None


def test_a_channel_of_the_other_direction_is_pointed_out():
    assert "named for the other direction" in warnings_of(read(BIAXIAL + rows("{n},{t},{f},{x}"), force="1"))


@pytest.mark.parametrize(
    ("title", "cells", "seconds"),
    [
        ("Time (ms)", ("0", "500", "1500"), [0, 0.5, 1.5]),
        ("Time (min)", ("0", "0.5", "2"), [0, 30, 120]),
        ("Time", ("23:59:59.5", "00:00:00.0", "00:00:01.0"), [0, 0.5, 1.5]),
        ("Time", ("11:59:59 AM", "12:00:00 PM", "01:00:00 PM"), [0, 1, 3601]),
        ("Time", ("00:59.5", "01:00.0", "01:01.0"), [0, 0.5, 1.5]),
        ("Time", ("0:00:00", "20:00:00", "100:00:00"), [0, 72_000, 360_000]),
        ("Stamp", ("2024-02-28 10:00:00", "2024-02-29 10:00:00", "2024-03-01 09:00:00"), [0, 86_400, 169_200]),
    ],
)
def test_time_is_in_seconds(title, cells, seconds):
    content = f"{title},{PAIR}\n" + "".join(f"{cell},{n},{n}\n" for n, cell in enumerate(cells))
    assert read(content).time_s.tolist() == pytest.approx(seconds)


@pytest.mark.parametrize(("title", "cell"), [("Time", "{t}"), ("Time (m)", "{t}"), ("Time (s)", "")])
def test_a_time_that_cannot_be_used_is_pointed_out(title, cell):
    recording = read(f"{title},{PAIR}\n" + rows(cell + ",{x},{f}"))
    assert recording.time_s is None
    assert "is not used as the time" in warnings_of(recording)


def test_a_profile_keeps_the_answers_and_lets_each_file_state_its_units():
    first = read("Stroke,Force A (kN),Force B (kN)\n" + rows("{x},{n},{f}"), force="3", displacement_unit="cm")
    later = read("Force B (N),Force A (N),Stroke\n" + rows("{f},{n},{x}"), **asdict(first.profile))
    assert_readings(later, mm=10, kn=0.001)
