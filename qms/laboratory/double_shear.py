"""Testing isolators in pairs, which needs the engineer's approval for the project (ISO 22762-3:2010, 6.5.1)."""

from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.approvals.kinds import ApprovalKind, register_kind
from qms.approvals.selectors import approval_of, approvals_of
from qms.core.errors import Conflict, Invalid
from qms.laboratory.models import RoutineTest
from qms.orders.models import Isolator
from qms.projects.models import Project
from qms.specifications.models import Specification

CLAUSE = "ISO 22762-3:2010, 6.5.1"


def _content(project: Project) -> dict[str, Any]:
    return {"standard": project.standard, "clause": CLAUSE}


def _contents(ids: Collection[int]) -> dict[int, dict[str, Any]]:
    return {project.pk: _content(project) for project in Project.objects.filter(pk__in=ids)}


DOUBLE_SHEAR = register_kind(
    ApprovalKind(
        "double_shear",
        _("Double shear"),
        Project,
        lambda project: project,
        _content,
        lambda project: None,
        _contents,
        meaning=_("By approving, you allow the project's isolators to be tested in pairs."),
    )
)


def allows_double_shear(project: Project) -> bool:
    return approval_of(DOUBLE_SHEAR, project).is_approved


def unapproved_specification_ids(ids: Collection[int]) -> set[int]:
    """Those of the specifications whose project may not test in double shear."""
    if not ids:
        return set()
    projects = {s.pk: s.project for s in Specification.objects.filter(pk__in=ids).select_related("project")}
    approvals = approvals_of(DOUBLE_SHEAR, {project.pk: _content(project) for project in projects.values()})
    return {pk for pk, project in projects.items() if not approvals[project.pk].is_approved}


def require_pair(isolator: Isolator, partner: Isolator, kind: str) -> None:
    if kind == RoutineTest.Kind.COMPRESSION:
        raise Invalid(gettext("Compression is measured on one isolator, not on a pair."), field="partner")
    if partner.pk == isolator.pk:
        raise Invalid(gettext("A pair is two different isolators."), field="partner")
    if partner.specification_id != isolator.specification_id:
        raise Invalid(gettext("Both isolators of a pair must be of one specification."), field="partner")
    require_double_shear(isolator.specification.project, field="partner")


def require_double_shear(project: Project, *, field: str) -> None:
    if not allows_double_shear(project):
        message = gettext("The engineer must first approve testing in double shear for this project.")
        raise Conflict(message, field=field, code="double_shear_not_approved")
