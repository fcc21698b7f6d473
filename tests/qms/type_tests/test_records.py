"""Pieces, declared ranges and records, and what an item's verdict rests on."""

from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from qms.approvals.services import submit
from qms.factory.models import Factory
from qms.instruments.services import change_instrument, record_fault, void_fault
from qms.laboratory.double_shear import DOUBLE_SHEAR
from qms.projects.services import change_project
from qms.specifications.services import change_specification
from qms.type_tests.models import Record
from qms.type_tests.reading import RigFile
from qms.type_tests.selectors import item_states, required_ids
from qms.type_tests.services.programmes import add_piece, change_programme, declare_ranges, start_programme
from qms.type_tests.services.records import record_item, void_record
from tests.qms.scene import EN, GB, ISO, TYPE_TESTED, document, example, refused
from tests.qms.type_tests.bench import BY_FREQUENCY, BY_TEMPERATURE, SHEAR, ULTIMATE, Bench, lead_rubber_file

TOO_STIFF = {"kv_kn_per_mm": 1683.5 * 1.31}


def days_ago(days):
    return timezone.localdate() - timedelta(days=days)


@pytest.mark.parametrize(("standard", "design"), [(GB, "hdr-1000"), (EN, "lrb-600")])
def test_every_item_of_a_standard_can_be_recorded_and_passed(scene, standard, design):
    scene.add_project(standard)
    scene.specify(example(design), declared=TYPE_TESTED if standard == EN else {})
    bench = Bench(scene)
    assert {state.status for state in item_states(bench.programme).values()} == {"missing"}
    for item in item_states(bench.programme):
        bench.record(item, work=False)
    assert {state.status for state in item_states(bench.programme).values()} == {"pending"}
    scene.work()
    assert [item for item, state in item_states(bench.programme).items() if not state.has_passed] == []
    assert set(required_ids(bench.programme)) <= set(item_states(bench.programme))


def test_a_specification_has_one_programme_which_only_quality_starts(scene, bench):
    with refused("already_exists", "specification"):
        start_programme(actor=scene.quality, specification=scene.specification)
    with refused("forbidden"):
        start_programme(actor=scene.operator, specification=scene.specify())


def test_fewer_pieces_than_recommended_is_a_warning(bench):
    assert [(bench.record(), bench.status())[1] for _piece in range(3)] == ["warning", "warning", "pass"]


def test_a_failure_stands_until_a_second_person_voids_it(scene, bench):
    failed = bench.record(point=TOO_STIFF, actor=scene.quality)
    bench.record(piece=failed.piece)
    assert bench.status() == "fail"
    with refused("second_person_needed"):
        bench.record(supersedes=failed, reason="A slip", actor=scene.quality)
    with refused("second_person_needed"):
        void_record(actor=scene.quality, record=failed, reason="The load cell drifted")
    declared = {"kv_kn_per_mm": 2000}
    change_specification(actor=scene.quality, specification=scene.specification, declared=declared)
    scene.work()
    assert (bench.status(), bench.unmet()) == ("fail", ["1.failed_earlier"])
    void_record(actor=scene.second_quality, record=failed, reason="The load cell drifted")
    scene.work()
    assert bench.status() == "warning"


def test_a_change_before_the_worker_runs_does_not_forestall_a_failure(scene, bench):
    bench.record(point=TOO_STIFF, work=False)
    change_specification(actor=scene.quality, specification=scene.specification, declared={"kv_kn_per_mm": 2000})
    scene.work()
    assert bench.status() == "fail"


def test_an_incomplete_record_holds_its_item_until_it_is_corrected(bench):
    record = bench.record(conditions={"damaged": None})
    bench.record()
    assert bench.unmet() == ["1.damage"]
    for hiding in ({"point": {"kv_kn_per_mm": 1600}}, {"tested_on": days_ago(1)}):
        with refused("forbidden"):
            bench.record(supersedes=record, reason="A slip", **hiding)
    bench.record(supersedes=record, reason="The state was left out")
    assert bench.status() == "warning"


def test_a_record_needs_a_calibrated_machine_or_an_outside_report(scene, bench):
    record = bench.record(instruments=[])
    assert bench.unmet() == ["1.instrument"]
    lapsed = scene.add_instrument("rig", valid_days=-1)
    record = bench.record(instruments=[lapsed], supersedes=record, reason="It was this rig")
    assert bench.unmet() == [f"1.calibration_{lapsed}"]
    outside = {"instruments": [], "report": document(), "laboratory": "Generated", "reason": "It was tested outside"}
    with refused("forbidden"):
        bench.record(supersedes=record, **outside)
    bench.record(supersedes=record, actor=scene.quality, **outside)
    assert bench.status() == "warning"
    with refused("invalid", "instruments"):
        bench.record(instruments=[scene.gauge])


