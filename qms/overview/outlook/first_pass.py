"""First-pass yield: the share of isolators that were released with no nonconformance before that."""

from dataclasses import dataclass

from django.db.models import Exists, Min, OuterRef

from qms.nonconformances.models import Disposition, Hold, Scrapping
from qms.production.models import Making
from qms.releases.models import Release

NEWEST_MADE = 500
NO_FAULT = (Disposition.Action.UNFOUNDED, Disposition.Action.RECORD_VOIDED)


@dataclass(frozen=True)
class FirstPass:
    passed: int
    faulted: int
    undecided: int  # neither released nor at fault so far

    @property
    def decided(self) -> int:
        return self.passed + self.faulted

    @property
    def percent(self) -> float | None:
        return 100 * self.passed / self.decided if self.decided else None


def first_pass_yield() -> FirstPass:
    """Of the isolators that were logged as made most lately."""
    ids = list(Making.objects.standing().order_by("-pk").values_list("isolator", flat=True)[:NEWEST_MADE])
    released = dict(Release.objects.filter(isolator__in=ids).values_list("isolator").annotate(Min("recorded_at")))
    cleared = Disposition.objects.standing().filter(nonconformance=OuterRef("nonconformance"), action__in=NO_FAULT)
    holds = Hold.objects.standing().filter(~Exists(cleared))
    faulted = {
        pk
        for faults in (holds, Scrapping.objects)
        for pk, at in faults.filter(isolator__in=ids).values_list("isolator", "recorded_at")
        if pk not in released or at <= released[pk]
    }
    passed = len(released.keys() - faulted)
    return FirstPass(passed, len(faulted), len(ids) - passed - len(faulted))
