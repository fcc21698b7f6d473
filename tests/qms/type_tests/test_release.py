"""From a programme's report to release, and back when its evidence falls."""

from unittest.mock import patch

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qms.audit.verification import verify_chain
from qms.instruments.services import record_fault
from qms.materials.services.rubber import add_correction_set
from qms.releases.gate import rulings_of
from qms.specifications.models import TypeTestReport
from qms.specifications.services import attach_type_test_report, change_specification, void_type_test_report
from qms.type_tests.models import Report
from qms.type_tests.reading import RigFile
from qms.type_tests.services.programmes import declare_ranges
from qms.type_tests.services.records import record_item, void_record
from qms.type_tests.services.reports import make_report, submit_report
from tests.labeling.reading import page_texts
from tests.qms.replay import replayable
from tests.qms.scene import GB, ISO, document, refused
from tests.qms.type_tests.bench import BY_FREQUENCY, COMPRESSION, SHEAR, ULTIMATE, Bench, lead_rubber_file


@pytest.fixture(autouse=True)
def no_certificates():
    with patch("qms.releases.tasks.render_certificate", return_value=b"%PDF-1.4 generated for tests"):
        yield


@pytest.fixture
def unit(scene):
    """Released on an outside laboratory's report."""
    return _release_one(scene)


@replayable
def _release_one(scene):
    scene.ready_project()
    (unit,) = scene.make()
    scene.accept_lot()
    scene.release(unit)
    return unit


def test_a_whole_programme_takes_an_isolator_to_release_and_a_void_takes_it_back(scene, unit):
    void_type_test_report(actor=scene.second_quality, report=TypeTestReport.objects.get(), reason="Of another design")
    bench = Bench(scene)
    records = bench.record_all()
    assert scene.blockers(unit) == ["type_test_incomplete"]
    attached = bench.submit()
    assert (set(attached.passed_items), scene.blockers(unit)) == (set(records), ["type_test_not_approved"])
    scene.approve_waiting()
    scene.release(unit)

    bench.record(work=False)
    assert (scene.status(unit), scene.blockers(unit)) == ("released", ["type_test_pending"])
    scene.work()
    assert scene.blockers(unit) == []
    void_record(actor=scene.quality, record=records["cover.ozone"], reason="The chamber leaked")
    assert (scene.status(unit), scene.blockers(unit)) == ("held", ["type_test_incomplete"])
    assert verify_chain().faults == []


@pytest.mark.parametrize("event", ["corrected", "doubted", "loads", "used up before"])
def test_a_report_is_withdrawn_with_what_it_rests_on(scene, bench, event):
    record = bench.record()
    attached = bench.submit()
    scene.approve_waiting()
    if event == "corrected":
        bench.record(supersedes=record, reason="A note", note="Generated", work=False)
    elif event == "doubted":
        record_fault(actor=scene.quality, instrument=scene.rig, description="It reads high")
    elif event == "loads":
        loads = scene.specification.loads | {"max_force_kn": 5000}
        change_specification(actor=scene.engineer, specification=scene.specification, loads=loads)
    else:
        bench.record(ULTIMATE, piece=record.piece, tested_on=record.tested_on - record.tested_on.resolution, work=False)
    assert TypeTestReport.objects.get(pk=attached.pk).retraction
    with refused("already_retracted"):
        submit_report(actor=scene.quality, report=Report.objects.get())


def test_a_failed_item_holds_the_units_before_any_report(scene, unit):
    bench = Bench(scene)
    failed = bench.record(conditions={"damaged": True})
    assert (scene.status(unit), scene.blockers(unit)) == ("held", ["type_test_failed"])
    assert bench.submit().failed_items == [COMPRESSION]
    void_record(actor=scene.quality, record=failed, reason="The damage was from the forklift")
    assert scene.blockers(unit) == []


def test_a_failed_mean_is_not_mended_by_another_piece(scene, unit):
    """Class S-A allows a piece 15 % and the mean 10 %. The design's Q_d is 62.83 kN."""
    bench = Bench(scene)
    strong = [bench.record(SHEAR, point={"qd_kn": 62.83 * 1.12}) for _piece in range(3)]
    bench.record(SHEAR, point={"qd_kn": 62.83 * 0.9})
    assert (bench.unmet(SHEAR), scene.blockers(unit)) == (["failed_earlier"], ["type_test_failed"])
    with refused("forbidden"):
        bench.record(SHEAR, supersedes=strong[0], reason="A slip")
    void_record(actor=scene.quality, record=strong[0], reason="The load cell drifted")
    scene.work()
    assert (bench.status(SHEAR), scene.blockers(unit)) == ("pass", [])


def test_a_compound_s_failure_holds_its_units_with_no_programme(scene, unit):
    of_compound = {"compound": scene.batch.compound, "standard": GB, "item": "inner.tensile"}
    ranges = {"min_modulus_mpa": 0.5, "max_modulus_mpa": 2}
    declare_ranges(actor=scene.quality, values=ranges, **of_compound)
    weak = {"tensile_strength_mpa": 13.9, "elongation_percent": 700, "modulus_mpa": 1}
    record_item(actor=scene.operator, specimen={"name": "S1", "earlier_use": "none"}, points=[weak], **of_compound)
    scene.work()
    assert (scene.status(unit), scene.blockers(unit)) == ("held", ["type_test_failed"])


