import json

import pytest

from calcs.design import to_toml
from qms.cli import calc
from tests.calcs.design.builders import EN, EXAMPLES, GB, HDR, ISO, LRB, NO_HOLE, mapping, rectangle

HDR_FILE, LRB_FILE = (str(EXAMPLES / f"{name}.toml") for name in (HDR, LRB))


@pytest.fixture
def design_file(tmp_path):
    def write(name, **changes):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.toml"
        path.write_text(to_toml(mapping(name, **changes)), encoding="utf-8")
        return str(path)

    return write


@pytest.fixture
def run(capsys):
    def with_json(*arguments):
        code = calc.run(["design", *arguments, "--json"])
        return code, json.loads(capsys.readouterr().out)

    return with_json


def test_json_has_the_fixed_keys(run):
    code, result = run(LRB_FILE)
    assert (code, result["verdict"]) == (0, "pass")
    assert result["properties"].keys() >= {
        "s1",
        "s2",
        "area_mm2",
        "overlap_area_mm2",
        "kv_kn_per_mm",
        "critical_stress_mpa",
        "max_stress_mpa",
        "shim_stress_mpa",
        "kh_kn_per_mm",
        "kd_kn_per_mm",
        "qd_kn",
    }
    shim = next(check for check in result["checks"] if check["id"] == "shim_stress")
    assert (shim["clause"], shim["shown_value"], shim["high"], shim["unit"]) == ("GB 20688.3 7.5", "191", 215, "MPa")
    assert {(row["case"], row["solution"]) for row in result["shim_fields"]} >= {
        ("design", "holed"),
        ("maximum", "compressible"),
    }


@pytest.mark.parametrize(
    ("changes", "code", "verdict"),
    [
        ({"rubber__kappa": None}, 0, "warning"),
        ({"limits": None}, 1, "incomplete"),
        ({"loads__max_displacement_mm": 1200}, 1, "fail"),
        (rectangle(1000, 1000), 0, "pass"),
    ],
)
def test_the_exit_code_follows_the_verdict(run, design_file, changes, code, verdict):
    path = design_file(HDR, **changes)
    found, result = run(path)
    assert (found, result["verdict"]) == (code, verdict)
    assert calc.run(["design", path, "--working"]) == code


def test_the_table_shows_working_and_names_defaults(capsys):
    assert calc.run(["design", LRB_FILE, "--standard", EN, "--working"]) == 0
    printed = capsys.readouterr().out
    for expected in (
        "LRB-600 under EN 15129:2009",
        "S₂ = 600 / 110 = 5.45455",
        "Total strain limit ε_u,k 7 limits.total_strain_limit",
        "Shear strain from rotation ε_α,d Formula",
        "Peak von Mises",
    ):
        assert expected in " ".join(printed.split())
    assert printed.endswith("Verdict: warning\n")  # the file declares no type-tested stiffness


def test_a_test_piece_that_is_too_small_fails(run, design_file):
    code, result = run(HDR_FILE, "--piece", "B", design_file(HDR, geometry__diameter_mm=400))
    assert (code, result["verdict"], result["scale_models"]["B"]["scale"]) == (1, "fail", 0.5)
    assert {check["id"] for check in result["piece_checks"] if check["verdict"] == "fail"} == {
        "scale_size",
        "scale_factor",
    }


def test_fitting_constants(design_file, capsys):
    """K_v of 1,000 mm squares with S₁ 10 and 50, for E₀ 5 MPa, κ 1 and E∞ 2,000 MPa, worked by hand."""
    arguments = ["design", HDR_FILE]
    for layer_mm, layers, stiffness in ((25, 4, "6688.85"), (5, 20, "18518.8")):
        path = design_file(
            HDR, **rectangle(1000, 1000), **NO_HOLE, geometry__layers=layers, geometry__layer_thickness_mm=layer_mm
        )
        arguments += ["--measured", path, stiffness]
    assert calc.run(arguments) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "5 MPa rubber.youngs_modulus_mpa Bulk modulus E∞ 2000 MPa rubber.bulk_modulus_mpa" in printed


def test_all_standards(run, capsys):
    code, result = run(LRB_FILE, "--all-standards")
    stresses = {side["standard"]: round(side["properties"]["max_stress_mpa"], 2) for side in result["sides"]}
    assert (code, stresses) == (0, {ISO: 15.92, GB: 34.72, EN: 15.92})  # 4,500 kN on A, or under GB on A_e
    assert calc.run(["design", LRB_FILE, "--all-standards"]) == 0
    assert "Maximum stress, σ_max 15.92 MPa 34.72 MPa 15.92 MPa" in " ".join(capsys.readouterr().out.split())


def test_a_comparison_exits_by_its_worse_side(design_file, capsys):
    assert calc.run(["design", LRB_FILE, "--compare", design_file(LRB, geometry__shim_thickness_mm=2)]) == 1
    printed = " ".join(capsys.readouterr().out.split())
    assert "Shim thickness 3 mm 2 mm" in printed
    assert "Shim stress pass 191 (≤ 215) MPa fail 286.4 (≤ 215) MPa" in printed


def test_a_chosen_scale(run):
    assert run(HDR_FILE, "--scale", "0.6")[1]["scale_models"]["B"]["geometry"]["diameter_mm"] == 600


@pytest.mark.parametrize(("option", "start"), [(["--report"], b"%PDF"), (["--figure", "loop"], b"<?xml")])
def test_the_report_and_figures_are_printed(option, start, capsysbinary):
    assert calc.run(["design", str(EXAMPLES / "lnr-800x600.toml"), *option]) == 0
    assert capsysbinary.readouterr().out.startswith(start)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--figure", "shims"], "no such figure"),
        (["--report", "--json"], "--json"),
        (["--all-standards", "--scale", "0"], "--scale"),
        (["--scale", "nan"], "scale"),
        (["--compare", "absent.toml"], "absent.toml"),
    ],
)
def test_options_that_cannot_be_met(options, cause, capsys):
    assert calc.run(["design", str(EXAMPLES / "lnr-800x600.toml"), *options]) == 2
    printed = capsys.readouterr()
    assert (printed.out, cause in printed.err) == ("", True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.toml"], "Cannot read missing.toml"),
        ([str(EXAMPLES)], "Cannot read"),
        ([__file__], "not valid TOML"),
        ([HDR_FILE, "--piece", "C", HDR_FILE], "Choose one of A, B"),
        ([HDR_FILE, "--piece", "A", __file__], f"{__file__}: This is not"),
        ([HDR_FILE, "--measured", HDR_FILE, "stiff"], "stiff is not a number"),
        ([HDR_FILE, "--measured", HDR_FILE, "5450"], "at least two"),
    ],
)
def test_unusable_input_gives_one_message(arguments, cause, capsys):
    assert calc.run(["design", *arguments, "--json"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert cause in printed.err


def test_an_impossible_design_names_its_field(design_file, capsys):
    assert calc.run(["design", design_file(HDR, geometry__hole_diameter_mm=1200)]) == 2
    assert "geometry.hole_diameter_mm: The holes do not fit in the plate." in capsys.readouterr().err


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_every_example_passes(run, path):
    assert run(str(path))[1]["verdict"] == "pass"
