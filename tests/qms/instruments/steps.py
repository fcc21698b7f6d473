from datetime import timedelta

from django.utils import timezone

from qms.inspections.selectors import finding_of
from qms.instruments.services import create_instrument, record_calibration, record_fault
from qms.materials.services.rubber import record_batch_test
from tests.qms.scene import GOOD_BATCH, document

LEANING = {"offsets_mm": [9, 9]}  # GB allows 5 mm


def day(offset=0):
    return timezone.localdate() + timedelta(days=offset)


def uncalibrated(scene, kind="gauge", name="Generated"):
    return create_instrument(actor=scene.quality, code=scene.number("I"), kind=kind, name=name)


def calibrate(scene, instrument, first=0, last=300, **values):
    """The days are counted from today."""
    usual = {"actor": scene.quality, "certificate": document("calibration.pdf")}
    return record_calibration(instrument=instrument, calibrated_on=day(first), valid_until=day(last), **usual | values)


def find_wrong(scene, instrument, description="Reads 2 % high", **values):
    return record_fault(actor=scene.quality, instrument=instrument, description=description, **values)


def measure(scene, unit, gauge, readings=None, **values):
    return scene.inspect(unit, "dimensions", readings, instruments=[gauge], **values)


def measured_unit(scene, gauge):
    """Fully inspected, with its dimensions by this gauge alone."""
    [unit] = scene.make(inspected=False)
    scene.inspect(unit, "appearance")
    return unit, measure(scene, unit, gauge)


def retest_batch(scene, instruments, values=GOOD_BATCH, **more):
    usual = {"actor": scene.operator, "batch": scene.batch, "tested_on": day()}
    return record_batch_test(values=values, instruments=instruments, **usual | more)


def verdict(inspection):
    return finding_of(inspection).result.verdict
