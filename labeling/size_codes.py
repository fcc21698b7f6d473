"""The size as it is marked on an isolator (ISO 22762-3 9.2, GB 20688.3 10.1)."""

from calcs.errors import InputError
from calcs.numbers import FLOAT_DIGITS, is_number, show
from calcs.text import text


def size_code(
    *,
    diameter_mm: float | None = None,
    length_mm: float | None = None,
    width_mm: float | None = None,
    square_prefix: str,
) -> str:
    """The code of a circle, a square or a rectangle, whose longer side comes first. Sizes are not rounded.

    >>> size_code(diameter_mm=800, square_prefix="S-"), size_code(length_mm=800, width_mm=800, square_prefix="S-")
    ('D-800', 'S-800')
    >>> size_code(length_mm=600, width_mm=800, square_prefix="S")
    '800×600'
    """
    if (diameter_mm is None) == (length_mm is None and width_mm is None):
        raise InputError(text("Give either a diameter, or a length and a width."), field="diameter_mm")
    if diameter_mm is not None:
        return f"D-{_digits(_positive(diameter_mm, 'diameter_mm'))}"
    shorter, longer = sorted((_positive(length_mm, "length_mm"), _positive(width_mm, "width_mm")))
    return f"{square_prefix}{_digits(longer)}" if shorter == longer else f"{_digits(longer)}×{_digits(shorter)}"


def _positive(size_mm: float | None, field: str) -> float:
    if not is_number(size_mm) or size_mm <= 0:
        raise InputError(text("A size must be a number above zero."), field=field)
    return float(size_mm)


def _digits(size_mm: float) -> str:
    return show(size_mm, FLOAT_DIGITS)
