"""Which isolators wait for release. This is for work lists: releasing asks the gate again, under the lock."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet

from qms.lots.models import LotState
from qms.nonconformances.models import Hold, Nonconformance
from qms.orders.models import Isolator
from qms.releases.gate import rulings_of


def unreleased(isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    """With the shipped ones whose suspension a new release would lift."""
    return isolators.filter(
        Q(status__in=[Isolator.Status.MADE, Isolator.Status.HELD]) | Q(is_suspended=True, scrapping=None)
    )


def candidates(isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    """Without those that plainly cannot pass the gate."""
    with_accepted_designs = LotState.objects.filter(accepted_designs__0__isnull=False)
    has_open_nonconformance = Exists(
        Hold.objects.standing().filter(isolator=OuterRef("pk"), nonconformance__in=Nonconformance.objects.open())
    )
    failed_on_site = LotState.objects.filter(lot__site_failure__isnull=False, accepted_designs__0__isnull=True)
    waiting = unreleased(isolators).exclude(site_member__lot__state__in=failed_on_site)
    return waiting.filter(~has_open_nonconformance, lot_member__lot__state__in=with_accepted_designs)


@dataclass(frozen=True)
class Releasable:
    isolators: list[Isolator]
    is_complete: bool  # every candidate was put to the gate


def releasable(isolators: QuerySet[Isolator], *, most: int) -> Releasable:
    """Those that the gate passes, of the first `most` candidates. Ones on hold are asked about last."""
    found = list(candidates(isolators).order_by("-status", "pk")[: most + 1])
    rulings = rulings_of(found[:most]) if found else {}
    return Releasable([each for each in found[:most] if not rulings[each.pk].blockers], len(found) <= most)
