from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Invalid, some_of
from qms.core.validation import require_unused
from qms.orders.models import Isolator, Order, OrderLine
from qms.orders.serials import validate_serials
from qms.projects.models import Project
from qms.specifications.models import Specification
from qms.specifications.provability import require_provable

MAX_LINES = 200


@write
def create_order(
    *,
    actor: Actor,
    project: Project,
    number: str,
    lines: Sequence[Mapping[str, Any]],
    external_id: str = "",
    due_on: date | None = None,
) -> Order:
    """Each line has a `specification`, a `quantity` and, to issue them at once, `serials`."""
    actor.require(QUALITY)
    if not lines:
        raise Invalid(_("An order needs at least one line."), field="lines")
    require_unused(project.orders.all(), "number", number)
    require_unused(Order.objects.all(), "external_id", external_id)
    order = Order(project=project, number=number, external_id=external_id, due_on=due_on)
    trail.add("order.created", actor, order)
    for line in lines:
        add_line(actor=actor, order=order, **line)
    return order


@write
def change_order(*, actor: Actor, order: Order, **values: Any) -> Order:
    """Takes `number`, `external_id` and `due_on`."""
    actor.require(QUALITY)
    order.refresh_from_db()
    others = Order.objects.exclude(pk=order.pk)
    require_unused(others.filter(project_id=order.project_id), "number", values.get("number", ""))
    require_unused(others, "external_id", values.get("external_id", ""))
    trail.change("order.changed", actor, order, values)
    return order


@write
def add_line(
    *, actor: Actor, order: Order, specification: Specification, quantity: int, serials: Sequence[str] = ()
) -> OrderLine:
    actor.require(QUALITY)
    if specification.project_id != order.project_id:
        raise Invalid(_("This specification belongs to another project."), field="specification")
    require_provable(specification, field="specification")
    if order.lines.count() >= MAX_LINES:
        raise Invalid(_("An order has at most %(most)d lines.") % {"most": MAX_LINES}, field="lines")
    line = trail.add("order.line_added", actor, OrderLine(order=order, specification=specification, quantity=quantity))
    if serials:
        issue_serials(actor=actor, line=line, serials=serials)
    return line


@write
def change_quantity(*, actor: Actor, line: OrderLine, quantity: int) -> OrderLine:
    actor.require(QUALITY)
    line.refresh_from_db()
    if quantity < (issued := live_serial_count(line)):
        message = _("The line has %(count)d serials. Scrap those that are not needed first.") % {"count": issued}
        raise Conflict(message, field="quantity", code="below_issued")
    trail.change("order.line_changed", actor, line, {"quantity": quantity})
    return line


def live_serial_count(line: OrderLine) -> int:
    """A scrapped unit leaves room for its replacement, also one that came back after shipment."""
    return line.isolators.filter(scrapping=None).count()


@write
def issue_serials(*, actor: Actor, line: OrderLine, serials: Sequence[str]) -> list[Isolator]:
    actor.require(QUALITY)
    validate_serials(serials)
    line.refresh_from_db()
    taken = Isolator.objects.filter(serial_key__in=[serial.upper() for serial in serials])
    if used := list(taken.order_by("serial_key").values_list("serial", flat=True)):
        message = _("Serials are never used twice, and these exist: %(serials)s.") % {"serials": some_of(used)}
        raise Conflict(message, field="serials", code="serial_exists")
    if len(serials) > (room := line.quantity - live_serial_count(line)):
        message = _("The line has room for %(count)d more serials.") % {"count": room}
        raise Conflict(message, field="serials", code="over_quantity")
    shared = {"line_id": line.pk, "specification_id": line.specification_id, "issued_at": timezone.now()}
    isolators = [Isolator(serial=serial, serial_key=serial.upper(), **shared) for serial in serials]
    Isolator.objects.bulk_create(isolators, batch_size=trail.BATCH_SIZE)
    trail.record("isolator.issued", actor, line, after={"serials": list(serials)})
    return isolators
