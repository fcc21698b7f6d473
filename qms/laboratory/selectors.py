"""Where isolators stand on routine tests, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from django.db.models import F, QuerySet

from calcs.checks import Verdict
from calcs.routine import required_tests
from calcs.standards import Standard
from qms.core.actors import Actor
from qms.instruments.uses import doubted_ids
from qms.laboratory.double_shear import unapproved_specification_ids
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.site import tests_on_site
from qms.orders.models import Isolator
from qms.specifications.criteria import Basis, bases_of

USUAL_TESTS = (RoutineTest.Kind.COMPRESSION.value, RoutineTest.Kind.SHEAR.value)


@dataclass(frozen=True)
class Trial:
    """A test with the result that counts, which is None while it waits for one."""

    test: RoutineTest
    result: RoutineResult | None
    fault_id: int | None = None  # of a rig that has since been found wrong
    lacks_approval: bool = False  # a double-shear test, whose approval no longer stands

    @property
    def has_failed(self) -> bool:
        return self.result is not None and self.result.verdict == Verdict.FAIL

    @property
    def has_passed(self) -> bool:
        return self.result is not None and self.result.is_acceptable and not self.is_set_aside

    @property
    def is_set_aside(self) -> bool:
        """Such a test can fail, but cannot pass."""
        return self.fault_id is not None or self.lacks_approval


@dataclass(frozen=True)
class RoutineState:
    """One isolator's standing tests, oldest first, and the kinds that it needs if it is drawn."""

    required: tuple[str, ...]
    trials: list[Trial] = field(default_factory=list)

    @property
    def failed(self) -> list[Trial]:
        return [trial for trial in self.trials if trial.has_failed]

    @property
    def pending(self) -> list[Trial]:
        return [trial for trial in self.trials if trial.result is None]

    @property
    def passed(self) -> dict[str, Trial]:
        """The first pass of each kind, so that testing again cannot improve a value."""
        return {trial.test.kind: trial for trial in reversed(self.trials) if trial.has_passed}

    @property
    def inconclusive(self) -> list[Trial]:
        """For each kind that has only incomplete tests, the newest."""
        settled = {
            trial.test.kind for trial in self.trials if trial.result is None or trial.has_failed or trial.is_set_aside
        }
        newest = {trial.test.kind: trial for trial in self.trials}
        return [trial for kind, trial in newest.items() if kind not in settled and kind not in self.passed]

    @property
    def doubted(self) -> list[Trial]:
        """For each kind that has no pass, the newest test on a rig that has been found wrong."""
        newest = {trial.test.kind: trial for trial in self.trials if trial.fault_id}
        return [trial for kind, trial in newest.items() if kind not in self.passed]

    @property
    def unapproved(self) -> list[Trial]:
        """For each kind that has no pass, the newest double-shear test that the engineer's approval does not cover."""
        newest = {trial.test.kind: trial for trial in self.trials if trial.lacks_approval}
        return [trial for kind, trial in newest.items() if kind not in self.passed]

    @property
    def missing(self) -> list[str]:
        return [kind for kind in self.required if kind not in self.passed]

    @property
    def outcome(self) -> str:
        """As `calcs.sampling.Unit` takes it."""
        return "failed" if self.failed else "untested" if self.missing else "passed"

    @property
    def for_mean(self) -> Trial | None:
        """The first shear test that gave valid values, whether it passed or failed."""
        judged = (t for t in self.trials if t.test.kind == RoutineTest.Kind.SHEAR and (t.has_passed or t.has_failed))
        return next((trial for trial in judged if trial.result and trial.result.corrected), None)


def tests_required(basis: Basis | None, rules: Standard) -> tuple[str, ...]:
    return required_tests(basis.criteria, rules.routine) if basis else USUAL_TESTS


def trials_of(
    tests: QuerySet[RoutineTest], *, in_full: bool = False, bases: Mapping[int, Basis] | None = None
) -> list[Trial]:
    """Oldest first. Only `in_full` loads the results' checks, cycles and traces."""
    rows = list(tests.annotate(specification_id=F("isolator__specification_id")).order_by("pk"))
    if not rows:
        return []
    bases = bases or bases_of({test.specification_id for test in rows})
    found = RoutineResult.objects.filter(test_id__in=[test.pk for test in rows])
    results = defaultdict(list)
    for result in found if in_full else found.defer(*RoutineResult.BULKY_FIELDS):
        results[result.test_id].append(result)
    faults = doubted_ids(RoutineTest, [test.pk for test in rows])
    unapproved = unapproved_specification_ids({test.specification_id for test in rows if test.partner_id})
    return [
        Trial(
            test,
            counting_result(results[test.pk], bases[test.specification_id]),
            faults.get(test.pk),
            lacks_approval=test.partner_id is not None and test.specification_id in unapproved,
        )
        for test in rows
    ]


def trial_of(test: RoutineTest) -> Trial:
    return trials_of(RoutineTest.objects.filter(pk=test.pk), in_full=True)[0]


def counting_result(results: Sequence[RoutineResult], basis: Basis) -> RoutineResult | None:
    """A failure stands for good. A pass stands while its limits and curves do. The rest waits for a new approval."""
    failures = (result for result in results if result.verdict == Verdict.FAIL)
    sound = (result for result in results if result.basis_id not in basis.unsound_request_ids)
    passes = (result for result in sound if result.is_acceptable and result.limits_hash == basis.limits_hash)
    present = (result for result in results if result.basis_id == basis.request.pk)
    return next(failures, None) or next(passes, None) or next(present, None)


def routine_states(
    isolators: Sequence[Isolator], standards: Mapping[int, Standard], *, on_site: bool = False
) -> dict[int, RoutineState]:
    """By isolator id, from the factory's tests or else from the site tests. `standards` is by specification id."""
    bases = bases_of(standards)
    required = {pk: tests_required(bases.get(pk), rules) for pk, rules in standards.items()}
    states = {isolator.pk: RoutineState(required[isolator.specification_id]) for isolator in isolators}
    tests = RoutineTest.objects.standing().filter(isolator_id__in=list(states), is_site=on_site)
    for trial in trials_of(tests, bases=bases):
        states[trial.test.isolator_id].trials.append(trial)
    return states


def states_for_tester(actor: Actor, isolators: Sequence[Isolator]) -> dict[int, RoutineState]:
    """By isolator id, from the tests that a new one by this actor would count among."""
    states: dict[int, RoutineState] = {}
    for on_site in (False, True):
        if some := [isolator for isolator in isolators if tests_on_site(actor, isolator) is on_site]:
            standards = {each.specification_id: each.specification.project.rules for each in some}
            states |= routine_states(some, standards, on_site=on_site)
    return states
