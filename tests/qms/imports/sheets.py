"""Generated spreadsheets, and the way of one through an import."""

import csv
import io
from datetime import timedelta

from django.core.files.base import ContentFile
from django.utils import timezone

from qms.imports.models import Import
from qms.imports.services import confirm_import, upload_import
from tests.qms.scene import GOOD_BATCH


def as_csv(rows, name="sheet.csv"):
    """Of rows by heading."""
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(dict.fromkeys(heading for row in rows for heading in row)))
    writer.writeheader()
    writer.writerows(rows)
    return ContentFile(stream.getvalue().encode(), name=name)


def previewed(scene, kind, rows, *, actor=None, **more):
    upload = upload_import(actor=actor or scene.quality, kind=kind, file=as_csv(rows), **more)
    scene.work()
    return Import.objects.get(pk=upload.pk)


def confirmed(scene, upload):
    confirm_import(actor=upload.recorded_by.as_actor(), upload=upload)
    scene.work()
    return Import.objects.get(pk=upload.pk)


def imported(scene, kind, rows, **more):
    upload = previewed(scene, kind, rows, **more)
    assert upload.preview.faults == []
    upload = confirmed(scene, upload)
    assert upload.status == "imported", upload.result.faults
    return upload


def faults_of(upload):
    """The messages by cell, such as B3."""
    return {f"{fault['column']}{fault['row'] or ''}": fault["message"] for fault in upload.reading.faults}


def outcomes_of(upload):
    return [row["outcome"] for row in upload.reading.rows]


def at(days_ago, clock="08:00"):
    return f"{timezone.localdate() - timedelta(days=days_ago)} {clock}".strip()


def order_row(scene, number="PO-1", quantity=3, serials="001~003"):
    design = scene.specification.revision.design.code
    ordered = {"Project": scene.project.code, "Order number": number, "Design": design}
    return ordered | {"Quantity": quantity, "Serials": serials}


def made_row(scene, serial):
    return {
        "Serial": serial,
        "Curing ended": at(4),
        "Inner rubber batch": scene.batch.number,
        "Cover rubber batch": scene.batch.number,
        "Shim heat": scene.shim_heat.number,
        "Flange heat": scene.flange_heat.number if scene.specification.revision.parsed.connection else "",
    }


def batch_row(scene, number):
    batch = {"Compound": scene.batch.compound.code, "Batch number": number, "Mixed on": at(3, "")}
    return batch | {"Tested on": at(2, ""), "Testing machines": scene.tester.code, **GOOD_BATCH}


def dimensions_row(scene, unit):
    conditions = {"Serial": unit.serial, "Measured at": at(0, "00:00"), "Temperature": 23, "Gauges": scene.gauge.code}
    nominal = scene.nominal_readings(unit)
    return conditions | {f"{name}#{n}": value for name in nominal for n, value in enumerate(nominal[name], 1)}


def typed_row(scene, unit, kind="shear", ratio=1):
    test = {"Serial": unit.serial, "Test": kind, "Tested on": at(0, ""), "Laboratory": "Generated"}
    return test | scene.conditions(unit) | scene.typed_values(unit, kind, ratio)
