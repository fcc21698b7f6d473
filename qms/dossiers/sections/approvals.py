from collections.abc import Iterator

from django.utils.translation import gettext as _

from qms.approvals.models import ApprovalRequest, Comment, Decision
from qms.approvals.selectors import Approval, approvals_of_requests
from qms.audit.retractions import attach_retractions
from qms.core.pages.display import as_text
from qms.dossiers.draft import Draft, NotMadeYet
from qms.dossiers.markup import sentences, table, tag


def approvals(draft: Draft) -> Iterator[str]:
    requests = list(draft.scope.requests.select_related("recorded_by").defer("content").order_by("pk"))
    if requests:
        yield sentences(_("Every request to the structural engineer. The records of those that stand approved follow."))
    for request, approval in zip(requests, approvals_of_requests(requests), strict=True):
        yield _request(draft, request, approval)

    programmes = attach_retractions(draft.scope.quality_programmes.select_related("file").order_by("pk"))
    for number, programme in enumerate(programmes):
        yield (
            tag("h3", _("Editions of the quality programme")) * (number == 0)
            + tag("h4", programme.title)
            + draft.retracted(programme)
            + draft.enclose(programme.file, "approvals", f"quality-programme-{programme.pk}", of=programme)
        )


def _request(draft: Draft, request: ApprovalRequest, approval: Approval) -> str:
    name, cited = f"request-{request.pk}-{request.kind}", []
    thread = [(request.recorded_at, _("Submitted"), str(request.recorded_by), draft.said(request.note))]
    for comment in Comment.objects.filter(request=request).select_related("file"):
        thread.append((comment.recorded_at, comment.get_purpose_display(), comment.author, draft.said(comment.text)))
        cited.append(draft.enclose(comment.file, "approvals", f"{name}-attachment-{comment.pk}"))
    for decision in Decision.objects.filter(request=request).select_related("record__file"):
        title = _("Record of the decision on %(request)s") % {"request": request.heading}
        if not hasattr(decision, "record"):
            raise NotMadeYet(title)
        said = [draft.said(decision.comment)]
        said += [_("Acknowledged: %(warning)s.") % {"warning": as_text(each.title)} for each in decision.acknowledged]
        thread.append((decision.recorded_at, decision.get_outcome_display(), decision.signer, " ".join(said).strip()))
        stands = approval.is_approved and decision == approval.decision
        file_name = (
            f"{'' if stands or decision.outcome != Decision.Outcome.APPROVED else 'formerly-'}{decision.outcome}"
        )
        cited.append(draft.enclose(decision.record.file, "approvals", f"{name}-{file_name}", inset=title * stands))
    named = {"number": request.pk, "hash": request.content_hash}
    columns = [(_("When"), 27), (_("What"), 26), (_("Who"), 40), (_("Said"), 0)]
    return (
        tag("h3", f"{request.heading} · {approval.status.label}")
        + sentences(_("Request %(number)d. SHA-256 of what was shown: %(hash)s") % named, kind="small")
        + table(columns, sorted(thread, key=lambda entry: entry[0]))
        + "".join(cited)
    )
