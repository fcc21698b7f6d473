"""What the apps that keep measurements need of instruments."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from copy import copy
from datetime import date
from typing import TypeVar

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from calcs.checks import Check, Verdict, unproven
from calcs.text import text
from qms.audit import trail
from qms.audit.models import Evidence, Judged, is_retracted
from qms.core.actors import Actor
from qms.core.errors import Invalid
from qms.instruments.models import Doubt, Fault, Instrument, Use
from qms.instruments.selectors import History, histories_of

MAX_INSTRUMENTS = 10
FOUND_WRONG = text("The instrument has since been found wrong.")

J = TypeVar("J", bound=Judged)
Follower = Callable[[Actor, Collection[int]], None]

FOLLOWERS: dict[str, Follower] = {}


def register_measured(model: type[Evidence], follow: Follower) -> None:
    """`follow` gets the ids of the model's records that have come into doubt or out of it, within that write."""
    FOLLOWERS[model._meta.label_lower] = follow


def _require_fit(instruments: Sequence[Instrument], kinds: Collection[str], field: str) -> None:
    if len(instruments) > MAX_INSTRUMENTS:
        raise Invalid(_("Name at most %(most)d instruments.") % {"most": MAX_INSTRUMENTS}, field=field)
    for instrument in instruments:
        if instrument.kind not in kinds:
            raise Invalid(_("%(code)s is not an instrument for this.") % {"code": instrument}, field=field)


def to_name(
    given: Sequence[Instrument] | None, kinds: Collection[str], corrects: Evidence | None, *, field: str = "instruments"
) -> list[Instrument]:
    """With none given, a correction keeps the earlier ones. Only it can name one that has been taken out of use."""
    kept = instruments_of(corrects) if corrects else []
    instruments = list(dict.fromkeys(kept if given is None else given))
    _require_fit(instruments, kinds, field)
    added = [each.pk for each in instruments if each not in kept]
    if added and (retired := Instrument.objects.filter(pk__in=added, is_in_use=False).first()):
        raise Invalid(_("%(code)s is out of use.") % {"code": retired}, field=field)
    return instruments


def name_instruments(
    actor: Actor, record: Evidence, instruments: Sequence[Instrument], *, day: date, corrects: Evidence | None = None
) -> None:
    """Part of the write that adds the record. It is in doubt at once if a known fault touches it."""
    named = {"record_type": record._meta.label_lower, "record_id": record.pk, "used_on": day}
    uses = [Use(instrument=instrument, **named) for instrument in dict.fromkeys(instruments)]
    trail.add_many("instrument.used", actor, uses, subject=record, after={"instruments": list(map(str, uses))})
    doubts = [Doubt(fault=fault, use=use) for use in uses for fault in _known_faults(use, corrects)]
    trail.add_many("instrument.results_doubted", actor, doubts, subject=record, after={"count": len(doubts)})


def _known_faults(use: Use, corrects: Evidence | None) -> list[Fault]:
    """A calibration on the day of a finding covers new measurements, but no correction of one from before it."""
    history = histories_of([use.instrument_id])[use.instrument_id]
    if history.calibration_on(use.used_on) is None:
        return [fault for fault in history.faults if fault.wrong_since <= use.used_on <= fault.found_on]
    if corrects is None or not history.faults:
        return []
    earlier = _standing_doubts(type(corrects)).filter(use__record_id=corrects.pk, use__used_on=use.used_on)
    inherited = set(earlier.values_list("fault_id", flat=True))
    return [fault for fault in history.faults if fault.pk in inherited]


def uses_of(record: Evidence) -> list[Use]:
    uses = Use.objects.filter(record_type=record._meta.label_lower, record_id=record.pk)
    return list(uses.select_related("instrument").order_by("pk"))


def instruments_of(record: Evidence) -> list[Instrument]:
    return [use.instrument for use in uses_of(record)]


def instruments_by_id(model: type[Evidence], ids: Iterable[int]) -> dict[int, list[Instrument]]:
    """For many records in one query. Any id can be looked up."""
    named = defaultdict(list)
    uses = Use.objects.filter(record_type=model._meta.label_lower, record_id__in=list(ids))
    for use in uses.select_related("instrument").order_by("pk"):
        named[use.record_id].append(use.instrument)
    return named


def named_last(actor: Actor, model: type[Evidence]) -> list[int]:
    """The ids of the instruments in the actor's newest record of this model that names any."""
    uses = Use.objects.filter(record_type=model._meta.label_lower)
    newest = uses.filter(recorded_by_id=actor.user_id).order_by("-record_id").values("record_id")[:1]
    return list(uses.filter(record_id=newest).values_list("instrument_id", flat=True))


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
    doubts = _standing_doubts(model).filter(use__record_id__in=list(ids)).order_by("fault_id")
    return dict(doubts.values_list("use__record_id", "fault_id"))


def is_doubted(model: type[Evidence]) -> Exists:
    return Exists(_standing_doubts(model).filter(use__record_id=OuterRef("pk")))


def _standing_doubts(model: type[Evidence]) -> QuerySet[Doubt]:
    return Doubt.objects.filter(~is_retracted(Fault, "fault_id"), use__record_type=model._meta.label_lower)


def as_it_counts(result: J, fault_id: int | None) -> J:
    """For display: of a result in doubt, a copy in which every pass is incomplete."""
    if fault_id is None:
        return result
    shown = copy(result)
    shown.checks = list(unproven(result.checks, FOUND_WRONG))
    shown.verdict = Verdict.INCOMPLETE.value if result.is_acceptable else result.verdict
    return shown


def could_hide_a_doubt(earlier: Evidence, instruments: Sequence[Instrument]) -> bool:
    """Whether a correction that names these instruments parts a record from one that it was measured with."""
    return bool(set(instruments_of(earlier)) - set(instruments) or doubted_ids(type(earlier), [earlier.pk]))
