"""Our values against those that the standards and the catalogue print. docs/validation.md lists them."""

import re

import pytest

from calcs.checks import Verdict
from calcs.design.response import lrb_stiffness_kn_per_mm
from tests.calcs.design.builders import (
    EN,
    GB,
    HDR,
    ISO,
    LRB,
    NO_HOLE,
    RECESSED,
    TS_CURVES,
    properties,
    rectangle,
    verified,
)
from tests.shared import shared_file


def test_isolator_x():
    """ISO/TS 22762-4 Table 1."""
    found = properties(HDR)
    assert (round(found["s1"], 1), round(found["s2"], 1)) == (36.4, 5.0)
    assert found["kv_kn_per_mm"] == pytest.approx(5450, rel=0.001)
    assert found["kh_kn_per_mm"] == pytest.approx(2.44, rel=0.01)


@pytest.mark.parametrize(
    ("name", "by_hand"),
    [
        (
            HDR,
            {
                "s1": 36.38,
                "s2": 4.975,
                "kv_kn_per_mm": 5451,
                "kh_kn_per_mm": 2.421,
                "critical_stress_mpa": 107.7,
                "overlap_area_mm2": 394258,
                "shim_stress_mpa": 181.9,
            },
        ),
        (
            LRB,
            {
                "s1": 27.27,
                "kv_kn_per_mm": 1683.5,
                "kd_kn_per_mm": 1.016,
                "kh_kn_per_mm": 1.587,
                "qd_kn": 62.83,
                "critical_stress_mpa": 52.69,
                "max_stress_mpa": 34.72,
                "shim_stress_mpa": 190.95,
            },
        ),
    ],
)
def test_examples_pass_with_their_worked_values(name, by_hand):
    verification = verified(name)
    assert verification.verdict is Verdict.PASS
    assert {key: verification.properties[key] for key in by_hand} == pytest.approx(by_hand, rel=5e-4)


@pytest.mark.parametrize("name", [HDR, LRB])
@pytest.mark.parametrize("standard", [ISO, GB, EN])
def test_examples_are_acceptable_under_every_standard(name, standard):
    assert verified(name, standard=standard).verdict.is_acceptable


@pytest.mark.parametrize(
    ("name", "holes", "force_kn", "stress", "shim_stress"),
    [
        (HDR, NO_HOLE, 3200, 55.6, 241.6),
        (LRB, {"geometry__hole_diameter_mm": 34.5, "geometry__hole_count": 4}, 2100, 36.5, 237.9),
    ],
)
def test_shim_stress_at_yield(name, holes, force_kn, stress, shim_stress):
    """ISO 22762-3 Table A.2, pieces RB-1 and RB-2, unsheared. It is printed from rounded stresses."""
    found = properties(
        name,
        standard=ISO,
        **rectangle(240, 240),
        **holes,
        **RECESSED,
        geometry__layers=6,
        geometry__layer_thickness_mm=5,
        geometry__shim_thickness_mm=2.3,
        loads__design_force_kn=force_kn,
        loads__max_force_kn=force_kn,
        loads__design_displacement_mm=0.001,
        loads__max_displacement_mm=0.001,
    )
    assert found["design_stress_mpa"] == pytest.approx(stress, abs=0.05)
    assert found["shim_stress_mpa"] == pytest.approx(shim_stress, abs=0.15)


@pytest.mark.parametrize(("hole_mm", "s1"), [(40, 29.2), (120, 26.2)])
def test_shape_factors_with_open_holes(hole_mm, s1):
    """ISO 22762-3 Table D.1."""
    found = properties(
        HDR,
        geometry__diameter_mm=800,
        geometry__hole_diameter_mm=hole_mm,
        geometry__layer_thickness_mm=6.5,
        geometry__layers=25,
    )
    assert (round(found["s1"], 1), round(found["s2"], 1)) == (s1, 4.9)


@pytest.mark.parametrize(
    ("strain", "modulus", "damping", "strength"),
    [
        (0.5, 1.523275, 0.9917275, 0.99055125),
        (1, 1.0004, 1.00002, 0.99981),
        (2, 0.7654, 0.89836, 0.88548),
    ],
)
def test_hdr_polynomials(strain, modulus, damping, strength):
    """ISO/TS 22762-4 Table 16, with each polynomial summed by hand."""
    found = properties(HDR, **TS_CURVES, loads__design_displacement_mm=201 * strain)
    kh = found["test_kh_kn_per_mm"]
    assert kh * 1000 * 201 / found["area_mm2"] == pytest.approx(0.62 * modulus, rel=5e-4)
    assert found["test_heq"] == pytest.approx(0.24 * damping, rel=5e-4)
    assert found["test_qd_kn"] / (kh * 201 * strain) == pytest.approx(0.408 * strength, rel=5e-4)
    assert found["test_kd_kn_per_mm"] / kh == pytest.approx(1 - 0.408 * strength, rel=5e-4)


def test_the_example_table_is_far_out_for_isolator_x():
    """Against the 5,450 kN/mm of ISO/TS 22762-4 Table 1."""
    verification = verified(HDR, rubber__youngs_modulus_mpa=None, rubber__bulk_modulus_mpa=None, rubber__kappa=None)
    assert round(100 * (1 - verification.properties["kv_kn_per_mm"] / 5450)) == 41
    assert verification.verdict is Verdict.WARNING


def catalogue_rows():
    """T_r, K_d, Q_d and K_h of the Doshin catalogue's 6.1. The scan has commas for some decimal points."""
    for line in shared_file("standards/doshin-en-15129.txt").read_text(encoding="utf-8").splitlines():
        if re.match(r"\d{3,4}\t\d{3}\t", line):
            cells = line.split("\t")
            yield [float(cells[column].replace(",", ".")) for column in (2, 6, 7, 8)]


def test_catalogue_stiffnesses():
    rows = list(catalogue_rows())
    sound = [
        kh
        for rubber_mm, kd, qd, kh in rows
        if lrb_stiffness_kn_per_mm(kd_kn_per_mm=kd, qd_kn=qd, displacement_mm=rubber_mm) == pytest.approx(kh, rel=0.006)
    ]
    assert (len(sound), len(rows)) == (73, 78)
