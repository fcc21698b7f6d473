import math

import pytest
from django.utils import timezone

from qms.materials.models import Batch, Heat
from qms.materials.selectors import MaterialVerdicts
from qms.materials.services.rubber import log_batch, record_batch_test
from qms.materials.services.steel import declare_grade_limit, void_grade_limit, void_heat_test
from tests.qms.scene import GB, GOOD_BATCH, ISO, refused

Q235 = {"grade": "q235", "up_to_mm": 16, "min_yield_mpa": 235, "min_tensile_mpa": 370, "source": "Generated"}


@pytest.fixture
def specified(scene):
    scene.add_project()
    scene.specify()
    return scene


def verdict(batch, standard=GB, use="inner"):
    return MaterialVerdicts([batch.pk]).of_batch(batch.pk, standard, use)


def retest(scene, batch, values, **how):
    usual = {"actor": scene.operator, "instruments": [scene.tester]}
    return record_batch_test(batch=batch, values=values, tested_on=timezone.localdate(), **usual | how)


def test_a_batch_passes_once_its_tests_together_cover_what_the_standard_asks(specified):
    batch = specified.add_batch({})
    assert verdict(batch) == "incomplete"
    retest(
        specified, batch, {k: v for k, v in GOOD_BATCH.items() if k not in ("compression_set_percent", "ozone_cracks")}
    )
    assert [verdict(batch, GB), verdict(batch, ISO), verdict(batch, ISO, "cover")] == [
        "incomplete",
        "pass",
        "incomplete",
    ]
    retest(specified, batch, {"compression_set_percent": 30})
    assert verdict(batch, GB) == "pass"


def test_a_retest_does_not_outweigh_a_failure_but_a_void_does(specified):
    batch = specified.add_batch(GOOD_BATCH | {"peel_strength_n_per_mm": 6.9})
    failed = batch.tests.get()
    retest(specified, batch, GOOD_BATCH)
    assert verdict(batch) == "fail"
    with refused("forbidden"):
        retest(specified, batch, GOOD_BATCH, supersedes=failed, reason="Slip")
    retest(specified, batch, GOOD_BATCH, supersedes=failed, reason="Slip", actor=specified.quality)
    assert verdict(batch) == "pass"


def test_bad_values_leave_no_batch_behind(specified):
    with refused("invalid", "values.elongation_percent"):
        specified.add_batch(GOOD_BATCH | {"elongation_percent": math.nan})
    assert not Batch.objects.exists()


def test_two_suppliers_may_use_one_batch_number(specified):
    usual = {"actor": specified.operator, "compound": specified.specification.revision.compound, "number": "b1"}
    usual["mixed_on"] = timezone.localdate()
    assert log_batch(**usual, supplier="First") != log_batch(**usual, supplier="Second")
    with refused("already_exists"):
        log_batch(**usual | {"number": "B1"}, supplier="FIRST")


@pytest.mark.parametrize(
    ("thickness_mm", "yield_mpa", "expected"), [(16, 245, "pass"), (16, 244, "fail"), (17, 244, "pass")]
)
def test_steel_is_judged_by_grade_and_thickness(scene, thickness_mm, yield_mpa, expected):
    """ISO 22762-3:2010 Table 10, SS400."""
    assert scene.add_heat(thickness_mm, yield_mpa=yield_mpa).tests.get().verdict == expected


def test_another_grade_needs_its_limits_declared(scene):
    with refused("invalid", "grade"):
        scene.add_heat(5, grade="Q235")
    assert not Heat.objects.exists()
    limit = declare_grade_limit(actor=scene.quality, **Q235)
    with refused("already_exists"):
        declare_grade_limit(actor=scene.quality, **Q235 | {"min_yield_mpa": 100})
    heat = scene.add_heat(5, grade="Q235")
    assert MaterialVerdicts(heat_ids=[heat.pk]).of_heat(heat.pk) == "pass"
    void_grade_limit(actor=scene.second_quality, limit=limit, reason="Wrong table")
    assert MaterialVerdicts(heat_ids=[heat.pk]).of_heat(heat.pk) == "incomplete"


def test_a_heat_with_the_wrong_grade_is_logged_again_once_it_is_voided(scene):
    wrong = scene.add_heat(5, number="H1", grade="SM490A")
    with refused("already_exists"):
        scene.add_heat(5, number="H1")
    void_heat_test(actor=scene.quality, test=wrong.tests.get(), reason="Wrong grade")
    assert scene.add_heat(5, number="H1").tests.get().verdict == "pass"
