"""Scaled test pieces, and the constants fitted to tested ones."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.calculation import by_utilisation, tables
from calcs.checks import overall
from calcs.design.measured import MEASURED_KEYS
from qms.core.pages import Fieldset, NumberField, Values, key_fields, shown_when
from qms.core.sections import without_blanks
from qms.designs.pages.writing import SHAPES
from qms.specifications import studies
from qms.specifications.pages.study_pages import StudyPage
from qms.specifications.pages.trials import section_fieldset


class ScaleModels(StudyPage):
    template_name = "specifications/scale_models.html"
    title = _("Scale models")
    lead = _("Test pieces of class A and B for this design, with their loads and expected properties.")
    submit_label = _("Propose")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        hint = _("Such as 0.5. Blank for the smallest pieces that the standard allows.")
        return [Fieldset({"scale": NumberField(label=_("Scale"), required=False, help_text=hint)})]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.show(self.get_form(), **self.study({"scale": None}))

    def study(self, values: Values) -> dict[str, Any]:
        models = studies.scale_models(self.object, values["scale"])
        return {"tables": [tables.scale_table(models)], "models": models}


class TestPiece(StudyPage):
    title = _("Check a test piece")
    lead = _("A given piece against the standard's minimums, and against exact scale. It starts as the proposed B.")
    submit_label = _("Check the piece")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        choices = [(name, name) for name in self.object.project.rules.design.scale_classes]
        scale_class = forms.ChoiceField(label=_("Class"), choices=choices)
        return [Fieldset({"scale_class": scale_class}), section_fieldset("geometry", _("The piece's geometry"))]

    def get_initial(self) -> Mapping[str, Any]:
        return {"scale_class": "B", "geometry": asdict(studies.scale_models(self.object)["B"].geometry)}

    def study(self, values: Values) -> dict[str, Any]:
        checks = studies.check_piece(self.object, **values)
        return {"checks": by_utilisation(checks), "verdict": overall(checks)}


class Fit(StudyPage):
    title = _("Fit E₀ and E∞")
    lead = _("From the measured compressive stiffness of at least two isolators of one compound and unlike shape.")
    submit_label = _("Fit")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        kappa = NumberField(label=_("Hardness factor κ"), required=False, help_text=_("Blank for the compound's."))
        return [*map(_measured_fieldset, range(1, studies.MAX_MEASURED + 1)), Fieldset({"kappa": kappa})]

    def get_initial(self) -> Mapping[str, Any]:
        return {"measured": {"1": self.object.revision.definition["geometry"]}}

    def study(self, values: Values) -> dict[str, Any]:
        measured = {int(place): given for place, given in without_blanks(values["measured"]).items()}
        return {"tables": tables.fit_tables(*studies.fit_constants(self.object, measured, values["kappa"]))}


def _measured_fieldset(place: int) -> Fieldset:
    fields = key_fields(MEASURED_KEYS, f"measured.{place}", is_optional=True)
    for name, shape in SHAPES.items():
        shown_when(fields[f"measured.{place}.{name}"], f"measured.{place}.shape", shape)
    return Fieldset(fields, gettext("Isolator %(number)d") % {"number": place}, is_folded=place > 2)


urlpatterns = [
    path("specifications/<int:pk>/scale-models/", ScaleModels.as_view(), name="specification-scale-models"),
    path("specifications/<int:pk>/test-piece/", TestPiece.as_view(), name="specification-test-piece"),
    path("specifications/<int:pk>/fit/", Fit.as_view(), name="specification-fit"),
]