def test_an_isolator_that_was_taken_to_its_limit_is_never_released(scene, unit):
    bench = Bench(scene)
    piece = bench.piece(unit.serial.lower())
    bench.record(piece=piece)
    assert (scene.status(unit), scene.blockers(unit)) == ("released", [])
    push = bench.record(ULTIMATE, piece=piece, work=False)
    assert scene.status(unit) == "held"
    void_record(actor=scene.quality, record=push, reason="The rig slipped")
    scene.work()
    assert scene.blockers(unit) == ["used_up_in_type_test"]


def test_a_programme_s_report_cannot_be_cut_loose_by_a_correction(scene, bench):
    bench.record()
    attached = bench.submit()
    same = {name: getattr(attached, name) for name in ("specification", "laboratory", "number", "issued_on")}
    with refused("made_by_programme", "supersedes"):
        attach_type_test_report(
            actor=scene.quality, **same, file=document(), passed_items=[SHEAR], supersedes=attached, reason="More"
        )


def test_a_type_test_s_file_proves_no_other_isolator(scene, unit):
    bench, of_other, own = Bench(scene), lead_rubber_file(), lead_rubber_file()
    record = bench.record(SHEAR, files=[RigFile(of_other)], work=False)
    with refused("file_already_used", "file"):
        scene.test(unit, file=of_other)
    bench.record(SHEAR, piece=bench.piece(unit.serial), files=[RigFile(own)], work=False)
    assert scene.test(unit, file=own, work=False).file
    void_record(actor=scene.quality, record=record, reason="The rig slipped")
    with refused("second_person_needed", "file"):
        scene.test(unit, file=of_other)
    with refused("second_person_needed", "files.0.file"):
        bench.record(SHEAR, files=[RigFile(of_other)])


def test_another_project_s_isolator_is_no_piece_and_a_name_shares_no_file_between_designs(scene, unit):
    bench, file = Bench(scene), lead_rubber_file()
    bench.record(SHEAR, piece=bench.piece("A1"), files=[RigFile(file)], work=False)
    scene.add_project(ISO)
    scene.specify(revision=unit.specification.revision)
    with refused("invalid", "piece.name"):
        Bench(scene).piece(unit.serial)
    scene.specify()
    other = Bench(scene)
    with refused("file_already_used", "files.0.file"):
        other.record(BY_FREQUENCY, piece=other.piece("A1"), files=[RigFile(file)])


def test_a_piece_stays_used_up_though_its_serial_is_issued_later(scene):
    scene.ready_project()
    bench = Bench(scene)
    bench.record(ULTIMATE, piece=bench.piece("x-1"))
    used_up, other = scene.make(serials=["X-1", "X-2"], inspected=False)
    assert ["used_up_in_type_test" in scene.blockers(each) for each in (used_up, other)] == [True, False]


def test_the_gate_s_queries_do_not_grow_with_programmes_or_records(scene, unit):
    def queries(*units):
        with CaptureQueriesContext(connection) as captured:
            rulings_of([scene.reload(each) for each in units])
        return len(captured) - len(units)

    Bench(scene).record()
    few = queries(unit)
    scene.ready_specification()
    second = Bench(scene)
    second.record(conditions={"damaged": True})
    second.record("inner.tensile")
    assert queries(unit, *scene.make(2)) == few


def test_a_report_needs_verdicts_and_is_submitted_once(scene, bench):
    with refused("nothing_to_report"):
        make_report(actor=scene.quality, programme=bench.programme)
    bench.record(work=False)
    with refused("verdict_pending"):
        make_report(actor=scene.quality, programme=bench.programme)
    scene.work()
    with refused("documents_not_ready"):
        submit_report(actor=scene.quality, report=make_report(actor=scene.quality, programme=bench.programme))
    earlier, report = bench.report(), bench.report()
    submit_report(actor=scene.quality, report=report)
    with refused("already_exists"):
        submit_report(actor=scene.quality, report=report)
    bench.record(conditions={"damaged": True})
    with refused("content_changed"):
        submit_report(actor=scene.quality, report=earlier)


def test_the_pdf_holds_pieces_points_checks_and_dagger_values(scene, bench):
    curves = [{"property": "qd_kn", "variable": "temperature", "form": "independent"}]
    edition = add_correction_set(actor=scene.quality, compound=bench.compound, curves=curves, source="Generated")
    change_specification(actor=scene.quality, specification=scene.specification, correction_set=edition)
    bench.record(piece=bench.piece("<b>K_v</b>"), point={"kv_kn_per_mm": 1712.5})
    bench.record(BY_FREQUENCY)
    report = make_report(actor=scene.quality, programme=bench.programme)
    scene.work(documents=True)
    with report.document.file.open() as file:
        words = " ".join(" ".join(page_texts(file.read())).split())
    for expected in ("Verdict: ? Incomplete", "<b>K_v</b>", "1712.5", "Different points", "Required, not covered"):
        assert expected in words
    assert "Does not vary" in words
    assert f"Calibration of {scene.rig}" in words
