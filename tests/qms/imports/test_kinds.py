"""Each kind of import: its records, its faults, a repeat and a conflict."""

from datetime import timedelta

import pytest
from django.core.files.base import ContentFile

from qms.accounts.services import change_user
from qms.audit.models import Event
from qms.imports.models import Import
from qms.imports.services import confirm_import, upload_import
from qms.imports.tasks import commit_import, preview_import
from qms.inspections.models import Inspection
from qms.inspections.services import void_inspection
from qms.instruments.services import record_fault
from qms.jobs.models import Job
from qms.laboratory.models import RoutineTest
from qms.materials.models import Batch
from qms.materials.services.rubber import log_batch
from qms.nonconformances.models import Nonconformance
from qms.orders.models import Isolator, Order
from qms.orders.services import create_order
from qms.production.models import Run
from tests.qms.imports.sheets import (
    as_csv,
    at,
    batch_row,
    confirmed,
    dimensions_row,
    faults_of,
    imported,
    made_row,
    order_row,
    outcomes_of,
    previewed,
    typed_row,
)
from tests.qms.scene import document, refused
from tests.qms.tables.files import xlsx


@pytest.fixture
def scene(scene):
    scene.ready_project()
    return scene


def says(upload, **words):
    """Whether exactly these cells are faulty, each with these words. A whole row is like `_3`."""
    faults = faults_of(upload)
    assert sorted(faults) == sorted(cell.lstrip("_") for cell in words), faults
    return all(part in faults[cell.lstrip("_")] for cell, part in words.items()) or pytest.fail(str(faults))


def test_orders(scene):
    first = order_row(scene, "0042", 4)
    faulty = [first, order_row(scene, "PO-2", 9, "003"), order_row(scene, "PO-3", 1, "A;B"), first]
    upload = previewed(scene, "orders", [*faulty, first | {"Project": "NONE", "Quantity": "2.5"}])
    assert says(upload, E3="never used twice", E4="room for 1", _5="Row 2", A6="No project", D6="whole number")
    assert [row["record_url"] for row in upload.preview.rows] == [None] * 5
    assert not Order.objects.exists()
    with refused("wrong_status"):
        confirmed(scene, upload)

    imported(scene, "orders", [first])
    assert list(Isolator.objects.order_by("pk").values_list("serial", flat=True)) == ["001", "002", "003"]
    assert previewed(scene, "orders", [first]).status == "nothing_new"
    changed = [first | {"Quantity": 5}, first | {"Order number": "42"}, order_row(scene, "PO-2", 1, "2")]
    assert says(previewed(scene, "orders", changed), D2="with 4 here", B3="there is 0042", E4="there is 002")
    imported(scene, "orders", [first | {"Serials": "001~004"}])
    assert (Order.objects.get().lines.get().quantity, Isolator.objects.count()) == (4, 4)
    with refused("forbidden"):
        upload_import(actor=scene.operator, kind="orders", file=as_csv([first]))


def test_made_isolators(scene, monkeypatch):
    scene.issue(serials=["007", "008", "A9", "A10"])
    rows = [made_row(scene, serial) for serial in ("007", "008", "a9")]
    rows[2]["Mould"] = "M2"
    thin = scene.add_heat(1)
    faulty = [made_row(scene, "7"), rows[1] | {"Shim heat": thin.number}, rows[2] | {"Curing ended": at(-2)}]
    assert says(previewed(scene, "made", faulty), A2="there is 007", E3="thinner", B4="future")

    with monkeypatch.context() as patch:
        patch.setattr("qms.imports.kinds.base.MAX_NEW_ROWS", 2)
        assert says(previewed(scene, "made", rows), _="Leave row 4")

    jobs = Job.objects.filter(kind="run.label")
    upload = previewed(scene, "made", rows, actor=scene.operator)
    assert (Run.objects.count(), jobs.count()) == (0, 0)
    with refused("forbidden"):
        confirm_import(actor=scene.quality, upload=upload)
    confirmed(scene, upload)
    preview_import.handler(upload.pk)
    commit_import.handler(upload.pk, "")
    assert [run.makings.count() for run in Run.objects.order_by("pk")] == [2, 1]
    assert jobs.count() == 2
    assert set(Event.objects.filter(action="isolator.made").values_list("actor", flat=True)) == {"operator"}

    assert says(previewed(scene, "made", [rows[0] | {"Curing ended": at(3)}]), B2=f"with {at(4)} here")
    monkeypatch.setattr("qms.imports.kinds.base.MAX_NEW_ROWS", 1)
    appended = imported(scene, "made", [*rows, made_row(scene, "A10")])
    assert outcomes_of(appended) == ["recorded"] * 3 + ["new"]


def test_a_batch_that_fails_in_an_import_holds_its_released_units_at_once(scene):
    (unit,) = scene.make(1)
    scene.accept_lot()
    scene.release(unit)
    new, late = (
        batch_row(scene, "0100"),
        batch_row(scene, scene.batch.number) | {"Mixed on": "", "elongation_percent": 90},
    )
    upload = previewed(scene, "batch-tests", [new, late])
    assert (scene.status(unit), Nonconformance.objects.count()) == ("released", 0)
    confirm_import(actor=scene.quality, upload=upload)
    commit_import.handler(upload.pk, "")
    assert (scene.status(unit), Nonconformance.objects.count()) == ("held", 1)
    assert Batch.objects.get(number="0100").tests.get().values["ozone_cracks"] is False

    assert previewed(scene, "batch-tests", [new, late]).status == "nothing_new"
    faulty = [late | {"elongation_percent": 900}, new | {"Batch number": 100}, new | {"Supplier": "Other"}]
    upload = previewed(scene, "batch-tests", [*faulty, late | {"Batch number": "N"}])
    assert says(upload, G2="with 90 here", B3="there is 0100", L4="logged as 0100", B5="not logged yet")


