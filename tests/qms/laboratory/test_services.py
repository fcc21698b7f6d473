import math
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import trial_of
from qms.laboratory.services import void_test
from qms.laboratory.tasks import judge_test
from qms.materials.services.rubber import add_correction_set
from qms.nonconformances.services import record_rework
from qms.production.services import correct_making
from qms.projects.services import change_project
from qms.specifications.services import change_specification
from tests.qms.scene import GB, days_ago, refused

# ISO/TS 22762-4's example curves for an LRB.
CURVES = [
    {"property": key, "variable": "temperature", "form": "polynomial", "coefficients": terms, "low": -10, "high": 40}
    for key, terms in (("kd_kn_per_mm", [1.052, -2.955e-3, 1.895e-5]), ("qd_kn", [1.192, -1.017e-2, 2.722e-5]))
]


@pytest.fixture
def unit(scene):
    scene.ready_project(GB)
    return scene.make(inspected=False)[0]


def result(test):
    return trial_of(test).result


def test_a_rig_file_is_reduced_and_judged_on_its_third_cycle(scene, unit):
    test = scene.test(unit, file=scene.generated_file(unit, ratio=1.05))
    judge_test.handler(test.pk)
    judged = test.results.get()
    assert (judged.verdict, judged.judged_cycle, test.is_typed) == ("pass", 3, False)
    assert judged.corrected == pytest.approx({"kd_kn_per_mm": 1.016 * 1.05, "qd_kn": 62.83 * 1.05}, rel=0.01)
    assert judged.reading["columns"]["force"] == "3: Force (kN)"


def test_a_failure_opens_a_nonconformance_and_stays_failed(scene, unit):
    failed = scene.test(unit, ratio=1.2)
    nonconformance = unit.nonconformances.get()
    assert (scene.status(unit), nonconformance.is_open) == ("held", True)
    with refused("rework_not_allowed"):
        record_rework(actor=scene.quality, nonconformance=nonconformance, reason="Try again")
    scene.test(unit)
    scene.reapprove(tolerance_class="S-B")
    assert (result(failed).verdict, scene.status(unit)) == ("fail", "held")
    assert "test_failed" in scene.blockers(unit)


def test_wider_limits_approved_before_the_worker_runs_do_not_save_a_unit(scene, unit):
    test = scene.test(unit, ratio=1.2, work=False)
    scene.reapprove(tolerance_class="S-B")
    assert result(test).verdict == "fail"


def test_a_pass_is_judged_again_by_tighter_limits(scene, unit):
    scene.reapprove(tolerance_class="S-B")
    test = scene.test(unit, ratio=1.2)
    scene.reapprove(tolerance_class="S-A")
    assert [each.verdict for each in test.results.all()] == ["pass", "fail"]
    assert scene.status(unit) == "held"


def test_a_test_that_lacked_a_curve_is_judged_again_once_one_is_approved(scene, unit):
    warm = scene.test(unit, "compression")
    cold = scene.test(unit, values=scene.typed_values(unit) | {"qd_kn": 75}, temperature_c=10)
    assert (result(cold).verdict, scene.status(unit)) == ("incomplete", "made")
    assert "test_incomplete" in scene.blockers(unit)
    curves = add_correction_set(actor=scene.quality, compound=scene.batch.compound, curves=CURVES, source="TS")
    change_specification(actor=scene.quality, specification=scene.specification, correction_set=curves, reason="New")
    scene.work()
    assert result(cold).verdict == "incomplete"
    scene.reapprove()
    assert (result(cold).verdict, warm.results.count()) == ("pass", 1)
    assert result(cold).corrected["qd_kn"] == pytest.approx(75 * 0.8897, rel=1e-4)


def test_testing_needs_an_approved_specification(scene, unit):
    change_project(actor=scene.quality, project=scene.project, tolerance_class="S-B", reason="Hopeful")
    with refused("specification_not_approved"):
        scene.test(unit)


