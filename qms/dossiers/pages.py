from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_filters import Filter

from qms.core.actors import READERS
from qms.core.pages import Column, DetailPage, FormPage, ListPage, Values, badge
from qms.dossiers.changes import SUBJECTS, changed_subjects
from qms.dossiers.models import Dossier, Issue
from qms.dossiers.services import REQUESTERS, request_dossier
from qms.files.pages import FilePage
from qms.projects.models import Project
from qms.projects.pages import project_filter
from qms.releases.models import Shipment


def _made(dossier: Dossier) -> Any:
    return dossier.issue.read_at if hasattr(dossier, "issue") else badge("missing", _("Not made yet"))


class Dossiers(ListPage):
    roles = READERS
    section = "dossiers"
    model = Dossier
    related = ("project", "shipment", "issue", "recorded_by")
    lead = _("Make one from the page of a project or a shipment. A dossier's own page says whether it is outdated.")
    empty_text = _("No dossier has been made yet.")
    columns = (
        Column(_("Dossier")),
        Column(_("Project"), "project"),
        Column(_("Covers"), lambda dossier: dossier.shipment or _("The whole project")),
        Column(_("Records as of"), _made),
        Column(_("Asked for by"), "recorded_by"),
    )

    def get_filters(self) -> dict[str, Filter]:
        return {"project": project_filter(self.actor)}


class DossierDetail(DetailPage):
    template_name = "dossiers/dossier.html"
    roles = READERS
    section = "dossiers"
    model = Dossier
    related = ("project", "shipment", "issue__pdf", "issue__archive", "recorded_by")
    title = _("Dossier")

    def get_context(self) -> dict[str, Any]:
        dossier, issue = self.object, getattr(self.object, "issue", None)
        later = Dossier.objects.filter(project=dossier.project, shipment=dossier.shipment, pk__gt=dossier.pk)
        changes = [SUBJECTS[subject] for subject in changed_subjects(issue)] if issue else []
        return {"issue": issue, "changes": changes, "later": later.exclude(issue=None).last()}


class MakeDossier(FormPage):
    roles = REQUESTERS
    section = "dossiers"
    title = submit_label = _("Make a dossier")
    lead = _("You get a PDF of the records as they are now, and a ZIP of it with the raw files.")
    success_message = _("The dossier has been asked for.")


class MakeProjectDossier(MakeDossier):
    model = Project

    def save(self, values: Values) -> Dossier:
        return request_dossier(actor=self.actor, project=self.object)


class MakeShipmentDossier(MakeDossier):
    model = Shipment

    def save(self, values: Values) -> Dossier:
        return request_dossier(actor=self.actor, project=self.object.project, shipment=self.object)


class IssuedFile(FilePage):
    roles = READERS
    model = Issue


urlpatterns = [
    path("dossiers/", Dossiers.as_view(), name="dossiers"),
    path("dossiers/<int:pk>/", DossierDetail.as_view(), name="dossier"),
    path("dossiers/<int:dossier>/pdf/", IssuedFile.as_view(field="pdf", is_document=True), name="dossier-pdf"),
    path("dossiers/<int:dossier>/zip/", IssuedFile.as_view(field="archive"), name="dossier-zip"),
    path("projects/<str:code>/dossier/", MakeProjectDossier.as_view(), name="project-dossier"),
    path("shipments/<int:pk>/dossier/", MakeShipmentDossier.as_view(), name="shipment-dossier"),
]
