"""One property of one design against its tolerance band: the plot, and its numbers."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.routine import PROPERTIES
from labeling.tolerance_band import Point, band_svg
from qms.core.actors import READERS
from qms.core.pages import Column, Link, Page, badge
from qms.laboratory.pages.tables import property_heading, property_symbol
from qms.overview.following import KIND_OF, MOST_RESULTS, Result, results_of
from qms.production.pages.bases import page_of
from qms.specifications.models import Specification

STAGES = {False: _("Factory"), True: _("Site")}


def property_name(key: str) -> str:
    return gettext(PROPERTIES[key].label)


class ResultsPage(Page):
    template_name = "overview/results.html"
    roles = READERS
    section = "projects"
    model = Specification
    related = ("project", "revision")

    @cached_property
    def object(self) -> Any:
        if self.kwargs["key"] not in KIND_OF:
            raise Http404
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return f"{self.object}: {property_name(self.kwargs['key'])}"

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def get_context(self) -> dict[str, Any]:
        key = self.kwargs["key"]
        found = results_of(self.object, key)
        return {
            "key": key,
            "name": property_name(key),
            "page": page_of(self.request, found.results),
            "most": None if found.is_complete else MOST_RESULTS,
            "columns": [
                Column(_("No."), "number"),
                Column(_("Isolator"), _test_link),
                Column(_("Tested for"), lambda result: STAGES[result.trial.test.is_site]),
                Column(_("Tested on"), "trial.test.tested_on"),
                Column(property_heading(key), "check.shown_value", is_number=True),
                Column(_("Limits"), "check.shown_limits", is_number=True),
                Column(_("This value"), lambda result: badge(result.verdict)),
                Column(_("The whole test"), lambda result: badge(result.test_verdict)),
            ],
        }


def _test_link(result: Result) -> Link:
    return Link(result.trial.test.isolator.serial, result.trial.test.get_absolute_url())


class ResultsPlot(ResultsPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        points = [
            Point(each.check.value, each.check.low, each.check.high, each.verdict, each.trial.test.is_site)
            for each in results_of(self.object, kwargs["key"]).results
            if each.check.value is not None
        ]
        legend = {"band": _("Tolerance"), "factory": STAGES[False], "site": STAGES[True]}
        legend |= {"fail": _("Fail"), "incomplete": _("Incomplete")}
        svg = band_svg(
            points,
            x_label=gettext("Tests, in the order of recording"),
            y_label=property_symbol(kwargs["key"]).replace("_", ""),
            legend={name: str(label) for name, label in legend.items()},
        )
        return HttpResponse(svg, content_type="image/svg+xml")


urlpatterns = [
    path("specifications/<int:pk>/results/<str:key>/", ResultsPage.as_view(), name="results"),
    path("specifications/<int:pk>/results/<str:key>/plot.svg", ResultsPlot.as_view(), name="results-plot"),
]
