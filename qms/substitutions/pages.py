from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext_lazy as _

from calcs.substitution import Rule
from qms.approvals.selectors import approval_of
from qms.core.actors import QUALITY, READERS
from qms.core.errors import Invalid
from qms.core.pages import DetailPage, Fieldset, FormPage, Link, Page, Values, VoidPage, link_to, reason_field
from qms.files.pages import FilePage
from qms.specifications.models import Specification, TypeTestReport
from qms.specifications.selectors import Substitute
from qms.substitutions import services
from qms.substitutions.anonymity import usual_reference
from qms.substitutions.approval_kinds import SUBSTITUTION
from qms.substitutions.candidates import Candidate, candidate_of, rule_for, search
from qms.substitutions.display import item_rows
from qms.substitutions.models import Substitution
from qms.substitutions.results import earlier_results
from qms.substitutions.templatetags.substitutions import status_badge
from qms.type_tests.pages.display import plot_response


class ForSpecification(Page):
    roles = QUALITY
    section = "projects"

    @cached_property
    def object(self) -> Specification:
        return get_object_or_404(Specification.objects.visible_to(self.actor), pk=self.kwargs["pk"])

    @cached_property
    def rule(self) -> Rule | None:
        """None while one of the project's rules is still to be chosen."""
        try:
            return rule_for(self.object, self.request.GET.get("rule", ""))
        except Invalid:
            return None

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project, self.object]


class Search(ForSpecification):
    template_name = "substitutions/search.html"
    title = _("Find an earlier type test")
    lead = _("The rule only makes a type test eligible. The structural engineer decides.")

    def get_context(self) -> dict[str, Any]:
        allowed = self.object.project.rules.substitution
        return {"allowed": allowed, "rule": self.rule, "found": self.rule and search(self.object, self.rule)}


class NewSubstitution(ForSpecification, FormPage):
    template_name = "substitutions/new.html"
    title = _("Substitute an earlier type test")
    submit_label = _("Submit to the engineer")
    success_message = _("It has been submitted to the engineer.")

    @cached_property
    def candidate(self) -> Candidate:
        report = get_object_or_404(TypeTestReport.objects.exclude(specification=self.object), pk=self.kwargs["report"])
        if self.rule is None:
            raise Http404
        return candidate_of(self.object, report, self.rule)

    def get_parents(self) -> Sequence[Any]:
        found = link_to(Search.title, "substitution-search", self.object.pk)
        return [*super().get_parents(), Link(found.label, f"{found.url}?rule={self.rule.id if self.rule else ''}")]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        fields: dict[str, forms.Field] = {"reason": reason_field(help_text=_("The engineer reads it."))}
        if self.candidate.report.specification.project != self.object.project:
            fields["reference"] = forms.CharField(
                label=_("What the engineer knows the report by"),
                max_length=220,
                help_text=_("It must not name the other customer or project."),
            )
            fields["copy"] = forms.FileField(
                label=_("A copy with the other customer's names taken out"),
                required=False,
                help_text=_("The programme's results and curves are shown without it. The report itself is not.")
                if self.candidate.report.is_from_programme
                else _("The report itself is not shown, so without a copy the engineer sees none of its results."),
            )
        return [Fieldset(fields)]

    def get_initial(self) -> Mapping[str, Any]:
        return {"reference": usual_reference(self.candidate.report, self.object.project)}

    def get_context(self) -> dict[str, Any]:
        candidate = self.candidate
        return {"candidate": candidate, "rule": self.rule, "items": item_rows(candidate.items, candidate.left_out)}

    def save(self, values: Values) -> Substitution:
        chosen: Values = {"report": self.candidate.report, "rule": self.rule.id if self.rule else ""}
        return services.submit_substitution(actor=self.actor, specification=self.object, **chosen, **values)


class OfSubstitution(Page):
    roles = READERS
    section = "projects"
    model = Substitution

    def get_parents(self) -> Sequence[Any]:
        return [self.object.specification.project, self.object.specification]


class SubstitutionDetail(OfSubstitution, DetailPage):
    template_name = "substitutions/substitution.html"
    title = _("Substitution")

    @cached_property
    def substitute(self) -> Substitute:
        return Substitute(self.object, approval_of(SUBSTITUTION, self.object))

    def get_actions(self) -> Sequence[Link]:
        request, is_live = self.substitute.approval.request, self.substitute.is_live
        actions = [] if self.object.retraction else [link_to(_("Void"), "substitution-void", self.object.pk)]
        if not is_live:
            actions.append(link_to(_("Search again"), "substitution-search", self.object.specification_id))
        return [*actions, Link(_("Open the request"), request.get_absolute_url(), is_live)] if request else actions

    def get_context(self) -> dict[str, Any]:
        request = self.substitute.approval.request
        return {
            "status": status_badge(self.substitute),
            "approval": self.substitute.approval,
            "content": request and request.content,
        }


class VoidSubstitution(OfSubstitution, VoidPage):
    roles = QUALITY
    title = _("Void a substitution")

    def get_parents(self) -> Sequence[Any]:
        return [*super().get_parents(), self.object]

    def save(self, values: Values) -> None:
        services.void_substitution(actor=self.actor, substitution=self.object, **values)


class EarlierReport(OfSubstitution, FilePage):
    pass


class EarlierPlot(Page):
    roles = READERS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        substitution = get_object_or_404(Substitution.objects.visible_to(self.actor), pk=kwargs["pk"])
        found = earlier_results(substitution, only=kwargs["item"])
        return plot_response(found[0].result.plots if found else [], kwargs["number"])


urlpatterns = [
    path("specifications/<int:pk>/earlier-tests/", Search.as_view(), name="substitution-search"),
    path("specifications/<int:pk>/earlier-tests/<int:report>/", NewSubstitution.as_view(), name="substitution-new"),
    path("substitutions/<int:pk>/", SubstitutionDetail.as_view(), name="substitution"),
    path("substitutions/<int:pk>/void/", VoidSubstitution.as_view(), name="substitution-void"),
    path("substitutions/<int:pk>/file/", EarlierReport.as_view(), name="substitution-file"),
    path("substitutions/<int:pk>/<str:item>/<int:number>.svg", EarlierPlot.as_view(), name="substitution-plot"),
]
