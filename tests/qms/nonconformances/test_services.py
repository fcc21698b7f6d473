from datetime import timedelta

from django.utils import timezone

from qms.approvals.services import refuse
from qms.inspections.due import kinds_due, to_inspect
from qms.inspections.services import void_inspection
from qms.materials.services.rubber import void_batch_test
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.selectors import isolators_of
from qms.nonconformances.services import close_as_unfounded, replace_isolator, scrap_concerned, scrap_isolator
from qms.orders.models import Isolator
from qms.orders.services import issue_serials
from qms.production.services import correct_making
from tests.qms.nonconformances.steps import TOO_HIGH, fail_batch, failed
from tests.qms.scene import GB, ISO, refused
from tests.qms.scene.floor import ANALYSIS


def scrap(scene, nonconformance, **values):
    return scrap_concerned(actor=scene.quality, nonconformance=nonconformance, reason="Unfit", **ANALYSIS | values)


def test_a_report_holds_what_is_made_from_a_batch_now_and_later(scene, unit, no_pdfs):
    scene.accept_lot()
    scene.release(unit)
    scene.ship(unit)
    suspect = scene.report(scene.batch, "material", actor=scene.quality)
    assert scene.reload(unit).is_suspended
    (later,) = scene.make(1, inspected=False)
    scene.batch = scene.add_batch()
    (other,) = scene.make(1, inspected=False)
    assert (later.status, other.status) == ("held", "made")
    correct_making(actor=scene.quality, serials=[later.serial], reason="The next batch", **scene.run_details())
    assert (scene.status(later), list(isolators_of(suspect))) == ("made", [unit])

    with refused("rework_not_allowed"):
        scene.rework(suspect)
    for actor, code in ((scene.quality, "second_person_needed"), (scene.operator, "forbidden")):
        with refused(code):
            close_as_unfounded(actor=actor, nonconformance=suspect, reason="Another batch")
    close_as_unfounded(actor=scene.second_quality, nonconformance=suspect, reason="Another batch")
    assert (scene.blockers(unit), scene.reload(unit).is_suspended) == ([], True)


def test_failed_materials_open_one_before_anything_is_made_from_them(scene):
    scene.ready_project()
    heat = scene.add_heat(5, yield_mpa=200)
    assert [check.value for check in heat.nonconformances.get().checks] == [200]
    test = fail_batch(scene, scene.batch)
    nonconformance = scene.batch.nonconformances.open().get()
    (unit,) = scene.make(1)
    assert {"batch_failed", "nonconformance_open"} <= set(scene.blockers(unit))
    with refused("not_opened_by_hand"):
        close_as_unfounded(actor=scene.second_quality, nonconformance=nonconformance, reason="Tried")
    void_batch_test(actor=scene.quality, test=test, reason="A nicked piece")
    assert (nonconformance.disposition.action, scene.status(unit)) == ("record_voided", "made")


def test_a_batch_that_fails_only_as_cover_rubber_holds_no_other_use(scene, unit):
    inner_only = scene.batch
    (spared,) = scene.make(1, inspected=False, cover_batches=[scene.add_batch()])
    fail_batch(scene, inner_only, ozone_cracks=True)
    assert (scene.status(unit), scene.status(spared)) == ("held", "made")


def test_rework_of_a_report_needs_an_inspection_made_after_it(scene, unit):
    earlier = unit.inspections.get(kind="appearance")
    scene.rework(scene.report(unit, "appearance"))
    assert kinds_due(to_inspect(Isolator.objects.all()).get()) == ["appearance"]
    scene.inspect(unit, "appearance", supersedes=earlier, reason="Retyped")
    scene.inspect(unit, "appearance", measured_at=timezone.now() - timedelta(hours=1))
    scene.inspect(unit)
    assert (scene.status(unit), scene.blockers(unit)) == ("held", ["appearance_not_passed", "not_in_lot"])
    scene.inspect(unit, "appearance")
    assert (scene.status(unit), to_inspect(Isolator.objects.all()).count()) == ("made", 0)


