"""Releasing and shipping, and what takes a release away."""

from datetime import timedelta

import pytest
from django.utils import timezone

from qms.approvals.selectors import approval_of
from qms.audit.verification import verify_chain
from qms.laboratory.services import void_test
from qms.lots.models import LotState
from qms.materials.services.rubber import record_batch_test, void_batch_test
from qms.materials.services.steel import void_heat_test
from qms.production.services import correct_making
from qms.projects.services import change_project
from qms.releases.models import Certificate, Release
from qms.releases.selectors import certificate_job, certificates_of, public_record
from qms.releases.services import release_isolators, ship_isolators
from qms.specifications.approval_kinds import QUALITY_PROGRAMME, SPECIFICATION
from qms.specifications.services import change_specification, void_type_test_report
from tests.qms.scene import GOOD_BATCH, ISO, refused


@pytest.fixture
def unit(scene):
    """Free of blockers."""
    scene.ready_project(ISO)
    [unit] = scene.make()
    scene.accept_lot()
    return unit


def fail_batch(scene):
    values = GOOD_BATCH | {"tensile_strength_mpa": 9}
    return record_batch_test(actor=scene.operator, batch=scene.batch, values=values, tested_on=timezone.localdate())


def test_release_then_shipment(scene, unit):
    with refused("wrong_status"):
        scene.ship(unit)
    [release] = scene.release(unit)
    assert (scene.status(unit), certificate_job(release).status) == ("released", "queued")
    with refused("wrong_status"):
        scene.release(unit)
    with refused("documents_not_ready"):
        ship_isolators(actor=scene.quality, serials=[unit.serial], number="DN")
    with refused("invalid", "shipped_on"):
        scene.ship(unit, shipped_on=timezone.localdate() - timedelta(days=1))
    shipment = scene.ship(unit)
    assert (scene.status(unit), shipment.items.get().release) == ("shipped", release)
    with refused("wrong_status"):
        scene.ship(unit)
    assert verify_chain().faults == []


@pytest.mark.parametrize("role", ["operator", "admin", "engineer", "laboratory"])
def test_only_quality_releases_and_ships(scene, role):
    with refused("forbidden"):
        release_isolators(actor=getattr(scene, role), serials=["A"])
    with refused("forbidden"):
        ship_isolators(actor=getattr(scene, role), serials=["A"], number="DN")


def test_one_blocked_unit_stops_the_whole_release(scene, unit):
    [outside_lot] = scene.make()
    with refused("blocked") as caught:
        scene.release(unit, outside_lot)
    assert list(caught.value.blockers) == [outside_lot.serial]
    assert (scene.status(unit), Release.objects.count()) == ("made", 0)


def test_a_shipment_goes_to_one_project(scene, unit):
    scene.ready_project(ISO)
    [other] = scene.make()
    scene.accept_lot()
    scene.release(unit, other)
    with refused("invalid", "serials"):
        ship_isolators(actor=scene.quality, serials=[unit.serial, other.serial], number="DN")


def test_an_edited_lot_state_releases_nothing(scene):
    scene.ready_project(ISO)
    unit, _untested = scene.make(2)
    scene.close_lot()
    scene.pass_tests(unit)
    design = str(scene.specification)
    LotState.objects.update(status="accepted", accepted_designs=[design], tested={design: 2})
    with refused("blocked"):
        scene.release(unit)


TROUBLES = {
    "batch_failed": lambda scene, unit: fail_batch(scene),
    "test_failed": lambda scene, unit: scene.test(unit, ratio=1.4),
    "dimensions_failed": lambda scene, unit: scene.inspect(unit, readings={"offsets_mm": [0, 5.1]}),
    "heat_not_passed": lambda scene, unit: void_heat_test(
        actor=scene.quality, test=scene.shim_heat.tests.get(), reason="Another heat's certificate"
    ),
    "test_missing": lambda scene, unit: void_test(
        actor=scene.quality, test=unit.routine_tests.last(), reason="Rig fault"
    ),
    "type_test_incomplete": lambda scene, unit: void_type_test_report(
        actor=scene.second_quality, report=scene.specification.type_test_reports.get(), reason="Recalled"
    ),
    "specification_not_approved": lambda scene, unit: scene.withdraw(
        approval_of(SPECIFICATION, scene.specification).request
    ),
    "type_test_not_approved": lambda scene, unit: change_specification(
        actor=scene.engineer,
        specification=scene.specification,
        loads=scene.specification.loads | {"max_force_kn": 4600},
        reason="Heavier roof",
    ),
}


