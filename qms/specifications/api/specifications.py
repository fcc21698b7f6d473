from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs import design, routine
from calcs.type_tests import ALL_ITEMS, Item, Need
from qms.approvals.api import ApprovalSerializer, ApprovalStateSerializer, Submission
from qms.approvals.models import ApprovalRequest
from qms.approvals.services import submit
from qms.audit.api import EVIDENCE, JUDGED, EvidenceOutput
from qms.core.actors import ENGINEER, QUALITY, READERS
from qms.core.api.fields import Reference
from qms.core.api.filters import by_code, by_id
from qms.core.api.inputs import Input, optional_text
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import VERDICTS, CheckSerializer, Link, Output, optional_url, texts
from qms.core.api.sections import design_section, quantities_section
from qms.core.api.views import Collection
from qms.designs.models import Revision
from qms.designs.pages.reading import design_file
from qms.jobs.api import WorkedOn
from qms.materials.models import CorrectionSet
from qms.projects.api import ProjectReference, by_project, project_code
from qms.specifications import services
from qms.specifications.approval_kinds import SPECIFICATION
from qms.specifications.models import Specification, Verification
from qms.specifications.selectors import Readiness, readiness_of

Loads, Limits, Declared = map(design_section, ("loads", "limits", "declared"))
DesignProperties = quantities_section("DesignProperties", design.PROPERTIES)
TestedProperties = quantities_section("TestedProperties", routine.PROPERTIES)


class VerificationSerializer(WorkedOn, EvidenceOutput):
    url = Link("verifications-detail")
    calculation_url = Link("verification-calculation")
    report_url = Link("verification-report", unless_empty="report", help_text=_("Null until the report is made."))
    checks = CheckSerializer(many=True)
    properties = DesignProperties()
    workings = serializers.DictField(child=texts(), help_text=_("Each property's formulas, with their numbers."))
    design_values = TestedProperties(help_text=_("What routine tests are judged against."))
    amplitude_mm = serializers.FloatField(help_text=_("Of the routine shear test."))

    class Meta:
        model = Verification
        fields = (
            *("id", "url", "specification", *JUDGED),
            *("properties", "workings", "design_values", "amplitude_mm"),
            *("calculation_url", "report_url", "job_url", *EVIDENCE),
        )


class Verifications(Collection):
    """The checks of a specification, for each set of values that it has had."""

    model = Verification
    related = ("report",)
    serializer_class = VerificationSerializer
    readers = READERS
    filters = {"specification": by_id("specification"), **by_project("specification__project")}


