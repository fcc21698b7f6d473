from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.core.files import File
from django.utils import timezone
from django.utils.translation import gettext as _

from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Invalid
from qms.core.validation import require_unused, required_text
from qms.files.services import attach, stores_uploads
from qms.instruments.models import Calibration, Doubt, Fault, Instrument, Use
from qms.instruments.selectors import histories_of
from qms.instruments.uses import FOLLOWERS

MAX_CALIBRATION_YEARS = 10
LOSSES = ("friction_kn", "moving_mass_kg")


@write
def create_instrument(*, actor: Actor, code: str, kind: str, name: str, **rig: float) -> Instrument:
    """`rig` takes `friction_kn` and `moving_mass_kg`."""
    actor.require(QUALITY)
    require_unused(Instrument.objects.all(), "code", code)
    instrument = Instrument(code=code, kind=str(kind), name=name, **rig)
    _require_losses_only_of_rig(instrument.kind, rig)
    return trail.add("instrument.created", actor, instrument)


@write
def change_instrument(*, actor: Actor, instrument: Instrument, **values: Any) -> Instrument:
    """Takes `name`, `friction_kn`, `moving_mass_kg` and `is_in_use`. Earlier tests keep the values that they had."""
    actor.require(QUALITY)
    instrument.refresh_from_db()
    _require_losses_only_of_rig(instrument.kind, values)
    trail.change("instrument.changed", actor, instrument, values)
    return instrument


def _require_losses_only_of_rig(kind: str, values: Mapping[str, Any]) -> None:
    for name in LOSSES:
        if values.get(name) and kind != Instrument.Kind.RIG:
            raise Invalid(_("Only a test rig has this."), field=name)


@stores_uploads("certificate")
@write
def record_calibration(
    *,
    actor: Actor,
    instrument: Instrument,
    calibrated_on: date,
    valid_until: date,
    certificate: File | None = None,
    supersedes: Calibration | None = None,
    reason: str = "",
) -> Calibration:
    """A correction keeps the certificate unless it brings one.

    A record that was incomplete for want of this calibration is judged again by correcting it.
    """
    actor.require(QUALITY)
    stored = attach(actor, certificate) or (supersedes.certificate if supersedes else None)
    if stored is None:
        raise Invalid(_("Attach the calibration certificate."), field="certificate")
    if not calibrated_on <= valid_until or valid_until.year > calibrated_on.year + MAX_CALIBRATION_YEARS:
        message = _("Give a day from that of the calibration to %(years)d years after it.")
        raise Invalid(message % {"years": MAX_CALIBRATION_YEARS}, field="valid_until")
    calibration = Calibration(
        instrument=instrument,
        calibrated_on=calibrated_on,
        valid_until=valid_until,
        certificate=stored,
    )
    trail.add("instrument.calibrated", actor, calibration)
    if supersedes:
        retractions.require_same(supersedes, calibration, "instrument_id")
        was_ended = supersedes.instrument.faults.filter(calibration=None, recorded_at__gt=supersedes.recorded_at)
        retractions.supersede(actor, supersedes, calibration, reason, may_have_failed=was_ended.exists())
        _doubt_uncovered(actor, supersedes, reason)
    return calibration


@write
def void_calibration(*, actor: Actor, calibration: Calibration, reason: str) -> None:
    retractions.void(actor, calibration, reason)
    _doubt_uncovered(actor, calibration, reason)


@write
def record_fault(
    *,
    actor: Actor,
    instrument: Instrument,
    description: str,
    found_on: date | None = None,
    wrong_since: date | None = None,
) -> Fault:
    """With no `wrong_since`, the doubt goes back to the calibration before the finding, or else to the first use."""
    actor.require(QUALITY)
    found_on = found_on or timezone.localdate()
    if wrong_since is None:
        calibrated = instrument.calibrations.standing().filter(calibrated_on__lt=found_on).order_by("calibrated_on")
        last, first_use = calibrated.last(), instrument.uses.order_by("used_on").first()
        wrong_since = last.calibrated_on if last else min(found_on, first_use.used_on if first_use else found_on)
    if wrong_since > found_on:
        raise Invalid(_("This is after the fault was found."), field="wrong_since")
    description = required_text(description, "description")
    fault = Fault(instrument=instrument, found_on=found_on, wrong_since=wrong_since, description=description)
    trail.add("instrument.found_wrong", actor, fault, reason=description)
    _doubt(actor, fault, _uncovered(instrument, instrument.uses.filter(used_on__gte=wrong_since)))
    return fault


@write
def void_fault(*, actor: Actor, fault: Fault, reason: str) -> None:
    """The instrument was right after all, and its results count again."""
    if fault.calibration_id:
        raise Invalid(_("This follows from a retracted calibration. Measure again, or correct the records."))
    retractions.void(actor, fault, reason)
    _follow(actor, Use.objects.filter(doubts__fault=fault))


def _doubt_uncovered(actor: Actor, retracted: Calibration, reason: str) -> None:
    instrument = retracted.instrument
    during = instrument.uses.filter(used_on__range=(retracted.calibrated_on, retracted.valid_until))
    if uses := _uncovered(instrument, during):
        fault = Fault(
            instrument=instrument,
            found_on=timezone.localdate(),
            wrong_since=retracted.calibrated_on,
            description=reason,
            calibration=retracted,
        )
        _doubt(actor, trail.add("instrument.calibration_lost", actor, fault, reason=reason), uses)


def _uncovered(instrument: Instrument, uses: Iterable[Use]) -> list[Use]:
    history = histories_of([instrument.pk])[instrument.pk]
    return [use for use in uses if history.calibration_on(use.used_on) is None]


def _doubt(actor: Actor, fault: Fault, uses: list[Use]) -> None:
    doubts = [Doubt(fault=fault, use=use) for use in uses]
    trail.add_many("instrument.results_doubted", actor, doubts, subject=fault, after={"count": len(doubts)})
    _follow(actor, uses)


def _follow(actor: Actor, uses: Iterable[Use]) -> None:
    ids = defaultdict(list)
    for use in uses:
        ids[use.record_type].append(use.record_id)
    for record_type, record_ids in ids.items():
        FOLLOWERS[record_type](actor, record_ids)
