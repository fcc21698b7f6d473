from collections.abc import Sequence
from typing import Any

from django.db.models import Count
from django.http import FileResponse, HttpRequest
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_filters import Filter

from qms.core.actors import READERS
from qms.core.pages import Column, DetailPage, Link, ListPage, Page, link_to
from qms.production.pages.bases import page_of, status_badges
from qms.projects.pages import project_filter
from qms.releases.models import Certificate, Shipment, ShipmentItem
from qms.releases.selectors import certificates_of


class Shipments(ListPage):
    roles = READERS
    section = "shipments"
    model = Shipment
    related = ("project",)
    search_fields = ("number", "destination", "external_id")
    empty_text = _("Nothing has been shipped yet.")
    columns = (
        Column(_("Delivery note")),
        Column(_("Project"), "project"),
        Column(_("Shipped on"), "shipped_on"),
        Column(_("Destination"), "destination"),
        Column(_("Isolators"), "count", is_number=True),
    )

    def get_filters(self) -> dict[str, Filter]:
        return {"project": project_filter(self.actor)}

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Record a shipment"), "ship", is_primary=True)]

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        counts = dict(ShipmentItem.objects.filter(shipment__in=rows).values_list("shipment").annotate(Count("pk")))
        for shipment in rows:
            shipment.count = counts.get(shipment.pk, 0)
        return rows


class ShipmentDetail(DetailPage):
    template_name = "releases/shipment.html"
    roles = READERS
    section = "shipments"
    model = Shipment
    related = ("project", "recorded_by")
    title = _("Shipment")

    def get_context(self) -> dict[str, Any]:
        related = ("isolator__specification__revision", "release__certificate__file", "release__withdrawal")
        items = self.object.items.select_related(*related).defer("release__proof", "release__particulars")
        page = page_of(self.request, items.order_by("pk"))
        in_force = certificates_of(item.isolator_id for item in page)
        return {
            "page": page,
            "rows": [(item, status_badges(item.isolator), in_force.get(item.isolator_id)) for item in page],
            "suspended": self.object.items.filter(isolator__is_suspended=True).count(),
        }


class CertificateFile(Page):
    """The file is always the one that was issued, so only its name can say that it has been withdrawn."""

    roles = READERS
    model = Certificate
    related = ("file", "release__withdrawal")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        file = self.object.file
        name = f"withdrawn-{file.name}" if hasattr(self.object.release, "withdrawal") else file.name
        return FileResponse(file.open(), filename=name, content_type="application/pdf")


urlpatterns = [
    path("shipments/", Shipments.as_view(), name="shipments"),
    path("shipments/<int:pk>/", ShipmentDetail.as_view(), name="shipment"),
    path("certificates/<int:pk>/", CertificateFile.as_view(), name="certificate"),
]
