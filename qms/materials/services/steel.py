from typing import Any

from django.core.files import File
from django.db.models import Q
from django.utils.translation import gettext as _

from calcs.checks import Verdict, overall
from calcs.materials import STANDARD_GRADES, GradeLimits, check_heat, standard_grade_limits
from qms.approvals.models import ApprovalRequest
from qms.approvals.services import submit
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, QUALITY, Actor
from qms.core.errors import Conflict, Invalid
from qms.core.reviews import review_material, review_project
from qms.core.validation import require_unused
from qms.files.services import attach, stores_uploads
from qms.materials.models import GradeLimit, Heat, HeatTest, OtherSteel
from qms.materials.other_steel import OTHER_STEEL
from qms.projects.models import Project
from qms.projects.names import require_no_project_name


@write
def declare_grade_limit(*, actor: Actor, grade: str, **values: Any) -> GradeLimit:
    actor.require(QUALITY)
    limit = GradeLimit(grade=grade.strip().upper(), **values)
    if limit.grade in STANDARD_GRADES:
        raise Invalid(_("ISO 22762-3 Table 10 fixes the limits of this grade."), field="grade")
    limit.clean_fields()
    require_no_project_name(source=limit.source)
    if limit.up_to_mm <= limit.over_mm:
        raise Invalid(_("The range of thickness is empty."), field="up_to_mm")
    if limit.max_tensile_mpa is not None and limit.max_tensile_mpa < limit.min_tensile_mpa:
        raise Invalid(_("This is below the least tensile strength."), field="max_tensile_mpa")
    same_grade = GradeLimit.objects.standing().filter(grade=limit.grade)
    if other := same_grade.filter(over_mm__lt=limit.up_to_mm, up_to_mm__gt=limit.over_mm).first():
        raise Conflict(_("This overlaps %(other)s.") % {"other": other}, field="up_to_mm", code="already_exists")
    return trail.add("grade_limit.declared", actor, limit)


@write
def void_grade_limit(*, actor: Actor, limit: GradeLimit, reason: str) -> None:
    """The tests that were judged by the limit are voided with it, and must be entered again."""
    retractions.void(actor, limit, reason)
    heats = Heat.objects.filter(grade=limit.grade, thickness_mm__gt=limit.over_mm, thickness_mm__lte=limit.up_to_mm)
    for test in HeatTest.objects.standing().filter(heat__in=heats):
        void_heat_test(actor=actor, test=test, reason=reason)
    for project_id in limit.proposals.values_list("project_id", flat=True):
        review_project(actor, project_id)


@write
def submit_other_steel(*, actor: Actor, limit: GradeLimit, project: Project, note: str = "") -> ApprovalRequest:
    actor.require(QUALITY)
    steel = limit.proposals.filter(project=project).first()
    steel = steel or trail.add("other_steel.proposed", actor, OtherSteel(project=project, limit=limit))
    return submit(actor=actor, kind=OTHER_STEEL, subject=steel, note=note)


@stores_uploads("certificate")
@write
def log_heat(*, actor: Actor, supplier: str, number: str, grade: str, thickness_mm: float, **test: Any) -> Heat:
    """`test` takes the arguments of `record_heat_test`."""
    actor.require(FLOOR)
    heat = Heat(supplier=supplier, number=number, grade=grade.strip().upper(), thickness_mm=thickness_mm)
    # A heat that was logged with the wrong grade can be logged again once its tests are voided.
    taken = Q(grade=heat.grade) | Q(tests__in=HeatTest.objects.standing())
    require_unused(Heat.objects.filter(taken, supplier__iexact=supplier, thickness_mm=thickness_mm), "number", number)
    trail.add("heat.logged", actor, heat)
    record_heat_test(actor=actor, heat=heat, **test)
    return heat


@stores_uploads("certificate")
@write
def record_heat_test(
    *,
    actor: Actor,
    heat: Heat,
    yield_mpa: float,
    tensile_mpa: float,
    certificate: File | None = None,
    supersedes: HeatTest | None = None,
    reason: str = "",
) -> HeatTest:
    actor.require(FLOOR)
    if yield_mpa > tensile_mpa:
        raise Invalid(_("The yield stress cannot be above the tensile strength."), field="yield_mpa")
    checks = check_heat(yield_mpa=yield_mpa, tensile_mpa=tensile_mpa, limits=_limits_for(heat))
    test = HeatTest(heat=heat, yield_mpa=yield_mpa, tensile_mpa=tensile_mpa, certificate=attach(actor, certificate))
    trail.add("heat.tested", actor, test.judged(checks, overall(checks)))
    if supersedes:
        retractions.require_same(supersedes, test, "heat_id")
        retractions.supersede(actor, supersedes, test, reason, may_have_failed=supersedes.verdict == Verdict.FAIL)
    review_material(actor, "heat", heat.pk)
    return test


@write
def void_heat_test(*, actor: Actor, test: HeatTest, reason: str) -> None:
    retractions.void(actor, test, reason)
    review_material(actor, "heat", test.heat_id)


def _limits_for(heat: Heat) -> GradeLimits:
    if limits := standard_grade_limits(heat.grade, heat.thickness_mm):
        return limits
    declared = GradeLimit.objects.standing().filter(grade=heat.grade)
    limit = declared.filter(over_mm__lt=heat.thickness_mm, up_to_mm__gte=heat.thickness_mm).first()
    if limit is None:
        message = _("No limits are known for %(grade)s at %(thickness)g mm. Quality declares them under Steel.")
        raise Invalid(message % {"grade": heat.grade, "thickness": heat.thickness_mm}, field="grade")
    return GradeLimits(limit.min_yield_mpa, limit.min_tensile_mpa, limit.max_tensile_mpa, limit.source)
