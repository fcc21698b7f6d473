"""ISO 22762-3:2010 6.6 and Annex C; GB 20688.3-2006 6.4 and Annex B; the Doshin catalogue's 7.0 for EN."""

from dataclasses import replace

import pytest

from calcs.checks import overall
from calcs.errors import InputError
from calcs.materials import Compound, check_batch, merge_checks, validate_batch_values
from calcs.standards import get_standard
from tests.calcs.design.builders import EN, GB, ISO

STRENGTH, ELONGATION, SET = "tensile_strength_mpa", "elongation_percent", "compression_set_percent"
TEAR, PEEL, HARDNESS, OZONE = "tear_resistance_kn_per_m", "peel_strength_n_per_mm", "hardness_irhd", "ozone_cracks"
NAN = float("nan")
# Its declared limits are slack, so that the standards' limits show.
SLACK = Compound(0.4, min_tensile_strength_mpa=1, min_elongation_percent=50, max_compression_set_percent=90)
HDR = replace(SLACK, high_damping=True)
GOOD = {STRENGTH: 25, ELONGATION: 700, SET: 20, TEAR: 10, OZONE: False}


def checks(values, standard, compound=SLACK, use="inner"):
    return check_batch(values, compound, use, get_standard(standard).materials)


def verdict(changes, standard, compound=SLACK, use="inner"):
    return overall(checks(GOOD | changes, standard, compound, use))


def assert_limits(name, low, high, *batch, outside="fail"):
    for limit, outwards in ((low, -0.01), (high, 0.01)):
        if limit is not None:
            found = [verdict({name: round(limit + step, 2)}, *batch) for step in (-outwards, 0, outwards)]
            assert found == ["pass", "pass", outside], (name, limit)


@pytest.mark.parametrize(
    ("standard", "compound", "use", "required"),
    [
        (ISO, SLACK, "inner", {STRENGTH, ELONGATION}),
        (ISO, SLACK, "cover", {STRENGTH, ELONGATION, OZONE}),
        (GB, SLACK, "inner", {STRENGTH, ELONGATION, SET}),
        (GB, SLACK, "cover", {STRENGTH, ELONGATION}),
        (EN, SLACK, "inner", {STRENGTH, ELONGATION}),
        (EN, HDR, "inner", {STRENGTH, ELONGATION, TEAR}),
        (EN, HDR, "cover", {STRENGTH, ELONGATION, TEAR}),
    ],
)
def test_the_required_tests(standard, compound, use, required):
    """ISO Table 8 and GB Table 9, routine columns."""
    assert overall(checks({name: GOOD[name] for name in required}, standard, compound, use)) == "pass"
    assert [check.verdict for check in checks({}, standard, compound, use)] == ["incomplete"] * len(required)
    for name in required:
        for missing in (None, NAN, "", "20"):
            assert verdict({name: missing}, standard, compound, use) == "incomplete"


@pytest.mark.parametrize("standard", [ISO, GB, EN])
@pytest.mark.parametrize("use", ["inner", "cover"])
def test_declared_limits(standard, use):
    compound = Compound(0.4, False, 18.3, 620, 35, 30, 8)
    assert_limits(STRENGTH, 18.3, None, standard, compound, use)
    assert_limits(ELONGATION, 620, None, standard, compound, use)
    assert_limits(HARDNESS, 30, 40, standard, compound, use)
    assert_limits(SET, None, 30, standard, compound, use)
    assert_limits(PEEL, 8, None, standard, compound, use)


@pytest.mark.parametrize(
    ("standard", "use", "undeclared"),
    [
        (ISO, "inner", "min_tensile_strength_mpa"),
        (ISO, "inner", "min_elongation_percent"),
        (GB, "cover", "min_tensile_strength_mpa"),
        (GB, "inner", "max_compression_set_percent"),
        (GB, "inner", "shear_modulus_mpa"),
        (EN, "inner", "min_elongation_percent"),
    ],
)
@pytest.mark.parametrize("missing", [None, NAN])
def test_a_result_with_no_limit_is_incomplete(standard, use, undeclared, missing):
    assert verdict({}, standard, replace(SLACK, **{undeclared: missing}), use) == "incomplete"


@pytest.mark.parametrize(("standard", "outside"), [(ISO, "warning"), (GB, "fail")])
@pytest.mark.parametrize(
    ("high_damping", "modulus", "strength", "elongation"),
    [
        (False, 0.30, 12, 650),
        (False, 0.35, 14, 600),
        (False, 0.40, 14, 600),
        (False, 0.45, 15, 600),
        (False, 0.60, 15, 500),
        (False, 0.80, 20, 500),
        (False, 1.0, 20, 500),
        (True, 0.40, 8, 650),
        (True, 0.60, 8, 650),
        (True, 0.80, 10, 650),
        pytest.param(False, 0.32, 14, 650, id="between columns"),
        pytest.param(True, 0.62, 10, 650, id="between high-damping columns"),
        pytest.param(True, 0.39, 8, 650, id="below the table"),
        pytest.param(False, 1.1, 20, 500, id="above the table"),
    ],
)
def test_the_annex_advises_under_iso_and_binds_under_gb(standard, outside, high_damping, modulus, strength, elongation):
    compound = replace(SLACK, shear_modulus_mpa=modulus, high_damping=high_damping)
    assert_limits(STRENGTH, strength, None, standard, compound, outside=outside)
    assert_limits(ELONGATION, elongation, None, standard, compound, outside=outside)
    assert verdict({STRENGTH: 5, ELONGATION: 300}, standard, compound, "cover") == "pass"


