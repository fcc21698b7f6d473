from datetime import UTC, datetime, time, timedelta

import pytest
from django.utils import timezone

from qms.audit.verification import verify_chain
from qms.instruments.models import Fault, Instrument
from qms.instruments.selectors import standings_of, to_calibrate
from qms.instruments.services import change_instrument, create_instrument, void_calibration, void_fault
from qms.instruments.uses import instruments_of
from qms.laboratory.selectors import trial_of
from qms.materials.selectors import MaterialVerdicts
from tests.qms.instruments.steps import (
    LEANING,
    calibrate,
    day,
    find_wrong,
    measure,
    measured_unit,
    retest_batch,
    uncalibrated,
    verdict,
)
from tests.qms.scene import GB, GOOD_BATCH, document, refused


@pytest.fixture
def unit(scene):
    scene.ready_project()
    return scene.make(inspected=False, cured_at=timezone.now() - timedelta(days=5))[0]


def batch_verdict(scene):
    return MaterialVerdicts([scene.batch.pk]).of_batch(scene.batch.pk, GB, "inner").value


def test_a_calibration_covers_its_first_and_last_day_and_no_other(scene, unit):
    gauge = uncalibrated(scene)
    calibrate(scene, gauge, -2, -1)
    found = [verdict(measure(scene, unit, gauge, measured_at=timezone.now() - timedelta(days=n))) for n in (3, 2, 1, 0)]
    assert found == ["incomplete", "pass", "pass", "incomplete"]


def test_the_day_is_the_factorys(scene, unit):
    """Shanghai's midnight is 16:00 UTC."""
    gauge = uncalibrated(scene)
    last_day = calibrate(scene, gauge, -30, -2).valid_until
    moments = [datetime.combine(last_day, at, UTC) for at in (time(15, 59, 59), time(16))]
    with timezone.override("Asia/Shanghai"):
        inspections = [measure(scene, unit, gauge, measured_at=moment, work=False) for moment in moments]
    scene.work()
    assert [verdict(each) for each in inspections] == ["pass", "incomplete"]


def test_seconds_cannot_carry_a_measurement_back_into_calibration(scene, unit):
    gauge = uncalibrated(scene)
    calibrate(scene, gauge, -30, -2)
    midnight = timezone.make_aware(datetime.combine(day(-1), time()))
    late = measure(scene, unit, gauge, measured_at=midnight)
    with refused("forbidden"):
        measure(scene, unit, gauge, measured_at=midnight - timedelta(seconds=1), supersedes=late, reason="Earlier")


def test_each_named_gauge_must_be_calibrated_and_a_bad_value_still_fails(scene, unit):
    scene.inspect(unit, "appearance")
    lapsed = uncalibrated(scene)
    assert verdict(scene.inspect(unit, instruments=[scene.gauge, lapsed])) == "incomplete"
    assert "dimensions_not_passed" in scene.blockers(unit)
    assert verdict(measure(scene, unit, lapsed, LEANING)) == "fail"
    assert scene.status(unit) == "held"


def test_a_rig_out_of_calibration_cannot_pass_but_can_fail(scene, unit):
    rig = scene.add_instrument("rig", valid_days=-1)
    tests = [scene.test(unit, ratio=ratio, rig=rig) for ratio in (1, 1.4)]
    assert [trial_of(test).result.verdict for test in tests] == ["incomplete", "fail"]


def test_a_batch_tested_out_of_calibration_cannot_pass_but_can_fail(scene, unit):
    machine, scene.batch = scene.add_instrument("materials", valid_days=-1), scene.add_batch({})
    retest_batch(scene, [machine])
    assert batch_verdict(scene) == "incomplete"
    retest_batch(scene, [machine], tested_on=day(-1))
    assert batch_verdict(scene) == "pass"
    retest_batch(scene, [machine], GOOD_BATCH | {"tensile_strength_mpa": 5})
    assert batch_verdict(scene) == "fail"


def test_dimensions_need_a_gauge_and_appearance_does_not(scene, unit):
    found = [verdict(scene.inspect(unit, kind, instruments=[])) for kind in ("dimensions", "appearance")]
    assert found == ["incomplete", "pass"]
    assert verdict(scene.inspect(unit, readings=LEANING, instruments=[])) == "fail"


def test_a_batch_needs_a_testing_machine_or_a_report_which_a_correction_keeps(scene, unit):
    scene.batch = scene.add_batch({})
    for instruments in ([], [scene.gauge]):
        retest_batch(scene, instruments)
        assert batch_verdict(scene) == "incomplete"
    retest_batch(scene, [uncalibrated(scene, "materials")], report=document())
    assert batch_verdict(scene) == "incomplete"
    reported = retest_batch(scene, [], report=document())
    assert batch_verdict(scene) == "pass"
    corrected = retest_batch(scene, None, supersedes=reported, reason="A slip")
    assert (batch_verdict(scene), corrected.report) == ("pass", reported.report)


