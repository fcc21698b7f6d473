"""Steel that the standard does not list needs the engineer's approval (ISO 22762-3:2010, 6.8).

The manufacturer declares what its certificates must show, so it is those limits that the engineer approves.
"""

from collections.abc import Collection, Iterable
from functools import cached_property
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.materials import standard_grade_limits
from qms.approvals.kinds import ApprovalKind, register_kind
from qms.approvals.selectors import Approval, approvals_of
from qms.audit.retractions import attach_retractions
from qms.core.errors import Conflict
from qms.materials.models import GradeLimit, Heat, OtherSteel
from qms.projects.models import Project

DECLARED = ("grade", "over_mm", "up_to_mm", "min_yield_mpa", "min_tensile_mpa", "max_tensile_mpa", "source")


def _content(steel: OtherSteel) -> dict[str, Any]:
    return {name: getattr(steel.limit, name) for name in DECLARED} | {"stands": steel.limit.retraction is None}


def _contents_of(steels: Collection[OtherSteel]) -> dict[int, dict[str, Any]]:
    attach_retractions([steel.limit for steel in steels])
    return {steel.pk: _content(steel) for steel in steels}


def _require_standing(steel: OtherSteel) -> None:
    if steel.limit.retraction:
        raise Conflict(gettext("These limits have been voided."), code="already_retracted")


def _of_same_grade(steel: OtherSteel) -> Iterable[int]:
    limit = steel.limit
    overlapping = {"limit__over_mm__lt": limit.up_to_mm, "limit__up_to_mm__gt": limit.over_mm}
    return OtherSteel.objects.filter(limit__grade=limit.grade, **overlapping).values_list("pk", flat=True)


OTHER_STEEL = register_kind(
    ApprovalKind(
        "other_steel",
        _("Other steel"),
        OtherSteel,
        attrgetter("project"),
        _content,
        _require_standing,
        lambda ids: _contents_of(list(OtherSteel.objects.filter(pk__in=ids).select_related("limit"))),
        meaning=_("By approving, you allow this grade in the project, from any heat that meets these limits."),
        replaces=_of_same_grade,
    )
)


class SteelApprovals:
    """For many heats and projects. Nothing is loaded until a declared grade is met."""

    def awaited(self, project: Project, heat: Heat) -> tuple[GradeLimit, Approval] | None:
        """The limits that the engineer must approve for this heat, and where that stands. None if there is no need.

        A heat whose limits were voided has lost its certificates with them, so it is held for that.
        """
        if standard_grade_limits(heat.grade, heat.thickness_mm):
            return None
        if (limit := next((each for each in self._limits if each.covers(heat)), None)) is None:
            return None
        table = project.rules.design.steel
        strength_mpa = table.strength_mpa(heat.grade, heat.thickness_mm) if table else None
        if strength_mpa and limit.min_yield_mpa >= strength_mpa:
            return None
        return limit, self._approvals.get((project.pk, limit.pk), Approval())

    @cached_property
    def _limits(self) -> list[GradeLimit]:
        return list(GradeLimit.objects.standing())

    @cached_property
    def _approvals(self) -> dict[tuple[int, int], Approval]:
        steels = list(OtherSteel.objects.filter(limit__in=self._limits).select_related("limit"))
        approvals = approvals_of(OTHER_STEEL, _contents_of(steels))
        return {(steel.project_id, steel.limit_id): approvals[steel.pk] for steel in steels}
