from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import STAFF
from qms.core.pages import Page
from qms.orders.models import Order
from qms.overview.outlook.deliveries import ASKED_IN_LISTS, ASKED_OF_ONE_ORDER, coming_orders, deliveries_of
from qms.overview.outlook.first_pass import first_pass_yield

ORDERS_AT_HOME, ORDERS_PER_PAGE = 4, 10


def outlook() -> dict[str, Any]:
    """For quality's home page."""
    orders = list(coming_orders()[:ORDERS_AT_HOME])
    return {"deliveries": deliveries_of(orders, most=ASKED_IN_LISTS), "first_pass": first_pass_yield()}


class Deliveries(Page):
    template_name = "overview/outlook/deliveries.html"
    roles = STAFF
    section = "orders"
    title = _("Coming deliveries")

    def get_context(self) -> dict[str, Any]:
        page = Paginator(coming_orders(), ORDERS_PER_PAGE).get_page(self.request.GET.get("page"))
        return {"page": page, "deliveries": deliveries_of(list(page), most=ASKED_IN_LISTS)}


class OrderDelivery(Page):
    template_name = "overview/outlook/deliveries.html"
    roles = STAFF
    section = "orders"
    model = Order

    def get_title(self) -> Any:
        return gettext("What blocks order %(number)s") % {"number": self.object}

    def get_parents(self) -> Sequence[Any]:
        return [self.object]

    def get_context(self) -> dict[str, Any]:
        return {"deliveries": deliveries_of([self.object], most=ASKED_OF_ONE_ORDER)}


urlpatterns = [
    path("deliveries/", Deliveries.as_view(), name="deliveries"),
    path("deliveries/<int:pk>/", OrderDelivery.as_view(), name="delivery"),
]
