from qms.approvals import notices
from qms.approvals.models import ApprovalRequest, Lapse
from qms.approvals.selectors import Status, approvals_of_requests
from qms.audit import trail
from qms.core.actors import Actor


def record_lapses(actor: Actor, project_id: int) -> None:
    """Make each lapse final, so that changing a value back does not revive an approval."""
    requests = ApprovalRequest.objects.filter(project_id=project_id, lapse=None).defer("content").order_by("pk")
    for approval in approvals_of_requests(list(requests)):
        if approval.request and approval.status == Status.LAPSED:
            trail.add("approval.lapsed", actor, Lapse(request=approval.request))
            if approval.given or not approval.decision:
                notices.lapsed(actor, approval.request)
