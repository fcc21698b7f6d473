"""ISO 22762-3:2010 clause 8 and GB 20688.3-2006 clause 8. EN uses ISO's."""

import pytest

from calcs.standards import get_standard
from tests.calcs.design.builders import EN, GB, ISO
from tests.calcs.inspection.bench import design, judge

every_standard = pytest.mark.parametrize("standard", [ISO, GB, EN])
EDGES = ((-0.001, "pass"), (0, "pass"), (0.001, "fail"))


def assert_tolerance(id, name, nominal, tolerance, of, standard, count=2):
    """Each reading in turn just inside, on and just outside each limit, with the others at the nominal size."""
    for sign in (1, -1) if nominal else (1,):
        for beyond, verdict in EDGES:
            for place in range(count):
                sizes = [nominal] * count
                sizes[place] = round(nominal + sign * (tolerance + beyond), 6)
                assert judge({name: sizes}, of, standard)[id].verdict == verdict, sizes


@every_standard
@pytest.mark.parametrize("construction", ["I", "II", "III-dowelled"])
@pytest.mark.parametrize(("size", "tolerance"), [(300, 5), (500, 5), (501, 5.01), (1020, 10.2), (1500, 15), (1600, 15)])
def test_diameter(standard, construction, size, tolerance):
    """ISO Table 11, GB Table 14."""
    of = design(construction=construction, outer=(size,))
    assert_tolerance("diameter", "diameters_mm", size, tolerance, of, standard)


@every_standard
@pytest.mark.parametrize(("size", "tolerance"), [(300, 2), (500, 2), (1020, 4.08), (2000, 8)])
def test_diameter_in_a_recess(standard, size, tolerance):
    of = design(construction="III-recessed", outer=(size,))
    assert_tolerance("diameter", "diameters_mm", size, tolerance, of, standard)


@every_standard
def test_each_side_of_a_rectangle_has_its_own_tolerance(standard):
    assert_tolerance("length", "lengths_mm", 820, 8.2, design(outer=(820, 420)), standard)
    assert_tolerance("width", "widths_mm", 420, 5, design(outer=(820, 420)), standard)


@every_standard
@pytest.mark.parametrize(("height", "tolerance"), [(257, 3.855), (400, 6), (400.6, 6), (600, 6)])
@pytest.mark.parametrize("sign", [1, -1])
def test_height_is_judged_by_the_mean_of_four(standard, height, tolerance, sign):
    for beyond, verdict in EDGES:
        heights = [round(height + sign * (tolerance + beyond) + spread, 6) for spread in (1, -1, 0.5, -0.5)]
        assert judge({"heights_mm": heights}, design(height=height), standard)["height"].verdict == verdict


@every_standard
@pytest.mark.parametrize(
    ("of", "id", "limit"),
    [
        (design(), "flatness", 3),
        (design(), "flatness_ratio", 3.5),
        (design(flange_diameter_mm=1100), "flatness_ratio", 2.75),
        (design(flange_diameter_mm=None, flange_side_mm=1100), "flatness_ratio", 2.75),
        (design(construction="III-dowelled"), "flatness_ratio", 2.55),
        (design(construction="III-recessed", outer=(820, 420)), "flatness_ratio", 1.05),
    ],
)
def test_flatness_is_within_3_mm_and_a_quarter_percent(standard, of, id, limit):
    for beyond, verdict in EDGES:
        for place in range(4):
            heights = [round(399.1 + (limit + beyond) * (n == place), 6) for n in range(4)]
            assert judge({"heights_mm": heights}, of, standard)[id].verdict == verdict


@pytest.mark.parametrize(("standard", "value", "verdict"), [(ISO, 4, "fail"), (EN, 4, "fail"), (GB, 1, "pass")])
def test_gb_takes_flatness_between_opposite_points(standard, value, verdict):
    check = judge({"heights_mm": [399, 402, 400, 403]}, standard=standard)["flatness"]
    assert (check.value, check.verdict) == (value, verdict)


@pytest.mark.parametrize(
    ("standard", "height", "limit"), [(ISO, 400, 5), (ISO, 200, 5), (ISO, 150, 3.75), (EN, 150, 3.75), (GB, 150, 5)]
)
def test_horizontal_offset(standard, height, limit):
    assert_tolerance("offset", "offsets_mm", 0, limit, design(height=height), standard)


