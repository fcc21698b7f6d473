import math
from datetime import timedelta

import pytest
from django.utils import timezone

from qms.inspections.models import Inspection
from qms.inspections.selectors import finding_of
from qms.inspections.services import record_inspection, void_inspection
from qms.inspections.tasks import judge_inspection
from qms.production.services import correct_making
from tests.qms.scene import GB, ISO, refused

LEANING = {"offsets_mm": [0, 5.1]}


@pytest.fixture
def unit(scene):
    scene.ready_project(ISO)
    return scene.make(inspected=False)[0]


def verdict(inspection):
    return finding_of(inspection).result.verdict


def test_three_heights_out_of_four_do_not_pass(scene, unit):
    assert verdict(scene.inspect(unit, readings={"heights_mm": [257, 257, 257]})) == "incomplete"
    assert verdict(scene.inspect(unit, readings={"heights_mm": [257, None, 257, 257]})) == "incomplete"
    assert verdict(scene.inspect(unit, temperature_c=None)) == "incomplete"
    assert (scene.blockers(unit), scene.status(unit)) == (["dimensions_not_passed", "not_in_lot"], "made")
    assert verdict(scene.inspect(unit)) == "pass"
    assert scene.blockers(unit) == ["not_in_lot"]


def test_what_is_no_measurement_is_refused_and_nothing_is_saved(scene, unit):
    for readings, values, field in (
        ({"heights_mm": [257, 257, 257, math.nan]}, {}, "readings.heights_mm"),
        ({"hieghts_mm": [257] * 4}, {}, "readings.hieghts_mm"),
        ({}, {"temperature_c": math.nan}, "temperature_c"),
        ({}, {"measured_at": timezone.now() - timedelta(days=3)}, "measured_at"),
        ({}, {"measured_at": timezone.now() + timedelta(days=1)}, "measured_at"),
    ):
        with refused("invalid", field):
            scene.inspect(unit, readings=readings, **values)
    with refused("invalid", "readings"):
        record_inspection(actor=scene.operator, isolator=unit, kind="dimensions", readings={})
    with refused("invalid", "kind"):
        record_inspection(actor=scene.operator, isolator=unit, kind="appearance", readings={"side_cracks": False})
    with refused("wrong_status"):
        scene.inspect(scene.issue()[0])
    with refused("forbidden"):
        scene.inspect(unit, actor=scene.laboratory)
    assert not Inspection.objects.exists()


def test_only_rework_and_then_a_new_inspection_clear_a_failure(scene, unit):
    failed = scene.inspect(unit, readings=LEANING)
    judge_inspection.handler(failed.pk)
    nonconformance = unit.nonconformances.get()
    assert [check.id for check in nonconformance.checks] == ["offset"]
    scene.inspect(unit)
    assert scene.blockers(unit) == ["dimensions_failed", "nonconformance_open", "not_in_lot"]

    scene.rework(nonconformance)
    assert (scene.blockers(unit), scene.status(unit)) == (["dimensions_not_passed", "not_in_lot"], "held")
    with refused("already_closed"):
        scene.rework(nonconformance)
    scene.inspect(unit, measured_at=failed.measured_at - timedelta(hours=1))
    assert scene.status(unit) == "held"
    scene.inspect(unit)
    assert (scene.blockers(unit), scene.status(unit)) == (["not_in_lot"], "made")


def test_a_failure_is_voided_only_by_a_second_person_with_a_reason(scene, unit):
    failed = scene.inspect(unit, readings=LEANING, actor=scene.quality)
    with refused("forbidden"):
        scene.inspect(unit, supersedes=failed, reason="Slip")
    with refused("second_person_needed"):
        scene.inspect(unit, supersedes=failed, reason="Slip", actor=scene.quality)
    with refused("invalid", "reason"):
        void_inspection(actor=scene.second_quality, inspection=failed, reason=" ")
    scene.inspect(unit, supersedes=failed, reason="Slip", actor=scene.second_quality)
    assert (failed.retraction.kind, unit.nonconformances.get().disposition.action) == ("voided", "record_voided")
    assert (scene.blockers(unit), scene.status(unit), unit.inspections.count()) == (["not_in_lot"], "made", 2)


def test_a_failure_cannot_be_superseded_before_its_verdict(scene, unit):
    waiting = scene.inspect(unit, readings=LEANING, work=False)
    with refused("forbidden"):
        scene.inspect(unit, supersedes=waiting, reason="Slip")


def test_a_corrected_time_of_curing_judges_again(scene, unit):
    inspection = scene.inspect(unit)
    details = scene.run_details() | {"cured_at": inspection.measured_at - timedelta(hours=23)}
    correct_making(actor=scene.quality, serials=[unit.serial], reason="Wrong day", **details)
    assert "dimensions_pending" in scene.blockers(unit)
    scene.work()
    assert [result.verdict for result in inspection.results.all()] == ["pass", "incomplete"]
    assert "dimensions_not_passed" in scene.blockers(unit)


def test_gb_judges_appearance(scene):
    scene.ready_project(GB)
    on_limit, beyond = scene.make(2, inspected=False)
    assert verdict(scene.inspect(on_limit, "appearance", {"blister_area_mm2": 50})) == "pass"
    assert verdict(scene.inspect(beyond, "appearance", {"blister_area_mm2": 50.1})) == "fail"
    assert "appearance_failed" in scene.blockers(beyond)


def test_correcting_an_inspection_from_before_the_rework_clears_nothing(scene, unit):
    scene.inspect(unit, readings=LEANING)
    second = scene.inspect(unit)
    scene.rework(unit.nonconformances.get())
    scene.inspect(unit, supersedes=scene.inspect(unit, supersedes=second, reason="Slip"), reason="Another")
    assert "dimensions_not_passed" in scene.blockers(unit)


def test_a_correction_keeps_its_time_unless_a_second_person_moves_it(scene, unit):
    early = scene.inspect(unit, measured_at=scene.run.cured_at + timedelta(hours=2))
    with refused("forbidden"):
        scene.inspect(unit, supersedes=early, reason="Slip", measured_at=timezone.now())
    assert verdict(scene.inspect(unit, supersedes=early, reason="Slip")) == "incomplete"
