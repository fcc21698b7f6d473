"""One item: its plan, declared ranges, records, verdict and fit."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.checks import Verdict
from calcs.design.schema import SECTIONS
from calcs.standards import STANDARDS
from calcs.type_tests import Fit, can_fit
from qms.core.actors import QUALITY, READERS, STAFF
from qms.core.errors import Conflict
from qms.core.languages import cited
from qms.core.pages import Column, Fieldset, FormPage, Link, Values, key_facts, key_fields, reason_field
from qms.materials.pages.curves import CURVE_COLUMNS
from qms.type_tests.models import Adoption, ItemResult, Record, item_label
from qms.type_tests.pages import display
from qms.type_tests.pages.bases import ItemPage
from qms.type_tests.selectors import ItemState, item_states, required_ids
from qms.type_tests.services import fits, programmes


class CompoundItem(ItemPage):
    template_name = "type_tests/item.html"
    roles = STAFF

    def get_title(self) -> str:
        return item_label(self.scope.item)

    def get_parents(self) -> Sequence[Any]:
        return [self.object]

    def get_actions(self) -> Sequence[Link]:
        scope, actions = self.scope, []
        is_ready = not scope.needs_declaration or scope.declaration is not None
        if scope.form.declared and not Record.objects.standing().filter(**scope.owner).exists():
            actions.append(Link(_("Declare the ranges"), self.item_url("declare"), is_primary=not is_ready))
        return [*actions, Link(_("Record a test"), self.item_url("record"), is_primary=True)] if is_ready else actions

    def get_context(self) -> dict[str, Any]:
        scope, form, declaration = self.scope, self.scope.form, self.scope.declaration
        records = Record.objects.filter(programme=scope.programme, compound=scope.compound, item=scope.item)
        standard = Column(_("Recorded under"), lambda record: STANDARDS[record.standard].name)
        plan: list[tuple[Any, Any]] = [
            (_("Clause"), cited(form.clause)),
            (_("Pieces allowed"), display.allowed_pieces(form)),
        ]
        plan += [(_("Pieces recommended"), form.recommended_pieces)] if form.recommended_pieces else []
        return {
            "kicker": scope.subject.edition.name,
            "scope": scope,
            "plan": plan + display.planned_facts(form),
            "planned_points": display.points_table(form.points, form.planned_points),
            "declaration": declaration,
            "declared": key_facts(form.declared, declaration.values) if declaration else [],
            "records": display.records_table(records, *[standard][: bool(scope.compound)]),
        }


class JudgedItem(ItemPage):
    @cached_property
    def state(self) -> ItemState:
        return item_states(self.object)[self.scope.item]

    @cached_property
    def result(self) -> ItemResult | None:
        return ItemResult.objects.get(pk=self.state.result.pk) if self.state.result else None


class ProgrammeItem(JudgedItem, CompoundItem):
    roles = READERS

    def get_actions(self) -> Sequence[Link]:
        is_fitted = self.state.has_passed and can_fit(self.scope.item, self.state.basis.subject)
        return [*[Link(_("Fit a curve"), self.item_url("fit"))][:is_fitted], *super().get_actions()]

    def get_context(self) -> dict[str, Any]:
        result, item = self.result, self.scope.item
        checks = result.checks if result else []
        passed = [check for check in checks if check.verdict is Verdict.PASS and check.id[0].isdigit()]
        return super().get_context() | {
            "leading_checks": [check for check in checks if check not in passed],
            "passed_checks": passed,
            "programme": self.object,
            "status": display.status_badge(self.state, is_required=item in required_ids(self.object)),
            "result": result,
            "values": display.value_facts(result) if result else [],
            "plots": display.plot_links(result.plots, "type-item-plot", self.object.pk, item) if result else [],
            "left_out": len(self.state.entries) - len(result.record_ids) if result else 0,
            "adoptions": Adoption.objects.filter(result__basis__programme=self.object, result__item=item),
        }


class ItemPlot(JudgedItem):
    roles = READERS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return display.plot_response(self.result.plots if self.result else [], kwargs["number"])


class Declare(ItemPage, FormPage):
    roles = QUALITY
    title = _("Declare the ranges")
    lead = _("Declare them before the test. They are frozen once a test is recorded.")
    success_message = _("The ranges have been declared.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        fields = key_fields(self.scope.form.declared, "declared")
        for key in self.scope.form.declared:
            fields[f"declared.{key.name}"].required = key.default is None
        return [Fieldset(fields), Fieldset({"reason": reason_field()} if self.scope.declaration else {})]

    def get_initial(self) -> Mapping[str, Any]:
        return {"declared": earlier.values} if (earlier := self.scope.declaration) else {}

    def save(self, values: Values) -> None:
        declared = values.pop("declared", {})
        programmes.declare_ranges(actor=self.actor, values=declared, **self.address, **values)


class Fitted(JudgedItem):
    roles = QUALITY

    @cached_property
    def fit(self) -> Fit:
        if self.result is None:
            raise Conflict(gettext("Only an item that has passed can be fitted."), code="cannot_fit")
        return fits.fit_of(self.result)


class AdoptFit(Fitted, FormPage):
    template_name = "type_tests/fit.html"
    title = _("Fit a curve")
    submit_label = _("Adopt the fit")
    success_message = _("The fit has been adopted.")
    field_aliases = {"code": "compound_code"}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        fields: dict[str, forms.Field] = {"shown": forms.IntegerField(widget=forms.HiddenInput)}
        if self.fit.rubber:
            fields["compound_code"] = forms.CharField(label=_("New compound's code"), max_length=40)
        return [Fieldset(fields)]

    def get_initial(self) -> Mapping[str, Any]:
        return {"shown": self.result and self.result.pk}

    def get_context(self) -> dict[str, Any]:
        fit = self.fit
        return {
            "fit": fit,
            "curve_columns": CURVE_COLUMNS,
            "rubber": key_facts(SECTIONS["rubber"], fit.rubber),
            "values": display.value_facts(fit.quality),
            "plots": display.plot_links(fit.quality.plots, "type-item-fit-plot", self.object.pk, self.scope.item),
        }

    def save(self, values: Values) -> None:
        results = ItemResult.objects.filter(basis__programme=self.object, item=self.scope.item)
        if (shown := results.filter(pk=values.pop("shown")).first()) is None:
            raise Http404
        fits.adopt_fit(actor=self.actor, result=shown, **values)


class FitPlot(Fitted):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return display.plot_response(self.fit.quality.plots, kwargs["number"])


IN_PROGRAMME = "type-testing/<int:pk>/items/<str:item>/"
OF_COMPOUND = "compounds/<int:pk>/type-tests/<str:standard>/<str:item>/"
urlpatterns = [
    path(IN_PROGRAMME, ProgrammeItem.as_view(), name="type-item"),
    path(f"{IN_PROGRAMME}plots/<int:number>.svg", ItemPlot.as_view(), name="type-item-plot"),
    path(f"{IN_PROGRAMME}declare/", Declare.as_view(), name="type-item-declare"),
    path(f"{IN_PROGRAMME}fit/", AdoptFit.as_view(), name="type-item-fit"),
    path(f"{IN_PROGRAMME}fit/<int:number>.svg", FitPlot.as_view(), name="type-item-fit-plot"),
    path(OF_COMPOUND, CompoundItem.as_view(), name="compound-type-item"),
    path(f"{OF_COMPOUND}declare/", Declare.as_view(), name="compound-type-item-declare"),
]
