from collections.abc import Sequence
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from qms.approvals.api import ApprovalSerializer, Submission
from qms.approvals.models import ApprovalRequest
from qms.audit.api import EVIDENCE, RECORDED, STANDING, Correctable, EvidenceOutput
from qms.core.actors import FLOOR, QUALITY, STAFF
from qms.core.api.fields import Reference
from qms.core.api.filters import by_code, by_id
from qms.core.api.inputs import ModelInput, Reason
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import VERDICTS, CheckSerializer, Link
from qms.core.api.views import Collection
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.materials.models import GradeLimit, Heat, HeatTest
from qms.materials.other_steel import DECLARED
from qms.materials.selectors import MaterialVerdicts
from qms.materials.services import steel as services
from qms.projects.api import ProjectReference

HEAT = ("supplier", "number", "grade", "thickness_mm")
MILL_CERTIFICATE = ("yield_mpa", "tensile_mpa", "certificate")


class GradeLimitSerializer(EvidenceOutput):
    url = Link("grade-limits-detail")

    class Meta:
        model = GradeLimit
        fields = ("id", "url", *DECLARED, *EVIDENCE)


class NewGradeLimit(ModelInput):
    class Meta:
        model = GradeLimit
        fields = DECLARED


class SteelSubmission(Submission):
    project = ProjectReference()


class GradeLimits(Collection):
    """What a mill certificate must show, for a grade that ISO 22762-3 Table 10 does not list."""

    model = GradeLimit
    serializer_class = GradeLimitSerializer
    readers = STAFF
    filters = {"grade": by_code("grade"), **STANDING}

    @writes(QUALITY, NewGradeLimit, status=201)
    def create(self, **values: Any) -> GradeLimit:
        return services.declare_grade_limit(actor=self.actor, **values)

    @writes(QUALITY, SteelSubmission, status=201, answer=ApprovalSerializer)
    def submit(self, limit: GradeLimit, **values: Any) -> ApprovalRequest:
        """Ask a project's engineer to approve this steel."""
        return services.submit_other_steel(actor=self.actor, limit=limit, **values)

    @writes(QUALITY, Reason)
    def void(self, limit: GradeLimit, reason: str) -> GradeLimit:
        """Void a limit, and the tests that were judged by it. It takes someone other than their recorders."""
        services.void_grade_limit(actor=self.actor, limit=limit, reason=reason)
        return limit


class HeatSerializer(EvidenceOutput):
    url = Link("heats-detail")
    verdict = serializers.SerializerMethodField(help_text=_("From all its tests that stand."))

    class Meta:
        model = Heat
        fields = ("id", "url", *HEAT, "verdict", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.judged = MaterialVerdicts(heat_ids=[heat.pk for heat in rows])

    @extend_schema_field(serializers.ChoiceField(VERDICTS))
    def get_verdict(self, heat: Heat) -> str:
        return self.judged.of_heat(heat.pk).value


class MillCertificate(ModelInput):
    certificate = Upload(required=False)

    class Meta:
        model = HeatTest
        fields: tuple[str, ...] = MILL_CERTIFICATE


class NewHeat(ModelInput):
    class Meta:
        model = Heat
        fields = HEAT

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | MillCertificate().get_fields()


class Heats(Collection):
    """Steel plate of one thickness from one heat."""

    model = Heat
    serializer_class = HeatSerializer
    readers = STAFF
    filters = {"number": by_code("number"), "grade": by_code("grade"), **RECORDED}

    @writes(FLOOR, NewHeat, status=201)
    def create(self, **values: Any) -> Heat:
        """Log a heat with the strengths on its mill certificate."""
        return services.log_heat(actor=self.actor, **values)


class HeatTestSerializer(EvidenceOutput):
    url = Link("heat-tests-detail")
    certificate = FileSerializer(allow_null=True)
    certificate_url = Link("heat-tests-certificate", unless_empty="certificate_id")
    checks = CheckSerializer(many=True)

    class Meta:
        model = HeatTest
        fields = (
            *("id", "url", "heat", *MILL_CERTIFICATE, "certificate_url"),
            *("verdict", "checks", "product_version", *EVIDENCE),
        )


class NewHeatTest(Correctable, MillCertificate):
    corrects = HeatTest

    heat = Reference(Heat)

    class Meta(MillCertificate.Meta):
        fields = ("heat", *MILL_CERTIFICATE)


class HeatTests(Collection):
    """The strengths on a heat's mill certificates."""

    model = HeatTest
    related = ("certificate",)
    serializer_class = HeatTestSerializer
    readers = STAFF
    filters = {"heat": by_id("heat"), **STANDING, **RECORDED}

    @writes(FLOOR, NewHeatTest, status=201)
    def create(self, **values: Any) -> HeatTest:
        return services.record_heat_test(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, test: HeatTest, reason: str) -> HeatTest:
        """Void a test as invalid. It takes someone other than its recorder."""
        services.void_heat_test(actor=self.actor, test=test, reason=reason)
        return test

    @downloads(STAFF)
    def certificate(self, test: HeatTest) -> FileResponse:
        """The attached mill certificate."""
        return download_if_attached(test.certificate)
