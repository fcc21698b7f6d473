from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.db.models import Count
from django.urls import re_path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.sampling import plan_rounds
from qms.core.actors import QUALITY
from qms.core.pages import Fieldset, Values
from qms.lots.models import Lot, LotState
from qms.lots.selectors import awaiting_lot, ladder_now
from qms.lots.services import close_lot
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

    def get_title(self) -> str:
        return gettext("Close a lot of %(project)s") % {"project": self.object}

    def get_offered(self) -> Sequence[str]:
        return list(awaiting_lot(self.object).values_list("serial", flat=True)[: MOST_OFFERED + 1])

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return self.picking_fieldsets()

    def get_context(self) -> dict[str, Any]:
        project = self.object
        waiting = dict(awaiting_lot(project).order_by().values_list("specification").annotate(Count("pk")))
        specifications = project.specifications.filter(pk__in=waiting).select_related("revision")
        counts = {str(specification): waiting[specification.pk] for specification in specifications}
        drawn = LotState.objects.filter(lot__project=project).values_list("drawn", flat=True)
        plan = plan_rounds(ladder_now(project), counts, sum(map(Counter, drawn), Counter[str]())) if counts else []
        return {
            "may_sample": may_sample(project),
            "plan": plan,
            "rows": [(design, counts[design], [each[design] for each in plan]) for design in sorted(counts)],
        }

    def save(self, values: Values) -> Lot:
        serials = None if values["way"] == "all" else self.picked(values)
        return close_lot(actor=self.actor, project=self.object, serials=serials)


urlpatterns = [re_path(rf"^close-lot/{PROJECT_CODE}/\Z", CloseLot.as_view(), name="close-lot")]
