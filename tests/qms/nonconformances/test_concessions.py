from datetime import timedelta

from django.utils import timezone

from qms.approvals.selectors import approval_of_request, requests_for_quality, waiting_requests
from qms.approvals.services import refuse
from qms.audit.verification import verify_chain
from qms.inspections.models import Inspection
from qms.inspections.services import void_inspection
from qms.instruments.services import record_fault
from qms.production.services import correct_making
from qms.specifications.services import change_specification
from tests.qms.nonconformances.steps import TOO_HIGH, fail_batch, failed
from tests.qms.scene import ISO, refused

HELD = ["dimensions_failed", "nonconformance_open"]


def test_a_concession_covers_one_inspection_for_as_long_as_the_engineer_stands_by_it(scene):
    scene.ready_project()
    (unit,) = scene.make(1, inspected=False)
    scene.inspect(unit, "appearance")
    first = failed(scene, unit)
    scene.accept_lot()
    refuse(actor=scene.engineer, request=scene.ask_concession(first), comment="Show the clearance")
    request = scene.ask_concession(first, justification="The pit has 30 mm to spare")
    assert ([check.id for check in request.warnings], scene.blockers(unit)) == (["height"], HELD)

    decision = scene.approve(request)
    assert (scene.status(unit), scene.blockers(unit), first.disposition.cause) == ("made", [], "Generated cause")
    with refused("already_closed"):
        scene.rework(first)
    assert scene.release(unit)[0].proof["concessions"] == [decision.pk]

    second = failed(scene, unit)
    assert (scene.status(unit), scene.blockers(unit), first.is_open) == ("held", HELD, False)
    scene.concede(second)
    scene.release(unit)
    scene.withdraw(request)
    assert (scene.status(unit), scene.blockers(unit), first.is_open) == ("held", HELD, True)

    scene.rework(first)
    assert scene.blockers(unit) == ["dimensions_not_passed"]  # the second was measured before the rework
    assert not requests_for_quality(scene.quality).exists()
    scene.inspect(unit)
    assert scene.blockers(unit) == []
    assert verify_chain().faults == []


def test_what_no_concession_covers(scene, unit):
    """GB's foreword makes 6.7, 8.4, 8.5 and 8.8 mandatory."""
    fail_batch(scene, scene.batch)
    scene.test(unit, ratio=1.4)
    forbidden = [
        scene.batch.nonconformances.get(),
        unit.nonconformances.get(),
        failed(scene, unit, {"blister_area_mm2": 51}, "appearance"),
        failed(scene, unit, {"heights_mm": [270, 270, 274, 270]}),
        failed(scene, unit, TOO_HIGH | {"offsets_mm": [5.1, 0]}),
        failed(scene, unit, {"bolt_position_errors_mm": [3, 0]}),
        failed(scene, unit, TOO_HIGH | {"offsets_mm": [0]}),
        failed(scene, unit, instruments=[]),
        *(scene.report(unit, aspect) for aspect in ("alignment", "appearance", "material", "performance")),
        scene.report(scene.shim_heat, "size"),
    ]
    for nonconformance in forbidden:
        with refused("concession_not_allowed"):
            scene.ask_concession(nonconformance)


def test_a_concession_lapses_with_what_the_engineer_was_shown(scene):
    scene.ready_project(ISO)  # which makes no offset mandatory
    units = doubted, recured, voided, reloaded = scene.make(4, inspected=False)
    gauge = scene.add_instrument("gauge")
    found = [
        failed(scene, u, {"offsets_mm": [6, 0]}, instruments=[gauge if u == doubted else scene.gauge]) for u in units
    ]
    requests = [scene.concede(each) for each in found]
    assert [scene.status(unit) for unit in units] == ["made"] * 4

    record_fault(actor=scene.quality, instrument=gauge, description="Bent")
    too_late = scene.run_details() | {"cured_at": timezone.now() - timedelta(hours=2)}
    correct_making(actor=scene.quality, serials=[recured.serial], reason="A slip", **too_late)
    void_inspection(actor=scene.quality, inspection=Inspection.objects.get(isolator=voided), reason="Another unit")
    assert [scene.status(unit) for unit in units] == ["held", "held", "made", "made"]
    assert (found[2].disposition.action, scene.blockers(voided)[0]) == ("record_voided", "dimensions_not_passed")
    scene.work()
    for nonconformance in found[:2]:
        with refused("concession_not_allowed"):
            scene.ask_concession(nonconformance)

    loads = scene.specification.loads | {"design_displacement_mm": 200}
    change_specification(actor=scene.engineer, specification=scene.specification, loads=loads, reason="New analysis")
    assert (scene.status(reloaded), found[3].is_open) == ("held", True)
    assert [approval_of_request(request).status for request in requests] == ["lapsed"] * 4


def test_a_lot_is_conceded_as_one_and_a_rework_ends_a_waiting_request(scene):
    scene.ready_project(ISO)
    units = scene.make(2)
    scuffed = scene.report(scene.accept_lot(), "appearance")
    with refused("invalid", "limit"):
        scene.ask_concession(scuffed, limit=" ")
    request = scene.concede(scuffed)
    assert request.content["designs"][0]["serials"] == [unit.serial for unit in units]
    assert [len(release.proof["concessions"]) for release in scene.release(*units)] == [1, 1]
    scene.withdraw(request)
    assert [scene.status(unit) for unit in units] == ["held", "held"]

    again = scene.ask_concession(scuffed)
    scene.rework(scuffed)
    assert waiting_requests(scene.engineer) == []
    with refused("approval_lapsed"):
        scene.approve(again)
    assert scene.blockers(units[0]) == ["dimensions_not_passed"]  # ISO has no inspection of appearance
