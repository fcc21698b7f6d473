"""Formulas against closed forms and independent methods."""

import math
from itertools import pairwise

import numpy as np
import pytest

from calcs.design import MeasuredStiffness, design_values, fit_constants, routine_amplitude_mm
from calcs.errors import InputError
from tests.calcs.design.builders import (
    EN,
    GB,
    HDR,
    ISO,
    LRB,
    NO_HOLE,
    RECESSED,
    TS_CURVES,
    checks,
    properties,
    rectangle,
    specification,
    verified,
)
from tests.calcs.design.cases import TESTED, UPLIFT, WIDE_FLANGE

K_R, K_P, Q_D = 0.39 * math.pi * (300**2 - 50**2) / 110e3, 0.58 * math.pi * 50**2 / 110e3, 8 * math.pi * 2.5


def test_a_square_with_a_hole():
    """ISO 22762-3 Eq. 5."""
    found = properties(HDR, **rectangle(800, 800), geometry__hole_diameter_mm=100)
    assert found["s1"] == pytest.approx((4 * 800**2 - math.pi * 100**2) / (4 * 6.7 * (4 * 800 + math.pi * 100)))


@pytest.mark.parametrize("sides", [(900, 600), (600, 900)])
def test_a_rectangle_goes_by_its_shorter_side(sides):
    found = properties(HDR, **rectangle(*sides), **NO_HOLE)
    assert (found["s1"], found["s2"], found["overlap_area_mm2"]) == pytest.approx(
        (540000 / 3000 / 6.7, 600 / 201, 900 * 198)
    )
    bending = 1 / (1 / (7.6 * (1 + 2 / 3 * found["s1"] ** 2)) + 1 / 1500)
    assert found["critical_stress_mpa"] == pytest.approx(math.pi / (2 * 3**0.5) * 600 / 201 * (bending * 0.62) ** 0.5)


def test_several_holes_count_only_when_open():
    holes = {"geometry__hole_count": 4, "geometry__hole_diameter_mm": 50}
    assert properties(HDR, **holes)["s1"] == pytest.approx((1000**2 - 4 * 50**2) / (4 * 6.7 * (1000 + 4 * 50)))
    assert properties(HDR, **holes, geometry__hole_filling="rubber")["s1"] == pytest.approx(1000 / (4 * 6.7))


def test_overlap_of_circles_by_integration():
    y = np.linspace(-300, 300, 200_001)
    chords = np.maximum(2 * np.sqrt(300**2 - y**2) - 264, 0)
    assert properties(LRB)["overlap_area_mm2"] == pytest.approx(np.trapezoid(chords, y), rel=1e-6)


def test_maximum_stress_is_on_the_overlap_only_under_gb():
    assert properties(LRB, standard=ISO)["max_stress_mpa"] == pytest.approx(4500e3 / (math.pi * 300**2))
    assert properties(LRB, standard=ISO)["buckling_strain"] == properties(LRB, standard=GB)["buckling_strain"]
    assert "max_stress_mpa" not in properties(LRB, loads__max_displacement_mm=600)


def test_formula_2_without_a_curve():
    found = properties(LRB, rubber__compression_formula="shear-modulus")
    assert found["apparent_modulus_mpa"] == pytest.approx(3 * 0.39 * (1 + 2 * (600 / 22) ** 2))


def test_formula_2_reads_the_curve_at_the_strain_that_it_causes():
    """ISO 22762-3 Eqs. E.4 and E.5 hold together."""
    found = properties(HDR, **TS_CURVES, rubber__compression_formula="shear-modulus")
    strain = 6**0.5 * found["s1"] * found["compressive_strain"]
    modulus = 0.62 * np.polynomial.polynomial.polyval(strain, TS_CURVES["rubber__shear_modulus_curve"])
    assert found["apparent_modulus_mpa"] == pytest.approx(3 * modulus * (1 + 2 * found["s1"] ** 2), rel=5e-4)


def measured(s1, error=1):
    modulus = 1 / (1 / (2.2 * (1 + 2 * 0.73 * s1**2)) + 1 / 1030)
    return MeasuredStiffness(s1, 500_000, 160, error * modulus * 500 / 160)


def test_fitting_recovers_the_constants():
    fit = fit_constants([measured(s1) for s1 in (8, 15, 25, 40)], kappa=0.73)
    assert (fit.constants.youngs_modulus_mpa, fit.constants.bulk_modulus_mpa) == pytest.approx((2.2, 1030))


