from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from qms.approvals.models import ApprovalRequest, Comment
from qms.approvals.review import record_lapses
from qms.approvals.services import add_comment, submit
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.audit.models import Evidence
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Invalid
from qms.core.reviews import review_isolators
from qms.core.validation import required_text
from qms.nonconformances.concessions import CONCESSION, concession_approvals, project_of, require_concedable
from qms.nonconformances.models import Concession, Disposition, Nonconformance
from qms.nonconformances.selectors import why_no_rework, why_not_unfounded

Action = Disposition.Action


@write
def record_rework(
    *, actor: Actor, nonconformance: Nonconformance, reason: str, cause: str = "", corrective_action: str = ""
) -> Disposition:
    """`reason` is what was done. Every isolator concerned then needs a new inspection."""
    actor.require(QUALITY)
    require_open(nonconformance)
    if obstacle := why_no_rework(nonconformance):
        raise Conflict(obstacle, code="rework_not_allowed")
    words = required_texts(reason=reason, cause=cause, corrective_action=corrective_action)
    disposition = dispose(actor, nonconformance, Action.REWORKED, **words)
    review_isolators(actor, Q(holds__nonconformance=nonconformance))
    return disposition


@write
def request_concession(
    *,
    actor: Actor,
    nonconformance: Nonconformance,
    justification: str,
    cause: str,
    corrective_action: str,
    found: str = "",
    limit: str = "",
) -> ApprovalRequest:
    """It stays open until the engineer approves. `found` and `limit` state a deviation that was reported by hand."""
    actor.require(QUALITY)
    require_open(nonconformance)
    require_concedable(nonconformance)
    words = required_texts(justification=justification, cause=cause, corrective_action=corrective_action)
    if nonconformance.is_by_hand:
        words |= required_texts(found=found, limit=limit)
    elif found or limit:
        raise Invalid(_("The inspection gives the value and its limit."), field="found" if found else "limit")
    trail.add("concession.proposed", actor, Concession(nonconformance=nonconformance, **words))
    record_lapses(actor, project_of(nonconformance).pk)
    return submit(actor=actor, kind=CONCESSION, subject=nonconformance)


@write
def close_as_unfounded(*, actor: Actor, nonconformance: Nonconformance, reason: str) -> Disposition:
    """For one that was opened by hand in error. It takes a second person."""
    actor.require(QUALITY)
    require_open(nonconformance)
    if not nonconformance.is_by_hand:
        raise Conflict(_("A failure opened this. If that record was invalid, void it."), code="not_opened_by_hand")
    if obstacle := why_not_unfounded(nonconformance):
        raise Conflict(obstacle, code="concession_asked")
    retractions.require_second_person(actor, nonconformance)
    disposition = dispose(actor, nonconformance, Action.UNFOUNDED, **required_texts(reason=reason))
    review_isolators(actor, Q(holds__nonconformance=nonconformance))
    return disposition


def close_for_void(actor: Actor, record: Evidence, reason: str) -> None:
    """Part of the write that voids the record. A concession ends with it."""
    for nonconformance in Nonconformance.objects.opened_by(record):
        disposition = nonconformance.disposition
        if disposition and disposition.action == Action.CONCEDED:
            retractions.withdraw(actor, disposition, reason)
        elif disposition:
            continue
        dispose(actor, nonconformance, Action.RECORD_VOIDED, reason=reason)


def require_open(nonconformance: Nonconformance) -> None:
    if not Nonconformance.objects.open().filter(pk=nonconformance.pk).exists():
        raise Conflict(_("This nonconformance is already closed."), code="already_closed")


def required_texts(**words: str) -> dict[str, str]:
    return {name: required_text(value, name) for name, value in words.items()}


def dispose(actor: Actor, nonconformance: Nonconformance, action: Disposition.Action, **values: Any) -> Disposition:
    disposition = Disposition(nonconformance=nonconformance, action=action.value, **values)
    trail.add("nonconformance.closed", actor, disposition, reason=disposition.reason)
    approval = concession_approvals([nonconformance.pk]).get(nonconformance.pk)
    if approval and approval.request and not approval.is_approved:  # the request has nothing left to concede
        add_comment(actor=actor, request=approval.request, purpose=Comment.Purpose.DROPPED, text=disposition.reason)
    return disposition
