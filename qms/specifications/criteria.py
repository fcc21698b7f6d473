"""What routine tests are judged by. It is read from what the engineer approved, never from the editable rows."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from calcs.corrections import parse_curves
from calcs.design import type_test_values
from calcs.routine import Criteria
from qms.approvals.models import ApprovalRequest, Decision
from qms.approvals.selectors import last_approved
from qms.core.hashing import content_hash
from qms.materials.curves import withdrawn_curves
from qms.specifications.approval_kinds import SPECIFICATION


@dataclass(frozen=True)
class Basis:
    request: ApprovalRequest
    criteria: Criteria
    limits_hash: str  # of all but the curves: a verdict keeps the curves that it used, but not limits that have changed
    unsound_request_ids: frozenset[int] = frozenset()  # approvals of curves that have since been withdrawn


def bases_of(specification_ids: Iterable[int]) -> dict[int, Basis]:
    """A specification that was never approved has none."""
    requests = last_approved(SPECIFICATION, specification_ids)
    unsound = _requests_with_withdrawn_curves(requests) if requests else frozenset()
    return {pk: replace(basis_from(request), unsound_request_ids=unsound) for pk, request in requests.items()}


def _requests_with_withdrawn_curves(specification_ids: Iterable[int]) -> frozenset[int]:
    if not (withdrawn := withdrawn_curves()):
        return frozenset()
    requests = ApprovalRequest.objects.filter(kind=SPECIFICATION.name, subject_id__in=list(specification_ids))
    return frozenset(pk for pk, curves in requests.values_list("pk", "content__curves") if curves in withdrawn)


def request_in_force(specification_id: int, day: date) -> tuple[ApprovalRequest, bool]:
    """The last request approved by that day, and True. If none was, the first one approved, and False."""
    approvals = Decision.objects.filter(
        outcome=Decision.Outcome.APPROVED, request__kind=SPECIFICATION.name, request__subject_id=specification_id
    ).select_related("request")
    in_force = approvals.filter(recorded_at__date__lte=day).last()
    return (in_force or approvals.earliest("pk")).request, in_force is not None


def basis_from(request: ApprovalRequest) -> Basis:
    definition, terms, verification = (request.content[part] for part in ("definition", "terms", "verification"))
    limits = {
        "kind": definition["kind"],
        "tolerance_class": terms["tolerance_class"],
        "design_values": verification["design_values"],
        "type_test_values": type_test_values(definition["declared"]),
        "design_force_kn": definition["loads"]["design_force_kn"],
        "amplitude_mm": verification["amplitude_mm"],
        "design_displacement_mm": definition["loads"]["design_displacement_mm"],
        "frequency_hz": terms["isolation_frequency_hz"],
        "temperature_c": terms["standard_temperature_c"],
        "scragged": definition["declared"].get("scragged", False),
        "condition_tolerance_percent": terms["condition_tolerance_percent"],
    }
    return Basis(request, Criteria(curves=parse_curves(request.content["curves"]), **limits), content_hash(limits))
