from qms.approvals.api import ApprovalSerializer, ApprovalStateSerializer, Submission
from qms.approvals.models import ApprovalRequest
from qms.approvals.selectors import Approval, approval_of
from qms.approvals.services import submit
from qms.core.actors import QUALITY, READERS
from qms.core.api.operations import reads, writes
from qms.laboratory.double_shear import DOUBLE_SHEAR
from qms.projects.api import ByProjectCode
from qms.projects.models import Project


class ProjectDoubleShear(ByProjectCode):
    """Whether a project's isolators may be tested in pairs."""

    @reads(READERS, ApprovalStateSerializer)
    def double_shear(self, project: Project) -> Approval:
        return approval_of(DOUBLE_SHEAR, project)

    @writes(QUALITY, Submission, status=201, answer=ApprovalSerializer, url_path="double-shear/submit")
    def submit_double_shear(self, project: Project, **values: str) -> ApprovalRequest:
        """Ask the engineer to approve testing in double shear."""
        return submit(actor=self.actor, kind=DOUBLE_SHEAR, subject=project, **values)
