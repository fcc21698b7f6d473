from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.apps import apps
from django.db.models import QuerySet, TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence
from qms.audit.retractions import attach_retractions
from qms.instruments.models import Calibration, Fault, Instrument, Use

DUE_WITHIN = timedelta(days=30)


class State(TextChoices):
    """The worst comes first."""

    FOUND_WRONG = "found_wrong", _("Found wrong")
    OVERDUE = "overdue", _("Overdue")
    NOT_CALIBRATED = "not_calibrated", _("Not calibrated")
    DUE = "due", _("Due soon")
    VALID = "valid", _("Calibrated")


@dataclass(frozen=True)
class Standing:
    """Of an instrument on one day. `valid_until` is past if it is overdue."""

    state: State
    valid_until: date | None = None

    @property
    def is_calibrated(self) -> bool:
        return self.state in (State.DUE, State.VALID)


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

    def has_ended(self, calibration: Calibration) -> bool:
        return any(_ends(fault, calibration) for fault in self.faults)

    def standing_on(self, day: date) -> Standing:
        if current := self.calibration_on(day):
            return Standing(State.DUE if current.valid_until - day <= DUE_WITHIN else State.VALID, current.valid_until)
        if unended := [each for each in self.calibrations if not self.has_ended(each)]:
            return Standing(State.OVERDUE, max(each.valid_until for each in unended))
        return Standing(State.FOUND_WRONG if self.faults else State.NOT_CALIBRATED)


def _ends(fault: Fault, calibration: Calibration) -> bool:
    return (calibration.calibrated_on, calibration.recorded_at) < (fault.found_on, fault.recorded_at)


def histories_of(instrument_ids: Iterable[int]) -> dict[int, History]:
    histories = {pk: History() for pk in instrument_ids}
    for calibration in Calibration.objects.standing().filter(instrument_id__in=list(histories)):
        histories[calibration.instrument_id].calibrations.append(calibration)
    for fault in Fault.objects.standing().filter(instrument_id__in=list(histories), calibration=None):
        histories[fault.instrument_id].faults.append(fault)
    return histories


def standings_of(instruments: Iterable[Instrument]) -> dict[int, Standing]:
    """Today's, by id."""
    histories, today = histories_of(each.pk for each in instruments), timezone.localdate()
    return {pk: history.standing_on(today) for pk, history in histories.items()}


def to_calibrate(instruments: QuerySet[Instrument]) -> list[tuple[Instrument, Standing]]:
    """Those in use that are out of calibration or soon will be, the most urgent first."""
    in_use = list(instruments.filter(is_in_use=True).order_by("code"))
    standings = standings_of(in_use)
    due = [(each, standings[each.pk]) for each in in_use if standings[each.pk].state is not State.VALID]
    return sorted(due, key=lambda pair: (State.values.index(pair[1].state), pair[1].valid_until or date.min))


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
