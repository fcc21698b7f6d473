"""What the apps that keep measurements need of instruments."""

from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import date

from django.utils.translation import gettext as _

from calcs.checks import Check, Verdict
from calcs.text import text
from qms.audit import trail
from qms.audit.models import Evidence, is_retracted
from qms.core.actors import Actor
from qms.core.errors import Invalid
from qms.instruments.models import Doubt, Fault, Instrument, Use
from qms.instruments.selectors import History, histories_of

MAX_INSTRUMENTS = 10

Follower = Callable[[Actor, Collection[int]], None]

FOLLOWERS: dict[str, Follower] = {}


def register_measured(model: type[Evidence], follow: Follower) -> None:
    """`follow` gets the ids of the model's records that have come into doubt or out of it, within that write."""
    FOLLOWERS[model._meta.label_lower] = follow


def require_usable(instruments: Sequence[Instrument], kinds: Collection[str], *, field: str = "instruments") -> None:
    if len(instruments) > MAX_INSTRUMENTS:
        raise Invalid(_("Name at most %(most)d instruments.") % {"most": MAX_INSTRUMENTS}, field=field)
    for instrument in instruments:
        if instrument.kind not in kinds:
            raise Invalid(_("%(code)s is not an instrument for this.") % {"code": instrument}, field=field)


def name_instruments(actor: Actor, record: Evidence, instruments: Sequence[Instrument], *, day: date) -> None:
    """Part of the write that adds the record."""
    named = {"record_type": record._meta.label_lower, "record_id": record.pk, "used_on": day}
    uses = [Use(instrument=instrument, **named) for instrument in dict.fromkeys(instruments)]
    trail.add_many("instrument.used", actor, uses, subject=record, after={"instruments": list(map(str, uses))})


def uses_of(record: Evidence) -> list[Use]:
    uses = Use.objects.filter(record_type=record._meta.label_lower, record_id=record.pk)
    return list(uses.select_related("instrument").order_by("pk"))


def instruments_of(record: Evidence) -> list[Instrument]:
    return [use.instrument for use in uses_of(record)]


def calibration_checks(record: Evidence, *, clause: str, is_required: bool = True) -> list[Check]:
    """One for each instrument that the record names."""
    return checks_on([(use.instrument, use.used_on) for use in uses_of(record)], clause=clause, is_required=is_required)


def checks_on(uses: Sequence[tuple[Instrument, date]], *, clause: str, is_required: bool = True) -> list[Check]:
    if not uses:
        note = text("No instrument is named.")
        return [Check("calibration", text("Calibration"), clause, Verdict.INCOMPLETE, note=note)] if is_required else []
    histories = histories_of(instrument.pk for instrument, _day in uses)
    return [_check(instrument, histories[instrument.pk], day, clause) for instrument, day in uses]


def _check(instrument: Instrument, history: History, day: date, clause: str) -> Check:
    id, title = f"calibration_{instrument.code}", text("Calibration of %(code)s", code=instrument.code)
    if calibration := history.calibration_on(day):
        note = text("Valid until %(date)s.", date=str(calibration.valid_until))
        return Check(id, title, clause, Verdict.PASS, note=note)
    return Check(id, title, clause, Verdict.INCOMPLETE, note=text("Out of calibration on %(date)s.", date=str(day)))


def doubted_ids(model: type[Evidence], ids: Iterable[int]) -> dict[int, int]:
    """For each of these records that was measured with an instrument since found wrong, the id of that fault."""
    doubts = Doubt.objects.filter(
        ~is_retracted(Fault, "fault_id"), use__record_type=model._meta.label_lower, use__record_id__in=list(ids)
    )
    return dict(doubts.values_list("use__record_id", "fault_id"))


def could_hide_a_doubt(earlier: Evidence, instruments: Sequence[Instrument]) -> bool:
    """Whether a correction that names these instruments parts a record from one that it was measured with."""
    return bool(set(instruments_of(earlier)) - set(instruments) or doubted_ids(type(earlier), [earlier.pk]))
