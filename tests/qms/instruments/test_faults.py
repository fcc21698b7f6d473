"""An instrument found wrong, and what that does to the gate, lots, releases and certificates."""

from datetime import timedelta
from unittest.mock import patch

import pytest
from django.utils import timezone

from qms.audit.verification import verify_chain
from qms.inspections.due import to_inspect
from qms.instruments.services import change_instrument, void_fault
from qms.nonconformances.services import scrap_isolator
from qms.orders.models import Isolator
from qms.overview.touched import touched_by
from tests.qms.instruments.steps import (
    LEANING,
    calibrate,
    day,
    find_wrong,
    measure,
    measured_unit,
    retest_batch,
    verdict,
)
from tests.qms.scene import GOOD_BATCH, refused
from tests.qms.screens import url, visit
from tests.qms.type_tests.bench import Bench


@pytest.fixture
def gauge(scene):
    scene.ready_project()
    return scene.add_instrument("gauge")


def listed(fault):
    return [(row.record, row.isolator, row.progress) for row in touched_by(fault)]


def test_it_lists_and_holds_what_it_measured_until_that_is_measured_again(scene, gauge):
    (touched, inspection), (other, _) = measured_unit(scene, gauge), measured_unit(scene, scene.gauge)
    scene.accept_lot()
    scene.release(touched, other)
    fault = find_wrong(scene, gauge)
    assert fault.wrong_since == day(-60)
    assert (scene.status(touched), scene.status(other)) == ("held", "released")
    assert scene.blockers(touched) == ["instrument_wrong"]
    assert listed(fault) == [(inspection, touched, "to_measure")]
    assert list(to_inspect(Isolator.objects.all())) == [touched]
    with refused("blocked"):
        scene.release(touched)

    assert verdict(measure(scene, touched, gauge)) == "incomplete"
    assert scene.blockers(touched) == ["instrument_wrong"]
    calibrate(scene, gauge)
    assert scene.blockers(touched) == ["instrument_wrong"]
    measure(scene, touched, gauge)
    assert (scene.status(touched), scene.blockers(touched)) == ("made", [])
    assert {progress for *_row, progress in listed(fault)} == {"measured_again"}
    scene.release(touched)
    assert verify_chain().faults == []


def test_it_suspends_a_shipped_certificate_until_a_new_release(scene, gauge):
    unit, _ = measured_unit(scene, gauge)
    scene.accept_lot()
    scene.release(unit)
    with patch("qms.releases.tasks.render_certificate", return_value=b"%PDF-1.4 generated for tests"):
        scene.ship(unit)
    find_wrong(scene, gauge)
    assert (scene.status(unit), scene.reload(unit).is_suspended) == ("shipped", True)
    measure(scene, unit, scene.gauge)
    assert scene.reload(unit).is_suspended
    scene.release(unit)
    assert not scene.reload(unit).is_suspended


def test_it_touches_from_the_day_given_to_the_next_calibration(scene, gauge):
    units = scene.make(4, inspected=False, cured_at=timezone.now() - timedelta(days=5))
    calibrate(scene, gauge, 0)
    for unit, days in zip(units, (3, 2, 1, 0), strict=True):
        measure(scene, unit, gauge, measured_at=timezone.now() - timedelta(days=days))
    find_wrong(scene, gauge, wrong_since=day(-2), found_on=day(-1))
    assert [scene.status(unit) for unit in units] == ["made", "held", "held", "made"]


def test_a_record_that_is_entered_after_the_finding_is_listed_and_held_too(scene, gauge):
    fault = find_wrong(scene, gauge)
    unit, inspection = measured_unit(scene, gauge)
    assert (scene.status(unit), listed(fault)) == ("held", [(inspection, unit, "to_measure")])


def test_a_record_that_waited_for_its_verdict_stays_in_doubt(scene, gauge):
    [unit] = scene.make(inspected=False)
    measure(scene, unit, gauge, work=False)
    find_wrong(scene, gauge)
    calibrate(scene, gauge)
    scene.work()
    assert "instrument_wrong" in scene.blockers(unit)


def test_a_failure_stands_and_a_scrapped_unit_needs_nothing(scene, gauge):
    failed, scrapped = scene.make(2, inspected=False)
    failure, passed = measure(scene, failed, gauge, LEANING), measure(scene, scrapped, gauge)
    scrap_isolator(actor=scene.quality, isolator=scrapped, reason="Dropped")
    fault = find_wrong(scene, gauge)
    measure(scene, failed, scene.gauge)
    assert "dimensions_failed" in scene.blockers(failed)
    assert listed(fault) == [(failure, failed, "failed"), (passed, scrapped, "not_needed")]


def test_a_wrong_rig_reopens_its_lot_and_holds_the_units_that_were_not_tested(scene, gauge, small_minimums):
    units = scene.make(3)
    scene.close_lot()
    first, second = scene.to_test()
    rig = scene.add_instrument("rig")
    scene.pass_tests(first)
    scene.test(second, "compression")
    doubted = scene.test(second, rig=rig)
    scene.release(*units)
    fault = find_wrong(scene, rig)
    assert (scene.lot_state().status, scene.to_test()) == ("testing", [second])
    assert {scene.status(unit) for unit in units} == {"held"}
    assert scene.blockers(second) == ["instrument_wrong", "lot_not_accepted"]
    assert listed(fault) == [(doubted, second, "to_measure")]
    for page in (second, doubted, url("routine-tests")):
        assert "Incomplete Instrument found wrong" in visit(scene, "operator", page).text
    scene.test(second, rig=scene.rig)
    assert listed(fault) == [(doubted, second, "measured_again")]
    assert (scene.lot_state().status, scene.lot_state().round_count) == ("accepted", 1)
    scene.release(*units)


