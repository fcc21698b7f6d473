"""The four things that the engineer approves before isolators can be released, and what each approval covers."""

from collections.abc import Collection
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.checks import Verdict
from qms.approvals.kinds import ApprovalKind, register_kind
from qms.audit.retractions import attach_retractions
from qms.core.errors import Conflict
from qms.materials.models import CorrectionSet
from qms.projects.models import Project
from qms.specifications import approval_facts
from qms.specifications.models import QualityProgramme, Specification, TypeTestReport, Verification
from qms.specifications.provability import require_provable


def current_verification(specification: Specification) -> Verification | None:
    return specification.verifications.filter(definition_hash=specification.definition_hash()).first()


def specification_content(specification: Specification, verification: Verification | None) -> dict[str, Any]:
    curves = specification.correction_set
    return {
        "definition": specification.definition(),
        "terms": specification.project.terms(),
        "curves": curves.stored_curves if curves else [],
        "curves_source": curves.source if curves else "",
        "curves_stand": not (curves and curves.retraction),
        "verification": verification
        and {
            "id": verification.pk,
            "verdict": verification.verdict,
            "design_values": verification.design_values,
            "amplitude_mm": verification.amplitude_mm,
        },
    }


def type_test_content(report: TypeTestReport) -> dict[str, Any]:
    """A type test proves an isolator only for the loads, values and terms that it was judged by."""
    specification = report.specification
    return {
        "laboratory": report.laboratory,
        "number": report.number,
        "issued_on": report.issued_on,
        "file": report.file.describe(),
        "passed_items": report.passed_items,
        "failed_items": report.failed_items,
        "warnings": report.stored_warnings,
        "design": specification.revision.definition,
        "loads": specification.loads,
        "limits": specification.limits,
        "declared": specification.declared_before_testing,
        "terms": {name: value for name, value in specification.project.terms().items() if name != "importance"},
        "stands": report.retraction is None,
    }


def programme_content(programme: QualityProgramme) -> dict[str, Any]:
    return {"title": programme.title, "file": programme.file.describe(), "stands": programme.retraction is None}


def sampling_content(project: Project) -> dict[str, Any]:
    return {"standard": project.standard, "importance": project.importance}


Contents = dict[int, dict[str, Any]]


def _specification_contents(ids: Collection[int]) -> Contents:
    specifications = Specification.objects.select_related("project", "revision", "correction_set").filter(pk__in=ids)
    verifications = Verification.objects.filter(specification_id__in=ids).defer(*Verification.BULKY_FIELDS)
    found = {(v.specification_id, v.definition_hash): v for v in verifications}
    attach_retractions(s.correction_set for s in specifications if s.correction_set)
    return {s.pk: specification_content(s, found.get((s.pk, s.definition_hash()))) for s in specifications}


def _type_test_contents(ids: Collection[int]) -> Contents:
    reports = TypeTestReport.objects.select_related("file", "specification__revision", "specification__project")
    reports = reports.filter(pk__in=ids)
    return {report.pk: type_test_content(report) for report in attach_retractions(reports)}


def _programme_contents(ids: Collection[int]) -> Contents:
    programmes = QualityProgramme.objects.select_related("file").filter(pk__in=ids)
    return {programme.pk: programme_content(programme) for programme in attach_retractions(programmes)}


def _sampling_contents(ids: Collection[int]) -> Contents:
    return {project.pk: sampling_content(project) for project in Project.objects.filter(pk__in=ids)}


def _verification_warnings(content: dict[str, Any]) -> list[dict[str, Any]]:
    checks = Verification.objects.get(pk=content["verification"]["id"]).stored_checks
    return [check for check in checks if check["verdict"] == Verdict.WARNING]


def _reports_replaced(report: TypeTestReport) -> list[int]:
    """The specification's voided and withdrawn reports of any of the same items."""
    others = attach_retractions(report.specification.type_test_reports.exclude(pk=report.pk))
    return [other.pk for other in others if other.retraction and set(other.passed_items) & set(report.passed_items)]


def _require_verified(specification: Specification) -> None:
    verification = current_verification(specification)
    if verification is None or not verification.is_acceptable:
        raise Conflict(gettext("The specification has not passed its verification."), code="not_verified")
    require_provable(specification)
    require_standing_curves(specification.correction_set)


def require_standing_curves(curves: CorrectionSet | None) -> None:
    if curves and curves.retraction:
        message = gettext("Correction curves %(edition)s have been withdrawn. Name another edition, or none.")
        raise Conflict(message % {"edition": curves}, field="correction_set", code="already_retracted")


def _require_standing(document: TypeTestReport | QualityProgramme) -> None:
    if document.retraction:
        raise Conflict(gettext("This document has been voided or superseded."), code="already_retracted")


def _require_no_failed_item(report: TypeTestReport) -> None:
    _require_standing(report)
    if report.failed_items:
        raise Conflict(gettext("A report with a failed item cannot be approved."), code="type_test_failed")


def _require_agreement_needed(project: Project) -> None:
    if not project.rules.sampling.needs_agreement:
        raise Conflict(gettext("This standard lays down the sampling itself."), code="no_agreement_needed")


SPECIFICATION = register_kind(
    ApprovalKind(
        "specification",
        _("Specification"),
        Specification,
        attrgetter("project"),
        lambda specification: specification_content(specification, current_verification(specification)),
        _require_verified,
        _specification_contents,
        meaning=_(
            "By approving, you accept this design for these loads, and the values, tolerances and correction curves"
            " that its tests are judged by."
        ),
        warnings=_verification_warnings,
        facts=approval_facts.specification_facts,
    )
)
TYPE_TEST = register_kind(
    ApprovalKind(
        "type_test",
        _("Type test"),
        TypeTestReport,
        attrgetter("specification.project"),
        type_test_content,
        _require_no_failed_item,
        _type_test_contents,
        meaning=_("By approving, you accept this report as proof of these items, for this design, loads and terms."),
        facts=approval_facts.type_test_facts,
        replaces=_reports_replaced,
    )
)
QUALITY_PROGRAMME = register_kind(
    ApprovalKind(
        "quality_programme",
        _("Quality programme"),
        QualityProgramme,
        attrgetter("project"),
        programme_content,
        _require_standing,
        _programme_contents,
        meaning=_("By approving, you accept this programme for the making of the project's isolators."),
        facts=approval_facts.programme_facts,
        outlives_lapse=True,
    )
)
SAMPLING = register_kind(
    ApprovalKind(
        "sampling",
        _("Sampling"),
        Project,
        lambda project: project,
        sampling_content,
        _require_agreement_needed,
        _sampling_contents,
        meaning=_("By approving, you allow isolators to be released untested when their lot's sample passes."),
        facts=approval_facts.term_facts,
    )
)