def test_a_doubted_pass_stops_counting_and_a_doubted_failure_stands(scene, bench):
    bench.record()
    bench.record(SHEAR, conditions={"damaged": True})
    fault = record_fault(actor=scene.quality, instrument=scene.rig, description="It reads high")
    assert (bench.status(), bench.status(SHEAR)) == ("missing", "fail")
    void_fault(actor=scene.second_quality, fault=fault, reason="The reference was wrong")
    assert bench.status() == "warning"


def test_ranges_are_declared_before_the_test_and_then_frozen(scene, bench):
    test = bench.example(BY_FREQUENCY)
    given = {"piece": bench.piece(), "conditions": test["conditions"], "points": test["points"]}
    with refused("ranges_not_declared"):
        record_item(actor=scene.operator, programme=bench.programme, item=BY_FREQUENCY, **given)
    with refused("invalid", "declared.min_kd_change_percent"):
        bench.declare(BY_FREQUENCY, min_kd_change_percent=None)
    record = bench.record(BY_FREQUENCY, tested_on=days_ago(1))
    assert bench.unmet(BY_FREQUENCY) == ["1.declared_in_time"]
    with refused("ranges_frozen"):
        bench.declare(BY_FREQUENCY, max_kd_change_percent=90)

    void_record(actor=scene.quality, record=record, reason="Run too early")
    again = {"programme": bench.programme, "item": BY_FREQUENCY, "values": test["declared"]}
    with refused("invalid", "reason"):
        declare_ranges(actor=scene.quality, **again)
    declare_ranges(actor=scene.quality, reason="Wider", **again)
    bench.record(BY_FREQUENCY)
    verdicts = {check.id: check.verdict for check in bench.state(BY_FREQUENCY).result.checks}
    assert verdicts["1.declared_in_time"] == "warning"


def test_earlier_use_follows_the_days_of_the_tests_whatever_order_they_are_recorded_in(scene, bench):
    piece = bench.piece()
    bench.record(piece=piece, tested_on=days_ago(5))
    bench.record(SHEAR, piece=piece, tested_on=days_ago(1))
    assert bench.state(SHEAR).entries[0].piece["earlier_use"] == "programme"
    push = bench.record(ULTIMATE, piece=piece, tested_on=days_ago(3))
    assert (bench.unmet(), bench.unmet(ULTIMATE), bench.unmet(SHEAR)) == ([], [], ["1.piece_unused"])
    bench.record(ULTIMATE, supersedes=push, reason="A note", note="Generated", tested_on=days_ago(3))
    assert bench.unmet(ULTIMATE) == []
    void_record(actor=scene.quality, record=Record.objects.last(), reason="The rig slipped")
    scene.work()
    assert bench.unmet(SHEAR) == ["1.piece_unused"]


def test_a_piece_of_another_programme_is_not_unused(scene, bench):
    bench.record(piece=bench.piece("A1"))
    scene.add_project(ISO)
    scene.specify(revision=bench.programme.specification.revision)
    second = Bench(scene)
    second.record(piece=second.piece("a1"))
    assert (bench.unmet(), second.unmet()) == ([], ["1.piece_unused"])


def test_correcting_a_piece_judges_its_records_again(scene, bench):
    piece = bench.record().piece
    with refused("already_exists", "piece.name"):
        bench.piece(piece.name.lower())
    scragged = piece.values | {"scragged": True}
    add_piece(actor=scene.quality, programme=bench.programme, piece=scragged, supersedes=piece, reason="It was")
    scene.work()
    assert bench.unmet() == ["1.piece_scragging"]


def test_a_compound_s_record_serves_each_programme_by_that_programme_s_terms(scene, bench):
    bench.record("inner.tensile")
    bench.record("inner.ageing")
    bench.record("cover.brittleness", point={"brittleness_c": -48})
    scene.add_project(EN)
    scene.specify(declared=TYPE_TESTED)
    under_en = Bench(scene)
    scene.add_project(GB, min_service_temperature_c=-50)
    scene.specify()
    in_the_cold = Bench(scene)
    scene.work()
    assert (under_en.status("inner.tensile"), in_the_cold.status("inner.tensile")) == ("pass", "pass")
    assert (bench.status("cover.brittleness"), in_the_cold.status("cover.brittleness")) == ("pass", "fail")
    assert under_en.unmet("inner.ageing") == ["1.hardness_change"]
    under_en.record("inner.ageing")
    assert (under_en.status("inner.ageing"), bench.status("inner.ageing")) == ("pass", "pass")


