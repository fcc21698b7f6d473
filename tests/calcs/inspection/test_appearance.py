"""GB 20688.3-2006, Table 13."""

import pytest

from calcs.checks import overall
from calcs.errors import InputError
from calcs.inspection import check_appearance, readings_for, validate_readings
from calcs.standards import get_standard
from tests.calcs.design.builders import EN, GB, ISO
from tests.calcs.inspection.bench import EXAMPLE

RULES = get_standard(GB).inspection
SIZES = {
    "blister_area_mm2": 50,
    "impurity_area_mm2": 30,
    "missing_rubber_area_mm2": 150,
    "uneven_height_mm": 2,
    "uneven_area_mm2": 50,
    "bond_crack_length_mm": 30,
    "bond_crack_depth_mm": 3,
}
PLACES = {"missing_rubber_count": 2, "uneven_count": 3, "bond_crack_count": 3}
ABSENT = {"insert_exposed": False, "side_cracks": False, "steel_exposed": False}
ON_EVERY_LIMIT = SIZES | PLACES | ABSENT
FLAWLESS = {"blister_area_mm2": 0, "impurity_area_mm2": 0} | dict.fromkeys(PLACES, 0) | ABSENT


def not_passed(readings):
    return {check.id: check.verdict for check in check_appearance(readings, RULES) if check.verdict != "pass"}


@pytest.mark.parametrize(
    "readings", [FLAWLESS, ON_EVERY_LIMIT, ON_EVERY_LIMIT | {n: v - 0.01 for n, v in SIZES.items()}]
)
def test_defects_up_to_the_limits_pass(readings):
    validate_readings("appearance", readings, EXAMPLE, RULES)
    assert overall(check_appearance(readings, RULES)) == "pass"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *((n, v + 0.01) for n, v in SIZES.items()),
        *((n, v + 1) for n, v in PLACES.items()),
        *((n, True) for n in ABSENT),
    ],
)
def test_each_defect_fails_just_beyond_its_limit_and_no_concession_clears_it(name, value):
    assert not_passed(ON_EVERY_LIMIT | {name: value}) == {name: "fail"}
    assert name in RULES.mandatory_checks


@pytest.mark.parametrize("name", ON_EVERY_LIMIT)
def test_nothing_can_be_left_out(name):
    for missing in (None, float("nan"), "", -1):
        assert not_passed(ON_EVERY_LIMIT | {name: missing}) == {name: "incomplete"}


def test_an_empty_inspection_passes_nothing():
    assert not_passed({}) == dict.fromkeys(ON_EVERY_LIMIT, "incomplete")


@pytest.mark.parametrize("readings", [FLAWLESS | {"uneven_area_mm2": 10}, ON_EVERY_LIMIT | {"uneven_area_mm2": 0}])
def test_a_count_that_contradicts_its_size_is_incomplete(readings):
    assert not_passed(readings) == {"uneven_count": "incomplete"}


def test_a_count_of_zero_hides_no_defect():
    assert not_passed(FLAWLESS | {"bond_crack_length_mm": 31})["bond_crack_length_mm"] == "fail"


@pytest.mark.parametrize(
    "readings", [{"uneven_count": 1.5}, {"uneven_count": True}, {"side_cracks": 0}, {"side_cracks": "no"}]
)
def test_a_value_of_the_wrong_type_is_refused(readings):
    with pytest.raises(InputError, match=next(iter(readings))):
        validate_readings("appearance", readings, EXAMPLE, RULES)


@pytest.mark.parametrize("standard", [ISO, EN])
def test_only_gb_inspects_appearance(standard):
    with pytest.raises(InputError, match="kind"):
        readings_for("appearance", EXAMPLE, get_standard(standard).inspection)
    with pytest.raises(InputError, match="kind"):
        check_appearance(FLAWLESS, get_standard(standard).inspection)
