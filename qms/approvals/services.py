from collections.abc import Collection
from typing import Any

from django.core.files import File
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext as _

from qms.accounts.confirmation import confirm_identity
from qms.accounts.models import User
from qms.approvals import notices
from qms.approvals.kinds import ApprovalKind
from qms.approvals.models import ApprovalRequest, Comment, Decision
from qms.approvals.selectors import TURNED_DOWN, UNDECIDED, Status, approval_of, approval_of_request
from qms.approvals.tasks import write_record
from qms.audit import trail
from qms.audit.lock import write
from qms.audit.models import Retraction
from qms.core.actors import ENGINEER, QUALITY, Actor
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.core.hashing import content_hash, plain
from qms.core.languages import stored_language
from qms.core.reviews import review_project
from qms.core.validation import required_text
from qms.factory.models import Factory
from qms.files.services import attach, stores_uploads
from qms.jobs.services import enqueue
from qms.projects.models import Project
from qms.projects.services import require_reach

Outcome = Decision.Outcome
Purpose = Comment.Purpose

MAX_COMMENTS = 200
# Who may write each kind of comment, and while the request has which status.
PURPOSES: dict[str, tuple[frozenset[str], Collection[Status]]] = {
    Purpose.QUESTION: (ENGINEER, UNDECIDED),
    Purpose.ANSWER: (QUALITY, (Status.MORE_ASKED,)),
    Purpose.REMARK: (ENGINEER | QUALITY, (*UNDECIDED, Status.APPROVED, *TURNED_DOWN)),
    Purpose.DROPPED: (QUALITY, TURNED_DOWN),
}


@write
def submit(*, actor: Actor, kind: ApprovalKind, subject: models.Model, note: str = "") -> ApprovalRequest:
    """Put a subject before the project's engineer. Submitting what is undecided, or approved, changes nothing."""
    actor.require(QUALITY)
    subject = kind.load(subject.pk)
    kind.require_ready(subject)
    approval = approval_of(kind, subject)
    if approval.request and not approval.can_be_submitted:
        return approval.request
    with stored_language():
        content, project, title = plain(kind.content(subject)), kind.project(subject), str(subject)[:200]
    request = ApprovalRequest(
        project=project,
        kind=kind.name,
        subject_id=subject.pk,
        title=title,
        content=content,
        content_hash=content_hash(content),
        note=note,
        stored_warnings=plain(kind.warnings(content)),
        follows=approval.request or _request_replaced(kind, subject, project),
    )
    trail.add("approval.requested", actor, request)
    notices.submitted(actor, request)
    return request


def _request_replaced(kind: ApprovalKind, subject: models.Model, project: Project) -> ApprovalRequest | None:
    superseded = Retraction.objects.filter(record_type=subject._meta.label_lower, replacement_id=subject.pk)
    earlier = Q(subject_id__in=superseded.values("record_id")) | Q(subject_id__in=list(kind.replaces(subject)))
    return project.approval_requests.filter(earlier, kind=kind.name).order_by("pk").last()


@stores_uploads("file")
@write
def add_comment(
    *, actor: Actor, request: ApprovalRequest, text: str, purpose: str = Purpose.REMARK, file: File | None = None
) -> Comment:
    roles, statuses = PURPOSES[purpose]
    actor.require(roles)
    if actor.is_outsider:
        _require_engineer(actor, request)
    _require_status(request, statuses)
    if request.comments.count() >= MAX_COMMENTS and purpose in (Purpose.REMARK, Purpose.QUESTION):
        raise Conflict(_("A request takes at most %(count)d comments.") % {"count": MAX_COMMENTS})
    comment = Comment(request=request, purpose=str(purpose), text=required_text(text, "text"), author=_name_of(actor))
    comment.file = attach(actor, file)
    trail.add("approval.commented", actor, comment)
    notices.commented(actor, comment)
    return comment


