from collections.abc import Sequence
from typing import Any

from django.urls import re_path
from django.utils.translation import gettext_lazy as _

from qms.approvals.selectors import approval_of
from qms.core.actors import EVERYONE, READERS
from qms.core.pages import Column, DetailPage, Link, badge, link_to
from qms.laboratory.double_shear import DOUBLE_SHEAR
from qms.lots.models import LotState
from qms.lots.pages.lots import lot_badge, lot_totals
from qms.lots.selectors import awaiting_site_lot
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.pages import subject_link, what_failed
from qms.orders.pages import COUNT_COLUMNS, with_counts
from qms.overview.following import progress_of, tested_properties
from qms.overview.pages import project_results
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


def _count_column(label: Any, name: str) -> Column:
    return Column(label, name, is_number=True)


COLUMNS = {
    "specifications": (
        Column(_("Design"), "specification"),
        _step_column(_("Verification"), 0),
        _step_column(_("Approval"), 1),
        _step_column(_("Type test"), 2),
    ),
    "orders": (Column(_("Order")), *COUNT_COLUMNS),
    "progress": (
        Column(_("Design"), "specification"),
        _count_column(_("Ordered"), "ordered"),
        _count_column(_("Made"), "made"),
        _count_column(_("Tested"), "tested"),
        _count_column(_("Held"), "held"),
        _count_column(_("Released"), "released"),
        _count_column(_("Shipped"), "shipped"),
        _count_column(_("Scrapped"), "scrapped"),
        _count_column(_("Tested on site"), "tested_on_site"),
        _count_column(_("Suspended"), "suspended"),
    ),
    "nonconformances": (
        Column(_("Number")),
        Column(_("Opened for"), subject_link),
        Column(_("What is wrong"), what_failed),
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
        project, progress = self.object, progress_of(self.object)
        bulky = (f"state__{name}" for name in LotState.BULKY_FIELDS)
        newest = project.lots.select_related("project", "state", "site_failure").defer(*bulky).order_by("-pk")
        lots, properties = list(newest[: MOST_SHOWN + 1]), tested_properties(project)
        findings = Nonconformance.objects.open().of_project(project)
        return {
            "progress": progress if any(each.ordered for each in progress) else [],
            "suspended": sum(each.suspended for each in progress),
            "lots": [(lot, lot_badge(lot), lot_totals(lot)) for lot in lots[:MOST_SHOWN]],
            "has_older_lots": len(lots) > MOST_SHOWN,
            "awaits_site_lot": awaiting_site_lot(project).exists(),
            "plots": [
                (each.specification, key, project_results.property_name(key))
                for each in progress
                for key in properties.get(each.specification.pk, ())
            ],
            "nonconformances": list(findings.order_by("-pk")[:MOST_SHOWN]),
            "nonconformance_count": findings.count(),
        }


urlpatterns = [
    re_path(rf"^projects/{PROJECT_CODE}/\Z", ProjectDetail.as_view(), name="project"),
    *project_results.urlpatterns,
]
