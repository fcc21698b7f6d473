"""Type-test reports, quality programmes and the agreement to sample."""

from collections.abc import Sequence
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.type_tests import ALL_ITEMS
from qms.approvals.api import ApprovalSerializer, ApprovalStateSerializer, Submission
from qms.approvals.kinds import ApprovalKind
from qms.approvals.models import ApprovalRequest
from qms.approvals.selectors import approval_of, approvals_of
from qms.approvals.services import submit
from qms.audit.api import EVIDENCE, STANDING, Correctable, EvidenceOutput
from qms.core.actors import QUALITY, READERS
from qms.core.api.fields import Choice, ListOf, Reference
from qms.core.api.filters import by_id
from qms.core.api.inputs import ModelInput, Reason
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import Link, Output
from qms.core.api.views import Collection
from qms.files.api import FileSerializer, Upload
from qms.files.responses import download
from qms.projects.api import ByProjectCode, ProjectReference, by_project, project_code
from qms.projects.models import Project
from qms.specifications import services
from qms.specifications.approval_kinds import QUALITY_PROGRAMME, SAMPLING, TYPE_TEST
from qms.specifications.models import QualityProgramme, Specification, TypeTestReport
from qms.specifications.selectors import may_sample

REPORT = ("specification", "laboratory", "number", "issued_on", "passed_items", "failed_items", "file")


class DocumentOutput(EvidenceOutput):
    kind: ApprovalKind

    file = FileSerializer()
    approval = serializers.SerializerMethodField()

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.approvals = approvals_of(self.kind, {row.pk: self.kind.content(row) for row in rows})

    @extend_schema_field(ApprovalStateSerializer)
    def get_approval(self, document: Any) -> Any:
        return self.nested(ApprovalStateSerializer, [self.approvals[document.pk]])[0]


class Documents(Collection):
    readers = READERS

    @downloads(READERS)
    def file(self, document: Any) -> FileResponse:
        """The attached file."""
        return download(document.file)

    @writes(QUALITY, Submission, status=201, answer=ApprovalSerializer)
    def submit(self, document: Any, **values: str) -> ApprovalRequest:
        """Put it before the engineer again, after a refusal or a change of what it covers."""
        return submit(actor=self.actor, kind=self.serializer_class.kind, subject=document, **values)


def items(**options: Any) -> ListOf:
    return ListOf(Choice(list(ALL_ITEMS)), max_length=len(ALL_ITEMS), **options)


class TypeTestReportSerializer(DocumentOutput):
    kind = TYPE_TEST

    url = Link("type-test-reports-detail")
    file_url = Link("type-test-reports-file")
    passed_items = items()
    failed_items = items()

    class Meta:
        model = TypeTestReport
        fields = ("id", "url", *REPORT, "file_url", "approval", *EVIDENCE)


class NewTypeTestReport(Correctable, ModelInput):
    corrects = TypeTestReport

    specification = Reference(Specification)
    passed_items = items(required=False, help_text=_("A specification's `readiness` lists the items that it needs."))
    failed_items = items(required=False)
    file = Upload()

    class Meta:
        model = TypeTestReport
        fields = REPORT


class TypeTestReports(Documents):
    """An outside laboratory's report, with the items that it covers."""

    model = TypeTestReport
    related = ("file", "specification__revision", "specification__project")
    serializer_class = TypeTestReportSerializer
    filters = {"specification": by_id("specification"), **by_project("specification__project"), **STANDING}

    @writes(QUALITY, NewTypeTestReport, status=201)
    def create(self, **values: Any) -> TypeTestReport:
        """A report with no failed item goes straight to the engineer."""
        return services.attach_type_test_report(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, report: TypeTestReport, reason: str) -> TypeTestReport:
        """Void a report as invalid. It takes someone other than its recorder."""
        services.void_type_test_report(actor=self.actor, report=report, reason=reason)
        return report


class QualityProgrammeSerializer(DocumentOutput):
    kind = QUALITY_PROGRAMME

    url = Link("quality-programmes-detail")
    file_url = Link("quality-programmes-file")
    project = project_code()

    class Meta:
        model = QualityProgramme
        fields = ("id", "url", "project", "title", "file", "file_url", "approval", *EVIDENCE)


class NewQualityProgramme(Correctable, ModelInput):
    corrects = QualityProgramme

    project = ProjectReference()
    file = Upload()

    class Meta:
        model = QualityProgramme
        fields = ("project", "title", "file")


class QualityProgrammes(Documents):
    """A project's quality programme."""

    model = QualityProgramme
    related = ("file", "project")
    serializer_class = QualityProgrammeSerializer
    filters = {**by_project(), **STANDING}

    @writes(QUALITY, NewQualityProgramme, status=201)
    def create(self, **values: Any) -> QualityProgramme:
        """The programme goes straight to the engineer."""
        return services.attach_quality_programme(actor=self.actor, **values)


class SamplingSerializer(Output):
    needs_agreement = serializers.BooleanField(help_text=_("Whether the standard leaves sampling to the engineer."))
    may_sample = serializers.BooleanField(help_text=_("If not, every isolator of a lot is tested."))
    approval = ApprovalStateSerializer()


class ProjectSampling(ByProjectCode):
    """Whether a project's lots may be tested by sample."""

    @reads(READERS, SamplingSerializer)
    def sampling(self, project: Project) -> dict[str, Any]:
        return {
            "needs_agreement": project.rules.sampling.needs_agreement,
            "may_sample": may_sample(project),
            "approval": approval_of(SAMPLING, project),
        }

    @writes(QUALITY, Submission, status=201, answer=ApprovalSerializer, url_path="sampling/submit")
    def submit_sampling(self, project: Project, **values: str) -> ApprovalRequest:
        """Ask the engineer to agree to sampling."""
        return submit(actor=self.actor, kind=SAMPLING, subject=project, **values)
