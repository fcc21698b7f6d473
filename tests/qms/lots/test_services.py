"""Lots on real evidence. The ladder's arithmetic is tested with `calcs.sampling`."""

import hmac

import pytest

from qms.approvals.selectors import approval_of
from qms.approvals.services import submit
from qms.laboratory.services import void_test
from qms.lots.services import close_lot
from qms.lots.tasks import draw_sample
from qms.nonconformances.services import record_unrelated_cause, scrap_isolator
from qms.orders.models import Isolator
from qms.projects.services import change_project
from qms.specifications.approval_kinds import SAMPLING
from tests.qms.scene import EN, GB, ISO, example, refused


def sampled_lot(scene, size=10, standard=GB, **project):
    scene.ready_project(standard, **project)
    scene.make(size, inspected=False)
    scene.close_lot()
    return scene.to_test()


def rounds(scene):
    return [(len(each.serials), each.status) for each in scene.lot_state().rounds]


def scrap(scene, unit):
    scrap_isolator(actor=scene.quality, isolator=unit, reason="Generated cause")


def test_two_designs_are_planned_by_rate_and_minimum(scene):
    scene.ready_project()
    first = str(scene.specification)
    scene.make(120, inspected=False)
    second = str(scene.ready_specification(example("hdr-1000")))
    scene.make(8, inspected=False)
    scene.close_lot()
    assert [(each[first], each[second]) for each in scene.lot_state().plan] == [(24, 4), (36, 3), (60, 1)]
    assert Isolator.objects.filter(is_drawn=True).count() == 28


def test_anyone_can_recompute_the_draw_and_it_is_made_once(scene):
    drawn = sampled_lot(scene, 30)
    draw_sample.handler(scene.lot.pk)
    serials = Isolator.objects.values_list("serial", flat=True)
    ranked = sorted(serials, key=lambda s: hmac.new(bytes.fromhex(scene.lot.seed), s.encode(), "sha256").hexdigest())
    assert [unit.serial for unit in drawn] == scene.lot_state().to_test == ranked[:20]


def test_failures_climb_the_ladder_to_a_fully_tested_lot(scene, small_minimums):
    first, second = sampled_lot(scene)
    scene.test(first, "compression", 1.4)
    assert rounds(scene) == [(2, "failed"), (3, "open")]
    scene.pass_tests(first, second)
    assert rounds(scene) == [(2, "failed"), (3, "open")]
    scene.test(scene.to_test()[0], "compression", 0.6)
    assert rounds(scene) == [(2, "failed"), (3, "failed"), (5, "open")]
    scene.pass_tests(*scene.to_test())
    assert scene.lot_state().status == "accepted"
    assert "test_failed" in scene.blockers(first)
    assert "lot_not_accepted" not in scene.blockers(second)


def test_voiding_the_failure_undoes_the_escalation(scene, small_minimums):
    first, _second = sampled_lot(scene)
    void_test(actor=scene.quality, test=scene.test(first, ratio=1.4), reason="Load cell came loose")
    assert rounds(scene) == [(2, "open")]
    assert (Isolator.objects.filter(is_drawn=True).count(), scene.status(first)) == (2, "made")


def test_a_mean_outside_the_global_tolerance_fails_the_round_for_good(scene, small_minimums):
    first, second = sampled_lot(scene)
    scene.pass_tests(first, second, ratio=1.12)  # each within ±15 %, their mean outside ±10 %
    assert rounds(scene) == [(2, "failed"), (3, "open")]
    scene.reapprove(tolerance_class="S-B")
    scene.pass_tests(scene.to_test()[0])
    assert rounds(scene) == [(2, "failed"), (3, "open")]

    scene.test(first, supersedes=first.routine_tests.get(kind="shear"), reason="Rig fault", actor=scene.quality)
    assert rounds(scene) == [(2, "passed")]


def test_testing_again_does_not_improve_the_mean(scene):
    [unit] = sampled_lot(scene, 1)
    scene.pass_tests(unit, ratio=1.12)
    scene.test(unit, ratio=1)
    assert scene.lot_state().status == "waiting"


def test_a_fully_tested_lot_waits_for_scrapping_and_not_for_wider_limits(scene):
    outlier, *others = sampled_lot(scene, 3)
    scene.pass_tests(outlier, ratio=1.14)
    scene.pass_tests(*others, ratio=1.09)  # mean 1.107
    assert scene.lot_state().status == "waiting"
    scene.reapprove(tolerance_class="S-B")
    assert scene.lot_state().status == "waiting"
    scrap(scene, outlier)
    assert scene.lot_state().status == "accepted"


