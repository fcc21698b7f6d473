from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.audit.api import RECORDED
from qms.core.api.fields import Choice
from qms.core.api.filters import Filter
from qms.core.api.inputs import Input
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import Link, Output, texts
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.core.pages.export import MEDIA_TYPES
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.imports.kinds import UPLOADERS, VIEWERS
from qms.imports.models import Import, Outcome, Preview, Reading
from qms.imports.services import confirm_import, template_file, upload_import
from qms.jobs.api import WorkedOn


class ImportFaultSerializer(Output):
    sheet = serializers.CharField()
    row = serializers.IntegerField(allow_null=True, help_text=_("Null for a fault of the whole file."))
    column = serializers.CharField(help_text=_("Its letter. Empty for a fault of the whole row."))
    typed = serializers.CharField()
    message = serializers.CharField()


class ImportRowSerializer(Output):
    sheet = serializers.CharField()
    row = serializers.IntegerField()
    outcome = serializers.CharField(help_text=", ".join(Outcome.values))
    values = serializers.DictField(help_text=_("As they were read."))
    record_url = serializers.CharField(allow_null=True, help_text=_("The page of the record."))


class ImportReadingSerializer(Output):
    faults = ImportFaultSerializer(many=True)
    notes = texts(help_text=_("What was not read."))
    rows = ImportRowSerializer(many=True)


class ImportSerializer(WorkedOn):
    url = Link("imports-detail")
    kind = serializers.CharField()
    status = serializers.CharField(help_text=", ".join(Import.Status.values))
    file = FileSerializer()
    report = FileSerializer(allow_null=True)
    new_count = serializers.IntegerField(source="reading.new_count", allow_null=True)
    repeat_count = serializers.IntegerField(source="reading.repeat_count", allow_null=True)
    fault_count = serializers.IntegerField(source="reading.fault_count", allow_null=True)
    rows_url = Link("imports-rows")
    file_url = Link("imports-file")
    report_url = Link("imports-report", unless_empty="report_id")
    recorded_by = serializers.CharField(source="recorded_by.username")

    class Meta:
        model = Import
        fields = (
            *("id", "url", "kind", "status", "file", "report", "new_count", "repeat_count", "fault_count"),
            *("rows_url", "file_url", "report_url", "job_url", "recorded_at", "recorded_by"),
        )


class NewImport(Input):
    kind = Choice(Import.Kind.choices)
    file = Upload()
    report = Upload(required=False)


class WhichTemplate(Input):
    kind = Choice(Import.Kind.choices)
    file_type = Choice(list(MEDIA_TYPES), default="xlsx")


class Imports(Collection):
    """Records from a CSV file or a workbook: upload it, read its rows, and confirm it."""

    model = Import
    serializer_class = ImportSerializer
    readers = VIEWERS
    filters = {"kind": Filter(Choice(Import.Kind.choices, required=False), "kind"), **RECORDED}

    def within_reach(self) -> Any:
        return super().within_reach().with_progress()

    @writes(UPLOADERS, NewImport, status=202)
    def create(self, **values: Any) -> Import:
        """Have a worker preview a file. Each kind takes the roles of the records that it adds."""
        return upload_import(actor=self.actor, **values)

    @reads(VIEWERS, ImportReadingSerializer)
    def rows(self, upload: Import) -> Reading:
        """The faults, and what each row comes to. Empty while the file is being checked."""
        return upload.reading or Preview(rows=[], faults=[], notes=[])

    @writes(UPLOADERS, status=202)
    def confirm(self, upload: Import) -> Import:
        """Have a worker import all that was previewed, or nothing. Only the uploader can."""
        return confirm_import(actor=self.actor, upload=upload)

    @downloads(VIEWERS)
    def file(self, upload: Import) -> FileResponse:
        """As it was uploaded."""
        return download_if_attached(upload.file)

    @downloads(VIEWERS)
    def report(self, upload: Import) -> FileResponse:
        """The report that the values come from."""
        return download_if_attached(upload.report)

    @downloads(UPLOADERS, query=WhichTemplate, detail=False)
    def template(self, kind: str, file_type: str) -> FileResponse:
        """A file with the header of one kind of import."""
        response = template_file(kind, file_type)
        response["Content-Type"] = "application/octet-stream"
        return response


ROUTES = [Route("imports", Imports)]
