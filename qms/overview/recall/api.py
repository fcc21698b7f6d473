from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.core.actors import QUALITY, STAFF
from qms.core.api.fields import Choice, Day, Reference, Text
from qms.core.api.inputs import Input
from qms.core.api.operations import reads, writes
from qms.core.api.outputs import Link, Output
from qms.core.api.pagination import Paging
from qms.core.api.views import View
from qms.core.errors import Invalid
from qms.core.validation import CODE_PATTERN
from qms.instruments.models import Instrument
from qms.materials.models import Batch, Heat
from qms.nonconformances.models import Nonconformance
from qms.orders.models import Isolator
from qms.overview.recall.holding import hold_recalled
from qms.overview.recall.moulds import find_mould
from qms.overview.recall.tracing import KIND_LABELS, Origin, Recall, Way, origins_of
from qms.projects.api import ProjectReference, project_code

SHIPMENT = "shipment_item.shipment"


class RecallInput(Input):
    """Name one of `batch`, `heat`, `mould` and `instrument`."""

    batch = Reference(Batch, required=False)
    heat = Reference(Heat, required=False)
    mould = Text(required=False, max_length=60, help_text=_("In any letter case and spacing."))
    instrument = Reference(Instrument, required=False)
    since = Day(required=False, help_text=_("The first day of measuring for an instrument, and otherwise of curing."))
    until = Day(required=False, help_text=_("The last such day."))
    project = ProjectReference(required=False)


class RecallQuery(RecallInput, Paging):
    status = Choice(Isolator.Status.choices, required=False)


class RecallHoldInput(RecallInput):
    aspect = Choice(Nonconformance.Aspect.choices)
    description = Text()


def _recall(values: dict[str, Any]) -> Recall:
    named = [kind for kind in KIND_LABELS if kind in values]
    if len(named) != 1:
        raise Invalid(gettext("Name exactly one of: %(names)s.") % {"names": ", ".join(KIND_LABELS)})
    source = find_mould(values["mould"]) if named == ["mould"] else values[named[0]]
    if source is None:
        raise Invalid(gettext("No run names this mould."), field="mould")
    return Recall(source, values.get("since"), values.get("until"), values.get("project"))


class RecalledIsolatorSerializer(Output):
    url = Link("isolators-detail", "serial")
    serial = serializers.CharField()
    status = serializers.ChoiceField(Isolator.Status.choices)
    is_suspended = serializers.BooleanField()
    is_returned = serializers.SerializerMethodField(help_text=_("Scrapped after its shipment."))
    reached_through = serializers.ListField(child=serializers.ChoiceField(Way.choices))
    project = project_code("specification.project")
    order = serializers.IntegerField(source="line.order_id")
    order_number = serializers.CharField(source="line.order.number")
    shipment = serializers.IntegerField(source=f"{SHIPMENT}.pk", allow_null=True)
    shipment_number = serializers.CharField(source=f"{SHIPMENT}.number", allow_null=True)
    shipped_on = serializers.DateField(source=f"{SHIPMENT}.shipped_on", allow_null=True)
    destination = serializers.CharField(source=f"{SHIPMENT}.destination", allow_null=True)

    def get_is_returned(self, isolator: Isolator) -> bool:
        return hasattr(isolator, "scrapping") and isolator.scrapping.is_returned


class RecalledIsolatorsSerializer(Output):
    results = RecalledIsolatorSerializer(many=True)
    next = serializers.URLField(allow_null=True)


class ProjectShareSerializer(Output):
    project = serializers.CharField(source="code")
    total = serializers.IntegerField()
    shipped = serializers.IntegerField()
    in_factory = serializers.IntegerField()
    scrapped = serializers.IntegerField()
    free = serializers.IntegerField(help_text=_("Neither held, suspended nor scrapped."))


class RecallSummarySerializer(Output):
    projects = ProjectShareSerializer(many=True)
    corrected_away = serializers.ListField(
        child=serializers.CharField(), help_text=_("The serials that a correction has parted from it.")
    )


class RecallHoldSerializer(Output):
    nonconformances = serializers.ListField(child=serializers.IntegerField(), help_text=_("Those that were opened."))


class Recalls(View):
    @reads(STAFF, RecalledIsolatorsSerializer, query=RecallQuery, detail=False)
    def isolators(self, **query: Any) -> dict[str, Any]:
        """Every isolator that a batch, heat, mould or instrument reached, and where it is."""
        recall = _recall(query)
        found = recall.isolators().filter(**{name: query[name] for name in query.keys() & {"status"}})
        related = ("specification__project", "line__order", "shipment_item__shipment", "scrapping")
        rows: Sequence[Any] = self.paginate_queryset(found.select_related(*related)) or []
        ways = recall.ways_of([row.pk for row in rows])
        for row in rows:
            row.reached_through = ways[row.pk]
        return {"results": rows, "next": getattr(self.paginator, "next", None)}

    @reads(STAFF, RecallSummarySerializer, query=RecallInput, detail=False)
    def summary(self, **query: Any) -> dict[str, Any]:
        """The recall's counts by project. Projects with shipped isolators come first."""
        recall = _recall(query)
        corrected = recall.corrected_away().order_by("serial_key").values_list("serial", flat=True)
        return {"projects": recall.by_project(), "corrected_away": corrected}

    @writes(QUALITY, RecallHoldInput, answer=RecallHoldSerializer, detail=False)
    def hold(self, aspect: str, description: str, **named: Any) -> dict[str, Any]:
        """Hold every isolator of the recall, and suspend the certificates of shipped ones. A repeat adds nothing."""
        opened = hold_recalled(actor=self.actor, recall=_recall(named), aspect=aspect, description=description)
        return {"nonconformances": [each.pk for each in opened]}


class OriginSerializer(Output):
    reached_through = serializers.ChoiceField(Way.choices, source="way")
    source_kind = serializers.CharField(source="kind", help_text=_("`batch`, `heat`, `mould` or `instrument`."))
    name = serializers.CharField(source="source")
    recall_url = serializers.SerializerMethodField()

    def get_recall_url(self, origin: Origin) -> str:
        key = str(origin.source) if origin.kind == "mould" else origin.source_id
        return f"{self.link('recall-isolators')}?{urlencode({origin.kind: key})}"


class OriginsSerializer(Output):
    origins = OriginSerializer(many=True)


class IsolatorOrigins(View):
    model = Isolator
    lookup_url_kwarg = "serial"
    lookup_value_regex = CODE_PATTERN

    def named(self, rows: Any, key: str) -> Any:
        return rows.with_serial(key)

    @reads(STAFF, OriginsSerializer)
    def origins(self, isolator: Isolator) -> dict[str, Any]:
        """The batches, heats, mould and instruments behind it, each with its own recall."""
        return {"origins": origins_of(isolator)}
