from collections.abc import Iterable

from django.db.models import Q
from django.utils.translation import gettext as _

from calcs.checks import Check, Verdict
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.audit.models import Evidence
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict
from qms.core.reviews import review_isolators
from qms.core.validation import required_text
from qms.nonconformances.models import Disposition, Nonconformance, Scrapping, UnrelatedCause
from qms.orders.models import Isolator
from qms.orders.statuses import require_status, update_isolators


def open_for_failure(actor: Actor, isolator: Isolator, source: str, record: Evidence, checks: Iterable[Check]) -> None:
    """Part of the write that stores the failure."""
    if Nonconformance.objects.opened_by(record).exists():
        return
    nonconformance = Nonconformance(
        isolator=isolator,
        source=str(source),
        record_type=record._meta.label_lower,
        record_id=record.pk,
        failed_checks=[check.to_json() for check in checks if check.verdict is Verdict.FAIL],
    )
    trail.add("nonconformance.opened", actor, nonconformance)
    if scrapping := Scrapping.objects.filter(isolator=isolator).first():
        _dispose(actor, nonconformance, Disposition.Action.SCRAPPED, scrapping.reason)


def close_for_void(actor: Actor, record: Evidence, reason: str) -> None:
    """Part of the write that voids the record."""
    for nonconformance in Nonconformance.objects.open().opened_by(record):
        _dispose(actor, nonconformance, Disposition.Action.RECORD_VOIDED, reason)


@write
def record_rework(*, actor: Actor, nonconformance: Nonconformance, reason: str) -> Disposition:
    """The unit then needs a new inspection."""
    actor.require(QUALITY)
    if not nonconformance.can_be_reworked:
        raise Conflict(_("No rework clears a failed test. The unit can only be scrapped."), code="rework_not_allowed")
    if Disposition.objects.filter(nonconformance=nonconformance).exists():
        raise Conflict(_("This nonconformance is already closed."), code="already_closed")
    disposition = _dispose(actor, nonconformance, Disposition.Action.REWORKED, required_text(reason, "reason"))
    review_isolators(actor, Q(pk=nonconformance.isolator_id))
    return disposition


@write
def scrap_isolator(*, actor: Actor, isolator: Isolator, reason: str) -> Scrapping:
    actor.require(QUALITY)
    isolator.refresh_from_db()
    require_status([isolator], [Isolator.Status.PLANNED, *Isolator.IN_FACTORY])
    reason = required_text(reason, "reason")
    scrapping = trail.add("scrapping.recorded", actor, Scrapping(isolator=isolator, reason=reason), reason=reason)
    values = {"status": Isolator.Status.SCRAPPED, "is_suspended": False}
    update_isolators("isolator.scrapped", actor, [isolator], reason=reason, **values)
    for nonconformance in Nonconformance.objects.open().filter(isolator=isolator):
        _dispose(actor, nonconformance, Disposition.Action.SCRAPPED, reason)
    review_isolators(actor, Q(pk=isolator.pk))
    return scrapping


@write
def record_unrelated_cause(*, actor: Actor, isolator: Isolator, cause: str) -> UnrelatedCause:
    """A drawn unit that was scrapped untested then stops counting as failed, and the next in the draw replaces it."""
    actor.require(QUALITY)
    scrapping = Scrapping.objects.filter(isolator=isolator).first()
    if scrapping is None:
        raise Conflict(_("This isolator has not been scrapped."), code="wrong_status")
    retractions.require_second_person(actor, scrapping)
    if hasattr(scrapping, "unrelated_cause"):
        raise Conflict(_("A cause has already been recorded."), code="already_exists")
    record = UnrelatedCause(scrapping=scrapping, cause=required_text(cause, "cause"))
    trail.add("scrapping.cause_recorded", actor, record, reason=record.cause)
    review_isolators(actor, Q(pk=isolator.pk))
    return record


def _dispose(actor: Actor, nonconformance: Nonconformance, action: Disposition.Action, reason: str) -> Disposition:
    disposition = Disposition(nonconformance=nonconformance, action=action.value, reason=reason)
    return trail.add("nonconformance.closed", actor, disposition, reason=reason)
