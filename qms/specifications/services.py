from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.core.files import File
from django.db.models import Q
from django.utils.translation import gettext as _

from calcs.checks import Check
from qms.approvals.selectors import last_approved
from qms.approvals.services import submit
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import ENGINEER, QUALITY, Actor
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.core.reviews import review_isolators, review_project
from qms.core.sections import without_blanks
from qms.designs.models import Revision
from qms.files.services import attach, stores_uploads
from qms.jobs.services import enqueue, enqueue_unless_waiting
from qms.materials.models import CorrectionSet
from qms.projects.models import Project
from qms.projects.services import require_person_for_approved_change, require_reach
from qms.specifications.approval_kinds import (
    QUALITY_PROGRAMME,
    SPECIFICATION,
    TYPE_TEST,
    current_verification,
    require_standing_curves,
)
from qms.specifications.models import QualityProgramme, Specification, TypeTestReport
from qms.specifications.report_warnings import outside_report_warnings
from qms.specifications.tasks import verify_specification

ENGINEERS_SECTIONS = ("loads", "limits")


@write
def create_specification(
    *,
    actor: Actor,
    project: Project,
    revision: Revision,
    loads: Mapping[str, Any],
    limits: Mapping[str, Any] | None = None,
    declared: Mapping[str, Any] | None = None,
    correction_set: CorrectionSet | None = None,
) -> Specification:
    """With no `correction_set`, the compound's newest is taken."""
    actor.require(QUALITY)
    if project.specifications.filter(revision=revision).exists():
        raise Conflict(_("The project already specifies this revision."), field="revision", code="already_exists")
    specification = Specification(
        project=project,
        revision=revision,
        loads=without_blanks(loads),
        limits=without_blanks(limits or {}),
        declared=without_blanks(declared or {}),
        correction_set=correction_set or revision.compound.correction_sets.standing().order_by("number").last(),
    )
    _validate(specification)
    require_standing_curves(specification.correction_set)
    trail.add("specification.created", actor, specification)
    enqueue(verify_specification, actor, specification)
    return specification


@write
def change_specification(
    *, actor: Actor, specification: Specification, reason: str = "", **values: Any
) -> Specification:
    """Replace any of `loads`, `limits`, `declared` and `correction_set`. An approval lapses with the change."""
    actor.require(QUALITY | ENGINEER)
    require_reach(actor, specification.project_id)
    specification.refresh_from_db()
    require_standing_curves(values.get("correction_set"))
    values = {name: without_blanks(v) if isinstance(v, Mapping) else v for name, v in values.items()}
    changed = {name: value for name, value in values.items() if getattr(specification, name) != value}
    if not changed:
        return specification
    if actor.is_outsider and changed.keys() - set(ENGINEERS_SECTIONS):
        raise Forbidden(_("The engineer sets loads and limits. The rest is the manufacturer's to declare."))
    if last_approved(SPECIFICATION, [specification.pk]):
        require_person_for_approved_change(actor, reason)
    proposed = Specification.objects.get(pk=specification.pk)
    for name, value in changed.items():
        setattr(proposed, name, value)
    _validate(proposed)
    trail.change("specification.changed", actor, specification, changed, reason=reason)
    if current_verification(specification) is None:
        enqueue_unless_waiting(verify_specification, actor, specification)
    review_project(actor, specification.project_id)
    return specification


def _validate(specification: Specification) -> None:
    specification.parse()
    curves = specification.correction_set
    if curves and curves.compound_id != specification.revision.compound_id:
        raise Invalid(_("These curves belong to another compound."), field="correction_set")


@stores_uploads("file")
@write
def attach_type_test_report(
    *,
    actor: Actor,
    specification: Specification,
    laboratory: str,
    number: str,
    issued_on: date,
    file: File,
    passed_items: Sequence[str] = (),
    failed_items: Sequence[str] = (),
    warnings: Sequence[Check] | None = None,
    supersedes: TypeTestReport | None = None,
    reason: str = "",
) -> TypeTestReport:
    """A report with no failed item goes straight to the engineer. `warnings` are those of a programme's report."""
    actor.require(QUALITY)
    if supersedes and supersedes.is_from_programme:
        message = _("A programme made this report. Correct its records, and make a new report.")
        raise Conflict(message, field="supersedes", code="made_by_programme")
    known = [item.id for item in specification.project.rules.type_tests.items]
    for field, items in (("passed_items", passed_items), ("failed_items", failed_items)):
        if unknown := [item for item in items if item not in known]:
            raise Invalid(_("The project's standard has no item %(item)s.") % {"item": unknown[0]}, field=field)
    if not passed_items and not failed_items:
        raise Invalid(_("Name the items that the report covers."), field="passed_items")
    if set(passed_items) & set(failed_items):
        raise Invalid(_("An item cannot have both passed and failed."), field="failed_items")
    if warnings is None:
        warnings = outside_report_warnings(specification.project.rules, passed_items)
    report = TypeTestReport(
        specification=specification,
        laboratory=laboratory,
        number=number,
        issued_on=issued_on,
        file=attach(actor, file),
        passed_items=[item for item in known if item in passed_items],
        failed_items=[item for item in known if item in failed_items],
        stored_warnings=[check.to_json() for check in warnings],
    )
    trail.add("type_test.attached", actor, report)
    if supersedes:
        retractions.require_same(supersedes, report, "specification_id")
        retractions.supersede(actor, supersedes, report, reason, may_have_failed=bool(supersedes.failed_items))
    if not report.failed_items:
        submit(actor=actor, kind=TYPE_TEST, subject=report)
    review_report(actor, report)
    if supersedes:
        review_report(actor, supersedes)
    return report


@write
def void_type_test_report(*, actor: Actor, report: TypeTestReport, reason: str) -> None:
    retractions.void(actor, report, reason)
    review_report(actor, report)


def review_report(actor: Actor, report: TypeTestReport) -> None:
    """Part of the write that adds or retracts a report. A failed compound reaches other projects too."""
    review_project(actor, report.specification.project_id)
    if ids := report.failed_compound_ids:
        using = Q(specification__revision__compound__in=ids) | Q(specification__revision__cover_compound__in=ids)
        review_isolators(actor, using)


@stores_uploads("file")
@write
def attach_quality_programme(
    *,
    actor: Actor,
    project: Project,
    title: str,
    file: File,
    supersedes: QualityProgramme | None = None,
    reason: str = "",
) -> QualityProgramme:
    """The programme goes straight to the engineer."""
    actor.require(QUALITY)
    programme = QualityProgramme(project=project, title=title, file=attach(actor, file))
    trail.add("quality_programme.attached", actor, programme)
    if supersedes:
        retractions.require_same(supersedes, programme, "project_id")
        retractions.supersede(actor, supersedes, programme, reason, may_have_failed=False)
        review_project(actor, project.pk)
    submit(actor=actor, kind=QUALITY_PROGRAMME, subject=programme)
    return programme
