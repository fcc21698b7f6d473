"""The type-test columns of ISO Tables 5 and 8, GB Tables 4 and 9, and the Doshin catalogue's 7.0 and 8.0."""

import pytest

from calcs.standards import STANDARDS, get_standard
from calcs.type_tests import ALL_ITEMS, required_items
from tests.calcs.design.builders import EN, GB, ISO

MILD = {
    "has_uplift": False,
    "min_service_temperature_c": 0,
    "inner_crystallises": False,
    "cover_crystallises": False,
    "tested_at_design_displacement": True,
}
ISOLATOR = "compression shear shear_by_strain shear_by_frequency shear_by_repetition shear_by_temperature"
ISOLATOR += " ultimate ageing creep"


def required(standard, **conditions):
    return {item.id for item in required_items(get_standard(standard).type_tests, **MILD | conditions)}


def ids(**by_subject):
    return {f"{subject}.{name}" for subject, names in by_subject.items() for name in names.split()}


def test_iso():
    assert required(ISO) == ids(
        isolator=f"{ISOLATOR} shear_by_stress",
        inner="tensile ageing adhesion shear",
        cover="tensile ageing adhesion ozone",
    )


def test_gb():
    assert required(GB) == ids(
        isolator=ISOLATOR, inner="tensile ageing adhesion shear compression_set", cover="tensile ageing adhesion ozone"
    )


def test_en():
    assert required(EN) == ids(
        isolator=f"{ISOLATOR} compression_capacity",
        inner="tensile tear compression_set ageing",
        cover="tensile tear ageing ozone",
    )


@pytest.mark.parametrize(
    ("standards", "condition", "values", "item"),
    [
        ((ISO, GB, EN), "has_uplift", (True, None), "isolator.tension"),
        ((ISO, GB), "min_service_temperature_c", (-0.1, None, float("nan")), "cover.brittleness"),
        ((ISO, GB), "inner_crystallises", (True, None), "inner.crystallisation"),
        ((ISO, GB), "cover_crystallises", (True, None), "cover.crystallisation"),
        ((EN,), "tested_at_design_displacement", (False, None), "isolator.ramp"),
    ],
)
def test_a_condition_that_holds_or_is_unknown_adds_its_test(standards, condition, values, item):
    for standard in STANDARDS:
        for value in values:
            added = required(standard, **{condition: value}) ^ required(standard)
            assert added == ({item} if standard in standards else set())


def test_every_item_belongs_to_a_standard_and_to_none_twice():
    listed = [[item.id for item in standard.type_tests.items] for standard in STANDARDS.values()]
    assert all(len(items) == len(set(items)) for items in listed)
    assert set().union(*listed) == set(ALL_ITEMS)
