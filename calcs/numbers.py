"""Typed numbers as the decimals that people meant, and how numbers are shown."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import TypeGuard

Number = int | float | Fraction

SIGNIFICANT_DIGITS = 4
FLOAT_DIGITS = 17


def is_number(value: object) -> TypeGuard[Number]:
    """True for a finite number; false for None, NaN, infinity, booleans and text."""
    if isinstance(value, float):
        return math.isfinite(value)
    return isinstance(value, int | Fraction) and not isinstance(value, bool)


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


def digits_to_tell_apart(value: Number, *others: Number) -> int:
    """The fewest digits at which `value` does not look like any of `others` that it differs from.

    >>> digits_to_tell_apart(0.92001, 0.68, 0.92)
    5
    """
    for digits in range(SIGNIFICANT_DIGITS, FLOAT_DIGITS):
        if all(other == value or show(other, digits) != show(value, digits) for other in others):
            return digits
    return FLOAT_DIGITS