@every_standard
@pytest.mark.parametrize(
    ("thicknesses", "row"), [((6.1, 27), (2.0, 2.5, 3.0)), ((27.1, 50), (2.5, 3.0, 3.5)), ((50.1, 100), (3.5, 4, 4.5))]
)
def test_flange_size(standard, thicknesses, row):
    """ISO Table 12, GB Table 15: both ends of every row and column."""
    for sizes, tolerance in zip(((700, 999), (1000, 3149), (3150, 5999)), row, strict=True):
        for size, thickness in zip(sizes, thicknesses, strict=True):
            of = design(flange_diameter_mm=size, flange_thickness_mm=thickness)
            assert_tolerance("flange_diameter", "flange_diameters_mm", size, tolerance, of, standard)


@every_standard
def test_each_side_of_both_square_flanges(standard):
    of = design(flange_diameter_mm=None, flange_side_mm=1200)
    assert_tolerance("flange_side", "flange_sides_mm", 1200, 3, of, standard, count=4)


@every_standard
@pytest.mark.parametrize(
    ("thicknesses", "row"),
    [((16.1, 25), (0.65, 0.75)), ((25.1, 40), (0.7, 0.8)), ((40.1, 63), (0.8, 0.95)), ((63.1, 100), (0.9, 1.1))],
)
def test_flange_thickness(standard, thicknesses, row):
    """ISO Table 13, GB Table 16."""
    for sizes, tolerance in zip(((700, 1599), (1600, 1999)), row, strict=True):
        for size, thickness in zip(sizes, thicknesses, strict=True):
            of = design(flange_diameter_mm=size, flange_thickness_mm=thickness)
            assert_tolerance("flange_thickness", "flange_thicknesses_mm", thickness, tolerance, of, standard)


@pytest.mark.parametrize(
    ("standard", "goes_by"), [(ISO, "bolt_circle_mm"), (EN, "bolt_circle_mm"), (GB, "flange_diameter_mm")]
)
@pytest.mark.parametrize(("size", "limit"), [(401, 0.8), (1000, 0.8), (1001, 1.2), (2000, 1.2), (2001, 2)])
def test_bolt_hole_position(standard, goes_by, size, limit):
    """ISO Table 14, GB Table 17."""
    assert_tolerance("bolt_position", "bolt_position_errors_mm", 0, limit, design(**{goes_by: size}), standard)


@every_standard
@pytest.mark.parametrize(
    ("id", "own_limit", "flange"),
    [
        ("flange_diameter", "flange_plan_mm", {"flange_diameter_mm": 6000}),
        ("flange_diameter", "flange_plan_mm", {"flange_thickness_mm": 6}),
        ("flange_diameter", "flange_plan_mm", {"flange_thickness_mm": 101}),
        ("flange_thickness", "flange_thickness_mm", {"flange_thickness_mm": 16}),
        ("flange_thickness", "flange_thickness_mm", {"flange_thickness_mm": 101}),
        ("flange_thickness", "flange_thickness_mm", {"flange_diameter_mm": 2000}),
        ("bolt_position", "bolt_position_mm", {"flange_diameter_mm": 400, "bolt_circle_mm": 400}),
    ],
)
def test_a_size_outside_the_tables_is_incomplete_until_the_design_gives_a_limit(standard, id, own_limit, flange):
    check = judge({}, design(**flange), standard)[id]
    assert check.verdict == "incomplete"
    assert "The design must give a limit" in str(check.note)
    check = judge({}, design(own={own_limit: 1}, **flange), standard)[id]
    assert (check.verdict, check.high - check.value, str(check.note)) == ("pass", 1, "The limit is the design's own.")


@pytest.mark.parametrize(
    ("standard", "own", "tolerance"),
    [(ISO, 4, 4), (GB, 4, 4), (EN, 4, 4), (ISO, 20, 10.2), (GB, 20, 10.2), (EN, 20, 20)],
)
def test_only_under_en_can_a_design_loosen_a_table(standard, own, tolerance):
    assert_tolerance("diameter", "diameters_mm", 1020, tolerance, design(own={"plan_mm": own}), standard)


def test_no_concession_clears_gbs_mandatory_clauses():
    """GB's foreword: 8.4, 8.5 and 8.8."""
    checks = judge({}, standard=GB)
    mandatory = {id for id, check in checks.items() if check.clause.split()[-1] in ("8.4", "8.5", "8.8")}
    assert mandatory == {"flatness", "flatness_ratio", "offset", "bolt_position"}
    assert get_standard(GB).inspection.mandatory_checks & set(checks) == mandatory
    assert not get_standard(ISO).inspection.mandatory_checks
