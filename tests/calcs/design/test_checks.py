import pytest

from calcs.checks import Verdict, worst
from tests.calcs.design.builders import EN, GB, HDR, ISO, LRB, NO_HOLE, RECESSED, TS_CURVES, checks, rectangle, verified
from tests.calcs.design.cases import TESTED, UNMET, UNMET_BY_STANDARD, UPLIFT


@pytest.mark.parametrize(("id", "verdict", "name", "changes"), UNMET_BY_STANDARD)
def test_a_design_that_does_not_meet_the_check(id, verdict, name, changes):
    verification = verified(name, **changes)
    assert [check.verdict for check in verification.checks if check.id == id] == [verdict]
    assert worst([verification.verdict, verdict]) is verification.verdict


def test_every_check_has_a_design_that_does_not_meet_it():
    seen = {id for _, _, name, changes in UNMET_BY_STANDARD for id in checks(name, **changes)}
    assert {id for id in seen if not id.startswith("plausible_")} <= {case[0] for case in UNMET}


@pytest.mark.parametrize(
    ("id", "name", "changes"),
    [
        ("uplift", HDR, UPLIFT | {"standard": GB}),
        ("uplift", HDR, UPLIFT | {"limits__tensile_test_displacement_mm": None}),
        ("uplift", HDR, {"loads__min_force_kn": 0, "limits__tension_safety_factor": None}),
        ("roll_out", HDR, RECESSED | {"loads__min_force_kn": 5000}),
        ("nominal_stress_cap", HDR, {"declared__nominal_stress_mpa": 15}),
        ("ultimate_strain", LRB, TESTED),
        ("curve_range_max", HDR, TS_CURVES | {"loads__max_displacement_mm": 542.7}),
        ("curve_range_max", LRB, {"loads__max_displacement_mm": 274.999}),
        ("shim_stress", LRB, {"geometry__hole_diameter_mm": 189}),
        ("shim_stress", LRB, {"geometry__hole_diameter_mm": 190, "limits__shim_stress_factor": 1.6}),
        ("shim_stress", LRB, {"limits__shim_allowable_stress_mpa": None, "steel__shim_grade": "Q235"}),
        ("typical_hole", HDR, {"geometry__hole_diameter_mm": 200}),
        ("typical_hole", LRB, {"geometry__hole_diameter_mm": 150}),
        ("typical_layer", LRB, {"geometry__layer_thickness_mm": 3}),
        ("declared_heq", HDR, {"declared__heq": 0.276}),
        ("initial_stiffness_ratio", LRB, {"standard": ISO, "lead__initial_stiffness_ratio": 5}),
        ("shear_strain", LRB, {"standard": EN, "loads__max_displacement_mm": 275}),
        ("buckling_displaced", HDR, {"standard": EN, "loads__max_displacement_mm": 700}),
        ("buckling", LRB, {"standard": EN, "loads__max_long_term_force_kn": 8771}),
        ("height_fits", LRB, {"standard": EN, "limits__max_height_mm": 257}),
        (
            "stiffness_bounds",
            LRB,
            {"standard": EN, "limits__min_stiffness_kn_per_mm": 1.5, "limits__max_stiffness_kn_per_mm": 1.6},
        ),
    ],
)
def test_designs_on_or_just_inside_a_limit(id, name, changes):
    assert checks(name, **changes)[id].verdict is Verdict.PASS


@pytest.mark.parametrize(("limit", "verdict"), [(134.01, "pass"), (134, "pass"), (133.99, "fail")])
def test_a_decimal_stress_on_its_limit(limit, verdict):
    """2 × (13,200 kN / 300,000 mm²) × 6.7 / 4.4 is 134 MPa exactly."""
    changes = (
        rectangle(1000, 702) | NO_HOLE | {"loads__max_force_kn": 13200, "limits__shim_allowable_stress_mpa": limit}
    )
    assert checks(HDR, **changes)["shim_stress"].verdict == verdict


@pytest.mark.parametrize(
    ("standard", "grade", "thickness_mm", "allowable", "limit"),
    [
        (GB, "Q235", 16, 400, 215),
        (GB, "Q235", 16.1, 400, 205),
        (GB, "q235b", 40, None, 205),
        (GB, "Q235", 60, None, 200),
        (GB, "Q235", 100, None, 190),
        (GB, "Q345", 16, None, 310),
        (GB, "Q345", 35, None, 295),
        (GB, "Q345", 36, None, 265),
        (GB, "Q345", 51, None, 250),
        (GB, "Q345", 36, 200, 200),
        (GB, "SS400", 36, 300, 300),
        (ISO, "SS400", 16, 400, 245),
        (ISO, "SS400", 40, 400, 235),
        (ISO, "SS400", 41, 400, 215),
        (ISO, "SM490A", 16, 400, 325),
        (ISO, "SM490A", 40, 400, 315),
        (ISO, "SM490A", 41, 400, 295),
        (ISO, "SM490A", 41, 200, 200),
    ],
)
def test_steel_strength_by_grade_and_thickness(standard, grade, thickness_mm, allowable, limit):
    """GB 20688.3 Table 12 and ISO 22762-3 Table 10, or the engineer's value if it is lower."""
    found = checks(
        HDR,
        standard=standard,
        steel__flange_grade=grade,
        geometry__height_mm=600,
        connection__flange_thickness_mm=thickness_mm,
        connection__flange_allowable_stress_mpa=allowable,
    )
    assert found["flange_bending"].high == limit


def test_a_maximum_force_just_below_the_critical_load_does_not_buckle_it_at_rest():
    assert "buckling_max_force" not in checks(LRB, loads__max_force_kn=14898)


def test_a_key_that_the_standard_does_not_use_changes_nothing():
    assert checks(HDR, loads__rotation_rad=0.3) == checks(HDR)


def test_gb_says_when_the_engineers_stress_stands_for_the_table():
    assert "limits.shim_allowable_stress_mpa stands for the design strength f_t" in str(checks(LRB)["shim_stress"].note)


def test_the_engineers_factor_cannot_lower_the_standards():
    assert checks(LRB, limits__shim_stress_factor=1)["shim_stress"].value == checks(LRB)["shim_stress"].value