def test_fitting_shows_which_piece_is_off_the_line():
    deviations = fit_constants([measured(25), measured(25, 1.1), measured(8)], kappa=0.73).deviations_percent
    assert deviations == pytest.approx((100 * (2.2 / 2.1 - 1), 100 * (2 / 2.1 - 1), 0), abs=1e-6)


@pytest.mark.parametrize(
    ("pieces", "field"),
    [
        ([], "measured"),
        ([measured(20), measured(20)], "measured"),
        ([measured(10, 9), measured(20)], "measured"),
        ([measured(10), measured(20, math.nan)], "measured.2.kv_kn_per_mm"),
    ],
)
def test_fitting_refuses_what_gives_no_line(pieces, field):
    with pytest.raises(InputError) as raised:
        fit_constants(pieces, kappa=1)
    assert raised.value.field == field


def test_a_shear_blocks_modulus_is_reduced_for_the_stress():
    """ISO 22762-3 Eq. 13, with σ₀ 11.976 and σ_cr 107.73 MPa."""
    reduced = pytest.approx(2.4211 * (1 - (11.976 / 107.73) ** 2), rel=1e-4)
    assert properties(HDR)["kh_under_load_kn_per_mm"] == reduced
    assert design_values(specification(HDR, rubber__modulus_source="shear-block"))["kh_kn_per_mm"] == reduced


@pytest.mark.parametrize(
    ("strain", "factor"), [(0.2, 0.779 * 0.2**-0.43), (0.25, 2**0.5), (0.5, 2**0.25), (2, 2**-0.12)]
)
def test_gb_post_yield_stiffness_by_strain(strain, factor):
    """GB 20688.3 Eqs. D.7, D.8 and D.10."""
    found = properties(LRB, loads__design_displacement_mm=110 * strain)
    assert found["test_kd_kn_per_mm"] == pytest.approx(factor * (K_R + K_P))
    assert found["test_kh_kn_per_mm"] == pytest.approx(factor * (K_R + K_P) + Q_D / (110 * strain))


def test_iso_post_yield_stiffness_by_the_makers_factors():
    """ISO 22762-3 Eq. F.11."""
    found = properties(
        LRB,
        standard=ISO,
        loads__design_displacement_mm=220,
        lead__rubber_factor_curve=[1.1, -0.1],
        lead__lead_factor_curve=[1.3, -0.3],
        lead__curve_min_strain=0.5,
        lead__curve_max_strain=2.5,
    )
    assert found["test_kd_kn_per_mm"] == pytest.approx(0.9 * K_R + 0.7 * K_P)


def test_a_curve_may_be_given_in_the_propertys_own_unit():
    """As in ISO 22762-3 Eq. F.3."""
    in_mpa = [0.62 * coefficient for coefficient in TS_CURVES["rubber__shear_modulus_curve"]]
    assert properties(HDR, **TS_CURVES | {"rubber__shear_modulus_curve": in_mpa}) == pytest.approx(
        properties(HDR, **TS_CURVES)
    )


@pytest.mark.parametrize(
    ("name", "changes"), [(LRB, {}), (HDR, TS_CURVES), (HDR, TS_CURVES | {"loads__design_displacement_mm": 300})]
)
def test_the_bilinear_loop_has_the_designs_stiffness_and_damping(name, changes):
    """Its area by the shoelace formula, in ISO 22762-3 Eq. 16."""
    verification = verified(name, **changes)
    points, found = verification.loop.points, verification.properties
    amplitude, peak = points[0]
    area = abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise(points))) / 2
    assert (amplitude, peak / amplitude) == pytest.approx((found["test_amplitude_mm"], found["test_kh_kn_per_mm"]))
    assert area / (2 * math.pi * peak * amplitude) == pytest.approx(found["test_heq"])


def test_without_a_strength_ratio_the_loop_is_its_secant():
    loop = verified(HDR).loop
    assert loop.is_linear
    assert loop.points[0] == pytest.approx((201, 0.62 * 784.907), rel=1e-5)


@pytest.mark.parametrize(("name", "standard"), [(HDR, ISO), (HDR, GB), (LRB, ISO), (LRB, EN)])
def test_roll_out_balances_the_moments(name, standard):
    """ISO 22762-3 Eq. 20: P·(d − X) = Q·H."""
    parsed, found = specification(name), properties(name, standard=standard, **RECESSED)
    geometry, loads = parsed.design.geometry, parsed.loads
    moved = found["roll_out_strain"] * geometry.total_rubber_mm
    shear = found["max_shear_force_kn"] / loads.max_displacement_mm * moved
    assert loads.min_force_kn * (geometry.diameter_mm - moved) == pytest.approx(shear * geometry.height_mm)


