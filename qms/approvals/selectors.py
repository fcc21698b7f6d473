"""Where an approval stands. It is worked out from the subject as it is now, so it cannot go stale."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.db.models import Exists, OuterRef, QuerySet, prefetch_related_objects
from django.utils.translation import gettext_lazy as _

from qms.approvals.kinds import ApprovalKind
from qms.approvals.models import ApprovalRequest, Decision
from qms.core.actors import Actor
from qms.core.hashing import content_hash


class Status(models.TextChoices):
    NOT_SUBMITTED = "not_submitted", _("Not submitted")
    WAITING = "waiting", _("Waiting for the engineer")
    APPROVED = "approved", _("Approved")
    REFUSED = "refused", _("Refused")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    LAPSED = "lapsed", _("Changed since it was submitted")
    REPLACED = "replaced", _("Replaced by a later request")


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
    def can_be_submitted(self) -> bool:
        return self.status not in (Status.WAITING, Status.APPROVED)


def approvals_of(kind: ApprovalKind, contents: Mapping[int, Mapping[str, Any]]) -> dict[int, Approval]:
    """For many subjects, given each one's present content by its id."""
    requests = _newest(ApprovalRequest.objects.filter(kind=kind.name, subject_id__in=list(contents)))
    approvals = dict.fromkeys(contents, Approval())
    for request in requests.defer("content").select_related("lapse").prefetch_related("decisions"):
        decision = _last_decision(request)
        if hasattr(request, "lapse") or request.content_hash != content_hash(contents[request.subject_id]):
            status = Status.LAPSED
        else:
            status = Status(decision.outcome) if decision else Status.WAITING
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


def _newest(requests: QuerySet[ApprovalRequest]) -> QuerySet[ApprovalRequest]:
    later = ApprovalRequest.objects.filter(
        kind=OuterRef("kind"), subject_id=OuterRef("subject_id"), pk__gt=OuterRef("pk")
    )
    return requests.filter(~Exists(later))


def _last_decision(request: ApprovalRequest) -> Decision | None:
    return max(request.decisions.all(), key=lambda decision: decision.pk, default=None)
