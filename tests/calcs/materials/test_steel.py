"""ISO 22762-3:2010, Table 10."""

import pytest

from calcs.checks import overall
from calcs.errors import InputError
from calcs.materials import GradeLimits, check_heat, standard_grade_limits

SS400 = standard_grade_limits("SS400", 10)


def verdict(yield_mpa, tensile_mpa, limits=SS400):
    return overall(check_heat(yield_mpa=yield_mpa, tensile_mpa=tensile_mpa, limits=limits))


@pytest.mark.parametrize(
    ("thickness", "ss400", "sm490a"),
    [(2, 245, 325), (16, 245, 325), (16.1, 235, 315), (40, 235, 315), (40.1, 215, 295)],
)
def test_yield_stress_goes_by_thickness(thickness, ss400, sm490a):
    for grade, least in (("SS400", ss400), ("SM490A", sm490a)):
        limits = standard_grade_limits(grade, thickness)
        assert [verdict(least + step, 500, limits) for step in (0.1, 0, -0.1)] == ["pass", "pass", "fail"]


@pytest.mark.parametrize(("grade", "low", "high"), [("SS400", 400, 510), ("SM490A", 490, 610)])
def test_tensile_strength_has_two_limits(grade, low, high):
    limits = standard_grade_limits(grade, 10)
    found = [verdict(330, value, limits) for value in (low - 0.1, low, low + 0.1, high - 0.1, high, high + 0.1)]
    assert found == ["fail", "pass", "pass", "pass", "pass", "fail"]


@pytest.mark.parametrize("missing", [None, float("nan"), float("inf"), ""])
def test_a_missing_value_or_limit_is_incomplete(missing):
    assert verdict(missing, 450) == verdict(300, missing) == "incomplete"
    assert verdict(300, 450, GradeLimits(missing, 400, None, "Declared")) == "incomplete"


def test_a_yield_stress_above_the_tensile_strength_is_incomplete():
    assert verdict(460, 450) == "incomplete"


def test_a_declared_grade_needs_no_upper_limit():
    limits = GradeLimits(235, 370, None, "Declared")
    assert [verdict(235, value, limits) for value in (369.9, 370, 900)] == ["fail", "pass", "pass"]


def test_a_grade_is_known_however_it_is_spaced_and_no_other_is_guessed():
    assert standard_grade_limits(" ss-400", 10) == SS400
    assert [standard_grade_limits(grade, 10) for grade in ("Q235", "Q345", "SM490B", "")] == [None] * 4


@pytest.mark.parametrize("thickness", [0, -1, None, float("nan")])
def test_a_heat_needs_a_thickness(thickness):
    with pytest.raises(InputError, match="thickness_mm"):
        standard_grade_limits("SS400", thickness)
