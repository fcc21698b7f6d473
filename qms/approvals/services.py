from django.db import models
from django.utils.translation import gettext as _

from qms.accounts.models import User
from qms.approvals.kinds import ApprovalKind
from qms.approvals.models import ApprovalRequest, Decision
from qms.approvals.selectors import Status, approval_of, approval_of_request
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import ENGINEER, QUALITY, Actor
from qms.core.errors import Conflict, Forbidden
from qms.core.hashing import content_hash, plain
from qms.core.reviews import review_project
from qms.core.validation import required_text
from qms.projects.models import Project
from qms.projects.services import require_reach


@write
def submit(*, actor: Actor, kind: ApprovalKind, subject: models.Model, note: str = "") -> ApprovalRequest:
    """Put a subject before the project's engineer. Submitting what already waits, or is approved, changes nothing."""
    actor.require(QUALITY)
    subject = kind.load(subject.pk)
    kind.require_ready(subject)
    approval = approval_of(kind, subject)
    if approval.request and not approval.can_be_submitted:
        return approval.request
    content = plain(kind.content(subject))
    request = ApprovalRequest(
        project=kind.project(subject),
        kind=kind.name,
        subject_id=subject.pk,
        title=str(subject)[:200],
        content=content,
        content_hash=content_hash(content),
        note=note,
    )
    return trail.add("approval.requested", actor, request)


@write
def approve(*, actor: Actor, request: ApprovalRequest, shown_hash: str, comment: str = "") -> Decision:
    """`shown_hash` is the content hash of the page that the engineer read."""
    _require_decidable(actor, request, Status.WAITING)
    if shown_hash != request.content_hash:
        raise Conflict(_("This is not what you were shown. Load the page again."), code="content_changed")
    request.approval_kind.require_ready(request.approval_kind.load(request.subject_id))
    Project.objects.filter(pk=request.project_id).update(has_approvals=True)
    return _decide(actor, request, Decision.Outcome.APPROVED, comment)


@write
def refuse(*, actor: Actor, request: ApprovalRequest, comment: str) -> Decision:
    _require_decidable(actor, request, Status.WAITING)
    return _decide(actor, request, Decision.Outcome.REFUSED, required_text(comment, "comment"))


@write
def withdraw(*, actor: Actor, request: ApprovalRequest, comment: str) -> Decision:
    _require_decidable(actor, request, Status.APPROVED)
    return _decide(actor, request, Decision.Outcome.WITHDRAWN, required_text(comment, "comment"))


def _require_decidable(actor: Actor, request: ApprovalRequest, expected: Status) -> None:
    actor.require(ENGINEER)
    require_reach(actor, request.project_id)
    if actor.token_name:
        raise Forbidden(_("No token can give an engineer's decision."), code="person_needed")
    if request.recorded_by_id == actor.user_id:
        raise Forbidden(_("You submitted this, so you cannot decide on it."), code="second_person_needed")
    if (status := approval_of_request(request).status) != expected:
        message = _("This can no longer be done. The request's status is: %(status)s.") % {"status": status.label}
        raise Conflict(message, code=f"approval_{status}")


def _decide(actor: Actor, request: ApprovalRequest, outcome: Decision.Outcome, comment: str) -> Decision:
    engineer = User.objects.get(pk=actor.user_id or 0)
    signer = ", ".join(filter(None, [str(engineer), engineer.organisation]))
    decision = Decision(request=request, outcome=outcome.value, comment=comment, signer=signer)
    trail.add(f"approval.{outcome}", actor, decision, reason=comment)
    review_project(actor, request.project_id)
    return decision