@pytest.mark.parametrize(
    ("modulus", "hardness"), [(0.3, 30), (0.35, 35), (0.4, 35), (0.45, 40), (0.6, 45), (0.8, 50), (1.0, 65)]
)
def test_gbs_hardness_where_none_is_declared(modulus, hardness):
    assert_limits(HARDNESS, hardness - 5, hardness + 5, GB, replace(SLACK, shear_modulus_mpa=modulus))


@pytest.mark.parametrize("modulus", [0.4, 0.6, 0.8])
def test_gbs_hardness_of_high_damping_rubber(modulus):
    assert_limits(HARDNESS, 55, 75, GB, replace(HDR, shear_modulus_mpa=modulus))


@pytest.mark.parametrize("standard", [ISO, GB])
def test_a_declared_hardness_governs_and_the_annex_advises(standard):
    compound = replace(SLACK, hardness_irhd=42)
    found = [verdict({HARDNESS: value}, standard, compound) for value in (36.9, 37, 40, 40.1, 47, 47.1)]
    assert found == ["fail", "pass", "pass", "warning", "warning", "fail"]


@pytest.mark.parametrize(("standard", "outside"), [(ISO, "warning"), (GB, "fail")])
def test_adhesion(standard, outside):
    assert_limits(PEEL, 6, None, standard, replace(SLACK, min_peel_strength_n_per_mm=1), outside=outside)
    assert [verdict({"bond_failure": found}, standard) for found in (False, True)] == ["pass", outside]


@pytest.mark.parametrize("standard", [ISO, GB])
def test_high_damping_rubber_that_peels_at_the_bond_is_a_warning(standard):
    """The annexes have no row for its adhesion."""
    compound, rules = Compound(0.6, high_damping=True), get_standard(standard).materials
    checks = check_batch({"bond_failure": True}, compound, "inner", rules)
    assert [check.verdict for check in checks if check.id == "bond_failure"] == ["warning"]


@pytest.mark.parametrize("standard", [ISO, GB])
@pytest.mark.parametrize("use", ["inner", "cover"])
def test_ageing(standard, use):
    assert_limits("tensile_change_percent", -25, 25, standard, SLACK, use)
    assert_limits("elongation_change_percent", -50, None, standard, SLACK, use)
    assert verdict({"tensile_change_percent": NAN}, standard, SLACK, use) == "incomplete"


@pytest.mark.parametrize("standard", [ISO, GB, EN])
def test_ozone_cracks_fail_cover_rubber_only(standard):
    assert [verdict({OZONE: True}, standard, SLACK, use) for use in ("cover", "inner")] == ["fail", "pass"]


@pytest.mark.parametrize("use", ["inner", "cover"])
@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        (STRENGTH, 12, None),
        (ELONGATION, 400, None),
        (TEAR, 7, None),
        (SET, None, 60),
        ("hardness_change_irhd", -5, 8),
        ("tensile_change_percent", -15, 15),
        ("elongation_change_percent", -25, 25),
    ],
)
def test_en_high_damping_rubber(use, name, low, high):
    assert_limits(name, low, high, EN, HDR, use)


def test_en_marks_the_limits_that_the_catalogue_does_not_give():
    values = GOOD | {"tensile_change_percent": 0, "elongation_change_percent": 0, "hardness_change_irhd": 0}
    assert [c.id for c in checks(values, EN, HDR) if "†" in str(c.note)] == ["tensile_change", "elongation_change"]


def test_records_add_up_to_a_complete_test():
    records = [checks({name: GOOD[name]}, GB) for name in (STRENGTH, ELONGATION, SET)]
    assert [overall(merge_checks(records[:count])) for count in range(4)] == ["incomplete"] * 3 + ["pass"]


@pytest.mark.parametrize(("standard", "expected"), [(GB, "fail"), (ISO, "warning")])
def test_a_retest_never_outweighs_a_low_result(standard, expected):
    low, good = checks(GOOD | {STRENGTH: 13}, standard), checks(GOOD, standard)
    assert overall(merge_checks([low, good, good])) == overall(merge_checks([good, low])) == expected


def test_of_two_passes_the_nearer_to_the_limit_is_shown():
    merged = merge_checks(checks(GOOD | {STRENGTH: value}, GB) for value in (20, 15, 25))
    assert merged[0].value == 15


@pytest.mark.parametrize(
    "values", [{}, None, {STRENGTH: None}, {STRENGTH: NAN}, {STRENGTH: -1}, {STRENGTH: 2500}, {OZONE: 0}, {"x": 1}]
)
def test_what_cannot_be_a_result_is_refused(values):
    with pytest.raises(InputError, match="values"):
        validate_batch_values(values)


def test_an_unknown_use_is_refused():
    with pytest.raises(InputError, match="use"):
        checks(GOOD, ISO, use="outer")