def test_the_service_temperatures_set_the_series_that_is_needed(scene, bench):
    bench.record(BY_TEMPERATURE)
    change_programme(actor=scene.quality, programme=bench.programme, max_service_temperature_c=50, reason="A desert")
    change_project(actor=scene.quality, project=scene.project, min_service_temperature_c=-30)
    scene.work()
    assert bench.unmet(BY_TEMPERATURE) == ["1.lowest", "1.highest"]


def test_generated_records_are_refused_outside_a_sample_factory(bench):
    with refused("invalid", "generated"):
        bench.record(generated=True)
    Factory.objects.update(has_generated_data=True)
    assert bench.record(generated=True).generated


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"point": {"kv_kn_per_mm": -1}}, "points.0.kv_kn_per_mm"),
        ({"points": []}, "points"),
        ({"conditions": {"colour": "black"}}, "conditions.colour"),
        ({"piece": None}, "piece"),
        ({"report": document()}, "laboratory"),
    ],
)
def test_a_refused_record_names_its_field_and_saves_nothing(bench, values, field):
    with refused("invalid", field):
        bench.record(**values)
    assert not Record.objects.exists()


def test_a_series_is_read_from_a_file_for_each_temperature(bench):
    made = {-10: 80, 23: 62.83, 40: 55}
    files = [RigFile(lead_rubber_file(qd=qd), added={"temperature_c": at, "qd_kn": 1}) for at, qd in made.items()]
    record = bench.record(BY_TEMPERATURE, files=files)
    assert {point["temperature_c"]: point["qd_kn"] for point in record.points} == pytest.approx(made, rel=0.01)
    correction = bench.record(BY_TEMPERATURE, files=[], supersedes=record, reason="A note", note="Generated")
    assert correction.points == record.points


def test_a_rig_s_friction_is_taken_off(scene, bench):
    rig = scene.add_instrument("rig", friction_kn=4)
    record = bench.record(SHEAR, files=[RigFile(lead_rubber_file(qd=66.83))], instruments=[rig])
    assert record.points[0]["qd_kn"] == pytest.approx(62.83, rel=0.01)
    change_instrument(actor=scene.quality, instrument=rig, friction_kn=9)
    correction = bench.record(SHEAR, files=[], instruments=[rig], supersedes=record, reason="A note", note="Generated")
    assert correction.points == record.points


def test_a_correction_keeps_its_day_and_one_person_cannot_move_a_mean(scene, bench):
    record = bench.record(SHEAR, tested_on=days_ago(2))
    moving = {"supersedes": record, "reason": "A slip", "point": {"qd_kn": 60}, "work": False}
    with refused("forbidden"):
        bench.record(SHEAR, **moving)
    assert bench.record(SHEAR, actor=scene.quality, **moving).tested_on == days_ago(2)


def test_a_file_is_read_again_once_its_piece_s_sizes_are_corrected(scene, bench):
    block = bench.piece(piece_class="shear_block", area_mm2=282_743, length_mm=100)
    record = bench.record(SHEAR, piece=block, files=[RigFile(lead_rubber_file())])
    thicker = block.values | {"length_mm": 110}
    piece = add_piece(actor=scene.quality, programme=bench.programme, piece=thicker, supersedes=block, reason="It is")
    scene.work()
    assert "1.read_for_piece" in bench.unmet(SHEAR)
    correction = bench.record(SHEAR, piece=piece, files=[], supersedes=record, reason="Sizes", actor=scene.quality)
    assert [each.conditions["strain"] for each in (record, correction)] == pytest.approx([1.1, 1], rel=0.01)
    assert "1.read_for_piece" not in bench.unmet(SHEAR)


def test_a_file_serves_one_piece_or_a_double_shear_pair(scene, bench):
    single, double = lead_rubber_file(), lead_rubber_file(kd=2.032, qd=125.66)
    bench.record(SHEAR, files=[RigFile(single)])
    with refused("file_already_used", "files.0.file"):
        bench.record(SHEAR, files=[RigFile(single)])
    with refused("double_shear_not_approved", "files"):
        bench.record(SHEAR, files=[RigFile(double, double_shear=True)])
    submit(actor=scene.quality, kind=DOUBLE_SHEAR, subject=scene.project)
    scene.approve_waiting()
    for _piece in range(2):
        bench.record(SHEAR, files=[RigFile(double, double_shear=True)])
    assert bench.status(SHEAR) == "pass"
    with refused("file_already_used", "files.0.file"):
        bench.record(SHEAR, files=[RigFile(double, double_shear=True)])
    with refused("unreadable_file", "files.0.file"):
        bench.record(SHEAR, files=[RigFile(ContentFile(b"no table", name="notes.txt"))])
