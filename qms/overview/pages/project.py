from collections.abc import Sequence
from typing import Any

from django.db.models import Count
from django.urls import re_path
from django.utils.translation import gettext_lazy as _

from qms.approvals.selectors import approval_of
from qms.core.actors import EVERYONE, READERS
from qms.core.pages import Column, DetailPage, Link, badge, link_to
from qms.laboratory.double_shear import DOUBLE_SHEAR
from qms.lots.models import Lot, LotState
from qms.nonconformances.models import Nonconformance
from qms.orders.models import Isolator
from qms.orders.pages import COUNT_COLUMNS, with_counts
from qms.overview.pages.project_needs import project_needs
from qms.projects.models import Project
from qms.projects.pages import PROJECT_CODE
from qms.specifications.approval_kinds import SAMPLING
from qms.specifications.pages.steps import specification_steps
from qms.specifications.selectors import programmes_of, readiness_of

MOST_SHOWN = 10


def _step_column(label: Any, place: int) -> Column:
    def state(readiness: Any) -> str:
        step = specification_steps(readiness)[place]
        return badge(step.tone, step.state)

    return Column(label, state)


def _lot_status(lot: Any) -> str:
    return badge(LotState.Status(lot.state.status)) if hasattr(lot, "state") else badge("waiting", _("Being drawn"))


COLUMNS = {
    "specifications": (
        Column(_("Design"), "specification"),
        _step_column(_("Verification"), 0),
        _step_column(_("Approval"), 1),
        _step_column(_("Type test"), 2),
    ),
    "orders": (Column(_("Order")), *COUNT_COLUMNS),
    "lots": (
        Column(_("Lot")),
        Column(_("Status"), _lot_status),
        Column(_("Isolators"), "size", is_number=True),
        Column(
            _("Left to test"), lambda lot: len(lot.state.to_test) if hasattr(lot, "state") else None, is_number=True
        ),
        Column(_("Closed"), "recorded_at"),
    ),
    "nonconformances": (
        Column(_("Number")),
        Column(_("Isolator"), "isolator"),
        Column(_("Found by"), "source"),
        Column(_("Opened"), "recorded_at"),
    ),
}


class ProjectDetail(DetailPage):
    roles = EVERYONE
    section = "projects"
    model = Project
    title = _("Project")

    def get_template_names(self) -> list[str]:
        return ["overview/project.html" if self.actor.role in READERS else "overview/project_for_laboratory.html"]

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Change"), "project-change", self.object.code)]

    def get_context(self) -> dict[str, Any]:
        if self.actor.role not in READERS:
            return {}
        project = self.object
        readiness = readiness_of(project.specifications.values_list("pk", flat=True))
        office: dict[str, Any] = {
            "members": list(project.memberships.select_related("user").order_by("user__username")),
            "specifications": [readiness[pk] for pk in sorted(readiness)],
            "programmes": programmes_of([project.pk]),
            "sampling": approval_of(SAMPLING, project) if project.rules.sampling.needs_agreement else None,
            "orders": list(with_counts(project.orders.all()).order_by("-pk")),
        }
        steps, double_shear = list(project_needs(project, **office)), approval_of(DOUBLE_SHEAR, project)
        return office | self._floor() | {"steps": steps, "double_shear": double_shear, "columns": COLUMNS}

    def _floor(self) -> dict[str, Any]:
        isolators = Isolator.objects.filter(specification__project=self.object)
        counts = dict(isolators.values_list("status").annotate(Count("pk")))
        lots = Lot.objects.filter(project=self.object).select_related("project", "state").defer("state__stored_rounds")
        findings = Nonconformance.objects.open().filter(isolator__specification__project=self.object)
        return {
            "progress": [(status, counts.get(status, 0)) for status in Isolator.Status] if counts else [],
            "lots": list(lots.annotate(size=Count("members")).order_by("-pk")[:MOST_SHOWN]),
            "nonconformances": list(findings.select_related("isolator").order_by("-pk")[:MOST_SHOWN]),
            "nonconformance_count": findings.count(),
        }


urlpatterns = [re_path(rf"^projects/{PROJECT_CODE}/\Z", ProjectDetail.as_view(), name="project")]
