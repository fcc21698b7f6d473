"""Where substitutions stand, in a fixed number of queries."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db.models import Q

from calcs.checks import Verdict
from qms.approvals.kinds import KINDS
from qms.approvals.selectors import approvals_of
from qms.audit.retractions import attach_retractions
from qms.specifications.report_warnings import ageing_warnings
from qms.specifications.selectors import Substitute
from qms.substitutions.cases import REPORT_RELATED, SPECIFICATION_RELATED, Case, cases_of
from qms.substitutions.models import Substitution

KIND_NAME = "substitution"
RELATED = (
    "copy",
    *(f"specification__{name}" for name in SPECIFICATION_RELATED),
    *(f"report__{name}" for name in REPORT_RELATED),
)


def substitutes_of(specification_ids: Collection[int]) -> list[Substitute]:
    """Each with its approval, oldest first, voided and superseded ones too."""
    return substitutes_where(Q(specification__in=specification_ids))


def substitutes_where(which: Q) -> list[Substitute]:
    rows = _load(which)
    approvals = approvals_of(KINDS[KIND_NAME], _contents(rows)) if rows else {}
    return [Substitute(row, approvals[row.pk]) for row in rows]


def contents_of(ids: Collection[int]) -> dict[int, dict[str, Any]]:
    return _contents(_load(Q(pk__in=ids)))


def rule_in_use(project_id: int, *, apart_from: int = 0) -> str:
    """That of the project's substitutions which are approved or with the engineer."""
    found = substitutes_where(Q(specification__project=project_id) & ~Q(pk=apart_from))
    return next((each.record.rule for each in found if each.is_live), "")


def _load(which: Q) -> list[Substitution]:
    return attach_retractions(Substitution.objects.filter(which).select_related(*RELATED).order_by("pk"))


def _contents(rows: Sequence[Substitution]) -> dict[int, dict[str, Any]]:
    cases = cases_of([(row.specification, row.report) for row in rows])
    return {row.pk: _content(row, case) for row, case in zip(rows, cases, strict=True)}


def _content(row: Substitution, case: Case) -> dict[str, Any]:
    """The engineer may read all of it, so nothing here names the report's project. `basis` and `stands` are live."""
    report = row.report
    return {
        "id": row.pk,
        "rule": {"id": row.rule, "name": row.rules.name, "clause": row.rules.clause},
        "reason": row.reason,
        "earlier_test": {
            "reference": row.reference,
            "issued_on": report.issued_on,
            "sha256": report.file.sha256,
            "is_borrowed": row.is_borrowed,
            "is_from_programme": report.is_from_programme,
            "file": row.file and row.file.describe(),
        },
        "verdict": row.verdict,
        "conditions": row.stored_conditions,
        "warnings": [check for check in row.stored_checks if check["verdict"] == Verdict.WARNING]
        + ageing_warnings(report.stored_warnings, row.items),
        "items": row.items,
        "left_out": row.left_out,
        "basis": case.basis,
        "stands": row.retraction is None
        and case.is_approved
        and not case.has_failed
        and case.failed_items.isdisjoint(row.items),
    }