def test_a_test_run_before_its_limits_were_approved_can_fail_but_not_pass(scene, unit):
    yesterday = timezone.localdate() - timedelta(days=1)
    assert result(scene.test(unit, tested_on=yesterday)).verdict == "incomplete"
    assert result(scene.test(unit, ratio=1.4, tested_on=yesterday)).verdict == "fail"


def test_the_state_after_the_test_counts(scene, unit):
    assert result(scene.test(unit, residual_offset_mm=None)).verdict == "incomplete"
    assert result(scene.test(unit, residual_offset_mm=5)).verdict == "pass"
    assert result(scene.test(unit, residual_offset_mm=5.1)).verdict == "fail"
    assert result(scene.test(unit, damaged=True)).verdict == "fail"
    assert result(scene.test(unit, file=None, damaged=True)).verdict == "fail"
    assert result(scene.test(unit, file=ContentFile(b"aborted", name="a.csv"), damaged=True)).verdict == "fail"


def test_what_is_no_test_is_refused_and_nothing_is_saved(scene, unit):
    typed = scene.typed_values(unit)
    for values, code, field in (
        ({"values": {}}, "invalid", "file"),
        ({"values": typed | {"qd_kn": math.nan}}, "invalid", "values.qd_kn"),
        ({"report": None}, "invalid", "report"),
        ({"laboratory": " "}, "invalid", "laboratory"),
        ({"temperature_c": math.inf}, "invalid", "temperature_c"),
        ({"damaged": None}, "invalid", "damaged"),
        ({"tested_on": timezone.localdate() - timedelta(days=4)}, "invalid", "tested_on"),
        ({"file": scene.generated_file(unit), "values": typed}, "invalid", "values"),
        ({"file": ContentFile(b"", name="empty.csv")}, "unreadable_file", "file"),
        ({"file": ContentFile(b"Displacement (mm),Force (kN)\n", name="header.csv")}, "unreadable_file", "file"),
        ({"file": scene.generated_file(unit), "read_options": {"colour": "red"}}, "invalid", "read_options.colour"),
    ):
        with refused(code, field):
            scene.test(unit, **values)
    with refused("invalid", "kind"):
        scene.test(unit, "ramp")
    assert not RoutineTest.objects.exists()


