"""Changed values, another revision and the other standards, each beside the specification."""

from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.calculation import compare, compare_standards
from calcs.design import to_toml
from calcs.design.schema import DESIGN_SECTIONS, PROJECT_SECTIONS, SECTION_LABELS, SECTIONS
from qms.core.pages import Fieldset, Values, key_fields, shown_when
from qms.core.pages.design_files import DesignFilePage
from qms.designs.pages.writing import SHAPES
from qms.specifications import studies
from qms.specifications.pages.study_pages import StudyPage


def section_fieldset(name: str, legend: Any = "") -> Fieldset:
    """With only the fields that the chosen standard, kind and shape use."""
    fields = key_fields(SECTIONS[name], name, is_optional=name in ("lead", "connection"))
    for key, field in zip(SECTIONS[name], fields.values(), strict=True):
        if key.standards:
            shown_when(field, "standard", *key.standards)
        elif name == "geometry" and key.name in SHAPES:
            shown_when(field, "geometry.shape", SHAPES[key.name])
    when = ("kind", "LRB") if name == "lead" else ()
    return Fieldset(fields, legend or gettext(SECTION_LABELS[name]), when=when, is_folded=name == "tolerances")


class Trial(DesignFilePage, StudyPage):
    template_name = "specifications/trial.html"
    title = _("Try values")
    lead = _("Change anything and calculate. Nothing is saved, and the specification stays as it is.")
    filled_message = _("The form has been filled in from the file. Check it, then calculate.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [section_fieldset(name) for name in (*PROJECT_SECTIONS, "", *DESIGN_SECTIONS)]

    def get_initial(self) -> Mapping[str, Any]:
        return self.object.definition()

    def initial_from(self, file: Mapping[str, Any]) -> Mapping[str, Any]:
        return studies.replacements(file)

    def study(self, values: Values) -> dict[str, Any]:
        trial = studies.try_values(self.object, values)
        comparison = compare((gettext("Saved"), self.object.definition()), (gettext("Trial"), trial.definition))
        file_url = f"data:application/toml;charset=utf-8,{quote(to_toml(trial.definition))}"
        return {"trial": trial, "tables": comparison.tables(), "file_url": file_url}


class Revisions(StudyPage):
    template_name = "specifications/comparison.html"
    title = _("Compare revisions")
    lead = _("Another revision under this specification's standard, loads and limits.")
    submit_label = _("Compare")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        others = studies.comparable_revisions(self.actor).exclude(pk=self.object.revision_id)
        field = forms.ModelChoiceField(others.order_by("design__code", "-number"), label=_("Compare with"))
        return [Fieldset({"revision": field})]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """The choice is in the address, so that a comparison can be passed on."""
        form = self.get_form(request.GET or None)
        return self.show(form, **self.study(form.cleaned_data) if form.is_valid() else {})

    def study(self, values: Values) -> dict[str, Any]:
        return {"tables": studies.compare_revision(self.object, values["revision"]).tables()}


class Standards(StudyPage):
    template_name = "specifications/standards.html"
    http_method_names = ["get", "head"]
    title = _("All standards")
    lead = _("The same values under each standard. Only the project's own standard counts for release.")

    def get_context(self) -> dict[str, Any]:
        return {"tables": compare_standards(self.object.definition()).tables()}


urlpatterns = [
    path("specifications/<int:pk>/trial/", Trial.as_view(), name="specification-trial"),
    path("specifications/<int:pk>/comparison/", Revisions.as_view(), name="specification-comparison"),
    path("specifications/<int:pk>/standards/", Standards.as_view(), name="specification-standards"),
]
