from collections import Counter
from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import Count, QuerySet
from django.urls import re_path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.sampling import plan_rounds
from qms.core.actors import QUALITY, Role
from qms.core.errors import Invalid
from qms.core.pages import Fieldset, Values
from qms.lots.models import Lot, LotState
from qms.lots.selectors import awaiting_lot, awaiting_site_lot, ladder_now
from qms.lots.services import close_lot, close_site_lot
from qms.lots.site import members_of
from qms.orders.models import Isolator
from qms.production.pages.picking import MOST_OFFERED, WAYS, PickingPage
from qms.projects.models import Project
from qms.projects.pages import PROJECT_CODE
from qms.specifications.selectors import may_sample


class CloseLot(PickingPage):
    template_name = "lots/close.html"
    roles = QUALITY
    section = "lots"
    model = Project
    lead = _("The sample is drawn at random as soon as the lot is closed. No isolator can join or leave it afterwards.")
    submit_label = _("Close the lot")
    success_message = _("The lot has been closed.")
    ways = {"all": _("All that are made and in no lot"), **WAYS}
    is_site = False

    def get_title(self) -> str:
        return gettext("Close a lot of %(project)s") % {"project": self.object}

    def get_waiting(self) -> QuerySet[Isolator]:
        return awaiting_lot(self.object)

    def get_offered(self) -> Sequence[str]:
        return list(self.get_waiting().values_list("serial", flat=True)[: MOST_OFFERED + 1])

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return self.picking_fieldsets()

    def get_context(self) -> dict[str, Any]:
        project = self.object
        waiting = dict(self.get_waiting().order_by().values_list("specification").annotate(Count("pk")))
        specifications = project.specifications.filter(pk__in=waiting).select_related("revision")
        counts = {str(specification): waiting[specification.pk] for specification in specifications}
        drawn = LotState.objects.filter(lot__project=project, lot__is_site=self.is_site).values_list("drawn", flat=True)
        plan = plan_rounds(ladder_now(project), counts, sum(map(Counter, drawn), Counter[str]())) if counts else []
        return {
            "may_sample": may_sample(project),
            "clause": Lot(project=project, is_site=self.is_site).clause,
            "plan": plan,
            "rows": [(design, counts[design], [each[design] for each in plan]) for design in sorted(counts)],
        }

    def save(self, values: Values) -> Lot:
        serials = None if values["way"] == "all" else self.picked(values)
        return close_lot(actor=self.actor, project=self.object, serials=serials)


class CloseSiteLot(CloseLot):
    lead = _(
        "Before installation, an outside laboratory tests a new random sample of the shipped isolators. "
        "No isolator can join or leave the lot afterwards."
    )
    submit_label = _("Close the site lot")
    success_message = _("The site lot has been closed.")
    ways = {"all": _("All that are shipped and in no site lot"), "shipment": _("Those of one shipment"), **WAYS}
    is_site = True

    def get_title(self) -> str:
        return gettext("Close a site lot of %(project)s") % {"project": self.object}

    def get_waiting(self) -> QuerySet[Isolator]:
        return awaiting_site_lot(self.object)

    def get_fieldsets(self) -> Sequence[Fieldset]:
        shipments = self.object.shipments.filter(pk__in=self.get_waiting().values("shipment_item__shipment"))
        field = forms.ModelChoiceField(shipments.order_by("-pk"), label=_("Delivery note"), required=False)
        return [*self.picking_fieldsets(), Fieldset({"shipment": field}, when=("way", "shipment"))]

    def get_context(self) -> dict[str, Any]:
        return super().get_context() | {"lacks_laboratory": not members_of(self.object, Role.LABORATORY).exists()}

    def save(self, values: Values) -> Lot:
        if values["way"] != "shipment":
            serials = None if values["way"] == "all" else self.picked(values)
            return close_site_lot(actor=self.actor, project=self.object, serials=serials)
        if values["shipment"] is None:
            raise Invalid(gettext("Choose a shipment."), field="shipment")
        return close_site_lot(actor=self.actor, project=self.object, shipment_id=values["shipment"].pk)


urlpatterns = [
    re_path(rf"^close-lot/{PROJECT_CODE}/\Z", CloseLot.as_view(), name="close-lot"),
    re_path(rf"^close-site-lot/{PROJECT_CODE}/\Z", CloseSiteLot.as_view(), name="close-site-lot"),
]
