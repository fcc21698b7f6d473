from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.core.actors import STAFF
from qms.core.api.fields import Integer
from qms.core.api.operations import reads
from qms.core.api.outputs import Output
from qms.core.api.pagination import Paging
from qms.core.api.schema import BlockerSerializer
from qms.core.api.views import View
from qms.orders.models import Order
from qms.overview.charts.api import ChartSummariesSerializer
from qms.overview.charts.series import signalling
from qms.overview.outlook.deliveries import ASKED_IN_LISTS, ASKED_OF_ONE_ORDER, Delivery, coming_orders, deliveries_of
from qms.overview.outlook.first_pass import FirstPass, first_pass_yield
from qms.projects.api import project_code


class DeliveryObstacleSerializer(Output):
    blocker = BlockerSerializer(help_text=_("Of the first isolator that has one with this code."))
    count = serializers.IntegerField(help_text=_("Of isolators."))


class DeliverySerializer(Output):
    order = serializers.IntegerField(source="order.pk")
    project = project_code("order.project")
    due_on = serializers.DateField(source="order.due_on", allow_null=True)
    ordered = serializers.IntegerField()
    shipped = serializers.IntegerField()
    to_ship = serializers.IntegerField()
    to_release = serializers.IntegerField()
    blocked = serializers.IntegerField()
    without_serial = serializers.IntegerField()
    unasked = serializers.IntegerField(help_text=_("Made, but more than one answer puts to the gate."))
    obstacles = DeliveryObstacleSerializer(many=True)


class DeliveriesSerializer(Output):
    results = DeliverySerializer(many=True)
    next = serializers.URLField(allow_null=True)


class FirstPassSerializer(Output):
    percent = serializers.FloatField(allow_null=True)
    passed = serializers.IntegerField()
    faulted = serializers.IntegerField()
    undecided = serializers.IntegerField()


class ShortPages(Paging):
    page_size = Integer(default=10, min_value=1, max_value=20)


class Outlook(View):
    @reads(STAFF, DeliveriesSerializer, query=ShortPages, detail=False)
    def deliveries(self, **paging: Any) -> dict[str, Any]:
        """The orders that have something left to ship, with the release gate's blockers by code."""
        found = deliveries_of(self.paginate_queryset(coming_orders()) or [], most=ASKED_IN_LISTS)
        return {"results": found, "next": getattr(self.paginator, "next", None)}

    @reads(STAFF, FirstPassSerializer, detail=False)
    def first_pass_yield(self) -> FirstPass:
        """Of the newest 500 isolators, the share of the decided ones that were released with no nonconformance."""
        return first_pass_yield()

    @reads(STAFF, ChartSummariesSerializer, detail=False)
    def signals(self) -> dict[str, Any]:
        """The control charts that signal now, of the designs that were measured most lately."""
        return {"charts": signalling()}


class OrderDelivery(View):
    model = Order

    @reads(STAFF, DeliverySerializer)
    def delivery(self, order: Order) -> Delivery:
        """What keeps this order from shipping."""
        return deliveries_of([order], most=ASKED_OF_ONE_ORDER)[0]