@pytest.mark.parametrize("code", TROUBLES)
def test_later_trouble_takes_the_release_away(scene, unit, code):
    scene.release(unit)
    TROUBLES[code](scene, unit)
    assert code in scene.blockers(unit)
    assert (scene.status(unit), Release.objects.in_force().count()) == ("held", 0)
    with refused("blocked"):
        scene.ship(unit)
    assert not Certificate.objects.exists()


def test_a_shipped_unit_stays_shipped_with_its_certificate_suspended(scene, unit):
    scene.release(unit)
    scene.ship(unit)
    first = certificates_of([unit.pk])[unit.pk].file.sha256
    failure = fail_batch(scene)
    record = public_record(unit.public_token)
    assert (record.status, record.is_suspended, record.certificate_sha256) == ("shipped", True, first)
    assert (set(scene.blockers(unit)), certificates_of([unit.pk])) == ({"batch_failed", "nonconformance_open"}, {})

    void_batch_test(actor=scene.quality, test=failure, reason="The specimens were another batch's")
    assert public_record(unit.public_token).is_suspended
    scene.release(unit)
    scene.work(documents=True)
    record = public_record(unit.public_token)
    assert (record.status, record.is_suspended) == ("shipped", False)
    assert record.certificate_sha256 not in ("", first)


def test_a_cleared_unit_must_be_released_again(scene, unit):
    scene.release(unit)
    void_batch_test(actor=scene.quality, test=fail_batch(scene), reason="Wrong specimens")
    assert (scene.status(unit), scene.blockers(unit)) == ("made", [])
    scene.release(unit)
    assert (Release.objects.count(), Release.objects.in_force().count()) == (2, 1)


def test_correcting_a_record_on_the_certificate_ends_the_release(scene, unit):
    scene.release(unit)
    scene.inspect(unit, readings={"offsets_mm": [1, 1]}, supersedes=unit.inspections.get(), reason="Typing slip")
    assert (scene.status(unit), scene.blockers(unit)) == ("made", [])
    scene.release(unit)
    correct_making(actor=scene.quality, serials=[unit.serial], reason="Wrong mould", mould="M2", **scene.run_details())
    scene.work()
    assert (scene.status(unit), scene.blockers(unit)) == ("made", [])


def test_further_passes_and_new_names_leave_a_release_alone(scene, unit):
    scene.release(unit)
    scene.inspect(unit, work=False)
    assert (scene.status(unit), scene.blockers(unit)) == ("released", ["dimensions_pending"])
    with refused("blocked"):
        ship_isolators(actor=scene.quality, serials=[unit.serial], number="DN")
    scene.pass_tests(unit)
    change_project(actor=scene.quality, project=scene.project, name="Renamed")
    scene.make(3, inspected=False)
    scene.close_lot()
    assert (scene.status(unit), scene.blockers(unit)) == ("released", [])


def test_correcting_a_neighbours_test_leaves_a_release_alone(scene, small_minimums):
    scene.ready_project(ISO)
    units = scene.make(3)
    scene.accept_lot()
    undrawn, drawn, _ = sorted(map(scene.reload, units), key=lambda unit: unit.is_drawn)
    scene.release(undrawn)
    scene.test(
        drawn, ratio=1.01, supersedes=drawn.routine_tests.get(kind="shear"), reason="Typing slip", actor=scene.quality
    )
    assert scene.status(undrawn) == "released"
    scene.test(
        drawn,
        ratio=1.4,
        supersedes=drawn.routine_tests.standing().get(kind="shear"),
        reason="Another slip",
        actor=scene.second_quality,
    )
    assert scene.status(undrawn) == "held"


def test_a_new_edition_of_the_quality_programme_pauses_shipping_and_withdraws_nothing(scene, unit):
    scene.release(unit)
    edition = scene.attach_programme(title="Edition 2", supersedes=scene.project.quality_programmes.get(), reason="New")
    assert (scene.status(unit), scene.blockers(unit)) == ("released", ["programme_not_approved"])
    scene.approve_waiting()
    assert (scene.status(unit), scene.blockers(unit)) == ("released", [])
    scene.withdraw(approval_of(QUALITY_PROGRAMME, edition).request)
    assert scene.status(unit) == "held"


def test_a_compound_that_fails_a_type_test_holds_its_units_in_every_project(scene, unit):
    scene.release(unit)
    scene.add_project(ISO)
    scene.specify()
    scene.attach_type_test(passed_items=[], failed_items=["isolator.ultimate", "cover.brittleness"])
    assert scene.status(unit) == "released"
    report = scene.attach_type_test(passed_items=[], failed_items=["inner.adhesion"])
    assert (scene.status(unit), scene.blockers(unit)) == ("held", ["type_test_failed"])
    void_type_test_report(actor=scene.second_quality, report=report, reason="Another compound's specimens")
    assert scene.status(unit) == "made"
