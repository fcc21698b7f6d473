"""How far a project has come, and its results against their limits, in a fixed number of queries."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from django.db.models import Count, Sum

from calcs.checks import Check, Verdict
from calcs.routine import TEST_PROPERTIES
from calcs.routine.properties import judged_properties
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.selectors import Trial, trials_of
from qms.lots.models import LotState
from qms.orders.models import Isolator, OrderLine
from qms.projects.models import Project
from qms.specifications.criteria import bases_of
from qms.specifications.models import Specification

Status = Isolator.Status

MOST_RESULTS = 10_000
KIND_OF = {key: kind for kind, keys in TEST_PROPERTIES.items() for key in keys}


@dataclass(frozen=True)
class Progress:
    """One design's isolators. `made` leaves out the scrapped ones, and `tested` counts those in a lot."""

    specification: Specification
    ordered: int
    made: int
    tested: int
    held: int
    released: int
    shipped: int
    scrapped: int
    tested_on_site: int
    suspended: int


def progress_of(project: Project) -> list[Progress]:
    lines = OrderLine.objects.filter(order__project=project).order_by()
    ordered = dict(lines.values_list("specification").annotate(Sum("quantity")))
    isolators = Isolator.objects.filter(specification__project=project).order_by()
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    groups = isolators.values_list("specification", "status", "is_suspended").annotate(Count("pk"), Count("scrapping"))
    for pk, status, is_suspended, count, scrapped in groups:  # a shipped one keeps its status when it is scrapped
        counts[pk].update({status: count - scrapped, "suspended": (count - scrapped) * is_suspended})
        counts[pk]["scrapped"] += scrapped
    tested = {False: Counter[str](), True: Counter[str]()}
    for is_site, by_design in LotState.objects.filter(lot__project=project).values_list("lot__is_site", "tested"):
        tested[is_site].update(by_design)
    return [
        Progress(
            specification=each,
            ordered=ordered.get(each.pk, 0),
            made=sum(counts[each.pk][status] for status in Isolator.EXISTING),
            tested=tested[False][str(each)],
            tested_on_site=tested[True][str(each)],
            **{name: counts[each.pk][name] for name in ("held", "released", "shipped", "scrapped", "suspended")},
        )
        for each in project.specifications.select_related("revision").order_by("pk")
    ]


def tested_properties(project: Project) -> dict[int, list[str]]:
    """By specification id, the properties that its standing tests are judged on."""
    tests = RoutineTest.objects.standing().filter(isolator__specification__project=project, results__isnull=False)
    tested = set(tests.values_list("isolator__specification", "kind").distinct())
    return {
        pk: [key for kind in TEST_PROPERTIES if (pk, kind) in tested for key in judged_properties(kind, basis.criteria)]
        for pk, basis in bases_of({pk for pk, _kind in tested}).items()
    }


@dataclass(frozen=True)
class Result:
    """One property of one test, with the limits that it was judged by."""

    number: int
    trial: Trial
    check: Check

    @property
    def verdict(self) -> Verdict:
        """A value within its limits proves nothing if its test has not passed or failed."""
        return self.check.verdict if self.trial.has_passed or self.trial.has_failed else Verdict.INCOMPLETE

    @property
    def test_verdict(self) -> Verdict:
        return Verdict.FAIL if self.trial.has_failed else Verdict.PASS if self.trial.has_passed else Verdict.INCOMPLETE


@dataclass(frozen=True)
class Results:
    results: list[Result]
    is_complete: bool  # or else only the newest `MOST_RESULTS` tests


def results_of(specification: Specification, key: str) -> Results:
    """Of the standing tests that gave a value, oldest first."""
    tests = RoutineTest.objects.standing().filter(isolator__specification=specification, kind=KIND_OF[key])
    last_left_out = tests.order_by("-pk").values_list("pk", flat=True)[MOST_RESULTS : MOST_RESULTS + 1].first()
    trials = trials_of(tests.filter(pk__gt=last_left_out or 0).select_related("isolator"))
    by_result = {trial.result.pk: trial for trial in trials if trial.result}
    stored = RoutineResult.objects.filter(pk__in=by_result).order_by("test").values_list("pk", "stored_checks")
    found = [
        (by_result[pk], Check.from_json(check))
        for pk, checks in stored.iterator()
        for check in checks
        if check["id"] == key and check.get("value") is not None
    ]
    return Results([Result(number, *each) for number, each in enumerate(found, start=1)], last_left_out is None)
