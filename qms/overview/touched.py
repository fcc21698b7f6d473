"""The results that an instrument's fault touched, and where each isolator that rests on one stands now."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import TextChoices, prefetch_related_objects
from django.utils.translation import gettext_lazy as _

from calcs.checks import Verdict, worst
from calcs.materials import USES
from calcs.standards import STANDARDS
from qms.inspections.models import Inspection
from qms.inspections.selectors import inspection_states
from qms.instruments.models import Fault, Use
from qms.instruments.selectors import records_of
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import routine_states
from qms.materials.models import BatchTest
from qms.materials.selectors import MaterialVerdicts
from qms.orders.models import Isolator
from qms.production.models import Making
from qms.type_tests.models import Programme, Record
from qms.type_tests.scopes import specifications_served
from qms.type_tests.selectors import item_states


class Progress(TextChoices):
    """What needs work comes first."""

    TO_MEASURE = "to_measure", _("To measure again")
    FAILED = "failed", _("Failed")
    MEASURED = "measured_again", _("Measured again")
    NOT_NEEDED = "not_needed", _("Not needed")


@dataclass(frozen=True)
class Touched:
    """A record with one isolator that rests on it, or with none if none does."""

    record: Any
    use: Use
    isolator: Isolator | None
    progress: Progress

    @property
    def place(self) -> tuple[int, int]:
        """Unique, and the same however the work goes on."""
        return self.use.pk, self.isolator.pk if self.isolator else 0


Found = Iterator[tuple[Any, Isolator | None, Progress]]


def touched_by(fault: Fault) -> list[Touched]:
    return _touched(fault, list(Use.objects.filter(doubts__fault=fault).order_by("pk")))


def touched_after(fault: Fault, place: tuple[int, int], count: int) -> list[Touched]:
    """The next `count` by place. Every use gives a row, so no more uses than that are read after the place's own."""
    uses = Use.objects.filter(doubts__fault=fault, pk__gte=place[0]).order_by("pk")[: count + 1]
    most_urgent = {row.place: row for row in reversed(_touched(fault, list(uses)))}
    return [most_urgent[each] for each in sorted(most_urgent) if each > place][:count]


def _touched(fault: Fault, uses: Sequence[Use]) -> list[Touched]:
    use_of = dict(zip(records_of(uses), uses, strict=True))
    by_model = defaultdict(list)
    for record in use_of:
        by_model[type(record)].append(record)
    rows = []
    for model, records in by_model.items():
        for record, isolator, progress in _FINDERS[model](records):
            is_scrapped = isolator is not None and isolator.status == Isolator.Status.SCRAPPED
            is_moot = fault.retraction or (is_scrapped and progress is Progress.TO_MEASURE)
            rows.append(Touched(record, use_of[record], isolator, Progress.NOT_NEEDED if is_moot else progress))
    return sorted(rows, key=lambda row: Progress.values.index(row.progress))


def _progress(*, has_failed: Any, has_passed: Any) -> Progress:
    return Progress.FAILED if has_failed else Progress.MEASURED if has_passed else Progress.TO_MEASURE


def _isolators(ids: Any) -> dict[int, Isolator]:
    return Isolator.objects.filter(pk__in=ids).select_related("specification__project").in_bulk()


def _of_inspections(inspections: Sequence[Inspection]) -> Found:
    isolators = _isolators({each.isolator_id for each in inspections})
    states = inspection_states(isolators)
    for inspection in inspections:
        state = states[inspection.isolator_id, inspection.kind]
        yield inspection, isolators[inspection.isolator_id], _progress(has_failed=state.failed, has_passed=state.passed)


def _of_routine_tests(tests: Sequence[RoutineTest]) -> Found:
    isolators = _isolators({each.isolator_id for each in tests})
    standards = {each.specification_id: each.specification.project.rules for each in isolators.values()}
    states = routine_states(list(isolators.values()), standards)
    for test in tests:
        state = states[test.isolator_id]
        yield (
            test,
            isolators[test.isolator_id],
            _progress(has_failed=state.failed, has_passed=test.kind in state.passed),
        )


def _of_batch_tests(tests: Sequence[BatchTest]) -> Found:
    prefetch_related_objects(tests, "batch")
    batch_ids = {test.batch_id for test in tests}
    verdicts = MaterialVerdicts(batch_ids)
    makings = Making.objects.standing().filter(run__materials__batch__in=batch_ids).order_by("isolator")
    uses: dict[int, dict[int, list[str]]] = {pk: defaultdict(list) for pk in batch_ids}
    for batch_id, isolator_id, use in makings.values_list("run__materials__batch", "isolator", "run__materials__use"):
        uses[batch_id][isolator_id].append(use)
    isolators = _isolators(makings.values("isolator"))
    for test in tests:
        for pk, used_as in uses[test.batch_id].items():
            standard = isolators[pk].specification.project.standard
            verdict = worst(verdicts.of_batch(test.batch_id, standard, use) for use in used_as)
            yield test, isolators[pk], _progress(has_failed=verdict is Verdict.FAIL, has_passed=verdict.is_acceptable)
        if not uses[test.batch_id]:
            retested = {name for each in verdicts.trusted_tests(test.batch_id) if each != test for name in each.values}
            has_failed = any(each.has_failure for each in verdicts.batch_tests[test.batch_id])
            passes = (verdicts.of_batch(test.batch_id, standard, use) for standard in STANDARDS for use in USES)
            has_passed = retested >= set(test.values) and any(verdict.is_acceptable for verdict in passes)
            yield test, None, _progress(has_failed=has_failed, has_passed=has_passed)


def _of_type_tests(records: Sequence[Record]) -> Found:
    """A compound's record serves every programme whose design uses the compound."""
    states_of = cache(item_states)
    for record in records:
        programmes = Programme.objects.filter(specification__in=specifications_served(record)).order_by("pk")
        served = [(each, states_of(each)[record.item]) for each in programmes if record.item in states_of(each)]
        for programme, state in served:
            progress = _progress(has_failed=state.failed_ids, has_passed=state.has_passed)
            made = Isolator.objects.filter(specification=programme.specification_id, status__in=Isolator.EXISTING)
            isolators: list[Isolator | None] = list(made.order_by("pk"))
            for isolator in isolators or [None]:
                yield record, isolator, progress
        if not served:
            yield record, None, Progress.NOT_NEEDED


_FINDERS: dict[type, Callable[[Any], Found]] = {
    Inspection: _of_inspections,
    RoutineTest: _of_routine_tests,
    BatchTest: _of_batch_tests,
    Record: _of_type_tests,
}
