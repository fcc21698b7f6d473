from collections.abc import Sequence

from django.db.models import Q
from django.utils.translation import gettext as _

from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Invalid, some_of
from qms.core.reviews import review_isolators
from qms.core.validation import required_text, validate_row
from qms.nonconformances.models import Disposition, Nonconformance, Replacement, Scrapping, UnrelatedCause
from qms.nonconformances.selectors import isolators_of
from qms.nonconformances.services.dispositions import dispose, require_open, required_texts
from qms.orders.models import Isolator
from qms.orders.services import issue_serials
from qms.orders.statuses import require_status, update_isolators

Status = Isolator.Status


@write
def scrap_isolator(
    *,
    actor: Actor,
    isolator: Isolator,
    reason: str,
    is_returned: bool = False,
    cause: str = "",
    corrective_action: str = "",
) -> Scrapping:
    """With a cause and a corrective action, this closes the isolator's own nonconformances. Else they stay open."""
    actor.require(QUALITY)
    isolator.refresh_from_db()
    require_status([isolator], [Status.PLANNED, *Isolator.EXISTING])
    if Scrapping.objects.filter(isolator=isolator).exists():
        raise Conflict(_("This isolator has already been scrapped."), code="wrong_status")
    reason = required_text(reason, "reason")
    (scrapping,) = _scrap(actor, [isolator], reason, is_returned)
    if cause or corrective_action:
        words = required_texts(reason=reason, cause=cause, corrective_action=corrective_action)
        if not (own := list(Nonconformance.objects.open().filter(isolator=isolator).order_by("pk"))):
            raise Invalid(_("This isolator has no open nonconformance of its own to close."), field="cause")
        for nonconformance in own:
            dispose(actor, nonconformance, Disposition.Action.SCRAPPED, **words)
    review_isolators(actor, Q(pk=isolator.pk))
    return scrapping


@write
def scrap_concerned(
    *,
    actor: Actor,
    nonconformance: Nonconformance,
    reason: str,
    cause: str,
    corrective_action: str,
    is_returned: bool = False,
) -> Disposition:
    """Close it by scrapping every isolator that it concerns. Its batch or heat is rejected for good."""
    actor.require(QUALITY)
    require_open(nonconformance)
    words = required_texts(reason=reason, cause=cause, corrective_action=corrective_action)
    disposition = dispose(actor, nonconformance, Disposition.Action.SCRAPPED, **words)
    isolators = list(isolators_of(nonconformance).filter(scrapping=None).order_by("pk"))
    # What is written about a shared one may name other projects, so the isolators get its number alone.
    _scrap(actor, isolators, str(nonconformance) if nonconformance.is_shared else words["reason"], is_returned)
    review_isolators(actor, Q(holds__nonconformance=nonconformance))
    return disposition


def _scrap(actor: Actor, isolators: Sequence[Isolator], reason: str, is_returned: bool) -> list[Scrapping]:
    """A shipped isolator keeps its status, and the gate keeps its certificate suspended."""
    shipped = [each.serial for each in isolators if each.status == Status.SHIPPED]
    if shipped and not is_returned:
        message = _("These were shipped, and can be scrapped only once they are back or destroyed: %(serials)s.")
        raise Conflict(message % {"serials": some_of(shipped)}, field="is_returned", code="wrong_status")
    rows = [Scrapping(isolator=each, reason=reason, is_returned=each.status == Status.SHIPPED) for each in isolators]
    if rows:
        validate_row(rows[0])
        named = {"serials": list(map(str, rows)), "returned": shipped}
        trail.add_many("scrapping.recorded", actor, rows, subject=isolators[0], after=named, reason=reason)
    unshipped = [each for each in isolators if each.status != Status.SHIPPED]
    update_isolators("isolator.scrapped", actor, unshipped, reason=reason, status=Status.SCRAPPED, is_suspended=False)
    return rows


@write
def record_unrelated_cause(*, actor: Actor, isolator: Isolator, cause: str) -> UnrelatedCause:
    """A drawn unit that was scrapped untested then stops counting as failed, and the next in the draw replaces it."""
    actor.require(QUALITY)
    scrapping = _scrapping_of(isolator)
    retractions.require_second_person(actor, scrapping)
    if hasattr(scrapping, "unrelated_cause"):
        raise Conflict(_("A cause has already been recorded."), code="already_exists")
    record = UnrelatedCause(scrapping=scrapping, cause=required_text(cause, "cause"))
    trail.add("scrapping.cause_recorded", actor, record, reason=record.cause)
    review_isolators(actor, Q(pk=isolator.pk))
    return record


@write
def replace_isolator(*, actor: Actor, isolator: Isolator, serial: str) -> Replacement:
    """Issue a serial in a scrapped isolator's place, or name one that its order line has been given since."""
    actor.require(QUALITY)
    scrapping = _scrapping_of(isolator)
    if hasattr(scrapping, "replacement"):
        message = _("This isolator has already been replaced, by %(serial)s.") % {"serial": scrapping.replacement}
        raise Conflict(message, code="already_exists")
    since = Isolator.objects.filter(line=isolator.line_id, issued_at__gt=scrapping.recorded_at)
    successor = since.filter(replacing=None, scrapping=None).with_serial(serial).first()
    successor = successor or issue_serials(actor=actor, line=isolator.line, serials=[serial])[0]
    return trail.add("isolator.replaced", actor, Replacement(scrapping=scrapping, isolator=successor))


def _scrapping_of(isolator: Isolator) -> Scrapping:
    if (scrapping := Scrapping.objects.filter(isolator=isolator).first()) is None:
        raise Conflict(_("This isolator has not been scrapped."), code="wrong_status")
    return scrapping
