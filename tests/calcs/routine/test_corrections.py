import math
from dataclasses import replace

import pytest

from calcs.corrections import Curve, parse_curves
from calcs.errors import InputError
from tests.calcs.routine.builders import (
    EN,
    HDR_CURVES,
    HEQ_BY_FREQUENCY,
    HEQ_BY_TEMPERATURE,
    KD_BY_TEMPERATURE,
    KH_BY_FREQUENCY,
    KH_BY_TEMPERATURE,
    QD_BY_FREQUENCY,
    QD_BY_TEMPERATURE,
    SHEAR_VALUES,
    assert_not_judged,
    check,
    typed,
)


def test_worked_factors():
    """(1.07 + 0.144·log 0.33)/(1.07 + 0.144·log 0.023), and Table 30's Q_d at 23 °C over that at 10 °C."""
    assert KH_BY_FREQUENCY.factor(test=0.023, reference=0.33) == pytest.approx(1.1997, abs=5e-5)
    assert QD_BY_TEMPERATURE.factor(test=10, reference=23) == pytest.approx(0.8897, abs=5e-5)


@pytest.mark.parametrize(
    ("curve", "reference", "value"),
    [
        (KH_BY_FREQUENCY, 0.33, 1.001),
        (HEQ_BY_FREQUENCY, 0.33, 0.981),
        (QD_BY_FREQUENCY, 0.33, 1.009),
        (KH_BY_TEMPERATURE, 23, 1.000),
        (HEQ_BY_TEMPERATURE, 23, 1.000),
        (KD_BY_TEMPERATURE, 23, 0.994),
        (QD_BY_TEMPERATURE, 23, 0.972),
    ],
)
def test_the_guides_curves_miss_one_at_the_reference_but_their_factor_does_not(curve, reference, value):
    assert curve.at(reference) == pytest.approx(value, abs=5e-4)
    assert curve.factor(test=reference, reference=reference) == 1
    assert parse_curves([curve.to_json()]) == (curve,)


def test_both_factors_multiply_the_measured_value():
    """Table 28 gives K_h 0.999697 at 23 °C and 1.086535 at 10 °C."""
    judgement = typed(frequency_hz=0.023, temperature_c=10, curves=HDR_CURVES)
    factors = {"temperature": 0.999697 / 1.086535, "frequency": 1.1997}
    assert judgement.factors["kh_kn_per_mm"] == pytest.approx(factors, rel=1e-4)
    assert judgement.corrected["kh_kn_per_mm"] == pytest.approx(0.8 * math.prod(factors.values()), rel=1e-4)
    assert judgement.measured["kh_kn_per_mm"] == 0.8
    assert "K_h = 0.8 × 0.92008 × 1.1997" in check(judgement, "kh_kn_per_mm").working[-1]


@pytest.mark.parametrize(("measured", "verdict"), [(0.8, "fail"), (0.6, "pass")])
def test_the_corrected_value_is_the_one_judged(measured, verdict):
    assert typed(SHEAR_VALUES | {"kh_kn_per_mm": measured}, frequency_hz=0.023, curves=HDR_CURVES).verdict == verdict


def test_a_value_on_its_limit_passes_at_the_reference_with_curves_too():
    assert typed(SHEAR_VALUES | {"kh_kn_per_mm": 0.92}, curves=HDR_CURVES).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "near", "far"),
    [
        ("temperature_c", 25, 25.01),
        ("temperature_c", 21, 20.99),
        ("frequency_hz", 0.3465, 0.3466),
        ("frequency_hz", 0.3135, 0.3134),
    ],
)
def test_without_a_curve_a_test_must_be_near_the_reference(name, near, far):
    assert typed(**{name: near}).verdict == "pass"
    assert_not_judged(typed(**{name: far}), f"heq_{name.partition('_')[0]}", "no curve")


def test_one_propertys_curve_does_not_serve_another():
    judgement = typed(temperature_c=10, curves=(KH_BY_TEMPERATURE,))
    assert (judgement.verdict, list(judgement.corrected)) == ("incomplete", ["kh_kn_per_mm"])


