from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calcs.control_charts import NoCpk, Rule
from qms.core.actors import STAFF
from qms.core.api.fields import Choice, Integer
from qms.core.api.inputs import Input
from qms.core.api.operations import reads
from qms.core.api.outputs import Output
from qms.core.api.views import View
from qms.designs.models import Revision
from qms.overview.charts.series import KEYS, MOST_RECORDS, USUAL_RECORDS, Split, one_series, series_of


def _rules(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.ChoiceField([rule.value for rule in Rule]), **options)


class ControlLimitsSerializer(Output):
    sigma = serializers.FloatField()
    low = serializers.FloatField()
    high = serializers.FloatField()
    mean_range = serializers.FloatField()
    range_high = serializers.FloatField()


class ChartSummarySerializer(Output):
    revision = serializers.IntegerField(source="revision.pk")
    property = serializers.CharField(source="key")
    unit = serializers.CharField(source="charted_unit", help_text=_("Of all but `measured`. `%` of the design value."))
    mean = serializers.FloatField(source="chart.mean", allow_null=True)
    control_limits = ControlLimitsSerializer(source="chart.limits", allow_null=True)
    cpk = serializers.FloatField(source="chart.cpk", allow_null=True)
    why_no_cpk = serializers.ChoiceField([each.value for each in NoCpk], source="chart.why_no_cpk", allow_null=True)
    signal_count = serializers.IntegerField(source="chart.signal_count", help_text=_("Of points. With any, doubt Cpk."))
    recent_signals = _rules()


class ChartPointSerializer(Output):
    isolator = serializers.CharField(source="point.record.isolator.serial")
    record_id = serializers.IntegerField(source="point.record.pk", help_text=_("Of the routine test or inspection."))
    measured = serializers.FloatField(source="point.check.value", help_text=_("As corrected and judged."))
    has_failed = serializers.BooleanField(source="point.has_failed")
    value = serializers.FloatField(source="sample.value")
    low = serializers.FloatField(source="sample.low", allow_null=True)
    high = serializers.FloatField(source="sample.high")
    moving_range = serializers.FloatField(allow_null=True)
    signals = _rules()


class ControlChartSerializer(ChartSummarySerializer):
    group = serializers.CharField(source="group_name", help_text=_("Empty unless the chart is split."))
    points = ChartPointSerializer(source="rows", many=True)


class ChartSummariesSerializer(Output):
    charts = ChartSummarySerializer(many=True)


class ControlChartsSerializer(Output):
    charts = ControlChartSerializer(many=True)


class ChartQuery(Input):
    property = Choice(list(KEYS))
    split = Choice(Split.choices, required=False)
    last = Integer(default=USUAL_RECORDS, min_value=1, max_value=MOST_RECORDS, help_text=_("So many newest records."))


class RevisionCharts(View):
    model = Revision

    @reads(STAFF, ChartSummariesSerializer)
    def control_charts(self, revision: Revision) -> dict[str, Any]:
        """The figures of each property that has been measured on this design."""
        return {"charts": series_of([revision])}

    @reads(STAFF, ControlChartsSerializer, query=ChartQuery)
    def control_chart(self, revision: Revision, property: str, last: int, split: str = "") -> dict[str, Any]:
        """One property's chart with its points, or with `split` a chart for each batch, mould or project."""
        series = one_series(revision, property, last=last)
        return {"charts": series.split_by(split) if split else [series]}
