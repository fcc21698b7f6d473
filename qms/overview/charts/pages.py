from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs import numbers
from calcs.control_charts import LEAST_FOR_CPK, LEAST_FOR_LIMITS, NoCpk, Rule
from labeling.control_chart import control_chart_svg
from qms.core.actors import STAFF
from qms.core.pages import Column, Link, ListPage, Page, badge, link_to
from qms.core.pages.forms import style_widgets
from qms.designs.models import Revision
from qms.orders.models import Isolator
from qms.overview.charts.series import KEYS, MOST_RECORDS, USUAL_RECORDS, Series, Split, one_series, series_of
from qms.production.pages.bases import page_of

RULE_LABELS = {
    Rule.BEYOND_LIMIT: _("Beyond a control limit"),
    Rule.TWO_OF_THREE: _("Two of three beyond 2σ"),
    Rule.FOUR_OF_FIVE: _("Four of five beyond 1σ"),
    Rule.EIGHT_ON_ONE_SIDE: _("Eight on one side of the mean"),
    Rule.RANGE_BEYOND_LIMIT: _("Moving range beyond its limit"),
}
NO_CPK = {
    NoCpk.TOO_FEW: _("Needs %(least)d points"),
    NoCpk.NO_VARIATION: _("No variation"),
    NoCpk.LIMITS_DIFFER: _("Limits differ"),
}


def chart_link(series: Series, label: Any = "") -> Link:
    return link_to(label or series.name, "control-chart", series.revision.pk, series.key)


def _number(value: float | None, digits: int = 5) -> str | None:
    return None if value is None else numbers.show(round(value, 9), digits)


def _with_unit(label: Any, unit: str) -> str:
    return f"{label} ({unit})" if unit else str(label)


def _cpk(series: Series) -> str | None:
    chart = series.chart
    if chart.why_no_cpk:
        return NO_CPK[chart.why_no_cpk] % {"least": LEAST_FOR_CPK}
    cpk = _number(chart.cpk, 3)
    return gettext("%(cpk)s, with signals") % {"cpk": cpk} if chart.signal_count else cpk


def _limit(series: Series, name: str, digits: int = 5) -> str | None:
    value = series.chart.mean if name == "mean" else getattr(series.chart.limits, name, None)
    return None if value is None else f"{_number(value, digits)} {series.charted_unit}".strip()


def _state(series: Series) -> str:
    if series.chart.limits is None:
        return badge("missing", _("No limits yet"))
    return badge("warning", _("Signals now")) if series.recent_signals else badge("good", _("Quiet now"))


SUMMARY = (
    Column(_("Points"), lambda series: len(series.points), is_number=True),
    Column(_("Mean"), lambda series: _limit(series, "mean"), is_number=True),
    Column("σ", lambda series: _limit(series, "sigma", 3), is_number=True),
    Column("Cpk", _cpk, is_number=True),
    Column(_("Signals"), lambda series: series.chart.limits and series.chart.signal_count, is_number=True),
    Column(_("State"), _state),
)


class Charts(ListPage):
    roles = STAFF
    section = "control-charts"
    model = Revision
    search_fields = ("design__code",)
    page_size = 8
    empty_text = _("Charts appear once isolators have been inspected or tested.")
    lead = _("Each design's routine tests and main dimensions, over all projects. A chart changes no verdict.")
    columns = (Column(_("Design"), "revision"), Column(_("Property"), chart_link), *SUMMARY)

    def get_queryset(self) -> QuerySet:
        made = Isolator.objects.filter(specification__revision=OuterRef("pk"), makings__isnull=False)
        return super().get_queryset().filter(Exists(made))

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        """A page is one of designs, with a row for each of their properties."""
        size = self.page_size
        return [series for start in range(0, len(rows), size) for series in series_of(rows[start : start + size])]


class Choices(forms.Form):
    last = forms.TypedChoiceField(
        label=_("Newest records"),
        choices=[(count, count) for count in (USUAL_RECORDS, 500, MOST_RECORDS)],
        coerce=int,
        required=False,
    )
    split = forms.ChoiceField(label=_("Split by"), choices=[("", _("Nothing")), *Split.choices], required=False)


