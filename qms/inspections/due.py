"""Which isolators wait for an inspection. This is for work lists: the release gate reads the evidence itself."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from calcs.checks import Verdict
from calcs.standards import STANDARDS
from qms.inspections.models import Inspection, InspectionResult
from qms.instruments.uses import is_doubted
from qms.nonconformances.models import Disposition, Hold, Nonconformance
from qms.nonconformances.selectors import inspection_after_rework
from qms.orders.models import Isolator


def due_for(kind: str) -> Q:
    """Not inspected, inspected only in part or with a gauge since found wrong, or reworked since."""
    of_kind = Inspection.objects.filter(kind=kind)
    standing = of_kind.standing()
    standards = [name for name, standard in STANDARDS.items() if kind in standard.inspection.kinds]
    asks_for_kind = Q(
        nonconformance__record_type=Inspection._meta.label_lower, nonconformance__record_id__in=of_kind.values("pk")
    )
    for name in standards:
        aspects = [aspect for aspect in Nonconformance.Aspect.values if inspection_after_rework(aspect, name) == kind]
        asks_for_kind |= Q(nonconformance__aspect__in=aspects, isolator__specification__project__standard=name)
    later_reworks = Hold.objects.standing().filter(
        asks_for_kind,
        isolator=OuterRef("isolator"),
        nonconformance__dispositions__action=Disposition.Action.REWORKED,
        nonconformance__dispositions__recorded_at__gte=OuterRef("recorded_at"),
    )
    incomplete = InspectionResult.objects.current().filter(inspection=OuterRef("pk"), verdict=Verdict.INCOMPLETE.value)
    settled = standing.filter(
        ~Exists(later_reworks), ~Exists(incomplete), ~is_doubted(Inspection), isolator=OuterRef("pk")
    )
    return Q(
        ~Exists(settled),
        status__in=[Isolator.Status.MADE, Isolator.Status.HELD],
        specification__project__standard__in=standards,
    )


def to_inspect(isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    """Each has a flag for each kind, such as `dimensions_due`."""
    due = Q()
    for kind in Inspection.Kind.values:
        isolators = isolators.annotate(**{f"{kind}_due": due_for(kind)})
        due |= due_for(kind)
    return isolators.filter(due)


def kinds_due(isolator: Isolator) -> list[Inspection.Kind]:
    """Of an isolator from `to_inspect`."""
    return [kind for kind in Inspection.Kind if getattr(isolator, f"{kind.value}_due")]
