from collections import defaultdict
from collections.abc import Iterable, Sequence

from calcs.checks import Check, Verdict, overall, unproven, worst
from calcs.materials import merge_checks
from qms.instruments.uses import FOUND_WRONG, doubted_ids
from qms.materials.models import BatchTest, HeatTest
from qms.materials.other_steel import SteelApprovals


def counting_checks(test: BatchTest, fault_id: int | None, standard: str, use: str) -> Sequence[Check]:
    checks = test.checks_for(standard, use)
    return unproven(checks, FOUND_WRONG) if fault_id else checks


class MaterialVerdicts:
    """The verdicts on some batches and heats, from their standing tests. A later pass never outweighs a failure."""

    def __init__(self, batch_ids: Iterable[int] = (), heat_ids: Iterable[int] = ()) -> None:
        self.batch_tests: dict[int, list[BatchTest]] = defaultdict(list)
        self.heat_tests: dict[int, list[HeatTest]] = defaultdict(list)
        self.steel = SteelApprovals()
        self._batch_verdicts: dict[tuple[int, str, str], Verdict] = {}
        for batch_test in BatchTest.objects.standing().filter(batch_id__in=list(batch_ids)).order_by("pk"):
            self.batch_tests[batch_test.batch_id].append(batch_test)
        for heat_test in HeatTest.objects.standing().filter(heat_id__in=list(heat_ids)).order_by("pk"):
            self.heat_tests[heat_test.heat_id].append(heat_test)
        self._faults = doubted_ids(BatchTest, [test.pk for tests in self.batch_tests.values() for test in tests])

    def fault_of_batch(self, batch_id: int) -> int | None:
        """The id of a finding that an instrument behind one of its tests was wrong."""
        return next((self._faults[test.pk] for test in self.batch_tests[batch_id] if test.pk in self._faults), None)

    def trusted_tests(self, batch_id: int) -> list[BatchTest]:
        return [test for test in self.batch_tests[batch_id] if test.pk not in self._faults]

    def batch_checks(self, batch_id: int, standard: str, use: str) -> tuple[Check, ...]:
        tests = self.batch_tests[batch_id]
        return merge_checks(counting_checks(test, self._faults.get(test.pk), standard, use) for test in tests)

    def of_batch(self, batch_id: int, standard: str, use: str) -> Verdict:
        key = (batch_id, standard, use)
        if key not in self._batch_verdicts:
            self._batch_verdicts[key] = overall(self.batch_checks(*key))
        return self._batch_verdicts[key]

    def of_heat(self, heat_id: int) -> Verdict:
        return worst(Verdict(test.verdict) for test in self.heat_tests[heat_id])