def test_a_drawn_unit_scrapped_untested_fails_unless_a_second_person_excuses_it(scene, small_minimums):
    first, second = sampled_lot(scene)
    scrap(scene, first)
    assert rounds(scene)[0] == (2, "failed")
    with refused("second_person_needed"):
        record_unrelated_cause(actor=scene.quality, isolator=first, cause="Forklift")
    record_unrelated_cause(actor=scene.second_quality, isolator=first, cause="Forklift")
    assert scene.lot_state().to_test == [second.serial, scene.lot.draw.serials[2]]
    assert rounds(scene) == [(2, "open")]


def test_a_unit_that_failed_before_the_lot_was_closed_still_counts(scene, small_minimums):
    scene.ready_project()
    failed, *others = scene.make(10, inspected=False)
    scene.test(failed, ratio=1.4)
    scrap(scene, failed)
    scene.close_lot(others[0])
    assert scene.lot.members.count() == 10
    assert [status for _size, status in rounds(scene)] == ["failed", "open"]


def test_iso_tests_every_unit_until_the_engineer_agrees(scene, small_minimums):
    assert len(sampled_lot(scene, standard=ISO, sampling=False)) == 10
    submit(actor=scene.quality, kind=SAMPLING, subject=scene.project)
    scene.approve_waiting()
    scene.pass_tests(*scene.to_test())
    assert rounds(scene) == [(2, "passed")]
    scene.withdraw(approval_of(SAMPLING, scene.project).request)
    assert (len(scene.to_test()), scene.lot_state().status) == (8, "testing")


def test_the_sample_does_not_shrink_once_testing_has_begun(scene, small_minimums):
    drawn = sampled_lot(scene, importance="important")
    scene.test(drawn[0], "compression")
    change_project(actor=scene.quality, project=scene.project, importance="ordinary", reason="Cheaper")
    assert rounds(scene) == [(5, "open")]
    change_project(actor=scene.quality, project=scene.project, importance="special", reason="A hospital after all")
    assert rounds(scene) == [(10, "open")]


def test_a_later_lot_leans_on_earlier_tests_only_once_they_are_done(scene, monkeypatch):
    monkeypatch.setattr("calcs.sampling.plan.MIN_PER_PROJECT", 4)
    earlier = sampled_lot(scene, 3)
    units = scene.make(5, inspected=False)
    scene.accept_lot()
    assert rounds(scene) == [(1, "passed")]
    assert "too_few_tested" in scene.blockers(units[0])
    scene.pass_tests(*earlier)
    assert "too_few_tested" not in scene.blockers(units[0])


def test_en_also_tests_the_first_isolator_made(scene, small_minimums):
    scene.ready_project(EN)
    first, *others = scene.make(11, inspected=False)
    scene.close_lot(*others)
    assert first in scene.to_test()
    assert len(scene.to_test()) == 3


@pytest.mark.parametrize("case", ["planned", "in_a_lot", "other_project", "none_left", "operator"])
def test_what_cannot_be_closed(scene, case):
    [in_a_lot] = sampled_lot(scene, 1)
    project, [planned] = scene.project, scene.issue()
    actor, serials, code = {
        "planned": (scene.quality, [planned.serial], "wrong_status"),
        "in_a_lot": (scene.quality, [in_a_lot.serial], "already_in_lot"),
        "other_project": (scene.quality, [in_a_lot.serial], "invalid"),
        "none_left": (scene.quality, None, "nothing_to_close"),
        "operator": (scene.operator, None, "forbidden"),
    }[case]
    with refused(code):
        close_lot(actor=actor, project=scene.add_project() if case == "other_project" else project, serials=serials)


def test_a_lot_draws_more_when_the_earlier_lot_is_scrapped_untested(scene, monkeypatch):
    monkeypatch.setattr("calcs.sampling.plan.MIN_PER_PROJECT", 4)
    earlier = sampled_lot(scene, 4)
    scene.make(5, inspected=False)
    scene.close_lot()
    assert len(scene.to_test()) == 1
    for unit in earlier:
        scrap(scene, unit)
    assert len(scene.to_test()) == 4


def test_an_accident_to_a_passed_unit_does_not_move_the_mean(scene):
    stiff, nominal = sampled_lot(scene, 2)
    scene.pass_tests(stiff, ratio=1.13)
    scene.pass_tests(nominal)
    scrap(scene, nominal)
    assert scene.lot_state().status == "waiting"
    record_unrelated_cause(actor=scene.second_quality, isolator=nominal, cause="Forklift")
    assert scene.lot_state().status == "accepted"
