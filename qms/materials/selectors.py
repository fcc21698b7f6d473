from collections import defaultdict
from collections.abc import Iterable

from calcs.checks import Check, Verdict, overall, worst
from calcs.materials import merge_checks
from qms.materials.models import BatchTest, HeatTest


class MaterialVerdicts:
    """The verdicts on some batches and heats, from their standing tests. A later pass never outweighs a failure."""

    def __init__(self, batch_ids: Iterable[int] = (), heat_ids: Iterable[int] = ()) -> None:
        self.batch_tests: dict[int, list[BatchTest]] = defaultdict(list)
        self.heat_tests: dict[int, list[HeatTest]] = defaultdict(list)
        self._batch_verdicts: dict[tuple[int, str, str], Verdict] = {}
        for batch_test in BatchTest.objects.standing().filter(batch_id__in=list(batch_ids)).order_by("pk"):
            self.batch_tests[batch_test.batch_id].append(batch_test)
        for heat_test in HeatTest.objects.standing().filter(heat_id__in=list(heat_ids)).order_by("pk"):
            self.heat_tests[heat_test.heat_id].append(heat_test)

    def batch_checks(self, batch_id: int, standard: str, use: str) -> tuple[Check, ...]:
        return merge_checks(test.checks_for(standard, use) for test in self.batch_tests[batch_id])

    def of_batch(self, batch_id: int, standard: str, use: str) -> Verdict:
        key = (batch_id, standard, use)
        if key not in self._batch_verdicts:
            self._batch_verdicts[key] = overall(self.batch_checks(*key))
        return self._batch_verdicts[key]

    def of_heat(self, heat_id: int) -> Verdict:
        return worst(Verdict(test.verdict) for test in self.heat_tests[heat_id])
