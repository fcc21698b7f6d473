"""Where isolators stand on inspection, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from calcs.checks import Verdict
from calcs.inspection import Reading, readings_for
from qms.inspections.models import Inspection, InspectionResult, Photograph
from qms.instruments.uses import doubted_ids
from qms.nonconformances.models import Disposition
from qms.nonconformances.registry import FailedInspection
from qms.nonconformances.selectors import reworks_by_hand
from qms.orders.models import Isolator


@dataclass(frozen=True)
class Finding:
    """An inspection with the result that counts: a failed one if it ever failed, and None while it waits for one."""

    inspection: Inspection
    result: InspectionResult | None
    reworked_at: datetime | None
    fault_id: int | None = None  # of a gauge that has since been found wrong
    is_conceded: bool = False

    @property
    def has_failed(self) -> bool:
        return self.result is not None and self.result.verdict == Verdict.FAIL

    @property
    def has_passed(self) -> bool:
        return self.result is not None and self.result.is_acceptable and self.fault_id is None

    @property
    def is_accepted(self) -> bool:
        """It passed, or the engineer conceded all that failed in it."""
        return self.has_passed or (self.is_conceded and self.fault_id is None)

    @property
    def first_recorded_at(self) -> datetime:
        return self.inspection.first_recorded_at or self.inspection.recorded_at

    def was_made_after(self, moment: datetime) -> bool:
        """The time of measuring may be typed, and so be whole minutes."""
        is_measured_after = self.inspection.measured_at >= moment.replace(second=0, microsecond=0)
        return is_measured_after and self.first_recorded_at > moment

    def follows_rework_of(self, failure: "Finding") -> bool:
        return (
            failure.reworked_at is not None
            and self.first_recorded_at > failure.reworked_at
            and self.inspection.measured_at >= failure.inspection.measured_at
        )


@dataclass(frozen=True)
class InspectionState:
    """One isolator's standing inspections of one kind, oldest first."""

    findings: list[Finding]
    reworked_at: datetime | None = None  # the newest rework of a nonconformance that was reported by hand

    @property
    def passed(self) -> Finding | None:
        """The newest pass or concession. It counts only if every other failure was conceded, or reworked before it."""
        failures = [finding for finding in self.findings if finding.has_failed and not finding.is_conceded]
        accepted = [finding for finding in reversed(self.findings) if finding.is_accepted]
        fresh = (each for each in accepted if self.reworked_at is None or each.was_made_after(self.reworked_at))
        return next((p for p in fresh if all(p.follows_rework_of(failure) for failure in failures)), None)

    @property
    def failed(self) -> Finding | None:
        """The newest failure that has been neither reworked nor conceded."""
        failures = (finding for finding in reversed(self.findings) if finding.has_failed)
        return next((each for each in failures if each.reworked_at is None and not each.is_conceded), None)

    @property
    def was_reworked(self) -> bool:
        return self.reworked_at is not None or any(finding.reworked_at for finding in self.findings)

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
    dispositions = Disposition.objects.standing().filter(
        nonconformance__record_type=Inspection._meta.label_lower, nonconformance__record_id__in=ids
    )
    closed = list(dispositions.values_list("nonconformance__record_id", "action", "recorded_at"))
    reworked_at = {pk: at for pk, action, at in closed if action == Disposition.Action.REWORKED}
    conceded = {pk for pk, action, _at in closed if action == Disposition.Action.CONCEDED}
    faults = doubted_ids(Inspection, ids)
    return [
        Finding(row, counting.get(row.pk), reworked_at.get(row.pk), faults.get(row.pk), row.pk in conceded)
        for row in rows
    ]


def finding_of(inspection: Inspection) -> Finding:
    return findings_of(Inspection.objects.filter(pk=inspection.pk), with_checks=True)[0]


def inspection_states(isolator_ids: Iterable[int]) -> dict[tuple[int, str], InspectionState]:
    """By isolator id and kind. Any such key can be looked up."""
    states: dict[tuple[int, str], InspectionState] = defaultdict(lambda: InspectionState([]))
    ids = list(isolator_ids)
    states |= {key: InspectionState([], reworked_at) for key, reworked_at in reworks_by_hand(ids).items()}
    standing = Inspection.objects.standing().filter(isolator_id__in=ids)
    for finding in findings_of(standing.defer("readings")):
        states[finding.inspection.isolator_id, finding.inspection.kind].findings.append(finding)
    return states


def describe_failures(ids: Collection[int]) -> dict[int, FailedInspection]:
    """What a concession on each of these inspections would rest on."""
    results: dict[int, list[Any]] = defaultdict(list)
    for result in InspectionResult.objects.with_currency().filter(inspection_id__in=ids).order_by("pk"):
        results[result.inspection_id].append(result)
    faults = doubted_ids(Inspection, ids)
    return {
        row.pk: FailedInspection(
            kind=row.kind,
            measured_at=row.measured_at,
            deviations=list({c.id: c for r in results[row.pk] for c in r.checks if c.verdict is Verdict.FAIL}.values()),
            checks=next((result.checks for result in results[row.pk] if result.is_current), []),
            result_ids=[result.pk for result in results[row.pk]],
            is_doubted=row.pk in faults,
        )
        for row in Inspection.objects.filter(pk__in=ids).defer("readings")
    }


def photographs_of(inspection_ids: Iterable[int]) -> dict[int, list[Photograph]]:
    """By inspection id, oldest first. Any id can be looked up."""
    found: dict[int, list[Photograph]] = defaultdict(list)
    photographs = Photograph.objects.filter(inspection_id__in=inspection_ids).select_related("file__recorded_by")
    for photograph in photographs.order_by("pk"):
        found[photograph.inspection_id].append(photograph)
    return found


def readings_asked(isolator: Isolator, kind: str) -> tuple[Reading, ...]:
    """What the form asks for, with its limits."""
    specification = isolator.specification
    return readings_for(kind, specification.revision.parsed, specification.project.rules.inspection)
