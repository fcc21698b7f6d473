from collections.abc import Sequence
from itertools import chain
from typing import Any

from django.core.files import File
from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.inspection import ALL_READINGS
from qms.audit.api import EVIDENCE, JUDGED, RECORDED, STAMP, STANDING, Correctable, EvidenceOutput, Stamped
from qms.core.actors import FLOOR, QUALITY, READERS
from qms.core.api.fields import FilePart, Moment, Reference
from qms.core.api.filters import by_choice, by_id
from qms.core.api.inputs import Input, ModelInput, Reason
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import CheckSerializer, Link, ModelOutput
from qms.core.api.routes import Route
from qms.core.api.sections import readings_section
from qms.core.api.views import Collection
from qms.files.api import FileSerializer
from qms.files.responses import download
from qms.inspections import pictures, services
from qms.inspections.models import Inspection, InspectionResult, Photograph
from qms.inspections.responses import show_preview
from qms.inspections.selectors import findings_of
from qms.instruments.api import MEASURED, Measured, instruments_named
from qms.instruments.uses import as_it_counts
from qms.jobs.api import WorkedOn
from qms.orders.api import IsolatorReference, by_isolator, serial_of
from qms.projects.api import by_project

Readings = readings_section("Readings", chain.from_iterable(ALL_READINGS.values()))
INSPECTION = ("isolator", "kind", "measured_at", "temperature_c", "readings")


class InspectionResultSerializer(ModelOutput):
    checks = CheckSerializer(many=True)

    class Meta:
        model = InspectionResult
        fields = (*JUDGED, "standard_temperature_c", "recorded_at")


class InspectionSerializer(WorkedOn, Measured, EvidenceOutput):
    url = Link("inspections-detail")
    isolator = serial_of()
    readings = Readings()
    result = serializers.SerializerMethodField(help_text=_("The one that counts. Null until a worker has judged it."))

    class Meta:
        model = Inspection
        fields = ("id", "url", *INSPECTION, *MEASURED, "result", "job_url", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        findings = findings_of(Inspection.objects.filter(pk__in=[row.pk for row in rows]), with_checks=True)
        results = {f.inspection.pk: as_it_counts(f.result, f.fault_id) for f in findings if f.result}
        self.results = self.nested_by_key(InspectionResultSerializer, results)

    @extend_schema_field(InspectionResultSerializer(allow_null=True))
    def get_result(self, inspection: Inspection) -> Any:
        return self.results.get(inspection.pk)


class NewInspection(Correctable, ModelInput):
    corrects = Inspection

    isolator = IsolatorReference()
    measured_at = Moment(required=False, help_text=_("If left out, now."))
    readings = Readings(help_text=_("An isolator's `requirements` list those that its design needs, for each kind."))
    instruments = instruments_named(_("The gauges. Dimensions need one to pass. A correction keeps them if left out."))

    class Meta:
        model = Inspection
        fields = (*INSPECTION, "instruments")


class Inspections(Collection):
    """What was measured or seen on an isolator. A reading that is left out makes the verdict `incomplete`."""

    model = Inspection
    related = ("isolator",)
    serializer_class = InspectionSerializer
    readers = READERS
    filters = {
        **by_project("isolator__specification__project"),
        **by_isolator(),
        "kind": by_choice("kind", Inspection.Kind.choices),
        **STANDING,
        **RECORDED,
    }

    @writes(FLOOR, NewInspection, status=202)
    def create(self, **values: Any) -> Inspection:
        """A worker then checks every tolerance."""
        return services.record_inspection(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, inspection: Inspection, reason: str) -> Inspection:
        """Void an inspection as invalid. It takes someone other than its recorder."""
        services.void_inspection(actor=self.actor, inspection=inspection, reason=reason)
        return inspection


class PhotographSerializer(Stamped):
    url = Link("photographs-detail")
    file = FileSerializer()
    file_url = Link("photographs-file")
    preview_url = Link("photographs-preview")

    class Meta:
        model = Photograph
        fields = ("id", "url", "inspection", "file", "file_url", "preview_url", *STAMP)


class NewPhotograph(Input):
    inspection = Reference(Inspection)
    file = FilePart(max_bytes=pictures.MAX_BYTES, help_text=_("A JPEG, PNG or WebP image."))


class Photographs(Collection):
    """Of inspections. They are only added, and a correction keeps those of the inspection that it corrects."""

    model = Photograph
    related = ("file",)
    serializer_class = PhotographSerializer
    readers = READERS
    filters = {"inspection": by_id("inspection"), **by_project(Photograph.PROJECT_PATH), **RECORDED}

    @writes(FLOOR, NewPhotograph, status=201)
    def create(self, inspection: Inspection, file: File) -> Photograph:
        """Sending the same file again adds nothing."""
        read = pictures.read_pictures([file], field="file")
        return services.add_photographs(actor=self.actor, inspection=inspection, pictures=read, field="file")[0]

    @downloads(READERS)
    def file(self, photograph: Photograph) -> FileResponse:
        """As it was sent."""
        return download(photograph.file)

    @downloads(READERS, "image/jpeg")
    def preview(self, photograph: Photograph) -> FileResponse:
        """Upright and smaller, without the camera's notes."""
        return show_preview(photograph)


ROUTES = [Route("inspections", Inspections), Route("photographs", Photographs)]