def test_a_property_fails_though_another_cannot_be_corrected():
    assert typed(SHEAR_VALUES | {"kh_kn_per_mm": 2}, temperature_c=10, curves=(KH_BY_TEMPERATURE,)).verdict == "fail"


def test_declared_independence_needs_no_correction():
    curves = tuple(Curve(key, "frequency", "independent") for key in ("kh_kn_per_mm", "heq"))
    assert typed(frequency_hz=0.01, curves=curves).verdict == "pass"
    assert typed(frequency_hz=0.01, temperature_c=10, curves=curves).verdict == "incomplete"


def test_natural_rubber_is_independent_of_frequency_unless_it_has_a_curve():
    natural = {"kind": "LNR", "design_values": {"kh_kn_per_mm": 0.8}, "frequency_hz": 0.023}
    assert typed(**natural).verdict == "pass"
    assert typed(**natural, temperature_c=10).verdict == "incomplete"
    assert typed(**natural, curves=(KH_BY_FREQUENCY,)).verdict == "fail"


def test_compressive_stiffness_is_corrected_for_temperature_only():
    values, curve = {"kv_kn_per_mm": 2000}, Curve("kv_kn_per_mm", "temperature", "polynomial", (1.23, -0.01), 0, 40)
    assert_not_judged(typed(values, "compression", temperature_c=3), "kv_kn_per_mm_temperature")
    judgement = typed(values, "compression", temperature_c=3, frequency_hz=None, curves=(curve,))
    assert judgement.corrected == pytest.approx({"kv_kn_per_mm": 2000 / 1.2})


def test_second_branch_stiffness_uses_the_post_yield_curve():
    values, curves = {"k2_kn_per_mm": 1, "qd_kn": 100}, (KD_BY_TEMPERATURE, QD_BY_TEMPERATURE)
    lead = {"standard": EN, "kind": "LRB", "design_values": values}
    judgement = typed(values | {"amplitude_mm": 100}, **lead, temperature_c=10, curves=curves)
    assert judgement.corrected == pytest.approx({"k2_kn_per_mm": 0.99406 / 1.024345, "qd_kn": 88.97}, rel=1e-4)


def test_extrapolation_warns_and_a_wild_one_is_incomplete():
    values = SHEAR_VALUES | {"kh_kn_per_mm": 0.7, "heq": 0.18}
    assert [typed(values, temperature_c=t, curves=HDR_CURVES).verdict for t in (40, 40.1)] == ["pass", "warning"]
    for temperature in (65, 230):
        assert_not_judged(typed(temperature_c=temperature, curves=HDR_CURVES), "heq_temperature", "does not reach")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"property": "mass"}, "property"),
        ({"form": "logarithmic"}, "form"),
        ({"form": "independent"}, "coefficients"),
        ({"property": "kv_kn_per_mm", "variable": "frequency"}, "variable"),
        ({"coefficients": (1,)}, "coefficients"),
        ({"coefficients": (1, math.nan)}, "coefficients"),
        ({"coefficients": (1, "2")}, "coefficients"),
        ({"coefficients": (99, -20, 1)}, "coefficients"),  # below zero only between 9 and 11 °C
        ({"low": None}, "low"),
        ({"high": -10}, "high"),
    ],
)
def test_unusable_curves_are_refused(changes, field):
    with pytest.raises(InputError) as refusal:
        parse_curves([replace(KD_BY_TEMPERATURE, **changes).to_json()])
    assert refusal.value.field == f"curves.0.{field}"


@pytest.mark.parametrize(
    ("data", "field"),
    [(None, "curves"), ([1], "curves.0"), ([{"a": 1}], "curves.0.a"), ([KD_BY_TEMPERATURE.to_json()] * 2, "curves.1")],
)
def test_unusable_lists_of_curves_are_refused(data, field):
    with pytest.raises(InputError) as refusal:
        parse_curves(data)
    assert refusal.value.field == field
