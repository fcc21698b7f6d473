from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path, re_path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.design.schema import PROJECT_SECTIONS, SECTION_LABELS, SECTIONS
from qms.approvals.pages import SubmitPage
from qms.approvals.selectors import last_approved
from qms.core.actors import ENGINEER, QUALITY, READERS
from qms.core.errors import Conflict
from qms.core.pages import DetailPage, Fieldset, FormPage, Link, Page, Values, key_fields, link_to, reason_field
from qms.core.pages.design_files import DesignFilePage
from qms.designs.models import Revision
from qms.designs.pages.reading import design_file
from qms.projects.models import Project
from qms.projects.pages import PROJECT_CODE
from qms.specifications import services
from qms.specifications.approval_kinds import SPECIFICATION
from qms.specifications.models import Specification
from qms.specifications.pages.steps import specification_steps
from qms.specifications.pages.type_tests import REPORT_COLUMNS, coverage
from qms.specifications.provability import missing_limits
from qms.specifications.selectors import readiness_of


class SpecificationDetail(DetailPage):
    template_name = "specifications/specification.html"
    roles = READERS
    section = "projects"
    model = Specification
    related = ("project", "revision", "correction_set")
    title = _("Specification")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def get_actions(self) -> Sequence[Link]:
        change = _("Set loads and limits") if self.actor.is_outsider else _("Change")
        return [
            link_to(_("Download the design file"), "specification-file", self.object.pk),
            link_to(change, "specification-change", self.object.pk),
        ]

    def get_context(self) -> dict[str, Any]:
        readiness = readiness_of([self.object.pk])[self.object.pk]
        return {
            "readiness": readiness,
            "missing_limits": missing_limits(readiness.specification),
            "definition": self.object.definition(),
            "steps": specification_steps(readiness),
            "coverage": coverage(readiness),
            "report_columns": REPORT_COLUMNS,
        }


class SpecificationFile(Page):
    roles = READERS
    model = Specification

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return design_file(self.object.definition(), f"{self.object.project} {self.object}")


def _fieldsets(standard: str, names: Sequence[str], stored: Mapping[str, Any]) -> list[Fieldset]:
    """The keys that the standard uses, and any other that has a value, which would otherwise be lost."""
    return [
        Fieldset(
            key_fields((k for k in SECTIONS[name] if k.applies_to(standard) or k.name in stored.get(name, ())), name),
            gettext(SECTION_LABELS[name]),
        )
        for name in names
    ]


class NewSpecification(DesignFilePage):
    roles = QUALITY
    section = "projects"
    model = Project
    title = _("New specification")
    lead = _("A design with this project's loads and limits. It is verified as soon as you save it.")
    success_message = _("The specification has been created.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        revisions = Revision.objects.visible_to(self.actor).order_by("design__code", "-number")
        hint = _("A design that is not listed is created under Designs.")
        revision = forms.ModelChoiceField(revisions, label=_("Design"), help_text=hint)
        return [Fieldset({"revision": revision}), *_fieldsets(self.object.standard, PROJECT_SECTIONS, {})]

    def initial_from(self, file: Mapping[str, Any]) -> Mapping[str, Any]:
        revision = Revision.objects.filter(design__code__iexact=file["code"]).order_by("number").last()
        if revision is None:
            warning = gettext("There is no design %(code)s. Create it under Designs, or choose another.")
            messages.warning(self.request, warning % {"code": file["code"]})
        else:
            warning = gettext("Only loads, limits and declared values were read. The product is that of %(revision)s.")
            messages.warning(self.request, warning % {"revision": revision})
        return {"revision": revision, **{name: file.get(name) for name in PROJECT_SECTIONS}}

    def save(self, values: Values) -> Specification:
        return services.create_specification(actor=self.actor, project=self.object, **values)


class CurvesField(forms.ModelChoiceField):
    def label_from_instance(self, curves: Any) -> str:
        return gettext("Edition %(number)d: %(source)s") % {"number": curves.number, "source": curves.source}


class ChangeSpecification(FormPage):
    roles = QUALITY | ENGINEER
    section = "projects"
    model = Specification
    title = _("Change the specification")
    lead = _("It is verified again. An approval lapses with any change, and quality must then submit it again.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project, self.object]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        specification = self.object
        names = services.ENGINEERS_SECTIONS if self.actor.is_outsider else PROJECT_SECTIONS
        fields: dict[str, forms.Field] = {"shown_hash": forms.CharField(widget=forms.HiddenInput)}
        if not self.actor.is_outsider:
            editions = specification.revision.compound.correction_sets.standing().order_by("-number")
            fields["correction_set"] = CurvesField(
                editions, label=_("Correction curves"), required=False, empty_label=_("None")
            )
        fields["reason"] = reason_field(required=bool(last_approved(SPECIFICATION, [specification.pk])))
        return [*_fieldsets(specification.project.standard, names, specification.definition()), Fieldset(fields)]

    def get_initial(self) -> Mapping[str, Any]:
        shown = {"shown_hash": self.object.definition_hash(), "correction_set": self.object.correction_set_id}
        return self.object.definition() | shown

    def save(self, values: Values) -> Specification:
        if values.pop("shown_hash") != self.object.definition_hash():
            raise Conflict(gettext("Someone changed the specification while this form was open. Open the form again."))
        return services.change_specification(actor=self.actor, specification=self.object, **values)


class SubmitSpecification(SubmitPage):
    kind = SPECIFICATION
    model = Specification


urlpatterns = [
    re_path(rf"^specifications/new/{PROJECT_CODE}/\Z", NewSpecification.as_view(), name="specification-new"),
    path("specifications/<int:pk>/", SpecificationDetail.as_view(), name="specification"),
    path("specifications/<int:pk>/change/", ChangeSpecification.as_view(), name="specification-change"),
    path("specifications/<int:pk>/submit/", SubmitSpecification.as_view(), name="specification-submit"),
    path("specifications/<int:pk>/file/", SpecificationFile.as_view(), name="specification-file"),
]
