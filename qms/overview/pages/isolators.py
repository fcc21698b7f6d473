from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter, ModelChoiceFilter

from qms.core.actors import EVERYONE, READERS
from qms.core.pages import Column, Link, ListPage, link_to
from qms.inspections.due import to_inspect
from qms.lots.due import outside_lots, to_test
from qms.orders.models import Isolator, Order
from qms.production.pages.bases import WITH_DESIGN, status_badges
from qms.projects.pages import project_filter

COLUMNS = (
    Column(_("Serial")),
    Column(_("Status"), status_badges),
    Column(_("Project"), "specification.project"),
    Column(_("Design"), "specification"),
)


def _lot(isolator: Any) -> Any:
    return isolator.lot_member.lot if hasattr(isolator, "lot_member") else None


class Isolators(ListPage):
    roles = EVERYONE
    section = "isolators"
    model = Isolator
    related = (*WITH_DESIGN, "line__order", "lot_member__lot__project")
    search_fields = ("serial",)

    @property
    def empty_text(self) -> Any:
        if self.actor.role in READERS:
            return _("There are no isolators yet. Quality issues their serials on an order.")
        return _("No isolator has been drawn for testing in your projects.")

    def get_columns(self) -> Sequence[Column]:
        drawn = Column(_("Drawn"), lambda isolator: isolator.is_drawn or None)
        further = [Column(_("Order"), "line.order"), Column(_("Lot"), _lot), drawn]
        return [*COLUMNS, *(further if self.actor.role in READERS else [])]

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Log isolators as made"), "log-made"), link_to(_("Release isolators"), "release")]

    def get_filters(self) -> dict[str, Filter]:
        actor = self.actor
        work: dict[str, tuple[Any, Any]] = {"to_test": (_("To test"), lambda rows: to_test(actor, rows))}
        if actor.role in READERS:
            work |= {
                "to_inspect": (_("To inspect"), to_inspect),
                "no_lot": (_("Made, and in no lot"), outside_lots),
                "suspended": (_("Certificate suspended"), lambda rows: rows.filter(is_suspended=True)),
            }

        def with_work(rows: QuerySet, _name: str, chosen: str) -> QuerySet:
            return work[chosen][1](rows)

        choices = [(name, label) for name, (label, _select) in work.items()]
        return {
            "status": ChoiceFilter(label=_("Status"), choices=Isolator.Status.choices),
            "project": project_filter(actor, "specification__project"),
            "work": ChoiceFilter(label=_("Work"), choices=choices, method=with_work),
            **self._order_filter(),
        }

    def _order_filter(self) -> dict[str, Filter]:
        """Only for the order whose page links here, since all orders are too many to list."""
        if not (pk := self.request.GET.get("order", "")):
            return {}
        orders = Order.objects.visible_to(self.actor).filter(pk=int(pk) if pk.isdecimal() and len(pk) < 19 else 0)
        return {"order": ModelChoiceFilter("line__order", label=_("Order"), queryset=orders)}


urlpatterns = [path("isolators/", Isolators.as_view(), name="isolators")]