def test_bolts_and_flange_by_hand():
    """Q 1,000 kN, H 400 mm, X 400 mm and 12 bolts on a 1,250 mm circle give T₁ = 69.19 kN; uplift adds 400 / 12."""
    found = properties(
        HDR,
        **rectangle(1000, 1000),
        **NO_HOLE,
        **UPLIFT,
        **WIDE_FLANGE,
        geometry__layers=25,
        geometry__layer_thickness_mm=8,
        geometry__height_mm=400,
        rubber__shear_modulus_mpa=0.5,
        loads__max_displacement_mm=400,
    )
    tension = 69.19 + 400 / 12
    assert found["bolt_tension_kn"] == pytest.approx(tension, abs=0.005)
    assert found["bolt_shear_stress_mpa"] == pytest.approx(1e6 / (12 * 817))
    assert found["flange_stress_mpa"] == pytest.approx(tension * 1e3 * 125 / (36**2 * 289 / 6), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "changes", "force_kn"),
    [
        (HDR, {"declared__kh_kn_per_mm": 2.7}, 2.7 * 402),
        (HDR, {"declared__kh_kn_per_mm": 2.2}, 2.4211 * 402),
        (LRB, {"standard": ISO, "declared__kh_kn_per_mm": 9}, (K_R + K_P) * 264 + Q_D),
        (
            LRB,
            {"standard": ISO, "declared__kd_kn_per_mm": 1.1 * (K_R + K_P), "declared__qd_kn": 1.1 * Q_D},
            1.1 * ((K_R + K_P) * 264 + Q_D),
        ),
    ],
)
def test_declared_values_can_only_raise_the_shear_force(name, changes, force_kn):
    assert properties(name, **changes)["max_shear_force_kn"] == pytest.approx(force_kn, rel=1e-4)


def test_en_bounds_take_the_declared_loop():
    """ISO 22762-3 Eqs. 15 and 16, from the values that routine tests hold the isolators to."""
    declared = {"declared__k2_kn_per_mm": 1.1, "declared__qd_kn": 66}
    found = checks(LRB, standard=EN, **declared, limits__max_stiffness_kn_per_mm=2, limits__min_damping_ratio=0.1)
    assert found["stiffness_bounds"].value == pytest.approx(1.1 + 66 / 110)
    area = 4 * 66 * (110 - Q_D / (9 * (K_R + K_P)))
    assert found["damping_bounds"].value == pytest.approx(area / (2 * math.pi * 1.7 * 110**2))


def test_en_by_hand():
    """The Doshin catalogue's 4.1 for the LRB, 30 mm off centre for good."""
    found = properties(LRB, standard=EN, loads__non_seismic_displacement_mm=30, loads__rotation_rad=0.005)
    s, angle = 600 / 22, 2 * math.acos(30 / 600)
    reduced = (angle - math.sin(angle)) * 300**2
    pressed, turned = 6 * s * 4500e3 / (reduced * 3 * 0.39 * (1 + 2 * s**2)), 600**2 * 0.008 * 5.5 / (2 * 20 * 5.5**3)
    assert found["total_shear_strain"] == pytest.approx(pressed + 2.4 + turned)
    assert found["buckling_load_kn"] == pytest.approx(1.1 * 0.39 * reduced * (35 / 36) * 600 * s / 110e3)
    assert found["shim_stress_mpa"] == pytest.approx(1.3 * 4500e3 * 11 * 2 / (reduced * 3))


def test_en_for_a_rectangle():
    found = properties(HDR, standard=EN, **rectangle(900, 600), **NO_HOLE, loads__rotation_rad=0.004)
    assert found["buckling_load_kn"] == pytest.approx(1.3 * 0.62 * 540000 * 600 * (180 / 6.7) / 201e3)
    assert found["rotation_shear_strain"] == pytest.approx((900**2 * 0.004 + 600**2 * 0.003) / (60 * 6.7**2))
    assert found["shim_stress_mpa"] == pytest.approx(1.3 * 15700e3 * 13.4 / (540000 * 4.4))


def test_en_roll_over_takes_the_recommended_factor():
    found = checks(HDR, standard=EN, **RECESSED, limits__roll_out_safety_factor=None)
    assert found["roll_out"].high == pytest.approx(800 * 1000 / (2.4211 * 400.6 + 800) / 1.5, rel=1e-4)


