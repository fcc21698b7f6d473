"""What the engineer approves for a project as a whole: its quality programme, and sampling."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.urls import path, re_path
from django.utils.translation import gettext_lazy as _

from qms.approvals.pages import SubmitPage
from qms.core.actors import QUALITY, READERS
from qms.core.pages import Fieldset, FormPage, Values, model_fields, reason_field
from qms.files.pages import FilePage, file_field
from qms.projects.models import Project
from qms.projects.pages import PROJECT_CODE
from qms.specifications.approval_kinds import QUALITY_PROGRAMME, SAMPLING
from qms.specifications.models import QualityProgramme
from qms.specifications.services import attach_quality_programme


class NewProgramme(FormPage):
    roles = QUALITY
    section = "projects"
    model: Any = Project
    title = _("Attach a quality programme")
    lead = _("It goes straight to the engineer.")
    success_message = _("The programme has been submitted to the engineer.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset(model_fields(QualityProgramme, "title") | {"file": file_field(_("Quality programme"))})]

    def save(self, values: Values) -> QualityProgramme:
        return attach_quality_programme(actor=self.actor, project=self.object, **values)


class ReplaceProgramme(NewProgramme):
    model = QualityProgramme
    title = _("Replace the quality programme")
    lead = _("The old one stops counting at once, so releases wait until the engineer has approved the new one.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*super().get_fieldsets(), Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return {"title": self.object.title}

    def save(self, values: Values) -> QualityProgramme:
        return attach_quality_programme(actor=self.actor, project=self.object.project, supersedes=self.object, **values)


class SubmitProgramme(SubmitPage):
    kind = QUALITY_PROGRAMME
    model = QualityProgramme


class ProgrammeFile(FilePage):
    roles = READERS
    model = QualityProgramme


class SubmitSampling(SubmitPage):
    template_name = "specifications/sampling_form.html"
    kind = SAMPLING
    model = Project
    title = _("Ask the engineer to agree to sampling")
    lead = _("Until the engineer agrees, every isolator is tested.")


urlpatterns = [
    re_path(rf"^programmes/new/{PROJECT_CODE}/\Z", NewProgramme.as_view(), name="programme-new"),
    path("programmes/<int:pk>/replace/", ReplaceProgramme.as_view(), name="programme-replace"),
    path("programmes/<int:pk>/submit/", SubmitProgramme.as_view(), name="programme-submit"),
    path("programmes/<int:pk>/file/", ProgrammeFile.as_view(), name="programme-file"),
    re_path(rf"^sampling/{PROJECT_CODE}/\Z", SubmitSampling.as_view(), name="sampling-submit"),
]