class SpecificationSerializer(WorkedOn):
    url = Link("specifications-detail")
    project = project_code()
    design_code = serializers.CharField(source="revision.definition.code")
    revision_number = serializers.IntegerField(source="revision.number")
    kind = serializers.CharField(source="revision.kind")
    loads = Loads()
    limits = Limits()
    declared = Declared()
    verdict = serializers.SerializerMethodField(help_text=_("Null until these values have been verified."))
    verification_url = serializers.SerializerMethodField()
    approval = serializers.SerializerMethodField()

    class Meta:
        model = Specification
        fields = (
            *("id", "url", "project", "revision", "design_code", "revision_number", "kind", "size_code"),
            *("loads", "limits", "declared", "correction_set"),
            *("verdict", "verification_url", "approval", "job_url", "created_at"),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.readiness = readiness_of(row.pk for row in rows)

    @extend_schema_field(serializers.ChoiceField(VERDICTS, allow_null=True))
    def get_verdict(self, specification: Specification) -> str | None:
        verification = self.readiness[specification.pk].verification
        return verification.verdict if verification else None

    @optional_url
    def get_verification_url(self, specification: Specification) -> str | None:
        verification = self.readiness[specification.pk].verification
        return self.link("verifications-detail", verification.pk) if verification else None

    @extend_schema_field(ApprovalStateSerializer)
    def get_approval(self, specification: Specification) -> Any:
        return self.nested(ApprovalStateSerializer, [self.readiness[specification.pk].approval])[0]


class TypeTestItemSerializer(Output):
    id = serializers.ChoiceField(list(ALL_ITEMS))
    title = serializers.SerializerMethodField()
    clause = serializers.CharField()
    need = serializers.ChoiceField([need.value for need in Need])

    def get_title(self, item: Item) -> str:
        return gettext(item.label)


class ReadinessSerializer(Output):
    """What a specification still lacks before its isolators can be released."""

    verdict = serializers.ChoiceField(VERDICTS, source="verification.verdict", allow_null=True)
    approval = ApprovalStateSerializer()
    required_items = TypeTestItemSerializer(many=True, help_text=_("Of the type test."))
    unreported_items = serializers.SerializerMethodField(
        help_text=_("Required, and in no report that stands and no open or approved substitution.")
    )
    unapproved_items = serializers.SerializerMethodField(
        help_text=_("Required, and in no approved report or substitution.")
    )
    substituted_items = serializers.SerializerMethodField(help_text=_("Covered by an approved substitution alone."))
    substitutions = serializers.SerializerMethodField(help_text=_("The approved ones."))
    failed_reports = serializers.SerializerMethodField(help_text=_("Type-test reports that stand with a failed item."))
    quality_programme = serializers.SerializerMethodField(help_text=_("The approved one, if there is one."))

    def get_unreported_items(self, readiness: Readiness) -> list[str]:
        return [item.id for item in readiness.unreported_items]

    def get_unapproved_items(self, readiness: Readiness) -> list[str]:
        return [item.id for item in readiness.unapproved_items]

    def get_substituted_items(self, readiness: Readiness) -> list[str]:
        return [item.id for item in readiness.substituted_items]

    def get_substitutions(self, readiness: Readiness) -> list[int]:
        return [each.record.pk for each in readiness.approved_substitutes]

    def get_failed_reports(self, readiness: Readiness) -> list[int]:
        return [report.pk for report in readiness.failed_reports]

    def get_quality_programme(self, readiness: Readiness) -> int | None:
        return readiness.approved_programme[0].pk if readiness.approved_programme else None


class NewSpecification(Input):
    project = ProjectReference()
    revision = Reference(Revision)
    loads = Loads()
    limits = Limits(required=False)
    declared = Declared(required=False)
    correction_set = Reference(CorrectionSet, required=False, help_text=_("If left out, the compound's newest."))


class SpecificationChange(Input):
    loads = Loads(required=False)
    limits = Limits(required=False)
    declared = Declared(required=False)
    correction_set = Reference(CorrectionSet, required=False, allow_null=True)
    reason = optional_text()


class Specifications(Collection):
    """A design revision in a project, with the engineer's loads and limits and the declared values."""

    model = Specification
    related = ("project", "revision")
    serializer_class = SpecificationSerializer
    readers = READERS
    filters = {**by_project(), "revision": by_id("revision"), "design_code": by_code("revision__design__code")}

    @writes(QUALITY, NewSpecification, status=202)
    def create(self, **values: Any) -> Specification:
        """A worker then verifies it."""
        return services.create_specification(actor=self.actor, **values)

    @writes(QUALITY | ENGINEER, SpecificationChange, status=202)
    def partial_update(self, specification: Specification, **values: Any) -> Specification:
        """A section that is given replaces the whole section. No token can change what the engineer has approved."""
        return services.change_specification(actor=self.actor, specification=specification, **values)

    @reads(READERS, ReadinessSerializer)
    def readiness(self, specification: Specification) -> Readiness:
        return readiness_of([specification.pk])[specification.pk]

    @writes(QUALITY, Submission, status=201, answer=ApprovalSerializer)
    def submit(self, specification: Specification, **values: str) -> ApprovalRequest:
        """Put a verified specification before the engineer."""
        return submit(actor=self.actor, kind=SPECIFICATION, subject=specification, **values)

    @downloads(READERS, "application/toml")
    def design_file(self, specification: Specification) -> HttpResponse:
        """The whole design file, as `qms calc design` reads it."""
        return design_file(specification.definition(), str(specification))
