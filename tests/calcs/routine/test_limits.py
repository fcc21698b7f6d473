"""Limits, conditions and the unit's state, on typed values."""

import json
import math

import pytest

from calcs.errors import InputError
from calcs.routine import Criteria, judge_unreadable, required_tests, validate_typed
from calcs.text import text
from tests.calcs.routine.builders import (
    CRITERIA,
    EN,
    GB,
    HDR_CURVES,
    ISO,
    SHEAR_VALUES,
    assert_not_judged,
    basis,
    check,
    typed,
)

MISSING = [None, math.nan, math.inf]


def verdicts_about(low, high, judge):
    """Just outside, on and just inside each limit."""
    return [judge(value).verdict for value in (low - 1e-6, low, low + 1e-6, high - 1e-6, high, high + 1e-6)]


def inclusive(outside="fail"):
    return [outside, "pass", "pass", "pass", "pass", outside]


@pytest.mark.parametrize(
    ("standard", "tolerance_class", "key", "low", "high"),
    [
        (ISO, "S-A", "kh_kn_per_mm", 0.68, 0.92),
        (ISO, "S-A", "heq", 0.17, 0.23),
        (ISO, "S-B", "kh_kn_per_mm", 0.6, 1.0),
        (GB, "S-A", "kh_kn_per_mm", 0.68, 0.92),
        (GB, "S-B", "heq", 0.15, 0.25),
        (EN, "S-A", "kh_kn_per_mm", 0.64, 0.96),
        (EN, "S-B", "heq", 0.16, 0.24),
    ],
)
def test_shear_limits(standard, tolerance_class, key, low, high):
    """Table 3 of ISO and of GB; ±20 % under EN, which has no classes."""

    def judge(value):
        return typed(SHEAR_VALUES | {key: value}, standard=standard, tolerance_class=tolerance_class)

    assert verdicts_about(low, high, judge) == inclusive()


@pytest.mark.parametrize(("standard", "low", "high"), [(ISO, 1400, 2600), (GB, 1400, 2600), (EN, 1750, 3250)])
def test_compressive_stiffness_is_within_thirty_per_cent_of_the_design_or_under_en_the_type_test(standard, low, high):
    def judge(value):
        return typed({"kv_kn_per_mm": value}, "compression", standard=standard, type_test_values={"kv_kn_per_mm": 2500})

    assert verdicts_about(low, high, judge) == inclusive()


def test_under_en_the_design_value_never_stands_in_for_the_type_test():
    assert_not_judged(typed({"kv_kn_per_mm": 2000}, "compression", standard=EN), "kv_kn_per_mm", "type test")


def test_ramp_limits():
    def judge(value):
        specified = {"design_displacement_mm": 200, "type_test_values": {"ramp_kn_per_mm": 1.1}}
        return typed({"ramp_kn_per_mm": value, "amplitude_mm": 200}, "ramp", standard=EN, **specified)

    assert verdicts_about(0.88, 1.32, judge) == inclusive()


@pytest.mark.parametrize(
    ("standard", "design_mm", "has_ramp"),
    [(EN, 100, False), (EN, 105, False), (EN, 106, True), (EN, None, True), (ISO, 200, False), (GB, None, False)],
)
def test_en_needs_a_ramp_unless_shear_is_at_the_design_displacement(standard, design_mm, has_ramp):
    _, criteria, rules = basis(standard, design_displacement_mm=design_mm)
    assert required_tests(criteria, rules) == ("compression", "shear", *["ramp"] * has_ramp)


def test_iso_has_no_ramp_test():
    with pytest.raises(InputError, match="ramp is not one of compression, shear"):
        typed({"ramp_kn_per_mm": 1}, "ramp")


@pytest.mark.parametrize(
    ("standard", "kind", "keys", "verdict"),
    [
        (ISO, "LNR", ["kh_kn_per_mm"], "pass"),
        (ISO, "HDR", ["kh_kn_per_mm"], "incomplete"),
        (ISO, "HDR", [], "incomplete"),
        (ISO, "LRB", ["kh_kn_per_mm", "heq"], "pass"),
        (GB, "LRB", ["kd_kn_per_mm", "qd_kn"], "pass"),
        (ISO, "LRB", ["kh_kn_per_mm", "qd_kn"], "incomplete"),
        (ISO, "LRB", ["k2_kn_per_mm", "qd_kn"], "incomplete"),
        (EN, "LRB", ["k2_kn_per_mm", "qd_kn"], "pass"),
        (EN, "LRB", ["kd_kn_per_mm", "qd_kn"], "incomplete"),
        (ISO, "slider", ["kh_kn_per_mm", "heq"], "incomplete"),
    ],
)
def test_each_kind_needs_a_whole_set_of_properties(standard, kind, keys, verdict):
    values = SHEAR_VALUES | {"kd_kn_per_mm": 0.5, "k2_kn_per_mm": 0.5, "qd_kn": 30}
    design_values = {key: values[key] for key in keys}
    assert typed(values, standard=standard, kind=kind, design_values=design_values).verdict == verdict


