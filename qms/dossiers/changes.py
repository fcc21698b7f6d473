"""Whether the records have moved on since a dossier was made. Work that it does not cover changes nothing."""

from typing import Any

from django.db.models import Count, Max, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from qms.approvals.models import Comment, Decision, Lapse
from qms.audit.models import Retraction
from qms.core.hashing import content_hash
from qms.dossiers.models import Issue
from qms.dossiers.scope import Scope, among
from qms.inspections.models import InspectionResult, Photograph
from qms.laboratory.models import RoutineResult
from qms.lots.models import Lot, LotState
from qms.nonconformances.models import Disposition, Replacement, UnrelatedCause
from qms.releases.models import ShipmentItem, Withdrawal
from qms.type_tests.models import Declaration, Piece, RecordResult

SUBJECTS = {
    "isolators": _("The isolators' standing"),
    "calculations": _("Project and calculations"),
    "approvals": _("Approvals"),
    "type_tests": _("Type tests"),
    "materials": _("Materials"),
    "instruments": _("Instruments"),
    "sampling": _("Sampling"),
    "results": _("Results"),
    "nonconformances": _("Nonconformances"),
}


def evidence_of(scope: Scope) -> dict[str, list[QuerySet]]:
    """By subject."""
    requests, records, nonconformances = scope.requests, scope.type_test_records, scope.nonconformances
    return {
        "isolators": [
            scope.releases,
            Withdrawal.objects.filter(release__in=scope.releases),
            ShipmentItem.objects.filter(isolator__in=scope.isolators),
        ],
        "calculations": [scope.verifications],
        "approvals": [
            requests,
            scope.quality_programmes,
            *(model.objects.filter(request__in=requests) for model in (Comment, Decision, Lapse)),
        ],
        "type_tests": [
            scope.type_test_reports,
            scope.substitutions,
            scope.programme_reports,
            records,
            RecordResult.objects.filter(Q(basis=None) | Q(record__compound=None), record__in=records),
            *(model.objects.filter(programme__in=scope.programmes) for model in (Piece, Declaration)),
        ],
        "materials": [scope.makings, scope.batch_tests, scope.heat_tests],
        "instruments": [scope.calibrations, scope.faults],
        "sampling": [Lot.objects.filter(pk__in=scope.lot_ids)],
        "results": [
            scope.inspections,
            scope.routine_tests,
            *(model.objects.filter(inspection__in=scope.inspections) for model in (InspectionResult, Photograph)),
            RoutineResult.objects.filter(test__in=scope.routine_tests),
        ],
        "nonconformances": [
            nonconformances,
            Disposition.objects.filter(nonconformance__in=nonconformances),
            scope.holds,
            scope.scrappings,
            *(model.objects.filter(scrapping__in=scope.scrappings) for model in (Replacement, UnrelatedCause)),
        ],
    }


def fingerprints_of(scope: Scope) -> dict[str, str]:
    """By subject. Evidence is only added, so its count and newest id tell. Other rows are read."""
    project, states = scope.project, LotState.objects.filter(lot__in=scope.lot_ids)
    changeable = {
        "isolators": [
            _values(scope.isolators, "status", "is_suspended"),
            None if scope.shipment else scope.ordered_count,
        ],
        "calculations": [
            [project.name, project.customer, project.terms()],
            _values(scope.specifications, "loads", "limits", "declared", "correction_set"),
        ],
        "sampling": _values(states, "status", "plan", "stored_rounds", "stored_means", "accepted_designs"),
    }
    return {
        subject: content_hash(
            [changeable.get(subject), *map(_extent, rows), _extent(Retraction.objects.filter(among(rows)))]
        )
        for subject, rows in evidence_of(scope).items()
    }


def changed_subjects(issue: Issue) -> list[str]:
    present = fingerprints_of(Scope(issue.dossier))
    return [subject for subject in SUBJECTS if present[subject] != issue.fingerprints.get(subject)]


def _extent(rows: QuerySet) -> dict[str, Any]:
    return rows.aggregate(count=Count("pk"), newest=Max("pk"))


def _values(rows: QuerySet, *names: str) -> list[Any]:
    return list(rows.order_by("pk").values_list("pk", *names))
