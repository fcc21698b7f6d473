"""Where isolators stand on nonconformances, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from operator import itemgetter
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from calcs.standards import STANDARDS
from qms.approvals.models import Decision
from qms.audit.models import Retraction
from qms.nonconformances.concessions import concession_approvals
from qms.nonconformances.models import Disposition, Hold, Nonconformance, Scrapping
from qms.nonconformances.registry import failed_inspections
from qms.orders.models import Isolator

Action, Source = Disposition.Action, Nonconformance.Source


@dataclass
class Standing:
    """Of one isolator."""

    open: list[Nonconformance] = field(default_factory=list)
    condemning: list[Nonconformance] = field(default_factory=list)  # closed by scrapping all that they concern
    concessions: list[Decision] = field(default_factory=list)  # the engineer's, which stand
    is_scrapped: bool = False  # also after its return from a shipment


def standings_of(isolator_ids: Collection[int]) -> dict[int, Standing]:
    """Any id can be looked up. A concession counts only if the engineer's approval holds at this moment."""
    standings: dict[int, Standing] = defaultdict(Standing)
    for pk in Scrapping.objects.filter(isolator__in=isolator_ids).values_list("isolator", flat=True):
        standings[pk].is_scrapped = True
    holds = Hold.objects.standing().filter(isolator__in=isolator_ids).order_by("nonconformance")
    pairs = list(holds.values_list("isolator", "nonconformance"))
    rows = Nonconformance.objects.with_disposition().defer("failed_checks").in_bulk({pk for _unit, pk in pairs})
    conceded = [pk for pk, row in rows.items() if row.disposition and row.disposition.action == Action.CONCEDED]
    given = {pk: each.decision for pk, each in concession_approvals(conceded).items() if each.is_approved}
    for isolator_id, pk in pairs:
        standing, disposition = standings[isolator_id], rows[pk].disposition
        if decision := given.get(pk):
            standing.concessions.append(decision)
        elif disposition is None or disposition.action == Action.CONCEDED:
            standing.open.append(rows[pk])
        elif disposition.action == Action.SCRAPPED:
            standing.condemning.append(rows[pk])
    return standings


def isolators_of(nonconformance: Nonconformance) -> Any:
    return Isolator.objects.filter(
        pk__in=Hold.objects.standing().filter(nonconformance=nonconformance).values("isolator")
    )


def why_no_rework(nonconformance: Nonconformance) -> str:
    """Empty if rework and a new inspection can clear it."""
    if nonconformance.source == Source.TEST:
        return _("No rework clears a failed test. The unit can only be scrapped.")
    if not nonconformance.can_be_reworked:
        return _("Rework clears only a finding on dimensions or appearance.")
    if not isolators_of(nonconformance).filter(scrapping=None).exists():
        return _("There is no isolator left to rework.")
    return ""


def why_not_unfounded(nonconformance: Nonconformance) -> str:
    """Of one that was reported by hand. Otherwise quality could overrule the engineer's refusal."""
    if nonconformance.concessions.exists():
        return _("Quality has confirmed the deviation by asking for a concession, so this was not opened in error.")
    return ""


def inspection_after_rework(aspect: str, standard: str) -> str:
    """The kind that must follow the rework of a report by hand. A standard may have no inspection of appearance."""
    return aspect if aspect in STANDARDS[standard].inspection.kinds else "dimensions"


def reworks_by_hand(isolator_ids: Collection[int]) -> dict[tuple[int, str], datetime]:
    """By isolator id and kind of inspection, the time of the newest rework that no standing inspection asked for."""
    is_voided = Exists(
        Retraction.objects.filter(
            record_type=OuterRef("nonconformance__record_type"), record_id=OuterRef("nonconformance__record_id")
        )
    )
    holds = Hold.objects.standing().filter(
        Q(nonconformance__source=Source.HAND) | is_voided,
        isolator__in=isolator_ids,
        nonconformance__dispositions__action=Action.REWORKED,
    )
    when, standard = "nonconformance__dispositions__recorded_at", "isolator__specification__project__standard"
    rows = list(holds.values_list(when, "isolator", "nonconformance__record_id", "nonconformance__aspect", standard))
    voided = failed_inspections({record_id for _at, _pk, record_id, *_rest in rows if record_id})
    return {
        (pk, voided[record_id].kind if record_id else inspection_after_rework(aspect, standard)): at
        for at, pk, record_id, aspect, standard in sorted(rows, key=itemgetter(0))
    }