class ChartPage(Page):
    """`?split=batch` compares the batches, and `&group=KEY` charts one of them."""

    template_name = "overview/charts/chart.html"
    roles = STAFF
    section = "control-charts"
    model = Revision

    @cached_property
    def object(self) -> Any:
        if self.kwargs["key"] not in KEYS or not self.form.is_valid():
            raise Http404
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["pk"])

    @cached_property
    def form(self) -> Choices:
        form = Choices(self.request.GET)
        style_widgets(form)
        return form

    @cached_property
    def whole(self) -> Series:
        return one_series(self.object, self.kwargs["key"], last=self.form.cleaned_data["last"] or USUAL_RECORDS)

    @cached_property
    def groups(self) -> list[Series]:
        whole, split = self.whole, self.form.cleaned_data["split"]
        return whole.split_by(split) if split else []

    @cached_property
    def series(self) -> Series:
        if not (key := self.request.GET.get("group")):
            return self.whole
        if (group := next((each for each in self.groups if each.group == key), None)) is None:
            raise Http404
        return group

    def get_title(self) -> Any:
        return " · ".join(filter(None, (f"{self.object}: {self.series.name}", self.series.group_name)))

    def get_parents(self) -> Sequence[Any]:
        return [self.object, *([chart_link(self.whole)] if self.series.group else [])]

    def get_context(self) -> dict[str, Any]:
        series = self.series
        figures = {"mean": _("Mean"), "low": _("Lower control limit"), "high": _("Upper control limit")}
        return {
            "form": self.form,
            "series": series,
            "least": LEAST_FOR_LIMITS,
            "is_provisional": len(series.points) < LEAST_FOR_CPK,
            "plot_url": f"{reverse('control-chart-plot', kwargs=self.kwargs)}?{self.request.GET.urlencode()}",
            "figures": [
                (_("Points"), len(series.points)),
                *((label, _limit(series, name)) for name, label in figures.items()),
                ("σ", _limit(series, "sigma", 3)),
                (_("Mean moving range"), _limit(series, "mean_range", 3)),
                (_("Limit of the moving range"), _limit(series, "range_high", 3)),
                ("Cpk", _cpk(series)),
            ],
            "parts": self.groups,
            "group_columns": (Column(_("Group"), self._group_link), *SUMMARY, Column("", self._recall_link)),
            "page": page_of(self.request, series.rows),
            "columns": self._columns(),
        }

    def _columns(self) -> list[Column]:
        series = self.series
        departure = Column(_("From its design value (%)"), lambda row: _number(row.sample.value, 3), is_number=True)
        return [
            Column(_("No."), "number"),
            Column(
                _("Serial"), lambda row: Link(row.point.record.isolator.serial, row.point.record.get_absolute_url())
            ),
            Column(_("Project"), "point.record.isolator.specification.project"),
            Column(_("Batch"), "point.batches"),
            Column(_("Mould"), "point.run.mould"),
            Column(_with_unit(_("Value"), series.unit), "point.check.shown_value", is_number=True),
            Column(_("Limits"), "point.check.shown_limits", is_number=True),
            *([departure] if series.chart.is_in_percent else []),
            Column(_("Moving range"), lambda row: _number(row.moving_range, 3), is_number=True),
            Column(_("Verdict"), lambda row: badge(row.point.check.verdict)),
            Column(_("Signals"), lambda row: [RULE_LABELS[rule] for rule in row.signals]),
        ]

    def _group_link(self, group: Series) -> Link:
        query = self.request.GET.copy()
        query.pop("page", None)
        query["group"] = group.group
        return Link(group.group_name, f"{self.request.path}?{query.urlencode()}")

    def _recall_link(self, group: Series) -> Link | None:
        split, run = self.form.cleaned_data["split"], group.points[0].run
        if split == Split.BATCH:
            return link_to(_("Recall"), "recall", split, group.group)
        return link_to(_("Recall"), "recall", split, run.pk) if split == Split.MOULD and run.mould else None


class ChartPlot(ChartPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        series = self.series
        is_in_percent = series.chart.is_in_percent
        words = {
            "x": gettext("Isolators, in the order of curing"),
            "y": gettext("From its design value (%)") if is_in_percent else _with_unit(series.name, series.unit),
            "range": gettext("Moving range"),
            "band": gettext("Tolerance"),
            "mean": gettext("Mean"),
            "limits": gettext("Control limits"),
            "signal": gettext("Signal"),
            "fail": gettext("Fail"),
        }
        svg = control_chart_svg(series.chart, [point.has_failed for point in series.points], words)
        return HttpResponse(svg, content_type="image/svg+xml")


urlpatterns = [
    path("control-charts/", Charts.as_view(), name="control-charts"),
    path("control-charts/<int:pk>/<str:key>/", ChartPage.as_view(), name="control-chart"),
    path("control-charts/<int:pk>/<str:key>/plot.svg", ChartPlot.as_view(), name="control-chart-plot"),
]
