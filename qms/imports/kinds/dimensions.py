from collections.abc import Hashable
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext_lazy as _

from qms.core.actors import FLOOR
from qms.imports import layouts
from qms.imports.kinds.base import Importer, Row, differing, flattened, is_new, minute
from qms.inspections.models import Inspection
from qms.inspections.services import record_inspection
from qms.instruments.uses import instruments_of

KIND = Inspection.Kind.DIMENSIONS


class Dimensions(Importer):
    """Measurements of one isolator in one minute are the same measurement."""

    fields = layouts.DIMENSIONS
    roles = FLOOR
    lead = _("A row for each isolator that was measured. Leave out the readings that its design does not have.")

    def find(self, row: Row) -> None:
        self.find_isolator(row)
        self.find_instruments(row)

    def identity(self, row: Row) -> Hashable:
        return row.found["serial"], minute(row.given["measured_at"])

    def take(self, row: Row) -> None:
        isolator, start = row.found["serial"], minute(row.given["measured_at"])
        earlier = isolator.inspections.filter(
            kind=KIND, measured_at__gte=start, measured_at__lt=start + timedelta(minutes=1)
        )
        if is_new(row, earlier, lambda inspection: differing(row, _details_of(row, inspection))):
            details = row.only("measured_at", "temperature_c", "instruments")
            row.record = record_inspection(
                actor=self.actor, isolator=isolator, kind=KIND, readings=row.group("readings"), **details
            )


def _details_of(row: Row, inspection: Inspection) -> dict[str, Any]:
    conditions = {"temperature_c": inspection.temperature_c, "instruments": set(instruments_of(inspection))}
    return conditions | flattened(row, "readings", inspection.readings)