def test_missing_values_and_missing_cycles_do_not_pass(scene, unit):
    assert result(scene.test(unit, values={"qd_kn": 62.8, "amplitude_mm": 110})).verdict == "incomplete"
    rows = scene.generated_file(unit).read().splitlines()
    two_cycles = ContentFile(b"\n".join(rows[: len(rows) * 3 // 4]), name="short.csv")
    assert result(scene.test(unit, file=two_cycles)).verdict == "incomplete"


def test_an_ambiguous_file_asks_and_the_answer_is_kept(scene, unit):
    header, *rows = scene.generated_file(unit).read().splitlines()
    content = b"\n".join([header + b",Force 2 (kN)", *(row + b"," + row.rsplit(b",", 1)[1] for row in rows)])
    content = content.replace(b"Force (kN)", b"Force 1 (kN)")
    with refused("ambiguous_file", "read_options.force") as caught:
        scene.test(unit, file=ContentFile(content, name="two.csv"))
    answer = caught.value.extra["candidates"][1]["value"]
    test = scene.test(unit, file=ContentFile(content, name="two.csv"), read_options={"force": answer})
    assert result(test).reading["columns"]["force"] == "4: Force 2 (kN)"


def test_a_file_proves_one_test_of_one_isolator(scene, unit):
    [other], file = scene.make(inspected=False), scene.generated_file(unit)
    first = scene.test(unit, file=file, temperature_c=32)
    for target in (unit, other):
        with refused("file_already_used", "file"):
            scene.test(target, file=file)
    corrected = scene.test(unit, file=None, supersedes=first, reason="It was 23 °C")
    assert (result(corrected).verdict, corrected.file, first.retraction.kind) == ("pass", first.file, "superseded")
    void_test(actor=scene.quality, test=corrected, reason="Uploaded to the wrong isolator")
    with refused("second_person_needed", "file"):
        scene.test(other, file=file)
    assert result(scene.test(other, file=file, actor=scene.quality)).verdict == "pass"


def test_superseding_a_failure_is_a_void(scene, unit):
    failed, waiting = scene.test(unit, ratio=1.4), scene.test(unit, "compression", 1.4, work=False)
    for test in (failed, waiting):
        with refused("forbidden"):
            scene.test(unit, test.kind, supersedes=test, reason="Slip")
        scene.test(unit, test.kind, supersedes=test, reason="Slip", actor=scene.quality, work=False)
        assert test.retraction.kind == "voided"
    scene.work()
    assert (scene.status(unit), unit.nonconformances.open().count()) == ("made", 0)


def test_an_outside_laboratory_tests_only_the_units_drawn_in_its_projects(scene, unit):
    with refused("not_found"):
        scene.test(unit, actor=scene.laboratory)
    factorys_own = scene.test(unit, "compression")
    assert not RoutineTest.objects.visible_to(scene.laboratory).exists()
    scene.close_lot()
    with refused("not_found"):
        scene.test(unit, actor=scene.add_user("other_laboratory", "laboratory"))
    with refused("forbidden"):
        scene.test(unit, "compression", actor=scene.laboratory, supersedes=factorys_own, reason="Ours is better")
    assert result(scene.test(unit, actor=scene.laboratory)).verdict == "pass"


def test_a_test_entered_late_is_judged_by_the_limits_of_its_day(scene):
    with days_ago(10):
        scene.ready_project()
        [unit] = scene.make(inspected=False)
    scene.reapprove(tolerance_class="S-B")
    assert result(scene.test(unit, ratio=1.18)).verdict == "pass"
    assert result(scene.test(unit, ratio=1.18, tested_on=timezone.localdate() - timedelta(days=5))).verdict == "fail"


def test_a_new_curve_does_not_bring_wider_limits_with_it(scene, unit):
    test = scene.test(unit, ratio=1.19, temperature_c=28)
    scene.use_sloping_curves(0.0001)
    scene.reapprove(tolerance_class="S-B")
    assert [each.verdict for each in test.results.all()] == ["incomplete", "fail"]


def test_a_pass_keeps_the_curves_that_it_used(scene, unit):
    test = scene.test(unit, ratio=1.12, temperature_c=21)
    scene.use_sloping_curves(-0.015)
    scene.reapprove(condition_tolerance_percent=6)
    first, second = test.results.all()
    assert first.corrected == second.corrected


def test_a_correction_that_could_hide_something_takes_a_second_person(scene, unit):
    yesterday = timezone.localdate() - timedelta(days=1)
    too_early = scene.test(unit, "compression", tested_on=yesterday)
    for earlier, correction in (
        (scene.test(unit, ratio=1.14), {}),
        (scene.test(unit, ratio=1.3, temperature_c=10), {"temperature_c": 10}),
        (too_early, {"tested_on": timezone.localdate()}),
    ):
        with refused("forbidden"):
            scene.test(unit, earlier.kind, supersedes=earlier, reason="Ran it again", **correction)
    noted = scene.test(unit, "compression", supersedes=too_early, reason="Note added", note="Generated")
    assert (noted.tested_on, result(noted).verdict) == (yesterday, "incomplete")


def test_a_test_from_before_the_corrected_time_of_curing_holds_the_unit(scene):
    with days_ago(10):
        scene.ready_project()
        [unit] = scene.make(inspected=False)
        scene.test(unit)
    correct_making(actor=scene.quality, serials=[unit.serial], reason="Wrong day", **scene.run_details())
    assert "test_before_curing" in scene.blockers(unit)
