import math

import pytest

from calcs.control_charts import D2, D4, ControlLimits, Sample, chart_of, signals_of
from calcs.errors import InputError

FLOW_RATES = [49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1]


def chart(values, low=40, high=60):
    return chart_of([Sample(value, low, high) for value in values])


def test_the_constants_are_those_of_the_range_of_two_normal_values():
    """Their difference has a variance of 2, so its size has the mean 2/√π and the variance 2 − 4/π."""
    mean, deviation = 2 / math.sqrt(math.pi), math.sqrt(2 - 4 / math.pi)
    assert (round(mean, 3), round(1 + 3 * deviation / mean, 3)) == (D2, D4)


def test_the_flow_rate_example():
    """NIST/SEMATECH e-Handbook, 6.3.2.2. By hand, the values sum to 508.1 and the nine ranges to 16.9."""
    found = chart(FLOW_RATES)
    limits = found.limits
    assert (limits.mean, limits.mean_range) == pytest.approx((508.1 / 10, 16.9 / 9))
    assert (limits.low, limits.high, limits.range_high) == pytest.approx((45.8159, 55.8041, 6.1347), abs=5e-5)
    assert found.ranges[:3] == [None, pytest.approx(2), pytest.approx(2.3)]
    assert (found.signal_count, found.cpk, found.why_no_cpk) == (0, None, "too_few")


@pytest.mark.parametrize(
    ("sigmas", "expected"),
    [
        ([3], []),
        ([3.01], ["beyond_limit"]),
        ([2.1, 0, 2.1], ["two_of_three"]),
        ([2.1, 0, 2], []),
        ([2.1, 0, 0, 2.1], []),
        ([-2.1, 0, 2.1], []),
        ([2.1, 2.1, 0], []),
        ([1.1, 1.1, -1, 1.1, 1.1], ["four_of_five"]),
        ([1.1, 1.1, 0, 1, 1.1, 1.1], []),
        ([0.1] * 7, []),
        ([0.1] * 8, ["eight_on_one_side"]),
        ([0.1] * 4 + [0] + [0.1] * 4, []),
        ([-1.8, 1.88], []),  # the range's limit is 3.267 × 1.128 = 3.685 σ
        ([-1.8, 1.89], ["range_beyond_limit"]),
    ],
)
def test_each_rule_at_the_last_point_on_either_side(sigmas, expected):
    for side in (1, -1):
        values = [10 + side * 0.1 * each for each in sigmas]
        assert signals_of(values, ControlLimits(mean=10, mean_range=0.1 * D2))[-1] == expected


def test_cpk_takes_the_nearer_limit():
    values = [49, 51] * 13  # the mean is 50 and every range 2
    three_sigmas = 3 * 2 / 1.128
    assert chart(values, 47, 60).cpk == pytest.approx(3 / three_sigmas)
    assert chart(values, None, 54).cpk == pytest.approx(4 / three_sigmas)
    assert chart(values, 40, 49).cpk == pytest.approx(-1 / three_sigmas)
    assert (chart(values[:24]).cpk, chart(values[:25]).why_no_cpk) == (None, None)


def test_what_cannot_be_estimated_is_left_out():
    assert (chart([]).limits, chart([]).ranges, chart(FLOW_RATES[:9]).limits) == (None, [], None)
    flat = chart([0.3, 0.1 + 0.2] * 15, 0, 1)
    assert (flat.limits, flat.cpk, flat.why_no_cpk, flat.signal_count) == (None, None, "no_variation", 0)
    with pytest.raises(InputError):
        chart([1, math.nan])


def test_different_limits_give_no_cpk_and_different_design_values_are_charted_in_per_cent():
    wider = chart_of([Sample(99, 85, 115), Sample(101, 75, 125)] * 15)
    assert (wider.is_in_percent, wider.limits.mean, wider.cpk, wider.why_no_cpk) == (False, 100, None, "limits_differ")
    stiffer = chart_of([Sample(99, 85, 115), Sample(206, 150, 250)] * 15)
    assert stiffer.samples[:2] == [Sample(-1, -15, 15), Sample(3, -25, 25)]
    assert (stiffer.is_in_percent, stiffer.limits.mean, stiffer.why_no_cpk) == (True, 1, "limits_differ")
