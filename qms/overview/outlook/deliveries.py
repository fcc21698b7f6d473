"""What keeps each order from shipping, as the release gate says it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from django.db.models import Count, Exists, F, Min, OuterRef, Subquery, Sum, Window
from django.db.models.functions import Coalesce, RowNumber
from django.utils import timezone

from qms.orders.models import Isolator, Order, OrderLine
from qms.releases.gate import Blocker, rulings_of

Status = Isolator.Status

AWAITED_WITHOUT_SERIALS = timedelta(days=365)
ASKED_IN_LISTS, ASKED_OF_ONE_ORDER = 100, 2_000


@dataclass
class Obstacle:
    """The isolators that have a blocker of one code. `blocker` is the first one's."""

    blocker: Blocker
    count: int = 0
    messages: set[str] = field(default_factory=set)


@dataclass
class Delivery:
    """`ordered` is the sum of the other counts, with the isolators that are blocked."""

    order: Order
    ordered: int = 0
    shipped: int = 0
    to_ship: int = 0
    to_release: int = 0
    blocked: int = 0
    unasked: int = 0  # made, but more than are put to the gate
    by_code: dict[str, Obstacle] = field(default_factory=dict)

    @property
    def without_serial(self) -> int:
        return max(0, self.ordered - self.shipped - self.to_ship - self.to_release - self.blocked - self.unasked)

    @property
    def obstacles(self) -> list[Obstacle]:
        """What was found wrong comes first, then what blocks most."""
        return sorted(self.by_code.values(), key=lambda each: (not each.blocker.is_adverse, -each.count))

    @property
    def is_overdue(self) -> bool:
        due_on = self.order.due_on
        return due_on is not None and due_on < timezone.localdate() and self.shipped < self.ordered

    def add(self, isolator: Isolator, blockers: Sequence[Blocker], count: int) -> None:
        if blockers:
            self.blocked += count
        elif isolator.status == Status.RELEASED:
            self.to_ship += count
        else:
            self.to_release += count
        for code, blocker in {each.code: each for each in reversed(blockers)}.items():
            self.by_code.setdefault(code, Obstacle(blocker)).count += count
        for blocker in blockers:
            self.by_code[blocker.code].messages.add(blocker.message)


def coming_orders() -> Any:
    """Those with something left to ship, the earliest due first."""
    unshipped = Isolator.objects.filter(status__in=[Status.PLANNED, *Isolator.IN_FACTORY]).values("line__order")
    lately_due = Order.objects.filter(due_on__gte=timezone.localdate() - AWAITED_WITHOUT_SERIALS).values("pk")
    shipped = Isolator.objects.filter(line=OuterRef("pk"), status=Status.SHIPPED, scrapping=None).values("line")
    count = Coalesce(Subquery(shipped.annotate(count=Count("pk")).values("count")), 0)
    unfilled = Exists(OrderLine.objects.filter(order=OuterRef("pk"), quantity__gt=count))
    orders = Order.objects.filter(unfilled, pk__in=unshipped.union(lately_due)).select_related("project")
    return orders.order_by(F("due_on").asc(nulls_last=True), "pk")


def deliveries_of(orders: Sequence[Order], *, most: int) -> list[Delivery]:
    """In a fixed number of queries. Of each order, `most` made isolators go to the gate, the held ones first."""
    if not orders:
        return []
    deliveries = {order.pk: Delivery(order) for order in orders}
    for pk, ordered in (
        OrderLine.objects.filter(order__in=orders).order_by().values_list("order").annotate(Sum("quantity"))
    ):
        deliveries[pk].ordered = ordered
    isolators = Isolator.objects.filter(line__order__in=orders, scrapping=None).annotate(order_id=F("line__order"))
    planned = Counter[int]()  # by the first of each specification, which stands for the others
    groups = isolators.values_list("order_id", "status", "specification").annotate(Count("pk"), Min("pk"))
    for pk, status, _specification, count, first in groups:
        if status == Status.PLANNED:
            planned[first] = count
        elif status == Status.SHIPPED:
            deliveries[pk].shipped += count
        else:
            deliveries[pk].unasked += count
    place = Window(RowNumber(), partition_by="line__order", order_by=["status", "pk"])
    made: list[Any] = list(
        isolators.filter(status__in=Isolator.IN_FACTORY).annotate(place=place).filter(place__lte=most)
    )
    asked: list[Any] = [*made, *isolators.filter(pk__in=planned)]
    rulings = rulings_of(asked) if asked else {}
    for each in made:
        deliveries[each.order_id].unasked -= 1
    for each in asked:
        deliveries[each.order_id].add(each, rulings[each.pk].blockers, planned.get(each.pk, 1))
    return list(deliveries.values())
