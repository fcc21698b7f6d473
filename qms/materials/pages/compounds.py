from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.design.schema import SECTIONS
from calcs.errors import InputError
from calcs.materials import proposed_limits
from qms.core.actors import QUALITY, STAFF
from qms.core.pages import (
    Column,
    DetailPage,
    Fieldset,
    FormPage,
    Link,
    ListPage,
    Values,
    key_facts,
    key_fields,
    link_to,
    model_fields,
)
from qms.core.pages.design_files import DesignFilePage
from qms.core.pages.fields import write_number
from qms.materials.limits import LIMIT_KEYS
from qms.materials.models import Compound, CorrectionSet
from qms.materials.pages import curves
from qms.materials.services.rubber import add_correction_set, create_compound

MODULUS = "rubber.shear_modulus_mpa"


class Compounds(ListPage):
    roles = STAFF
    section = "compounds"
    model = Compound
    ordering = ("code",)
    search_fields = ("code", "name")
    empty_text = _("There are no compounds yet. Designs and batches both start from one.")
    columns = (
        Column(_("Code")),
        Column(_("Name"), "name"),
        Column(_("High-damping"), "high_damping"),
        Column(_("Shear modulus (MPa)"), lambda compound: compound.rubber["shear_modulus_mpa"], is_number=True),
        Column(_("Batches"), "batch_count", is_number=True),
    )

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().annotate(batch_count=Count("batches"))

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New compound"), "compound-new", is_primary=True)]


class CompoundDetail(DetailPage):
    template_name = "materials/compound.html"
    roles = STAFF
    section = "compounds"
    model = Compound
    title = _("Compound")

    def get_actions(self) -> Sequence[Link]:
        query = f"?compound={self.object.pk}"
        return [
            Link(_("Its batches"), reverse("batches") + query),
            Link(_("Log a batch"), reverse("batch-new") + query, is_primary=True),
        ]

    def get_context(self) -> dict[str, Any]:
        return {
            "constants": key_facts(SECTIONS["rubber"], self.object.rubber),
            "limits": key_facts(LIMIT_KEYS, self.object.limits),
            "correction_sets": self.object.correction_sets.select_related("recorded_by").order_by("-number"),
            "curve_columns": curves.CURVE_COLUMNS,
        }


class NewCompound(DesignFilePage):
    template_name = "materials/compound_form.html"
    roles = QUALITY
    section = "compounds"
    title = _("New compound")
    lead = _("A compound cannot be changed later: a changed recipe or limit is a new compound.")
    success_message = _("The compound has been created.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        by_strain = [key for key in SECTIONS["rubber"] if "curve" in key.name]
        constants = [key for key in SECTIONS["rubber"] if key not in by_strain]
        limits_help = _("Give all that you test: a compound that lacks a limit its standard needs cannot be ordered.")
        return [
            Fieldset(model_fields(Compound, "code", "name", "high_damping", "crystallises"), _("Compound")),
            Fieldset(key_fields(constants, "rubber"), _("Constants")),
            Fieldset(key_fields(by_strain, "rubber"), _("Dependence on strain"), is_folded=True),
            Fieldset(key_fields(LIMIT_KEYS, "limits"), _("Limits for routine tests"), limits_help),
        ]

    def initial_from(self, file: Mapping[str, Any]) -> Mapping[str, Any]:
        return {"code": file["compound"], "high_damping": file["kind"] == "HDR", "rubber": file["rubber"]}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """The button `propose` fills in the limits that are still empty, and saves nothing."""
        if "propose" not in request.POST:
            return super().post(request, *args, **kwargs)
        form, typed = self.get_form(request.POST), request.POST.copy()
        form.is_valid()
        try:
            limits = proposed_limits(form.cleaned_data.get(MODULUS, 0), high_damping=form.cleaned_data["high_damping"])
        except InputError as error:
            form.errors.clear()
            form.add_error(MODULUS, error.message.render(gettext))
            return self.show(form)
        for name, limit in limits.items():
            typed[f"limits.{name}"] = typed.get(f"limits.{name}") or write_number(limit)
        form = self.get_form(typed)
        form.errors.clear()
        messages.success(request, gettext("Limits for inner rubber have been proposed. Check them, then save."))
        return self.show(form)

    def save(self, values: Values) -> Compound:
        return create_compound(actor=self.actor, **values)


class NewCurves(FormPage):
    template_name = "materials/curves_form.html"
    roles = QUALITY
    section = "compounds"
    model = Compound
    title = _("New correction curves")
    lead = _("They make a new edition. A specification keeps its edition until quality moves it to another.")
    success_message = _("The curves have been added.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset(model_fields(CorrectionSet, "source")), *curves.curve_fieldsets()]

    def get_initial(self) -> Mapping[str, Any]:
        newest = self.object.correction_sets.standing().order_by("number").last()
        return curves.curves_as_initial(newest.curves if newest else ())

    def save(self, values: Values) -> CorrectionSet:
        given = curves.curves_in(values)
        self.field_aliases = curves.curve_aliases(given)
        return add_correction_set(actor=self.actor, compound=self.object, curves=given, source=values["source"])


urlpatterns = [
    path("compounds/", Compounds.as_view(), name="compounds"),
    path("compounds/new/", NewCompound.as_view(), name="compound-new"),
    path("compounds/<int:pk>/", CompoundDetail.as_view(), name="compound"),
    path("compounds/<int:pk>/curves/", NewCurves.as_view(), name="curves-new"),
]
