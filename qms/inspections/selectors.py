"""Where isolators stand on inspection, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from calcs.checks import Verdict
from calcs.inspection import Reading, readings_for
from qms.inspections.models import Inspection, InspectionResult
from qms.instruments.uses import doubted_ids
from qms.nonconformances.models import Disposition
from qms.orders.models import Isolator


@dataclass(frozen=True)
class Finding:
    """An inspection with the result that counts: a failed one if it ever failed, and None while it waits for one."""

    inspection: Inspection
    result: InspectionResult | None
    reworked_at: datetime | None
    fault_id: int | None = None  # of a gauge that has since been found wrong

    @property
    def has_failed(self) -> bool:
        return self.result is not None and self.result.verdict == Verdict.FAIL

    @property
    def has_passed(self) -> bool:
        return self.result is not None and self.result.is_acceptable and self.fault_id is None

    def follows_rework_of(self, failure: "Finding") -> bool:
        return (
            failure.reworked_at is not None
            and (self.inspection.first_recorded_at or self.inspection.recorded_at) > failure.reworked_at
            and self.inspection.measured_at >= failure.inspection.measured_at
        )


@dataclass(frozen=True)
class InspectionState:
    """One isolator's standing inspections of one kind, oldest first."""

    findings: list[Finding]

    @property
    def passed(self) -> Finding | None:
        """The newest pass. It counts only if every failure was reworked before it."""
        failures = [finding for finding in self.findings if finding.has_failed]
        passes = (finding for finding in reversed(self.findings) if finding.has_passed)
        return next((p for p in passes if all(p.follows_rework_of(failure) for failure in failures)), None)

    @property
    def failed(self) -> Finding | None:
        """The newest failure that has not been reworked."""
        return next((f for f in reversed(self.findings) if f.has_failed and f.reworked_at is None), None)

    @property
    def doubted(self) -> Finding | None:
        """One by a gauge that has been found wrong, while no other has passed."""
        return None if self.passed else next((finding for finding in self.findings if finding.fault_id), None)

    @property
    def pending(self) -> Finding | None:
        return next((finding for finding in self.findings if finding.result is None), None)


def findings_of(inspections: QuerySet[Inspection], *, with_checks: bool = False) -> list[Finding]:
    """Oldest first."""
    rows = list(inspections.order_by("pk"))
    ids = [inspection.pk for inspection in rows]
    results = InspectionResult.objects.with_currency().filter(inspection_id__in=ids)
    counting: dict[int, InspectionResult] = {}
    for result in results if with_checks else results.defer("stored_checks"):
        if result.verdict == Verdict.FAIL:
            counting[result.inspection_id] = result
        elif result.is_current:  # type: ignore[attr-defined]
            counting.setdefault(result.inspection_id, result)
    reworks = Disposition.objects.filter(
        action=Disposition.Action.REWORKED,
        nonconformance__record_type=Inspection._meta.label_lower,
        nonconformance__record_id__in=ids,
    )
    reworked_at = dict(reworks.values_list("nonconformance__record_id", "recorded_at"))
    faults = doubted_ids(Inspection, ids)
    return [Finding(row, counting.get(row.pk), reworked_at.get(row.pk), faults.get(row.pk)) for row in rows]


def finding_of(inspection: Inspection) -> Finding:
    return findings_of(Inspection.objects.filter(pk=inspection.pk), with_checks=True)[0]


def inspection_states(isolator_ids: Iterable[int]) -> dict[tuple[int, str], InspectionState]:
    """By isolator id and kind. Any such key can be looked up."""
    states: dict[tuple[int, str], InspectionState] = defaultdict(lambda: InspectionState([]))
    standing = Inspection.objects.standing().filter(isolator_id__in=list(isolator_ids))
    for finding in findings_of(standing.defer("readings")):
        states[finding.inspection.isolator_id, finding.inspection.kind].findings.append(finding)
    return states


def readings_asked(isolator: Isolator, kind: str) -> tuple[Reading, ...]:
    """What the form asks for, with its limits."""
    specification = isolator.specification
    return readings_for(kind, specification.revision.parsed, specification.project.rules.inspection)
