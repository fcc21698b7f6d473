import json
import math
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest

from calcs.design import parse_specification
from calcs.shim_fields import ShimAnalysis, analyse
from calcs.shim_fields.fields import bending, compression
from calcs.standards import STANDARDS
from tests.calcs.shim_fields import paper

ROOT = Path(__file__).parents[3]
NO_HOLE = {"hole_count": None, "hole_diameter_mm": None, "hole_filling": None}


def analysis_of(name="hdr-1000", standard=None, **sections):
    """An example design with some keys changed; None removes one."""
    design = tomllib.loads((ROOT / "examples" / f"{name}.toml").read_text(encoding="utf-8"))
    for section, changes in sections.items():
        design[section] = {key: value for key, value in (design[section] | changes).items() if value is not None}
    return analyse(parse_specification(design | {"standard": standard or design["standard"]}))


def solutions(case):
    return {solution.id: solution for solution in case.solutions}


def test_the_papers_first_example_as_a_design():
    """15 mm layers on 3 mm shims under 7 MPa: 58 MPa at the centre."""
    geometry = NO_HOLE | {"layers": 12, "layer_thickness_mm": 15, "shim_thickness_mm": 3}
    design = analysis_of(geometry=geometry, loads={"design_force_kn": 7 * math.pi * 250}).cases[0]
    assert list(solutions(design)) == ["compressible", "incompressible"]
    found = solutions(design)["incompressible"]
    assert (found.peak_von_mises.stress_mpa, found.peak_von_mises.radius_mm) == (pytest.approx(57.75), 0)
    assert found.greatest_compression is None


def test_the_design_force_gives_eq_58_at_the_centre_and_eq_38_at_the_hole():
    analysis = analysis_of()
    lambda_r, scale = math.sqrt(12 * 0.62 / 1500) * 500 / 6.7, 9400e3 / (math.pi * 500**2) * 6.7 / 4.4
    found = {id: solution.peak_von_mises for id, solution in solutions(analysis.cases[0]).items()}
    assert analysis.lambda_r == pytest.approx(lambda_r)
    assert found["compressible"].stress_mpa == pytest.approx(scale * paper.compression(1e-9, lambda_r)[1])
    assert found["holed"].stress_mpa == pytest.approx(scale * (3.3 + 0.7 * 0.025**2))
    assert (found["compressible"].radius_mm, found["holed"].radius_mm) == (0, 12.5)
    assert all(solution.greatest_compression is None for solution in analysis.cases[0].solutions)


def test_the_moment_is_half_of_the_overturning_moment_and_shows_its_numbers():
    shear_kn = 0.62 * math.pi * (1000**2 - 25**2) / 4 * 2 / 1000  # G·A·γ at 200 % strain
    maximum = analysis_of().cases[1]
    assert maximum.moment_kn_m == pytest.approx((15700 * 0.402 + shear_kn * (0.201 + 29 * 0.0044)) / 2)
    assert "M = (15700 × 402 + 973.285 × 328.6) / 2 / 1000 = 3315.61 kN·m" in maximum.working


def test_the_relieved_edge_is_in_hoop_compression_under_a_large_moment():
    """Eqs. 32 and 44 at r = R: σ_θ = (1 − ν)·(p_ave − 4M/(πR³)·cos θ)·t/t_p."""
    maximum = analysis_of().cases[1]
    mean, bent = 15700e3 / (math.pi * 500**2), 4e6 * maximum.moment_kn_m / (math.pi * 500**3)
    profile = solutions(maximum)["incompressible"].profile
    assert (profile.position_mm[0], profile.position_mm[-1]) == (-500, 500)
    edges = [0.7 * (mean + bent) * 6.7 / 4.4, 0.7 * (mean - bent) * 6.7 / 4.4]
    assert [profile.sigma_theta_mpa[0], profile.sigma_theta_mpa[-1]] == pytest.approx(edges)
    shear = dict(zip(profile.position_mm, profile.tau_r_theta_across_mpa, strict=True))
    assert (shear[-250], shear[250]) == pytest.approx([sign * 0.35 * 0.75 * 0.5 * bent * 6.7 / 4.4 for sign in (-1, 1)])


