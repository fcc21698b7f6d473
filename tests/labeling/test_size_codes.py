import math

import pytest

from calcs.errors import InputError
from labeling.size_codes import size_code


@pytest.mark.parametrize(
    ("sizes", "prefix", "code"),
    [
        ({"diameter_mm": 800.0}, "S", "D-800"),
        ({"diameter_mm": 1000.25}, "S-", "D-1000.25"),
        ({"length_mm": 800, "width_mm": 800.0}, "S-", "S-800"),
        ({"length_mm": 800, "width_mm": 800}, "S", "S800"),
        ({"length_mm": 800, "width_mm": 600}, "S", "800×600"),
        ({"length_mm": 600.1, "width_mm": 1000}, "S-", "1000×600.1"),
    ],
)
def test_codes(sizes, prefix, code):
    """The forms of ISO 22762-3 9.2 and GB 20688.3 10.1."""
    assert size_code(**sizes, square_prefix=prefix) == code


@pytest.mark.parametrize(
    ("sizes", "field"),
    [
        ({}, "diameter_mm"),
        ({"diameter_mm": 800, "width_mm": 800}, "diameter_mm"),
        ({"diameter_mm": 0}, "diameter_mm"),
        ({"diameter_mm": math.nan}, "diameter_mm"),
        ({"length_mm": 800}, "width_mm"),
        ({"length_mm": -800, "width_mm": 800}, "length_mm"),
    ],
)
def test_unusable_sizes_are_refused_by_field(sizes, field):
    with pytest.raises(InputError) as refusal:
        size_code(**sizes, square_prefix="S")
    assert refusal.value.field == field
