"""Each demand of the gate, missing and then met."""

from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import resolve

from calcs.standards import STANDARDS
from qms.approvals.services import submit
from qms.materials.services.rubber import record_batch_test
from qms.nonconformances.services import scrap_isolator
from qms.projects.services import change_project
from qms.releases.gate import release_blockers, rulings_of
from qms.releases.gate.clauses import CLAUSES
from qms.specifications.approval_kinds import TYPE_TEST
from qms.specifications.services import change_specification
from tests.qms.scene import GB, GOOD_BATCH, ISO, refused
from tests.qms.screens import visit


def test_blockers_go_one_by_one_as_the_proof_arrives(scene):
    scene.add_project(GB)
    scene.specify()
    scene.batch, scene.shim_heat, scene.flange_heat = scene.add_batch({}), scene.add_heat(5), scene.add_heat(40)
    [planned], [unit] = scene.issue(), scene.make(inspected=False)
    paperwork = ["specification_not_approved", "type_test_incomplete", "programme_not_approved"]
    own = ["dimensions_not_passed", "appearance_not_passed", "not_in_lot"]
    assert scene.blockers(planned) == [*paperwork, "not_made"]
    assert scene.blockers(unit) == [*paperwork, "batch_not_passed", "batch_not_passed", *own]
    for blocker in (*release_blockers(planned), *release_blockers(unit)):
        assert blocker.message.endswith(".")
        assert blocker.clause.startswith(("GB 20688.3", "ISO 22762-3"))
        assert resolve(blocker.url).url_name == blocker.route[0]

    tested = {"tested_on": scene.batch.mixed_on, "instruments": [scene.tester]}
    record_batch_test(actor=scene.operator, batch=scene.batch, values=GOOD_BATCH, **tested)
    scene.submit_specification()
    scene.attach_type_test()
    scene.attach_programme()
    assert scene.blockers(unit) == [paperwork[0], "type_test_not_approved", paperwork[2], *own]
    scene.approve_waiting()
    assert scene.blockers(unit) == own

    scene.inspect(unit, "appearance")
    scene.inspect(unit, work=False)
    assert scene.blockers(unit) == ["dimensions_pending", "not_in_lot"]
    scene.close_lot()
    assert scene.blockers(unit) == ["test_missing", "test_missing", "lot_not_accepted"]
    scene.test(unit, "compression")
    scene.test(unit, "shear", work=False)
    assert scene.blockers(unit) == ["test_pending", "lot_not_accepted"]
    with refused("blocked"):
        scene.release(unit)
    scene.work()
    assert (scene.blockers(unit), scene.status(unit)) == ([], "made")


def test_iso_asks_for_no_appearance(scene):
    scene.ready_project(ISO)
    assert scene.blockers(scene.make(inspected=False)[0]) == ["dimensions_not_passed", "not_in_lot"]


def test_a_specification_that_fails_its_verification_blocks(scene):
    scene.add_project()
    scene.specify(loads={"max_force_kn": 9000})
    assert "specification_not_verified" in scene.blockers(scene.issue()[0])


@pytest.mark.parametrize("left_out", ["isolator.creep", "inner.adhesion", "cover.ozone"])
def test_the_type_test_must_cover_isolator_and_compounds(scene, left_out):
    scene.add_project()
    scene.specify()
    [unit] = scene.issue()
    items = [item.id for item in scene.project.rules.type_tests.items]
    scene.attach_type_test(passed_items=[item for item in items if item != left_out])
    scene.approve_waiting()
    assert "type_test_incomplete" in scene.blockers(unit)
    scene.attach_type_test(passed_items=[left_out])
    scene.approve_waiting()
    assert not [code for code in scene.blockers(unit) if code.startswith("type_test")]


def test_a_failed_type_test_outweighs_an_approved_one(scene):
    scene.ready_project()
    [unit] = scene.make()
    scene.attach_type_test(passed_items=[], failed_items=["isolator.ultimate"])
    assert (scene.blockers(unit), scene.status(unit)) == (["type_test_failed", "not_in_lot"], "held")


def test_every_batch_and_heat_of_a_unit_must_pass(scene):
    scene.ready_project()
    weak_rubber, weak_steel = (
        scene.add_batch(GOOD_BATCH | {"elongation_percent": 599}),
        scene.add_heat(5, yield_mpa=244),
    )
    [unit] = scene.make(inner_batches=[scene.batch, weak_rubber], shim_heats=[weak_steel, scene.shim_heat])
    assert scene.blockers(unit) == ["batch_failed", "heat_failed", *["nonconformance_open"] * 2, "not_in_lot"]
    assert unit.status == "held"


def test_a_scrapped_unit_has_that_one_blocker(scene):
    scene.ready_project()
    [unit] = scene.make()
    scene.accept_lot()
    scrap_isolator(actor=scene.quality, isolator=unit, reason="Dropped")
    assert scene.blockers(unit) == ["scrapped"]


def test_a_verdict_awaited_anywhere_in_the_lot_blocks_its_units(scene, small_minimums):
    scene.ready_project()
    units = scene.make(4)
    scene.accept_lot()
    tested, other = (unit for unit in map(scene.reload, units) if not unit.is_drawn)
    scene.test(tested, ratio=1.4, work=False)
    assert scene.blockers(other) == ["lot_test_pending"]
    scene.work()
    assert "lot_not_accepted" in scene.blockers(other)


def test_the_queries_do_not_grow_with_the_isolators(scene):
    scene.ready_project()
    units = scene.make(2) + scene.make(28, inspected=False)
    scene.close_lot()
    scene.test(units[0])
    counts = []
    for some in (units[:1], units):
        with CaptureQueriesContext(connection) as queries:
            assert len(rulings_of(some)) == len(some)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_every_standard_has_its_clauses():
    assert CLAUSES.keys() == STANDARDS.keys()


def test_an_outside_report_is_approved_only_for_the_terms_and_limits_that_the_engineer_saw(scene):
    scene.ready_project(min_service_temperature_c=-5)
    [unit], specification = scene.issue(), scene.specification
    report, by = specification.type_test_reports.get(), {"actor": scene.quality, "reason": "Generated"}
    change_project(project=scene.project, importance="special", **by)
    assert "type_test_not_approved" not in scene.blockers(unit)
    for change in (
        partial(change_project, project=scene.project, min_service_temperature_c=-30),
        partial(change_project, project=scene.project, tolerance_class="S-B"),
        partial(change_specification, specification=specification, declared={"qd_kn": 70}),
        partial(change_specification, specification=specification, limits={"tensile_yield_force_kn": 400}),
    ):
        change(**by)
        assert "type_test_not_approved" in scene.blockers(unit), change
        request = submit(actor=scene.quality, kind=TYPE_TEST, subject=report)
        scene.approve(request)
        assert "type_test_not_approved" not in scene.blockers(unit)
    assert "-30" in visit(scene, "engineer", request).text.replace("−", "-")
