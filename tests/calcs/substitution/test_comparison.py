from dataclasses import replace

import pytest

from calcs.checks import overall
from calcs.design import parse_specification
from calcs.substitution import Condition, all_rules, compare
from tests.calcs.substitution.table_4 import GB, ISO, LARGER, SMALLER, TESTED, TS, isolator

MILD = {"most_mpa": 20, "least_mpa": 1, "strain": 2}
SIZES = {"diameter": 1100, "hole": 25, "layer": 7.0, "shim": 4.4}


def conditions(new, rule=TS, tested=TESTED):
    found = compare(parse_specification(tested), parse_specification(new), all_rules()[rule])
    return {each.check.id: each for each in found}


def unmet(found):
    return {id: each.check.verdict for id, each in found.items() if each.check.verdict != "pass"}


def like_tested(**values):
    return isolator(**SIZES | MILD | values)


@pytest.mark.parametrize(
    ("rule", "smaller", "larger"),
    [
        (ISO, {"s1": "fail", "s2": "fail"}, {"max_stress_mpa": "warning"}),
        (TS, {}, {"max_stress_mpa": "warning"}),
        (GB, {"slender_s2": "fail"}, {"max_stress_mpa": "warning"}),
    ],
)
def test_ts_table_4(rule, smaller, larger):
    """The table allows both. The larger one's σ_max equals the tested 30 MPa."""
    assert unmet(conditions(SMALLER, rule)) == smaller
    assert unmet(conditions(LARGER, rule)) == larger


def test_sides_and_margins_are_those_of_the_table():
    found = conditions(SMALLER)
    shown = {id: (round(found[id].tested, 1), round(found[id].new, 1)) for id in ("s1", "s2", "min_stress_mpa")}
    assert shown == {"s1": (38.4, 36.4), "s2": (5.2, 5.0), "min_stress_mpa": (-0.5, 0.5)}
    margins = [found[id].margin for id in ("diameter_mm", "max_stress_mpa", "min_stress_mpa", "max_strain", "kind")]
    assert margins == [10, pytest.approx(5), pytest.approx(1), 0.5, None]
    assert conditions(like_tested(diameter=1215))["diameter_mm"].margin == -5
    assert all(Condition.from_json(each.to_json()).describe() == each.describe() for each in found.values())


@pytest.mark.parametrize("rule", [ISO, TS, GB])
@pytest.mark.parametrize(
    ("id", "name", "low", "high"),
    [
        ("diameter_mm", "diameter", 990, 1210),
        ("hole_diameter_mm", "hole", 22.5, 27.5),
        ("layer_thickness_mm", "layer", 6.3, 7.7),
        ("total_rubber_mm", "layer", 6.3, 7.7),
        ("shim_thickness_mm", "shim", 3.96, 4.84),
    ],
)
def test_a_dimension_is_within_a_tenth_of_the_tested_one(rule, id, name, low, high):
    values = (low - 0.001, low, low + 0.001, high - 0.001, high, high + 0.001)
    verdicts = [conditions(like_tested(**{name: value}), rule)[id].check.verdict for value in values]
    assert verdicts == ["fail", "pass", "pass", "pass", "pass", "fail"]


@pytest.mark.parametrize(
    ("id", "name", "limit"), [("cover_thickness_mm", "cover_thickness_mm", 11), ("height_mm", "height_mm", 443.36)]
)
def test_cover_and_height(id, name, limit):
    """1.1 × 337.6 mm, and two flanges of 36 mm."""
    files = (TESTED | {"geometry": TESTED["geometry"] | {name: limit + step}} for step in (-0.01, 0, 0.01))
    assert [conditions(file)[id].check.verdict for file in files] == ["pass", "pass", "fail"]


def test_flanges_are_not_compared():
    new = like_tested()
    new["connection"] = new["connection"] | {"flange_diameter_mm": 2200, "flange_thickness_mm": 86}
    new["geometry"]["height_mm"] += 100
    assert unmet(conditions(new)) == {}


@pytest.mark.parametrize("rule", [ISO, TS, GB])
@pytest.mark.parametrize(
    ("id", "name", "limit", "step"),
    [
        ("max_stress_mpa", "most_mpa", 30, 1e-6),
        ("min_stress_mpa", "least_mpa", -0.5, -1e-6),
        ("max_strain", "strain", 3.5, 1e-6),
    ],
)
def test_the_earlier_conditions_are_more_severe(rule, id, name, limit, step):
    files = (like_tested(diameter=1130, **{name: limit + sign * step}) for sign in (-1, 0, 1))
    assert [conditions(file, rule)[id].check.verdict for file in files] == ["pass", "warning", "fail"]


