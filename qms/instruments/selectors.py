from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from django.apps import apps

from qms.audit.models import Evidence
from qms.audit.retractions import attach_retractions
from qms.instruments.models import Calibration, Fault, Use


@dataclass(frozen=True)
class History:
    """An instrument's standing calibrations, and the standing findings that it was wrong."""

    calibrations: list[Calibration] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def calibration_on(self, day: date) -> Calibration | None:
        """The one that covers the day, and lasts longest."""
        covering = (
            each
            for each in self.calibrations
            if each.calibrated_on <= day <= each.valid_until
            and not any(_ends(fault, each) for fault in self.faults if fault.wrong_since <= day)
        )
        return max(covering, key=lambda each: each.valid_until, default=None)


def _ends(fault: Fault, calibration: Calibration) -> bool:
    return (calibration.calibrated_on, calibration.recorded_at) < (fault.found_on, fault.recorded_at)


def histories_of(instrument_ids: Iterable[int]) -> dict[int, History]:
    histories = {pk: History() for pk in instrument_ids}
    for calibration in Calibration.objects.standing().filter(instrument_id__in=list(histories)):
        histories[calibration.instrument_id].calibrations.append(calibration)
    for fault in Fault.objects.standing().filter(instrument_id__in=list(histories), calibration=None):
        histories[fault.instrument_id].faults.append(fault)
    return histories


def records_of(uses: Iterable[Use]) -> list[Evidence]:
    """The records that these uses name, in their order, with their retractions loaded."""
    rows, ids = list(uses), defaultdict(list)
    for use in rows:
        ids[use.record_type].append(use.record_id)
    found = {
        (label, record.pk): record
        for label, pks in ids.items()
        for record in attach_retractions(apps.get_model(label).objects.filter(pk__in=pks))
    }
    return [found[use.record_type, use.record_id] for use in rows]
