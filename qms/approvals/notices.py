"""Mail that tells each side when it is their turn. It names the request, and leaves the rest behind the sign-in."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from qms.accounts.models import User
from qms.approvals.models import ApprovalRequest, Comment, Decision
from qms.core.actors import Actor, Role
from qms.mail.services import notify


def submitted(actor: Actor, request: ApprovalRequest) -> None:
    _tell(actor, request, Role.ENGINEER, _("For your approval"), _("The manufacturer asks for your decision."))


def commented(actor: Actor, comment: Comment) -> None:
    request = comment.request
    if comment.purpose == Comment.Purpose.QUESTION:
        _tell(actor, request, Role.QUALITY, _("More is asked"), _("The engineer asks for more before deciding."))
    elif comment.purpose == Comment.Purpose.ANSWER:
        _tell(actor, request, Role.ENGINEER, _("Answered"), _("The manufacturer has answered. It is your turn."))
    elif comment.purpose == Comment.Purpose.REMARK:
        other_side = Role.ENGINEER if actor.is_quality else Role.QUALITY
        _tell(actor, request, other_side, _("New comment"), _("A comment has been added to this request."))


def decided(actor: Actor, decision: Decision) -> None:
    sentences: dict[str, Any] = {
        Decision.Outcome.APPROVED: _("The engineer has approved this."),
        Decision.Outcome.REFUSED: _("The engineer has refused this, and says why on its page."),
        Decision.Outcome.WITHDRAWN: _("The engineer has withdrawn the approval. Isolators that relied on it are held."),
    }
    outcome = Decision.Outcome(decision.outcome)
    _tell(actor, decision.request, Role.QUALITY, outcome.label, sentences[outcome])


def lapsed(actor: Actor, request: ApprovalRequest) -> None:
    sentence = _("What was submitted has changed. Nothing can be released on it until it is approved afresh.")
    for role in (Role.ENGINEER, Role.QUALITY):
        _tell(actor, request, role, _("Lapsed"), sentence)


def _tell(actor: Actor, request: ApprovalRequest, role: str, news: Any, sentence: Any) -> None:
    project, users = request.project, User.objects.filter(role=role).exclude(pk=actor.user_id or 0)
    notify(
        actor=actor,
        users=users.filter(memberships__project=project) if role == Role.ENGINEER else users,
        subject=lambda: f"{project.code} · {news} · {request.heading}",
        body=lambda: f"{sentence}\n\n{request.heading}\n{project.code}, {project.name}",
        path=request.get_absolute_url(),
        about=project,
    )