def test_a_certificate_that_comes_late_counts_once_the_record_is_corrected(scene, unit):
    gauge = uncalibrated(scene)
    first = measure(scene, unit, gauge)
    calibrate(scene, gauge, -1)
    assert verdict(first) == "incomplete"
    again = scene.inspect(unit, instruments=None, supersedes=first, reason="The certificate has come")
    assert (verdict(again), instruments_of(again)) == ("pass", [gauge])


def test_a_voided_calibration_holds_what_no_other_covers(scene, unit):
    gauge = uncalibrated(scene)
    first, second = calibrate(scene, gauge, -9), calibrate(scene, gauge, -5)
    measure(scene, unit, gauge)
    with refused("second_person_needed"):
        void_calibration(actor=scene.quality, calibration=first, reason="Another gauge's")
    void_calibration(actor=scene.second_quality, calibration=first, reason="Another gauge's")
    assert (scene.status(unit), Fault.objects.count()) == ("made", 0)
    void_calibration(actor=scene.second_quality, calibration=second, reason="Another gauge's")
    assert scene.status(unit) == "held"
    assert "instrument_wrong" in scene.blockers(unit)
    with refused("invalid"):
        void_fault(actor=scene.quality, fault=Fault.objects.get(), reason="Never mind")
    assert verify_chain().faults == []


def test_a_corrected_calibration_doubts_only_the_days_that_it_loses(scene):
    scene.ready_project()
    gauge = uncalibrated(scene)
    first = calibrate(scene, gauge, -9, 30)
    unit, inspection = measured_unit(scene, gauge)
    second = calibrate(scene, gauge, -9, 0, certificate=None, supersedes=first, reason="A slip")
    assert (scene.status(unit), second.certificate) == ("made", first.certificate)
    third = calibrate(scene, gauge, -9, -1, supersedes=second, reason="A slip")
    assert scene.status(unit) == "held"
    calibrate(scene, gauge, -9, 30, supersedes=third, reason="A slip")
    assert scene.status(unit) == "held"
    measure(scene, unit, gauge, actor=scene.second_quality, supersedes=inspection, reason="It was calibrated")
    assert scene.blockers(unit) == ["not_in_lot"]


def test_one_person_cannot_redate_a_calibration_that_a_finding_ended(scene):
    calibration = scene.gauge.calibrations.get()
    find_wrong(scene, scene.gauge)
    with refused("second_person_needed"):
        calibrate(scene, scene.gauge, supersedes=calibration, reason="It was today")


def test_what_cannot_be_recorded(scene, unit):
    gauge = scene.gauge
    for first, last, field in ((0, -1, "valid_until"), (0, 11 * 366, "valid_until"), (2, 30, "calibrated_on")):
        with refused("invalid", field):
            calibrate(scene, gauge, first, last)
    with refused("invalid", "certificate"):
        calibrate(scene, gauge, certificate=None)
    with refused("invalid", "supersedes"):
        calibrate(scene, scene.rig, supersedes=gauge.calibrations.get(), reason="Moved", certificate=document())
    with refused("forbidden"):
        calibrate(scene, gauge, actor=scene.operator)
    with refused("invalid", "friction_kn"):
        create_instrument(actor=scene.quality, code="G", kind="gauge", name="Generated", friction_kn=1)
    with refused("invalid", "instruments"):
        measure(scene, unit, scene.rig)
    with refused("invalid", "wrong_since"):
        find_wrong(scene, gauge, found_on=day(-2), wrong_since=day(-1))


def test_only_a_correction_names_a_gauge_that_is_out_of_use(scene, unit):
    first = measure(scene, unit, scene.gauge)
    change_instrument(actor=scene.quality, instrument=scene.gauge, is_in_use=False)
    with refused("invalid", "instruments"):
        measure(scene, unit, scene.gauge)
    assert verdict(measure(scene, unit, scene.gauge, supersedes=first, reason="A slip")) == "pass"


def test_what_is_to_be_calibrated(scene):
    valid, due, last_day, overdue = (scene.add_instrument("gauge", valid_days=days) for days in (31, 30, 0, -1))
    never, retired, wrong = uncalibrated(scene), uncalibrated(scene), scene.add_instrument("rig")
    change_instrument(actor=scene.quality, instrument=retired, is_in_use=False)
    find_wrong(scene, wrong)
    assert [(each, s.state, s.valid_until) for each, s in to_calibrate(Instrument.objects.all())] == [
        (wrong, "found_wrong", None),
        (overdue, "overdue", day(-1)),
        (never, "not_calibrated", None),
        (last_day, "due", day()),
        (due, "due", day(30)),
    ]
    calibrate(scene, wrong)
    assert {standing.state for standing in standings_of([valid, wrong]).values()} == {"valid"}
