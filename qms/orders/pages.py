import re
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Count, Max, Min, OuterRef, Q, QuerySet, Subquery, Sum
from django.forms import model_to_dict
from django.urls import path, re_path, reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_filters import Filter

from qms.core.actors import QUALITY, READERS
from qms.core.pages import (
    Column,
    DetailPage,
    Fieldset,
    FormPage,
    IntegerField,
    Link,
    ListPage,
    SerialsField,
    Values,
    link_to,
    model_fields,
)
from qms.orders import services
from qms.orders.models import MAX_LINE_QUANTITY, MAX_SERIAL_LENGTH, Isolator, Order, OrderLine
from qms.orders.serials import MAX_SERIALS, serial_range
from qms.projects.models import Project
from qms.projects.pages import PROJECT_CODE, project_filter

DETAILS = ("number", "due_on", "external_id")
Status = Isolator.Status


def with_counts(orders: QuerySet) -> QuerySet:
    """Adds `ordered`, `issued` and `shipped`. A scrapped unit is not counted."""
    quantities = OrderLine.objects.filter(order=OuterRef("pk")).order_by().values("order").annotate(sum=Sum("quantity"))
    return orders.annotate(
        ordered=Subquery(quantities.values("sum")),
        issued=Count("lines__isolators", filter=Q(lines__isolators__status__in=[Status.PLANNED, *Isolator.EXISTING])),
        shipped=Count("lines__isolators", filter=Q(lines__isolators__status=Status.SHIPPED)),
    )


COUNT_COLUMNS = (
    Column(_("Delivery due"), "due_on"),
    Column(_("Ordered"), "ordered", is_number=True),
    Column(_("Serials issued"), "issued", is_number=True),
    Column(_("Shipped"), "shipped", is_number=True),
)


class Orders(ListPage):
    roles = READERS
    section = "orders"
    model = Order
    related = ("project",)
    search_fields = ("number", "external_id")
    empty_text = _("There are no orders yet.")
    columns = (Column(_("Order")), Column(_("Project"), "project"), *COUNT_COLUMNS)

    def get_filters(self) -> dict[str, Filter]:
        return {"project": project_filter(self.actor)}

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New order"), "order-project", is_primary=True)]

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        return list(with_counts(self.get_queryset().filter(pk__in=[row.pk for row in rows])).order_by(*self.ordering))


class OrderDetail(DetailPage):
    template_name = "orders/order.html"
    roles = READERS
    section = "orders"
    model = Order
    related = ("project",)
    title = _("Order")

    def get_actions(self) -> Sequence[Link]:
        return [
            link_to(_("What blocks it"), "delivery", self.object.pk),
            link_to(_("Add a line"), "line-new", self.object.pk),
            link_to(_("Change"), "order-change", self.object.pk),
        ]

    def get_context(self) -> dict[str, Any]:
        units = Isolator.objects.filter(line__order=self.object)
        counts = {(line, status): n for line, status, n in units.values_list("line", "status").annotate(Count("pk"))}
        lines = self.object.lines.select_related("specification__revision").order_by("pk")
        lines = list(lines.annotate(first_id=Min("isolators"), last_id=Max("isolators")))
        live = dict(units.filter(scrapping=None).values_list("line").annotate(Count("pk")))
        ends = units.in_bulk([pk for line in lines for pk in (line.first_id, line.last_id) if pk])
        for line in lines:
            line.counts = [(status, counts[line.pk, status]) for status in Status if (line.pk, status) in counts]
            line.room = line.quantity - live.get(line.pk, 0)
            line.first, line.last = ends.get(line.first_id), ends.get(line.last_id)
        return {"lines": lines}


class ChooseProject(FormPage):
    roles = QUALITY
    section = "orders"
    title = _("New order")
    submit_label = _("Go on")
    success_message = ""

    def get_fieldsets(self) -> Sequence[Fieldset]:
        projects = Project.objects.visible_to(self.actor).order_by("code")
        return [Fieldset({"project": forms.ModelChoiceField(projects, label=_("Project"))})]

    def save(self, values: Values) -> Project:
        return values["project"]

    def get_success_url(self, result: Project) -> str:
        return reverse("order-new", args=[result.code])


def _specifications(project: Project) -> QuerySet:
    return project.specifications.select_related("revision").order_by("pk")