def test_amplitude_and_load_within_five_per_cent():
    assert verdicts_about(95, 105, lambda mm: typed(SHEAR_VALUES | {"amplitude_mm": mm})) == inclusive("incomplete")
    assert verdicts_about(2850, 3150, lambda kn: typed(axial_force_kn=kn)) == inclusive("incomplete")


def test_the_tolerance_on_conditions_is_a_setting():
    verdicts = verdicts_about(2940, 3060, lambda kn: typed(axial_force_kn=kn, condition_tolerance_percent=2))
    assert verdicts == inclusive("incomplete")
    for percent in (*MISSING, -1, 100):
        with pytest.raises(InputError, match="condition_tolerance_percent"):
            basis(condition_tolerance_percent=percent)


def test_a_test_off_its_conditions_neither_passes_nor_fails():
    assert_not_judged(typed(SHEAR_VALUES | {"kh_kn_per_mm": 2}, axial_force_kn=1000), "axial_force")


@pytest.mark.parametrize("missing", MISSING)
def test_nothing_missing_passes(missing):
    judgements = [typed({}), typed({"amplitude_mm": 100})]
    for key in SHEAR_VALUES:
        judgements += [typed(SHEAR_VALUES | {key: missing}), typed({k: v for k, v in SHEAR_VALUES.items() if k != key})]
    for name in ("temperature_c", "frequency_hz", "axial_force_kn", "residual_offset_mm"):
        judgements.append(typed(standard=GB, curves=HDR_CURVES, **{name: missing}))
    for name in ("temperature_c", "frequency_hz", "design_force_kn", "amplitude_mm", "tolerance_class"):
        judgements.append(typed(curves=HDR_CURVES, specified={name: missing}))
    judgements += [typed(design_values={"kh_kn_per_mm": missing, "heq": 0.2}), typed(damaged=None)]
    assert [each.verdict for each in judgements] == ["incomplete"] * 19


@pytest.mark.parametrize(("supplied", "tested"), [(True, False), (False, True)])
def test_units_are_tested_scragged_only_if_supplied_so(supplied, tested):
    assert_not_judged(typed(scragged=tested, specified={"scragged": supplied}), "scragging")
    assert typed(scragged=supplied, specified={"scragged": supplied}).verdict == "pass"


@pytest.mark.parametrize(("standard", "verdict"), [(ISO, "pass"), (GB, "incomplete"), (EN, "incomplete")])
def test_only_iso_has_a_standard_temperature_of_27(standard, verdict):
    assert typed(standard=standard, temperature_c=27, specified={"temperature_c": 27}).verdict == verdict


def test_compression_is_never_measured_on_a_pair():
    assert_not_judged(typed({"kv_kn_per_mm": 2000}, "compression", double_shear=True), "double_shear")


@pytest.mark.parametrize("standard", [ISO, GB, EN])
def test_damage_fails_even_without_values(standard):
    unreadable = judge_unreadable("shear", text("No table."), *basis(standard, damaged=True))
    for judgement in (typed(standard=standard, damaged=True), typed({}, standard=standard, damaged=True), unreadable):
        assert judgement.verdict == check(judgement, "damage").verdict == "fail"


def test_gb_limits_the_residual_offset_to_either_side():
    assert verdicts_about(-5, 5, lambda mm: typed(standard=GB, residual_offset_mm=mm)) == inclusive()
    assert typed({}, standard=GB, residual_offset_mm=6).verdict == "fail"
    assert typed({"kv_kn_per_mm": 2000}, "compression", standard=GB, residual_offset_mm=6).verdict == "fail"
    assert typed({"kv_kn_per_mm": 2000}, "compression", standard=GB, residual_offset_mm=None).verdict == "pass"
    assert typed(standard=ISO, residual_offset_mm=6).verdict == "pass"


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [("heq", 20, "as a ratio"), ("kh_kn_per_mm", 800, "its unit"), ("heq", 0, "above zero"), ("kv", 1, "not one of")],
)
def test_slips_in_typing_are_refused(key, value, words):
    with pytest.raises(InputError, match=words) as refusal:
        validate_typed("shear", SHEAR_VALUES | {key: value}, CRITERIA)
    assert refusal.value.field == f"values.{key}"


def test_a_failed_value_still_counts_for_the_mean():
    assert typed(SHEAR_VALUES | {"kh_kn_per_mm": 1.0}).corrected == {"kh_kn_per_mm": 1.0, "heq": 0.2}


def test_criteria_survive_storage():
    _, criteria, _ = basis(curves=HDR_CURVES, design_displacement_mm=200, type_test_values={"kv_kn_per_mm": 2500})
    assert Criteria.from_json(json.loads(json.dumps(criteria.to_json()))) == criteria
