from fractions import Fraction

import numpy as np
import pytest

from calcs.numbers import digits_to_tell_apart, exact, is_number, show


@pytest.mark.parametrize("value", [0, -3, 0.5, 1e308, Fraction(1, 3), np.float64(2)])
def test_finite_numbers_are_numbers(value):
    assert is_number(value) is True


@pytest.mark.parametrize("value", [None, float("nan"), float("inf"), -float("inf"), True, False, "1", "", [1]])
def test_nothing_else_is(value):
    assert is_number(value) is False


def test_a_whole_number_too_large_to_store_is_no_number():
    assert not is_number(10**400)


def test_a_float_is_the_decimal_that_was_typed():
    assert exact(0.1) + exact(0.2) == exact(0.3) == Fraction(3, 10)
    assert exact(np.float64(1.2e-5)) == Fraction(12, 1_000_000)
    assert exact(Fraction(1, 3)) == Fraction(1, 3)


@pytest.mark.parametrize(
    ("value", "digits", "shown"),
    [
        (2.675, 3, "2.68"),  # the nearest float is below 2.675
        (0.125, 2, "0.13"),  # rounding half to even would give 0.12
        (-0.125, 2, "-0.13"),
        (1.00049, 4, "1"),
        (9.9995, 4, "10"),
        (9999.5, 4, "10000"),
        (394258.5, 4, "394259"),
        (1200, 4, "1200"),
        (1.2e-5, 4, "0.000012"),
        (Fraction(2, 3), 4, "0.6667"),
        (-0.0, 4, "0"),
    ],
)
def test_display_rounds_half_up_with_no_exponent(value, digits, shown):
    assert show(value, digits) == shown


@pytest.mark.parametrize(
    ("values", "digits"), [((), 4), ((1, 2), 4), ((0.92, 0.92), 4), ((0.920001, 0.92), 6), ((0.1 + 0.2, 0.3), 17)]
)
def test_digits_to_tell_apart(values, digits):
    assert digits_to_tell_apart(*values) == digits