class NewOrder(FormPage):
    roles = QUALITY
    section = "projects"
    model = Project
    title = _("New order")
    success_message = _("The order has been created. Now issue its serials.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        limits = [MinValueValidator(0), MaxValueValidator(MAX_LINE_QUANTITY)]
        quantities = {
            f"quantities.{specification.pk}": IntegerField(label=str(specification), required=False, validators=limits)
            for specification in _specifications(self.object)
        }
        if not quantities:
            self.lead = _("The project has no specification yet, so there is nothing to order. Add one first.")
        hint = _("Leave empty what is not ordered.")
        return [Fieldset(model_fields(Order, *DETAILS), _("Order")), Fieldset(quantities, _("Quantities"), hint)]

    def save(self, values: Values) -> Order:
        quantities = values.pop("quantities", {})
        lines = [
            {"specification": specification, "quantity": quantity}
            for specification in _specifications(self.object)
            if (quantity := quantities.get(str(specification.pk)))
        ]
        return services.create_order(actor=self.actor, project=self.object, lines=lines, **values)


class ChangeOrder(FormPage):
    roles = QUALITY
    section = "orders"
    model = Order
    title = _("Change the order")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset(model_fields(Order, *DETAILS))]

    def get_initial(self) -> Mapping[str, Any]:
        return model_to_dict(self.object)

    def save(self, values: Values) -> Order:
        return services.change_order(actor=self.actor, order=self.object, **values)


class NewLine(FormPage):
    roles = QUALITY
    section = "orders"
    model = Order
    title = _("Add a line")
    success_message = _("The line has been added.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        specification = forms.ModelChoiceField(_specifications(self.object.project), label=_("Specification"))
        return [Fieldset({"specification": specification} | model_fields(OrderLine, "quantity"))]

    def save(self, values: Values) -> OrderLine:
        return services.add_line(actor=self.actor, order=self.object, **values)


class LinePage(FormPage):
    roles = QUALITY
    section = "orders"
    model = OrderLine

    def get_parents(self) -> Sequence[Any]:
        return [self.object.order]


class ChangeLine(LinePage):
    def get_title(self) -> str:
        return gettext("Change the quantity of %(design)s") % {"design": self.object.specification}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset(model_fields(OrderLine, "quantity"))]

    def get_initial(self) -> Mapping[str, Any]:
        return {"quantity": self.object.quantity}

    def save(self, values: Values) -> OrderLine:
        return services.change_quantity(actor=self.actor, line=self.object, **values)


class IssueSerials(LinePage):
    lead = _("A serial is never used again, and cannot be changed.")
    submit_label = _("Issue the serials")

    def get_title(self) -> str:
        return gettext("Issue serials for %(design)s") % {"design": self.object.specification}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        ways = [("range", _("A range")), ("list", _("A list"))]
        part: dict[str, Any] = {"required": False, "max_length": MAX_SERIAL_LENGTH}
        in_range: dict[str, forms.Field] = {
            "prefix": forms.CharField(label=_("Prefix"), help_text=_("Such as LRB600-."), **part),
            "start": forms.CharField(label=_("First number"), help_text=_("007 keeps its zeros."), **part),
            "count": IntegerField(label=_("Count"), required=False),
        }
        hint = _("One on each line, or with commas or spaces between them.")
        listed = SerialsField(label=_("Serials"), required=False, help_text=hint)
        return [
            Fieldset({"way": forms.ChoiceField(label=_("Give them as"), choices=ways, widget=forms.RadioSelect)}),
            Fieldset(in_range, when=("way", "range")),
            Fieldset({"serials": listed}, when=("way", "list")),
        ]

    def get_initial(self) -> Mapping[str, Any]:
        """Goes on from the specification's newest serial."""
        room = self.object.quantity - services.live_serial_count(self.object)
        newest = self.object.specification.isolators.order_by("pk").last()
        initial = {"way": "range", "start": "001", "count": min(room, MAX_SERIALS)}
        if parts := re.fullmatch(r"(.*?)(\d+)", newest.serial if newest else ""):
            initial |= {"prefix": parts[1], "start": f"{int(parts[2]) + 1:0{len(parts[2])}d}"}
        return initial

    def save(self, values: Values) -> list[Isolator]:
        serials = values["serials"]
        if values["way"] == "range":
            self.field_aliases = {"serials": ""}  # that field is out of sight
            serials = serial_range(values["prefix"], values["start"], values["count"] or 0)
        return services.issue_serials(actor=self.actor, line=self.object, serials=serials)

    def get_success_message(self, result: list[Isolator]) -> str:
        message = ngettext(
            "%(first)s has been issued.", "%(count)d serials, %(first)s to %(last)s, have been issued.", len(result)
        )
        return message % {"count": len(result), "first": result[0], "last": result[-1]}


urlpatterns = [
    path("orders/", Orders.as_view(), name="orders"),
    path("orders/new/", ChooseProject.as_view(), name="order-project"),
    re_path(rf"^orders/new/{PROJECT_CODE}/\Z", NewOrder.as_view(), name="order-new"),
    path("orders/<int:pk>/", OrderDetail.as_view(), name="order"),
    path("orders/<int:pk>/change/", ChangeOrder.as_view(), name="order-change"),
    path("orders/<int:pk>/line/", NewLine.as_view(), name="line-new"),
    path("order-lines/<int:pk>/change/", ChangeLine.as_view(), name="line-change"),
    path("order-lines/<int:pk>/serials/", IssueSerials.as_view(), name="serials-issue"),
]
