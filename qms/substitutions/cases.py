"""What is known now of a specification and an earlier type test, for many pairs in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from qms.approvals.selectors import approvals_of
from qms.audit.retractions import attach_retractions
from qms.core.hashing import plain
from qms.specifications.approval_kinds import TYPE_TEST, type_test_content
from qms.specifications.models import Specification, TypeTestReport
from qms.specifications.selectors import compound_failures
from qms.type_tests.models import Basis
from qms.type_tests.obstacles import obstacles_of
from qms.type_tests.scopes import PROJECT_TERMS

SPECIFICATION_RELATED = ("project", "revision__compound", "revision__cover_compound")
REPORT_RELATED = ("file", "submission", *(f"specification__{name}" for name in SPECIFICATION_RELATED))

Side = dict[str, Any]


@dataclass(frozen=True)
class Case:
    specification: Specification
    report: TypeTestReport
    basis: dict[str, Side]  # "new" and "tested"
    is_approved: bool  # the report, in its own project
    has_failed: bool  # a type test of the report's specification or compounds
    failed_items: frozenset[str]  # in a type test of either design, in any project


def cases_of(pairs: Sequence[tuple[Specification, TypeTestReport]]) -> list[Case]:
    """Load the rows with `SPECIFICATION_RELATED` and `REPORT_RELATED`."""
    if not pairs:
        return []
    reports = attach_retractions(report for _specification, report in pairs)
    approvals = approvals_of(TYPE_TEST, {report.pk: type_test_content(report) for report in reports})
    sources = {report.specification for report in reports}
    involved = sources | {specification for specification, _report in pairs}
    by_specification, by_revision = _failures({each.revision_id for each in involved})
    compounds = compound_failures(sources)
    bases = Basis.objects.filter(programme__specification__in=involved).order_by("pk")
    highest = {
        pk: terms["max_service_temperature_c"] for pk, terms in bases.values_list("programme__specification", "terms")
    }

    def case(specification: Specification, report: TypeTestReport) -> Case:
        source, approval, revision = report.specification, approvals[report.pk], report.specification.revision
        warmest = highest.get(source.pk) if report.is_from_programme else None
        tested = _side(source.definition(), source.project.terms(), warmest)
        new = _side(specification.definition(), specification.project.terms(), highest.get(specification.pk))
        return Case(
            specification,
            report,
            {"new": new, "tested": tested},
            approval.is_approved,
            any((by_specification[source.pk], compounds[revision.compound_id], compounds[revision.cover_compound_id])),
            frozenset(by_revision[revision.pk] | by_revision[specification.revision_id]),
        )

    return [case(*pair) for pair in pairs]


def _side(definition: Mapping[str, Any], terms: Mapping[str, Any], highest_c: float | None) -> Side:
    """Without the design's code, which may name a project."""
    return plain(
        {
            "definition": {name: value for name, value in definition.items() if name != "code"},
            "terms": {name: terms[field] for name, field in PROJECT_TERMS.items()}
            | {"max_service_temperature_c": highest_c},
        }
    )


def _failures(revision_ids: Collection[int]) -> tuple[dict[int, set[str]], dict[int, set[str]]]:
    """The items that stand failed, reported or not: by specification, and by revision."""
    specifications = list(Specification.objects.filter(revision__in=revision_ids).select_related("revision"))
    by_specification: dict[int, set[str]] = defaultdict(set)
    by_revision: dict[int, set[str]] = defaultdict(set)
    for pk, obstacles in obstacles_of(specifications).items():
        by_specification[pk] |= {each.item for each in obstacles if each.has_failed}
    failed = TypeTestReport.objects.standing().filter(specification__revision__in=revision_ids).exclude(failed_items=[])
    for pk, items in failed.values_list("specification", "failed_items"):
        by_specification[pk] |= set(items)
    for specification in specifications:
        by_revision[specification.revision_id] |= by_specification[specification.pk]
    return by_specification, by_revision
