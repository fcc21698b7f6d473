import json
import math
import subprocess
import sys

import pytest

from qms.cli import calc
from tests.qms.tables.files import HEADER, rows
from tests.shared import shared_file

TWO_FORCES = "Stroke (mm),Force A (kN),Force B (kN)\n" + rows("{x},{n},{f}")


@pytest.fixture
def loop(tmp_path, capsys):
    def run(content, *flags):
        path = tmp_path / "test.csv"
        path.write_text(content, encoding="utf-8")
        return calc.run(["loop", str(path), *flags]), *capsys.readouterr()

    return run


def ellipse(header=HEADER, centre=0):
    """Three cycles at 0.5 Hz of x = 100 sin θ and F = 150 sin θ + 20 cos θ."""
    angles = (math.tau * row / 200 for row in range(601))
    return header + "".join(
        f"{a / math.pi:.4f},{centre + 100 * math.sin(a):.4f},{centre + 150 * math.sin(a) + 20 * math.cos(a):.4f}\n"
        for a in angles
    )


def test_the_measured_bearing(capsys):
    """The extremes of expected.csv, and the third cycles that the file's README lists."""
    assert calc.run(["loop", str(shared_file("rig-files/hdr-bearing.csv")), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    displacement, force = result["displacement"], result["force"]
    assert (result["rows"], displacement["column"], force["column"], len(result["cycles"])) == (26372, 1, 2, 27)
    extremes = (displacement["min_mm"], displacement["max_mm"], force["min_kn"], force["max_kn"])
    assert extremes == pytest.approx((-230.222, 230.174, -390.643, 365.489), abs=0.0005)
    for number, expected in {
        3: (38.07, 2.829, 0.1782, 1.928, 34.29),
        10: (76.12, 2.021, 0.1648, 1.438, 44.35),
        17: (152.19, 1.548, 0.1503, 1.169, 57.79),
        24: (230.11, 1.410, 0.1307, 1.134, 63.71),
    }.items():
        cycle = result["cycles"][number - 1]
        found = [cycle[name] for name in ("amplitude_mm", "kh_kn_per_mm", "heq", "kd_kn_per_mm", "qd_kn")]
        assert found == pytest.approx(expected, rel=0.01)


def test_json_gives_an_ellipse_its_closed_form(loop):
    code, out, err = loop(ellipse(), "--json")
    result = json.loads(out)
    assert (code, err, result["warnings"], len(result["cycles"])) == (0, "", [], 3)
    expected = {
        "amplitude_mm": 100,
        "kh_kn_per_mm": math.hypot(150, 20) / 100,
        "qd_kn": 20,
        "energy_kn_mm": math.pi * 100 * 20,
        "frequency_hz": 0.5,
    }
    assert {name: result["cycles"][1][name] for name in expected} == pytest.approx(expected, rel=0.002)


def test_the_table_shows_channels_cycles_and_warnings(loop):
    code, out, _ = loop(ellipse() + "6.1,NaN,0\n")
    table = [line.split() for line in out.splitlines()]
    assert (code, out.splitlines()[0]) == (0, "601 rows read, 1 skipped")
    assert ["force", "3:", "Force", "(kN)", "-151.3", "151.3", "kN"] in table
    assert ["3", "1", "100", "1.513"] in [cells[:4] for cells in table]
    assert "Warning: Rows skipped as incomplete" in out


def test_a_compression_test_shows_the_vertical_stiffness(loop):
    code, out, _ = loop(ellipse("Time (s),Vertical stroke (mm),Vertical load (kN)\n", 500), "--test", "compression")
    assert (code, "K_v, kN/mm" in out, "h_eq" in out) == (0, True, False)


def test_a_record_without_cycles_is_read_with_a_warning(loop):
    code, out, _ = loop(HEADER + rows(count=10), "--json")
    result = json.loads(out)
    assert (code, result["rows"], result["cycles"]) == (0, 10, [])
    assert any("no complete cycle" in warning for warning in result["warnings"])


def test_a_question_lists_the_candidates_with_their_flag(loop):
    code, out, err = loop(TWO_FORCES)
    assert (code, out) == (2, "")
    assert err.splitlines() == [
        "qms calc loop: Several columns could be the force. Choose one:",
        "  --force 2    2: Force A (kN)",
        "  --force 3    3: Force B (kN)",
    ]


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        (rows(), "--displacement 2"),
        ("Stroke,Force (kN)\n" + rows("{x},{f}"), "--displacement-unit cm"),
        ("Stroke (mm);Force (kN)\n1;1,150\n2;2,250\n", "--decimal ,    1,150 = 1.15"),
    ],
    ids=["column", "unit", "decimal"],
)
def test_each_question_names_its_flag(loop, content, flag):
    code, _, err = loop(content)
    assert (code, f"\n  {flag}\n" in err) == (2, True)


@pytest.mark.parametrize("column", ["3", "Force B"])
def test_flags_choose_the_column_and_override_the_units(loop, column):
    code, out, _ = loop(TWO_FORCES, "--force", column, "--force-unit", "N", "--displacement-unit", "cm", "--json")
    result = json.loads(out)
    assert (code, result["force"]["column"]) == (0, 3)
    assert (result["force"]["max_kn"], result["displacement"]["max_mm"]) == pytest.approx((0.1513, 1000), rel=0.005)


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        ("", [], "The file is empty."),
        ("Dear customer,\nthank you.\n", [], "No table with at least two columns"),
        (HEADER + rows(), ["--encoding", "klingon"], "--encoding: klingon is not a known encoding."),
        (HEADER + rows(), ["--force-unit", "mm"], "--force-unit: mm is not a unit of force."),
    ],
    ids=["empty", "prose", "encoding", "unit"],
)
def test_unusable_input_gives_one_message(loop, content, flags, cause):
    code, out, err = loop(content, *flags, "--json")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"qms calc loop: {cause}")


@pytest.mark.parametrize("name", ["missing.csv", "."])
def test_a_path_that_cannot_be_read(name, tmp_path, capsys):
    assert calc.run(["loop", str(tmp_path / name)]) == 2
    assert capsys.readouterr().err.startswith("qms calc loop: Cannot read ")


def test_a_pipe_is_read_without_django_and_no_file_is_written(tmp_path):
    script = "import sys; from qms.cli import calc; sys.modules['django'] = None; sys.exit(calc.run(sys.argv[1:]))"
    command = [sys.executable, "-c", script, "loop", "/dev/stdin", "--json"]
    done = subprocess.run(command, input=ellipse(), capture_output=True, text=True, cwd=tmp_path, check=True)
    assert (json.loads(done.stdout)["rows"], list(tmp_path.iterdir())) == (601, [])
