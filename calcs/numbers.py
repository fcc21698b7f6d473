"""Typed numbers as the decimals that people meant, and how numbers are shown."""

import sys
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import TypeGuard

Number = int | float | Fraction

SIGNIFICANT_DIGITS = 4
FLOAT_DIGITS = 17


def is_number(value: object) -> TypeGuard[Number]:
    """True for a number within a float's range; false for None, NaN, infinity, booleans and text."""
    if isinstance(value, bool) or not isinstance(value, int | float | Fraction):
        return False
    return bool(-sys.float_info.max <= value <= sys.float_info.max)


def exact(value: Number) -> Fraction:
    """The decimal that a float was typed as, so that sums and limits carry no binary error.

    >>> 0.8 * 1.15 >= 0.92, exact(0.8) * exact(1.15) >= exact(0.92)
    (False, True)
    """
    return Fraction(repr(float(value))) if isinstance(value, float) else Fraction(value)


def show(value: Number, digits: int = SIGNIFICANT_DIGITS) -> str:
    """Round half up to significant digits, keeping every whole digit and no trailing zero.

    >>> show(1.0005), show(394258.4), show(0.25), show(-0.0)
    ('1.001', '394258', '0.25', '0')
    """
    decimal = Decimal(repr(float(value)))
    if not decimal:
        return "0"
    rounded = Context(prec=max(digits, decimal.adjusted() + 1), rounding=ROUND_HALF_UP).normalize(decimal)
    return f"{rounded:f}"


def digits_to_tell_apart(*values: Number, least: int = SIGNIFICANT_DIGITS) -> int:
    """The fewest digits at which no two different values look alike.

    >>> digits_to_tell_apart(0.92001, 0.68, 0.92)
    5
    """
    for digits in range(least, FLOAT_DIGITS):
        if len({show(value, digits) for value in values}) == len(set(values)):
            return digits
    return FLOAT_DIGITS
