"""Where an approval stands. It is worked out from the subject as it is now, so it cannot go stale."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, prefetch_related_objects
from django.utils.translation import gettext_lazy as _

from qms.approvals.kinds import KINDS, ApprovalKind
from qms.approvals.models import ApprovalRequest, Comment, Decision, DecisionRecord
from qms.audit.models import is_retracted
from qms.core.actors import Actor
from qms.core.hashing import content_hash


class Status(models.TextChoices):
    NOT_SUBMITTED = "not_submitted", _("Not submitted")
    WAITING = "waiting", _("Waiting for the engineer")
    MORE_ASKED = "more_asked", _("The engineer asks for more")
    APPROVED = "approved", _("Approved")
    REFUSED = "refused", _("Refused")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    LAPSED = "lapsed", _("Changed since it was submitted")
    REPLACED = "replaced", _("Replaced by a later request")


UNDECIDED = (Status.WAITING, Status.MORE_ASKED)
TURNED_DOWN = (Status.REFUSED, Status.WITHDRAWN, Status.LAPSED)


@dataclass(frozen=True)
class Approval:
    status: Status = Status.NOT_SUBMITTED
    request: ApprovalRequest | None = None
    decision: Decision | None = None

    @property
    def is_approved(self) -> bool:
        return self.status == Status.APPROVED

    @property
    def given(self) -> Decision | None:
        """The engineer's approval, even if it has lapsed, unless it was withdrawn."""
        return self.decision if self.decision and self.decision.outcome == Decision.Outcome.APPROVED else None

    @property
    def is_undecided(self) -> bool:
        return self.status in UNDECIDED

    @property
    def can_be_withdrawn(self) -> bool:
        return self.is_approved or bool(self.given and self.request and self.request.approval_kind.outlives_lapse)

    @property
    def can_be_submitted(self) -> bool:
        return not (self.is_undecided or self.is_approved)


def approvals_of(kind: ApprovalKind, contents: Mapping[int, Mapping[str, Any]]) -> dict[int, Approval]:
    """For many subjects, given each one's present content by its id."""
    requests = _newest(ApprovalRequest.objects.filter(kind=kind.name, subject_id__in=list(contents)))
    approvals = dict.fromkeys(contents, Approval())
    requests = _with_turn(requests).defer(*ApprovalRequest.BULKY_FIELDS)
    for request in requests.select_related("lapse").prefetch_related("decisions"):
        decision = _last_decision(request)
        if hasattr(request, "lapse") or request.content_hash != content_hash(contents[request.subject_id]):
            status = Status.LAPSED
        elif decision:
            status = Status(decision.outcome)
        else:
            status = Status.MORE_ASKED if request.last_turn == Comment.Purpose.QUESTION else Status.WAITING
        approvals[request.subject_id] = Approval(status, request, decision)
    return approvals


def approval_of(kind: ApprovalKind, subject: models.Model) -> Approval:
    return approvals_of(kind, {subject.pk: kind.content(subject)})[subject.pk]


def approval_of_request(request: ApprovalRequest) -> Approval:
    kind = request.approval_kind
    approval = approval_of(kind, kind.load(request.subject_id))
    return approval if approval.request == request else Approval(Status.REPLACED, request, _last_decision(request))


def approvals_of_requests(requests: Sequence[ApprovalRequest]) -> list[Approval]:
    """As `approval_of_request`, in a number of queries that does not grow with the requests."""
    prefetch_related_objects(requests, "decisions")
    newest: dict[int, Status] = {}
    for kind in {request.approval_kind for request in requests}:
        contents = kind.contents({request.subject_id for request in requests if request.kind == kind.name})
        newest |= {a.request.pk: a.status for a in approvals_of(kind, contents).values() if a.request}
    return [Approval(newest.get(request.pk, Status.REPLACED), request, _last_decision(request)) for request in requests]


def last_approved(kind: ApprovalKind, subject_ids: Iterable[int]) -> dict[int, ApprovalRequest]:
    """Each subject's newest request that was approved, even if that approval has since lapsed."""
    requests = ApprovalRequest.objects.filter(
        kind=kind.name, subject_id__in=list(subject_ids), decisions__outcome=Decision.Outcome.APPROVED
    )
    return {request.subject_id: request for request in requests.order_by("pk")}


def waiting_requests(actor: Actor) -> list[ApprovalRequest]:
    undecided = _newest(ApprovalRequest.objects.visible_to(actor)).filter(decisions=None)
    approvals = approvals_of_requests(list(undecided.select_related("project", "recorded_by").order_by("pk")))
    return [approval.request for approval in approvals if approval.request and approval.status == Status.WAITING]


def requests_for_quality(actor: Actor) -> QuerySet[ApprovalRequest]:
    """Where it is quality's turn: more is asked, or the request came to nothing and has not been followed up."""
    requests = _with_turn(ApprovalRequest.objects.visible_to(actor)).filter(followers=None)
    decisions = Decision.objects.filter(request=OuterRef("pk"))
    dropped = Comment.objects.filter(request=OuterRef("pk"), purpose=Comment.Purpose.DROPPED)
    is_turned_down = Q(lapse__isnull=False) | Exists(decisions.exclude(outcome=Decision.Outcome.APPROVED))
    is_asked = Q(last_turn=Comment.Purpose.QUESTION) & ~Exists(decisions)
    for kind in KINDS.values():
        requests = requests.exclude(Q(kind=kind.name) & is_retracted(kind.model, "subject_id"))
    return requests.filter(is_turned_down | is_asked, ~Exists(dropped))


def decision_records(project_id: int) -> QuerySet[DecisionRecord]:
    """The PDFs that have been made of a project's decisions, oldest first."""
    records = DecisionRecord.objects.filter(decision__request__project_id=project_id)
    return records.select_related("file", "decision__request").order_by("decision_id")


def _with_turn(requests: QuerySet[ApprovalRequest]) -> Any:
    turns = Comment.objects.filter(
        request=OuterRef("pk"), purpose__in=(Comment.Purpose.QUESTION, Comment.Purpose.ANSWER)
    )
    return requests.annotate(last_turn=Subquery(turns.order_by("-pk").values("purpose")[:1]))


def _newest(requests: QuerySet[ApprovalRequest]) -> QuerySet[ApprovalRequest]:
    later = ApprovalRequest.objects.filter(
        kind=OuterRef("kind"), subject_id=OuterRef("subject_id"), pk__gt=OuterRef("pk")
    )
    return requests.filter(~Exists(later))


def _last_decision(request: ApprovalRequest) -> Decision | None:
    return max(request.decisions.all(), key=lambda decision: decision.pk, default=None)