@pytest.mark.parametrize(
    ("rule", "id", "inside", "on", "outside"),
    [
        (ISO, "s1", 1050.1, 1050, 1049.9),
        (ISO, "s2", 1050.1, 1050, 1049.9),
        (TS, "s1", 1154.9, 1155, 1155.1),
        (TS, "s1", 945.1, 945, 944.9),
        (TS, "s2", 1154.9, 1155, 1155.1),
        (TS, "s2", 945.1, 945, 944.9),
        (GB, "s2", 1133.9, 1134, 1134.1),
        (GB, "s2", 966.1, 966, 965.9),
    ],
)
def test_shape_factors(rule, id, inside, on, outside):
    """With no hole both go with the diameter. The tested S₂ is 1050 / 210 = 5."""
    tested, *files = (like_tested(diameter=diameter, hole=0) for diameter in (1050, inside, on, outside))
    assert [conditions(file, rule, tested)[id].check.verdict for file in files] == ["pass", "pass", "fail"]


@pytest.mark.parametrize(
    ("tested", "new", "verdict"),
    [(1100, 1050, None), (1100, 1049.9, "fail"), (1000, 1000.1, "pass"), (1000, 1000, "pass"), (1000, 999.9, "fail")],
)
def test_below_an_s2_of_5_gb_needs_a_tested_one_that_is_no_larger(tested, new, verdict):
    found = conditions(like_tested(diameter=new), GB, like_tested(diameter=tested)).get("slender_s2")
    assert (found and found.check.verdict) == verdict


def test_gb_also_compares_the_stress_on_the_overlap():
    """At 735 mm, 1,100 mm overlaps by 21.8 % and 1,060 mm by 19.4 %."""
    new = isolator(1060, 25, 7.0, 4.4, 29, 1, 3.499)
    found = conditions(new, GB)["overlap_stress_mpa"]
    assert (found.tested, found.new) == pytest.approx((30 / 0.218, 29 / 0.194), rel=0.005)
    assert (unmet(conditions(new, GB)), unmet(conditions(new, TS))) == ({"overlap_stress_mpa": "fail"}, {})
    assert unmet(conditions(like_tested(strain=6), GB))["overlap_stress_mpa"] == "fail"


def test_only_the_guide_needs_the_same_number_of_layers():
    new = like_tested(layers=29)
    assert [unmet(conditions(new, rule)) for rule in (ISO, TS, GB)] == [{}, {"layers": "fail"}, {}]


@pytest.mark.parametrize(
    ("change", "verdicts"),
    [
        ({"kind": "LNR"}, {"kind": "fail"}),
        ({"compound": "HD-063"}, {"compound": "fail"}),
        ({"cover_compound": "CR-1"}, {"cover_compound": "fail"}),
        ({"adhesive": "AD-2"}, {"adhesive": "fail"}),
        ({"adhesive": "ad-1 "}, {}),
        ({"process": "autoclave"}, {"process": "fail"}),
        ({"construction": "I"}, {"construction": "warning"}),
        ({"construction": "III-recessed"}, {"construction": "fail"}),
    ],
)
def test_it_is_made_alike(change, verdicts):
    tested, new = parse_specification(TESTED), parse_specification(SMALLER)
    found = compare(tested, replace(new, design=replace(new.design, **change)), all_rules()[TS])
    assert unmet({each.check.id: each for each in found}) == verdicts


def test_shape_holes_and_scragging_are_the_same():
    square = {"shape": "rectangular", "diameter_mm": None, "length_mm": 1100, "width_mm": 1100}
    assert unmet(conditions(SMALLER | {"geometry": TESTED["geometry"] | square}))["shape"] == "fail"
    assert unmet(conditions(like_tested(hole=0)))["hole_count"] == "fail"
    assert unmet(conditions(SMALLER, tested=TESTED | {"declared": {"scragged": True}})) == {"scragged": "fail"}


@pytest.mark.parametrize("name", ["adhesive", "process"])
@pytest.mark.parametrize("blank", ["", " ", None])
def test_a_missing_adhesive_or_process_never_passes(name, blank):
    tested, new = (
        replace(each, design=replace(each.design, **{name: blank}))
        for each in map(parse_specification, (TESTED, SMALLER))
    )
    assert overall(each.check for each in compare(tested, new, all_rules()[TS])) == "incomplete"
