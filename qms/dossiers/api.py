from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.audit.api import RECORDED, STAMP, Stamped
from qms.core.actors import READERS
from qms.core.api.fields import Reference
from qms.core.api.filters import by_code, by_id
from qms.core.api.inputs import Input
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import Link, ModelOutput, Output, texts
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.core.errors import Conflict
from qms.dossiers.changes import SUBJECTS, changed_subjects
from qms.dossiers.models import Dossier, Issue
from qms.dossiers.services import REQUESTERS, request_dossier
from qms.files.api import FileSerializer
from qms.files.responses import download, show_document
from qms.jobs.api import WorkedOn
from qms.projects.api import ProjectReference, by_project, project_code
from qms.releases.models import Shipment


class DossierIssueSerializer(ModelOutput):
    """A dossier's files, and the state of the records that they show."""

    pdf = FileSerializer()
    archive = FileSerializer()
    reservations = texts(help_text=_("What its first page says is not in order."))

    class Meta:
        model = Issue
        fields = (
            *("pdf", "archive", "page_count", "file_count", "isolator_count", "reservations"),
            *("read_at", "chain_sequence", "chain_head"),
        )


class DossierSerializer(WorkedOn, Stamped):
    url = Link("dossiers-detail")
    number = serializers.CharField(source="__str__")
    project = project_code()
    issue = DossierIssueSerializer(allow_null=True)
    pdf_url = Link("dossiers-pdf", unless_empty="issue")
    archive_url = Link("dossiers-archive", unless_empty="issue")
    changes_url = Link("dossiers-changes", unless_empty="issue")

    class Meta:
        model = Dossier
        fields = (
            *("id", "url", "number", "project", "shipment", "issue"),
            *("pdf_url", "archive_url", "changes_url", "job_url", *STAMP),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "issue__pdf", "issue__archive")


class DossierChangesSerializer(Output):
    is_outdated = serializers.BooleanField()
    subjects = serializers.ListField(child=serializers.ChoiceField(list(SUBJECTS)), help_text=_("What has changed."))


class NewDossier(Input):
    project = ProjectReference()
    shipment = Reference(Shipment, required=False, allow_null=True, help_text=_("If left out, the whole project."))


class Dossiers(Collection):
    """The handover of a project or a shipment: a PDF, and a ZIP of it with the raw files."""

    model = Dossier
    related = ("project", "shipment")
    serializer_class = DossierSerializer
    readers = READERS
    filters = {
        **by_project(),
        "shipment": by_id("shipment"),
        "pdf_sha256": by_code("issue__pdf__sha256"),
        **RECORDED,
    }

    @writes(REQUESTERS, NewDossier, status=202)
    def create(self, **values: Any) -> Dossier:
        """Have a worker make one from the records as they are then."""
        return request_dossier(actor=self.actor, **values)

    @downloads(READERS, "application/pdf")
    def pdf(self, dossier: Dossier) -> FileResponse:
        """The document, as it was issued."""
        return show_document(_issue_of(dossier).pdf)

    @downloads(READERS)
    def archive(self, dossier: Dossier) -> FileResponse:
        """The ZIP, as it was issued."""
        return download(_issue_of(dossier).archive)

    @reads(READERS, DossierChangesSerializer)
    def changes(self, dossier: Dossier) -> dict[str, Any]:
        """Whether the records that it covers have changed since it was made."""
        subjects = changed_subjects(_issue_of(dossier))
        return {"is_outdated": bool(subjects), "subjects": subjects}


def _issue_of(dossier: Dossier) -> Issue:
    if not hasattr(dossier, "issue"):
        raise Conflict(gettext("The dossier has not been made yet."), code="documents_not_ready")
    return dossier.issue


ROUTES = [Route("dossiers", Dossiers)]