def test_a_wrong_testing_machine_holds_its_batches_until_every_value_is_measured_again(scene, gauge):
    machine = scene.add_instrument("materials")
    scene.batch = scene.add_batch({})
    unused = retest_batch(scene, [machine])
    scene.batch = scene.add_batch({})
    doubted, units = retest_batch(scene, [machine]), scene.make(2)
    scene.accept_lot()
    scene.release(*units)
    fault = find_wrong(scene, machine)
    assert listed(fault) == [(unused, None, "to_measure"), *((doubted, unit, "to_measure") for unit in units)]
    retest_batch(scene, [scene.tester], {"tensile_strength_mpa": 21})
    assert [(scene.status(unit), set(scene.blockers(unit))) for unit in units] == [("held", {"instrument_wrong"})] * 2
    retest_batch(scene, [scene.tester])
    assert [progress for *_row, progress in listed(fault)] == ["to_measure", "measured_again", "measured_again"]
    scene.release(*units)
    retest_batch(scene, [scene.tester], batch=unused.batch)
    assert {progress for *_row, progress in listed(fault)} == {"measured_again"}


def test_a_type_test_is_listed_with_the_isolators_of_its_design(scene, gauge):
    bench, [unit] = Bench(scene), scene.make()
    record = bench.record()
    fault = find_wrong(scene, scene.rig)
    assert listed(fault) == [(record, unit, "to_measure")]
    assert record.get_absolute_url() in visit(scene, "operator", fault).links
    calibrate(scene, scene.rig)
    bench.record()
    assert listed(fault) == [(record, unit, "measured_again")]


def test_results_count_again_once_a_second_person_has_voided_every_finding(scene, gauge):
    unit, _ = measured_unit(scene, gauge)
    scene.accept_lot()
    scene.release(unit)
    first, second = find_wrong(scene, gauge), find_wrong(scene, gauge)
    with refused("second_person_needed"):
        void_fault(actor=scene.quality, fault=first, reason="The master was wrong")
    void_fault(actor=scene.second_quality, fault=first, reason="The master was wrong")
    assert scene.status(unit) == "held"
    void_fault(actor=scene.second_quality, fault=second, reason="The master was wrong")
    assert (scene.status(unit), scene.blockers(unit)) == ("made", [])
    assert listed(second)[0][2] == "not_needed"
    assert verdict(measure(scene, unit, gauge)) == "pass"


def corrector(scene, kind):
    """A record by an instrument of its own, and how to correct it with another."""
    instrument, [unit] = scene.add_instrument(kind), scene.make(inspected=False)
    if kind == "materials":
        scene.batch = scene.add_batch({})
        [unit] = scene.make(inspected=False)

    def record(named, **more):
        if kind == "gauge":
            return measure(scene, unit, named, **more)
        if kind == "rig":
            return scene.test(unit, "compression", rig=named, **more)
        return retest_batch(scene, [named], GOOD_BATCH, **more)

    earlier = record(instrument, actor=scene.quality)
    return instrument, unit, lambda named, actor: record(named, actor=actor, supersedes=earlier, reason="A slip")


@pytest.mark.parametrize("kind", ["gauge", "rig", "materials"])
def test_parting_a_record_from_its_instrument_takes_a_second_person(scene, gauge, kind):
    instrument, unit, correct = corrector(scene, kind)
    other = scene.add_instrument(kind)
    for actor, code in ((scene.operator, "forbidden"), (scene.quality, "second_person_needed")):
        with refused(code):
            correct(other, actor)
    correct(other, scene.second_quality)
    find_wrong(scene, instrument)
    assert scene.status(unit) == "made"


@pytest.mark.parametrize("kind", ["gauge", "rig", "materials"])
def test_a_correction_keeps_its_doubt_though_the_instrument_was_calibrated_again_that_day(scene, gauge, kind):
    instrument, unit, correct = corrector(scene, kind)
    fault = find_wrong(scene, instrument)
    calibrate(scene, instrument)
    with refused("second_person_needed"):
        correct(instrument, scene.quality)
    correction = correct(instrument, scene.second_quality)
    assert scene.status(unit) == "held"
    assert "instrument_wrong" in scene.blockers(unit)
    assert (correction, unit, "to_measure") in listed(fault)


def test_a_release_on_a_retest_outlasts_the_voiding_of_the_fault(scene):
    scene.ready_project()
    [unit], rig = scene.make(), scene.add_instrument("rig")
    scene.close_lot()
    scene.test(unit, "compression")
    scene.test(unit, rig=rig)
    fault = find_wrong(scene, rig)
    scene.test(unit)
    scene.release(unit)
    void_fault(actor=scene.second_quality, fault=fault, reason="The reference was wrong")
    assert scene.status(unit) == "released"


def test_a_rig_that_is_out_of_use_takes_no_test(scene):
    scene.ready_project()
    [unit] = scene.make(inspected=False)
    change_instrument(actor=scene.quality, instrument=scene.rig, is_in_use=False)
    with refused("invalid", "rig"):
        scene.test(unit, rig=scene.rig)
