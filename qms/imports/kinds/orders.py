import re
from collections import defaultdict
from collections.abc import Hashable
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calcs.text import text
from qms.core.actors import QUALITY
from qms.core.errors import Invalid
from qms.imports import layouts
from qms.imports.kinds.base import Importer, Names, Row, differing, name_of, numbered, refuse_conflict, with_zeros
from qms.imports.models import Outcome
from qms.orders.models import Isolator, Order
from qms.orders.serials import MAX_SERIALS, serial_range, validate_serials
from qms.orders.services import add_line, create_order, issue_serials
from qms.projects.models import Project

_RANGE = re.compile(r"(.*?)([0-9]{1,32}) ?~ ?\1([0-9]{1,32})")


class Orders(Importer):
    fields = layouts.ORDERS
    roles = QUALITY
    lead = gettext_lazy("A row for each design in an order. The project must have the design already.")
    aliases = {"start": "serials", "count": "serials"}

    serial_count = 0

    @cached_property
    def _projects(self) -> Names:
        projects = Project.objects.visible_to(self.actor).prefetch_related("specifications__revision")
        return Names(projects, lambda project: project.code)

    @cached_property
    def _orders(self) -> dict[int, Names]:
        """By project id. Those that the file creates are added."""
        by_project: dict[int, Names] = defaultdict(lambda: Names([]))
        for order in numbered(Order.objects.visible_to(self.actor), self.typed("number")):
            by_project[order.project_id].add(order)
        return by_project

    def find(self, row: Row) -> None:
        self.named(row, "project", self._projects, text("No project has the code %(name)s."))
        if project := row.found.get("project"):
            designs = Names(project.specifications.all(), lambda each: each.revision.definition["code"])
            self.named(row, "specification", designs, text("The project has no design %(name)s."))

    def identity(self, row: Row) -> Hashable:
        return name_of(row.given["number"]), row.given["specification"]

    def take(self, row: Row) -> None:
        given, serials = row.given, self._serials(row)
        line = {"specification": given["specification"], "quantity": given["quantity"], "serials": serials}
        orders = self._orders[given["project"].pk]
        if message := orders.lost_zeros(given["number"], row.entry, "number"):
            row.entry.refuse(message, "number")
        if row.entry.faults:
            return
        if not orders.called(given["number"]):
            details = row.only("project", "number", "external_id", "due_on")
            row.record = orders.add(create_order(actor=self.actor, lines=[line], **details))
            return
        order = row.record = orders.called(given["number"])[0]
        if different := differing(row, {key: getattr(order, key) for key in row.only("external_id", "due_on")}):
            refuse_conflict(row, order, different)
        elif not order.lines.filter(specification=given["specification"]).exists():
            add_line(actor=self.actor, order=order, **line)
        else:
            self._add_to_line(row, order, serials)

    def _add_to_line(self, row: Row, order: Order, serials: list[str]) -> None:
        lines = order.lines.filter(specification=row.given["specification"])
        issued = set(Isolator.objects.filter(line__in=lines).values_list("serial_key", flat=True))
        if (line := lines.filter(quantity=row.given["quantity"]).first()) is None:
            refuse_conflict(row, order, {"quantity": {each.quantity for each in lines}})
        elif new := [serial for serial in serials if serial.upper() not in issued]:
            issue_serials(actor=self.actor, line=line, serials=new)
        else:
            row.outcome = Outcome.RECORDED

    def _serials(self, row: Row) -> list[str]:
        serials: list[str] = []
        for typed in row.entry.values.get("serials", ()):
            ends = _RANGE.fullmatch(typed)
            some = serial_range(ends[1], ends[2], int(ends[3]) - int(ends[2]) + 1) if ends else [typed]
            serials += some
            self.serial_count += len(some)
            if self.serial_count > MAX_SERIALS:
                raise Invalid(_("A file can name at most %(most)d serials.") % {"most": MAX_SERIALS}, field="serials")
        if serials:
            validate_serials(serials)
        if len(serials) == 1 and not row.entry.is_surely_text(
            "serials"
        ):  # a spreadsheet leaves a list or a range alone
            alike = Names(Isolator.objects.filter(serial_key__in=with_zeros(serials)))
            if message := alike.lost_zeros(serials[0], row.entry, "serials"):
                row.entry.refuse(message, "serials")
        return serials
