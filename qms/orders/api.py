from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Count, prefetch_related_objects
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.core.actors import QUALITY, READERS
from qms.core.api.fields import Integer, ListOf, Reference, Text
from qms.core.api.filters import by_code, by_id, by_text
from qms.core.api.inputs import Input, ModelChange, ModelInput
from qms.core.api.operations import writes
from qms.core.api.outputs import Link, ModelOutput, Output, texts
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.orders import services
from qms.orders.models import MAX_SERIAL_LENGTH, Isolator, Order, OrderLine
from qms.orders.serials import MAX_SERIALS, serial_range
from qms.projects.api import ProjectReference, by_project, project_code
from qms.specifications.models import Specification

ORDER = ("number", "external_id", "due_on")


class IsolatorReference(Text):
    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", _("A serial, in any letter case."))
        super().__init__(max_length=MAX_SERIAL_LENGTH, **options)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        serial = super().run_validation(data)
        isolator = Isolator.objects.visible_to(self.context["request"].auth).with_serial(serial).first()
        if isolator is None:
            message = gettext("No isolator has the serial %(serial)s.") % {"serial": serial}
            raise serializers.ValidationError(message, code="unknown_serial")
        return isolator


def serial_of(path: str = "isolator") -> serializers.CharField:
    return serializers.CharField(source=f"{path}.serial", help_text=_("The isolator's serial."))


def by_isolator(path: str = "isolator") -> Mapping[str, Any]:
    def with_serial(rows: Any, serial: str) -> Any:
        return rows.filter(**{f"{path}__in": Isolator.objects.all().with_serial(serial)})

    return {"isolator": by_text(with_serial, _("A serial, in any letter case."))}


class SerialRange(Input):
    """`A-`, `007` and 2 give `A-007` and `A-008`."""

    prefix = Text(default="", allow_blank=True, max_length=MAX_SERIAL_LENGTH)
    start = Text(max_length=MAX_SERIAL_LENGTH, help_text=_("Digits, as text."))
    count = Integer(min_value=1, max_value=MAX_SERIALS)


class Serials(Input):
    """Names isolators by a list or by a range. The service gets `serials` either way."""

    needs_serials = True

    def get_fields(self) -> dict[str, serializers.Field]:
        one = Text(max_length=MAX_SERIAL_LENGTH)
        return super().get_fields() | {
            "serials": ListOf(one, min_length=1, max_length=MAX_SERIALS, required=False),
            "serial_range": SerialRange(required=False, help_text=_("Instead of `serials`.")),
        }

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        given = attrs.keys() & {"serials", "serial_range"}
        if len(given) > 1 or (self.needs_serials and not given):
            raise serializers.ValidationError({"serials": gettext("Give either serials or serial_range.")})
        if "serial_range" in attrs:
            attrs["serials"] = serial_range(**attrs.pop("serial_range"))
        return super().validate(attrs)


class OrderLineSerializer(ModelOutput):
    url = Link("order-lines-detail")
    issued = serializers.SerializerMethodField(help_text=_("How many serials it has, without the scrapped ones."))

    class Meta:
        model = OrderLine
        fields = ("id", "url", "order", "specification", "quantity", "issued")

    def load(self, rows: Sequence[Any]) -> None:
        live = Isolator.objects.filter(line__in=rows, scrapping=None)
        self.counts = dict(live.values_list("line").annotate(Count("pk")))

    def get_issued(self, line: OrderLine) -> int:
        return self.counts.get(line.pk, 0)


class OrderSerializer(ModelOutput):
    url = Link("orders-detail")
    project = project_code()
    lines = OrderLineSerializer(many=True)

    class Meta:
        model = Order
        fields = ("id", "url", "project", *ORDER, "lines", "created_at")

    def load(self, rows: Sequence[Any]) -> None:
        prefetch_related_objects(rows, "lines")
        self.load_nested("lines", [line for order in rows for line in order.lines.all()])


class Line(Serials, ModelInput):
    """With `serials` or `serial_range`, those are issued at once."""

    needs_serials = False

    specification = Reference(Specification)

    class Meta:
        model = OrderLine
        fields: tuple[str, ...] = ("specification", "quantity")


class NewOrder(ModelInput):
    project = ProjectReference()
    lines = ListOf(Line(), min_length=1, max_length=services.MAX_LINES)

    class Meta:
        model = Order
        fields = ("project", *ORDER, "lines")

    def validate_lines(self, lines: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if sum(len(line.get("serials", ())) for line in lines) > MAX_SERIALS:
            message = gettext("One request issues at most %(most)d serials.") % {"most": MAX_SERIALS}
            raise serializers.ValidationError(message)
        return lines


class OrderChange(ModelChange):
    class Meta:
        model = Order
        fields = ORDER


class Orders(Collection):
    """An order in a project, with its lines."""

    model = Order
    related = ("project",)
    serializer_class = OrderSerializer
    readers = READERS
    filters = {**by_project(), "number": by_code("number"), "external_id": by_text("external_id")}

    @writes(QUALITY, NewOrder, status=201)
    def create(self, **values: Any) -> Order:
        return services.create_order(actor=self.actor, **values)

    @writes(QUALITY, OrderChange)
    def partial_update(self, order: Order, **values: Any) -> Order:
        return services.change_order(actor=self.actor, order=order, **values)


class NewOrderLine(Line):
    order = Reference(Order)

    class Meta(Line.Meta):
        fields = ("order", *Line.Meta.fields)


class OrderLineChange(ModelChange):
    class Meta:
        model = OrderLine
        fields = ("quantity",)


class IssuedSerialsSerializer(Output):
    serials = texts()


class OrderLines(Collection):
    """A quantity of one specification. Its isolators are listed by `/isolators/?line=`."""

    model = OrderLine
    serializer_class = OrderLineSerializer
    readers = READERS
    filters = {**by_project("order__project"), "order": by_id("order"), "specification": by_id("specification")}

    @writes(QUALITY, NewOrderLine, status=201)
    def create(self, **values: Any) -> OrderLine:
        return services.add_line(actor=self.actor, **values)

    @writes(QUALITY, OrderLineChange)
    def partial_update(self, line: OrderLine, **values: int) -> OrderLine:
        return services.change_quantity(actor=self.actor, line=line, **values) if values else line

    @writes(QUALITY, Serials, status=201, answer=IssuedSerialsSerializer)
    def serials(self, line: OrderLine, serials: list[str]) -> dict[str, list[str]]:
        """Issue serials, each of which is then a `planned` isolator. A serial is never used twice."""
        isolators = services.issue_serials(actor=self.actor, line=line, serials=serials)
        return {"serials": [isolator.serial for isolator in isolators]}


ROUTES = [Route("orders", Orders), Route("order-lines", OrderLines)]
