from django.utils import timezone

from qms.materials.services.rubber import record_batch_test
from tests.qms.scene import GOOD_BATCH

TOO_HIGH = {"heights_mm": [270] * 4}


def failed(scene, unit, readings=TOO_HIGH, kind="dimensions", **values):
    """The nonconformance of a new inspection."""
    inspection = scene.inspect(unit, kind, readings, **values)
    return unit.nonconformances.opened_by(inspection).get()


def fail_batch(scene, batch, **values):
    values = GOOD_BATCH | (values or {"elongation_percent": 300})
    return record_batch_test(actor=scene.operator, batch=batch, values=values, tested_on=timezone.localdate())