def test_a_changed_reading_never_hides_a_failure(scene):
    good, high = scene.make(2, inspected=False)
    rows = [dimensions_row(scene, good), dimensions_row(scene, high) | {"offsets_mm#2": 9}]
    faulty = [rows[0] | {"Gauges": scene.rig.code}, rows[1] | {"Temperature": "", "Gauges": ""}]
    upload = previewed(scene, "dimensions", [*faulty, rows[1] | {"Measured at": at(9)}])
    assert says(upload, D2="not an instrument for this", C3="required", D3="required", B4="before the isolator")

    imported(scene, "dimensions", rows, actor=scene.operator)
    assert (scene.status(good), scene.status(high)) == ("made", "held")
    assert good.inspections.get().readings == scene.nominal_readings(good)
    for changed in (0, ""):
        (message,) = faults_of(previewed(scene, "dimensions", [rows[1] | {"offsets_mm#2": changed}])).values()
        assert "with 9 here" in message
    imported(scene, "dimensions", [dimensions_row(scene, high) | {"Measured at": at(0, "00:01")}])
    assert scene.status(high) == "held"

    void_inspection(actor=scene.quality, inspection=good.inspections.get(), reason="The wrong unit")
    assert outcomes_of(previewed(scene, "dimensions", rows)) == ["retracted", "recorded"]


def test_an_import_is_what_was_previewed_or_nothing(scene):
    units = scene.make(2, inspected=False)
    rows = [dimensions_row(scene, unit) for unit in units]
    both, second = (previewed(scene, "dimensions", some, actor=scene.operator) for some in (rows, rows[1:]))
    record_fault(actor=scene.quality, instrument=scene.gauge, description="Bent")
    confirmed(scene, second)
    both = confirmed(scene, both)
    assert (both.status, says(both, _3="changed since the preview")) == ("outdated", True)
    assert Inspection.objects.get().isolator == units[1]

    upload = previewed(scene, "dimensions", rows, actor=scene.operator)
    confirm_import(actor=scene.operator, upload=upload)
    change_user(actor=scene.admin, user=scene.users["operator"], is_active=False)
    scene.work()
    assert (Inspection.objects.count(), upload.result.fault_count) == (1, 1)


def test_typed_results_need_the_report_and_a_laboratory_reaches_only_what_is_drawn(scene, small_minimums):
    units = scene.make(3)
    scene.close_lot()
    drawn = scene.to_test()
    (spare,) = set(units) - set(drawn)
    rows = [typed_row(scene, unit, kind) for unit in drawn for kind in ("shear", "compression")]
    for report in (None, as_csv(rows)):
        with refused("invalid"):
            previewed(scene, "tests", rows, report=report)

    sent = {"actor": scene.laboratory, "report": document()}
    tomorrow = str(scene.lot.recorded_at.date() + timedelta(days=2))
    faulty = [typed_row(scene, spare), rows[0], rows[1] | {"Laboratory": "Other"}, rows[2] | {"Test": "Creep"}]
    upload = previewed(scene, "tests", [*faulty, rows[3] | {"Tested on": tomorrow}], **sent)
    assert says(upload, A2="No isolator has", D4="one laboratory", B5="compression, shear", C6="future")

    upload = imported(scene, "tests", rows, **sent)
    assert scene.lot_state().status == "accepted"
    assert {(test.report, test.recorded_by.username) for test in RoutineTest.objects.all()} == {
        (upload.report, "laboratory")
    }
    assert previewed(scene, "tests", rows, **sent).status == "nothing_new"
    assert says(previewed(scene, "tests", [rows[0] | {"damaged": "yes"}], **sent), H2="with No here")

    assert upload in Import.objects.visible_to(scene.laboratory)
    scene.project.memberships.filter(user=scene.users["laboratory"]).delete()
    assert not Import.objects.visible_to(scene.laboratory).exists()


def test_a_row_never_lands_on_a_namesake_of_its_record(scene):
    mixed = {"compound": scene.batch.compound, "mixed_on": scene.batch.mixed_on}
    scene.batch = log_batch(actor=scene.operator, number="çab（１）", **mixed)
    scene.issue(serials=["7", "007", "26.1", "26.10", "A1"])
    rows = [made_row(scene, serial) for serial in ("A1", "7", "26.1", "26.10")]
    assert says(previewed(scene, "made", rows), A3="7 or 007", A4="26.1 or 26.10")
    as_text = ContentFile(xlsx({"A": [list(rows[0]), *(list(row.values()) for row in rows)]}), "made.xlsx")
    upload = upload_import(actor=scene.quality, kind="made", file=as_text)
    scene.work()
    assert confirmed(scene, upload).status == "imported"

    failing = batch_row(scene, "çab（１）") | {"Mixed on": scene.batch.mixed_on, "elongation_percent": 90}
    imported(scene, "batch-tests", [failing])
    assert set(Isolator.objects.filter(status="held").values_list("serial", flat=True)) == {"A1", "7", "26.1", "26.10"}

    line = {"specification": scene.specification, "quantity": 3}
    create_order(actor=scene.quality, project=scene.project, number="ＰＯ－9", lines=[line])
    assert previewed(scene, "orders", [order_row(scene, "ＰＯ－9", serials="")]).status == "nothing_new"