def test_a_rejected_heat_takes_its_isolators_with_it_and_shipped_ones_must_be_back(scene, unit, no_pdfs):
    scene.accept_lot()
    scene.release(unit)
    scene.ship(unit)
    (in_factory,) = scene.make(1, inspected=False)
    laminated = scene.report(scene.shim_heat, "material")
    with refused("wrong_status", "is_returned"):
        scrap(scene, laminated)
    with refused("invalid", "corrective_action"):
        scrap(scene, laminated, is_returned=True, corrective_action=" ")
    assert (laminated.is_open, scene.status(in_factory)) == (True, "held")

    scrap(scene, laminated, is_returned=True)
    assert (scene.status(in_factory), scene.status(unit), scene.reload(unit).is_suspended) == (
        "scrapped",
        "shipped",
        True,
    )
    assert scene.blockers(unit) == ["scrapped"]
    with refused("blocked"):
        scene.release(unit)
    assert replace_isolator(actor=scene.quality, isolator=unit, serial="NEW").isolator.line == unit.line
    assert "material_rejected" in scene.blockers(scene.make(1, inspected=False)[0])


def test_a_scrapped_isolator_is_replaced_once(scene, unit):
    def replace(isolator, serial):
        return replace_isolator(actor=scene.quality, isolator=isolator, serial=serial).isolator

    nonconformance = failed(scene, unit)
    with refused("wrong_status"):
        replace(unit, "R-1")
    scrap_isolator(actor=scene.quality, isolator=unit, reason="Too high")
    assert nonconformance.is_open  # until it has its cause
    scrap(scene, nonconformance)
    assert not Nonconformance.objects.open().exists()

    with refused("serial_exists"):
        replace(unit, unit.serial)
    successor = replace(unit, "R-1")
    assert (successor.status, successor.line, successor.replacing.scrapping.isolator) == ("planned", unit.line, unit)
    with refused("already_exists"):
        replace(unit, "R-2")
    scrap_isolator(actor=scene.quality, isolator=successor, reason="Not needed")
    (issued,) = issue_serials(actor=scene.quality, line=unit.line, serials=["R-2"])
    assert replace(successor, "r-2") == issued


def test_a_batch_that_fails_only_under_a_standard_adopted_later_opens_one_when_it_is_used(scene):
    """Peeling at the bond: GB Annex B binds, and ISO Annex C is advice."""
    scene.ready_project(ISO)
    (spared,) = scene.make(1, inspected=False)
    batch = scene.batch
    fail_batch(scene, batch, bond_failure=True)
    assert not batch.nonconformances.exists()
    scene.ready_project(GB)
    (unit,) = scene.make(1, inspected=False, inner_batches=[batch])
    assert (list(isolators_of(batch.nonconformances.open().get())), scene.status(spared)) == ([unit], "made")


def test_a_rejected_batch_stays_rejected_when_its_test_is_voided(scene):
    scene.ready_project()
    test = fail_batch(scene, scene.batch)
    scrap(scene, scene.batch.nonconformances.get())
    void_batch_test(actor=scene.quality, test=test, reason="Second thoughts")
    assert "material_rejected" in scene.blockers(scene.make(1, inspected=False)[0])


def test_a_deviation_that_the_engineer_was_asked_to_concede_was_not_opened_in_error(scene, unit):
    nonconformance = scene.report(unit)
    refuse(actor=scene.engineer, request=scene.ask_concession(nonconformance), comment="It will not fit")
    with refused("concession_asked"):
        close_as_unfounded(actor=scene.quality, nonconformance=nonconformance, reason="It will do")
    scene.rework(nonconformance)
    scene.inspect(unit)
    assert scene.status(unit) == "made"


def test_rework_needs_a_new_inspection_even_if_the_failed_one_is_voided(scene, unit):
    inspection = scene.inspect(unit, "dimensions", TOO_HIGH)
    scene.rework(unit.nonconformances.get())
    void_inspection(actor=scene.quality, inspection=inspection, reason="Misread")
    assert scene.blockers(unit) == ["dimensions_not_passed", "not_in_lot"]
    scene.inspect(unit)
    assert scene.blockers(unit) == ["not_in_lot"]