@pytest.mark.parametrize("bulk_modulus", [1500, 15])
def test_the_extremes_are_those_of_a_dense_grid(bulk_modulus):
    analysis = analysis_of(rubber={"bulk_modulus_mpa": bulk_modulus})
    maximum, rho, theta = analysis.cases[1], np.linspace(0, 1, 4001)[:, np.newaxis], np.linspace(0, 2 * math.pi, 73)
    field = compression(rho, lambda_r=analysis.lambda_r) * (15700e3 / (math.pi * 500**2))
    field += bending(rho, theta, lambda_r=analysis.lambda_r) * (4e6 * maximum.moment_kn_m / (math.pi * 500**3))
    found = solutions(maximum)["compressible"]
    for extreme, values, pick, angle in (
        (found.peak_von_mises, field.von_mises, np.argmax, 180),
        (found.greatest_compression, field.least_principal, np.argmin, 0),
    ):
        row, column = np.unravel_index(pick(values), values.shape)
        assert extreme.stress_mpa == pytest.approx(values[row, column] * 6.7 / 4.4, rel=1e-5)
        assert (extreme.radius_mm, extreme.angle_deg) == (pytest.approx(500 * rho[row, 0], abs=0.2), angle)


def test_the_flat_stress_of_very_compressible_rubber_peaks_at_the_centre():
    peak = solutions(analysis_of(rubber={"bulk_modulus_mpa": 2}).cases[0])["compressible"].peak_von_mises
    assert (peak.radius_mm, peak.angle_deg) == (0, 0)


def test_a_small_moment_leaves_the_whole_shim_in_tension():
    maximum = analysis_of(loads={"design_displacement_mm": 20, "max_displacement_mm": 40}).cases[1]
    assert [solution.greatest_compression for solution in maximum.solutions] == [None, None, None]


def test_a_holed_profile_runs_from_each_edge_to_the_hole():
    holed = solutions(analysis_of("lrb-600").cases[1])["holed"]
    radial = dict(zip(holed.profile.position_mm, holed.profile.sigma_r_mpa, strict=True))
    assert min(map(abs, radial)) == holed.hole_radius_mm == 50
    assert [radial[position] for position in (-300, -50, 50, 300)] == [0, 0, 0, 0]


def test_several_holes_and_a_missing_bulk_modulus_are_noted():
    analysis = analysis_of(geometry={"hole_count": 4}, rubber={"bulk_modulus_mpa": None})
    assert "holed" not in solutions(analysis.cases[0])
    assert "ignore the holes" in str(analysis.notes[-2])
    assert "example table" in str(analysis.notes[-1])


@pytest.mark.parametrize(
    "geometry", [{"shape": "rectangular", "diameter_mm": None, "length_mm": 800, "width_mm": 800}, {"layers": 1}]
)
def test_a_design_with_no_circular_shim_has_no_analysis(geometry):
    assert analysis_of(geometry=geometry) is None


@pytest.mark.parametrize("standard", STANDARDS)
@pytest.mark.parametrize("name", ["hdr-1000", "lrb-600"])
def test_an_analysis_survives_strict_json(name, standard):
    analysis = analysis_of(name, standard)
    stored = json.loads(json.dumps(analysis.to_json(), allow_nan=False))
    assert stored == analysis.to_json()
    assert ShimAnalysis.from_json(stored) == analysis
    profiles = [solution["profile"] for case in stored["cases"] for solution in case["solutions"]]
    assert {len(series) for profile in profiles for series in profile.values()} == {81, 82}


def test_importing_the_package_does_not_load_scipy():
    code = "import sys, calcs.shim_fields; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