def test_defaults_are_named_only_when_used():
    def assumed(name, **changes):
        return {default.field: default.value for default in verified(name, **changes).assumed_defaults}

    assert assumed(HDR) == {}
    assert assumed(HDR, standard=EN, limits__total_strain_limit=6, limits__min_rotation_rad=0) == {
        "limits.buckling_shape_factor": 1.1,
        "limits.load_type_factor": 1,
        "limits.material_factor": 1,
        "limits.min_shim_thickness_mm": 2,
        "limits.shim_hole_factor": 2,
        "limits.shim_force_factor": 1.3,
    }
    assert assumed(LRB) == {"lead.initial_stiffness_ratio": 10}


@pytest.mark.parametrize(
    ("light", "heavy", "mark"),
    [(3.2, 2.4, "N8B-M16D"), (3.5, 3.49, "N8A-M16B"), (2.5, 1.5, "N8C-M16E"), (2, 1.49, "N8D-M16F")],
)
def test_gb_ultimate_class(light, heavy, mark):
    """GB 20688.3 Table 2; the first is its own example."""
    found = verified(
        LRB,
        declared__nominal_stress_mpa=8,
        declared__ultimate_strain_at_nominal=light,
        declared__ultimate_strain_at_twice_nominal=heavy,
    ).ultimate_class
    assert (found.mark, found.estimated) == (mark, False)


def test_gb_ultimate_class_without_tests_is_an_estimate():
    """5.455 × (1 − 12 / 52.69) is 4.21, and with 24 MPa it is 2.97."""
    found = verified(LRB).ultimate_class
    assert (found.mark, found.estimated) == ("N12A-M24C", True)
    assert verified(LRB, standard=ISO).ultimate_class is None


@pytest.mark.parametrize("standard", [ISO, GB, EN])
@pytest.mark.parametrize("force_kn", [4000, 6000, 6100, 8300, 8400])
def test_the_diagram_agrees_with_the_buckling_check(standard, force_kn):
    verification = verified(LRB, standard=standard, loads__max_force_kn=force_kn)
    point = verification.diagram.design_points[1]
    strains, stresses = zip(*reversed(verification.diagram.boundary), strict=True)
    is_inside = point.strain <= np.interp(point.stress_mpa, stresses, strains)
    assert [check.verdict == "pass" for check in verification.checks if check.id == "buckling_displaced"] == [is_inside]


def test_the_diagram_shows_tests_and_roll_out():
    diagram = verified(LRB, **TESTED, **RECESSED).diagram
    assert diagram.tested == ((3.2, 12), (2.4, 24))
    strains, stresses = zip(*diagram.roll_out, strict=True)
    assert np.interp(1.061, stresses, strains) == pytest.approx(
        properties(LRB, **RECESSED)["roll_out_strain"], rel=0.01
    )


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        (HDR, {}, {"kv_kn_per_mm": 5451, "kh_kn_per_mm": 2.421, "heq": 0.24}),
        (HDR, {"kind": "LNR", "declared__qd_kn": 5}, {"kv_kn_per_mm": 5451, "kh_kn_per_mm": 2.421}),
        (HDR, {"rubber__damping_ratio": None}, {"kv_kn_per_mm": 5451, "kh_kn_per_mm": 2.421}),
        (
            HDR,
            {"rubber__damping_ratio": None, "declared__heq": 0.2, "declared__kv_kn_per_mm": 5000},
            {"kv_kn_per_mm": 5000, "kh_kn_per_mm": 2.421, "heq": 0.2},
        ),
        (LRB, {}, {"kv_kn_per_mm": 1683.5, "kd_kn_per_mm": 1.016, "qd_kn": 62.83}),
        (LRB, {"declared__lrb_properties": "L-1"}, {"kv_kn_per_mm": 1683.5, "kh_kn_per_mm": 1.587, "heq": 0.2148}),
        (LRB, {"loads__design_displacement_mm": 220}, {"kv_kn_per_mm": 1683.5, "kd_kn_per_mm": 0.9349, "qd_kn": 62.83}),
    ],
)
def test_design_values(name, changes, expected):
    assert design_values(specification(name, **changes)) == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize(("strain", "amplitude"), [("design", 150), ("100%", 201)])
def test_routine_amplitude(strain, amplitude):
    assert (
        routine_amplitude_mm(specification(HDR, loads__design_displacement_mm=150, declared__test_strain=strain))
        == amplitude
    )