def approve(
    *,
    actor: Actor,
    request: ApprovalRequest,
    shown_hash: str,
    secret: str,
    acknowledged: Collection[int] = (),
    shown_comments: int = 0,
    comment: str = "",
) -> Decision:
    """`shown_hash` and `shown_comments` are the content hash and the count of comments on the page that was read.

    `acknowledged` holds the number of every warning, and `secret` is the password or a code of the second factor.
    """
    _require_engineer(actor, request)
    if shown_hash != request.content_hash:
        raise Conflict(_("This is not what you were shown. Load the page again."), code="content_changed")
    if set(acknowledged) != set(range(1, len(request.stored_warnings) + 1)):
        message = _("Acknowledge each warning, or do not approve.")
        raise Invalid(message, field="acknowledged", code="warning_not_acknowledged")
    return _approve(actor, request, shown_comments, comment, confirm_identity(actor=actor, secret=secret))


def approve_generated(*, actor: Actor, request: ApprovalRequest) -> Decision:
    """For the sample factory, whose accounts have no password while it is being made. The decision says so."""
    if not Factory.current().has_generated_data:
        raise Forbidden(_("Only generated sample data can be approved without a password."))
    return _approve(actor, request, request.comments.count(), "", Decision.Confirmation.GENERATED.value)


@write
def _approve(actor: Actor, request: ApprovalRequest, shown_comments: int, comment: str, confirmed_by: str) -> Decision:
    _require_engineer(actor, request)
    _require_status(request, UNDECIDED)
    if request.comments.count() != shown_comments:
        message = _("A comment was added while the page was open. Read it, and then decide.")
        raise Conflict(message, code="content_changed")
    request.approval_kind.require_ready(request.approval_kind.load(request.subject_id))
    Project.objects.filter(pk=request.project_id).update(has_approvals=True)
    signed = {"confirmed_by": confirmed_by, "stored_acknowledged": request.stored_warnings}
    return _decide(actor, request, Outcome.APPROVED, comment, **signed)


@write
def refuse(*, actor: Actor, request: ApprovalRequest, comment: str) -> Decision:
    _require_engineer(actor, request)
    _require_status(request, UNDECIDED)
    return _decide(actor, request, Outcome.REFUSED, required_text(comment, "comment"))


def withdraw(*, actor: Actor, request: ApprovalRequest, comment: str, secret: str) -> Decision:
    _require_engineer(actor, request)
    if not comment.strip():  # before a code of the second factor is used up
        raise Invalid(_("This field is required."), field="comment")
    return _withdraw(actor, request, comment.strip(), confirm_identity(actor=actor, secret=secret))


@write
def _withdraw(actor: Actor, request: ApprovalRequest, comment: str, confirmed_by: str) -> Decision:
    _require_engineer(actor, request)
    if not approval_of_request(request).can_be_withdrawn:
        _require_status(request, [Status.APPROVED])
    return _decide(actor, request, Outcome.WITHDRAWN, comment, confirmed_by=confirmed_by)


def _require_engineer(actor: Actor, request: ApprovalRequest) -> None:
    actor.require(ENGINEER)
    require_reach(actor, request.project_id)
    if actor.token_name:
        raise Forbidden(_("No token can give an engineer's decision."), code="person_needed")
    if request.recorded_by_id == actor.user_id:
        raise Forbidden(_("You submitted this, so you cannot decide on it."), code="second_person_needed")


def _require_status(request: ApprovalRequest, expected: Collection[Status]) -> None:
    if (status := approval_of_request(request).status) not in expected:
        message = _("This can no longer be done. The request's status is: %(status)s.") % {"status": status.label}
        raise Conflict(message, code=f"approval_{status}")


def _name_of(actor: Actor) -> str:
    user = User.objects.get(pk=actor.user_id or 0)
    return ", ".join(filter(None, [str(user), user.organisation]))


def _decide(actor: Actor, request: ApprovalRequest, outcome: Outcome, comment: str, **signed: Any) -> Decision:
    decision = Decision(request=request, outcome=outcome.value, comment=comment, signer=_name_of(actor), **signed)
    trail.add(f"approval.{outcome}", actor, decision, reason=comment)
    review_project(actor, request.project_id)
    enqueue(write_record, actor, decision)
    notices.decided(actor, decision)
    return decision
