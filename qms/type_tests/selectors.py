"""Where a programme's items stand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q

from calcs.checks import Verdict
from calcs.type_tests import Item
from qms.core.hashing import content_hash
from qms.materials.curves import withdrawn_curves
from qms.specifications.selectors import readiness_of
from qms.type_tests.entries import Entry, entries_of
from qms.type_tests.models import Basis, ItemResult, Programme, Record, RecordResult
from qms.type_tests.scopes import records_serving

MISSING, PENDING = "missing", "pending"


@dataclass(frozen=True)
class ItemState:
    item: Item
    basis: Basis
    entries: Sequence[Entry]  # standing ones, doubted or not
    failed_ids: frozenset[int]  # a failure stands, whatever is judged later
    results: Sequence[ItemResult]  # but for passes by curves that have been withdrawn

    @cached_property
    def failed_together(self) -> frozenset[int]:
        """Records that passed alone and failed as a set, as by their mean. That stands while they all do."""
        unfailed = {entry.record.pk for entry in self.entries} - self.failed_ids
        sets = (result.record_ids for result in self.results if result.verdict == Verdict.FAIL)
        return frozenset(pk for ids in sets if unfailed.issuperset(ids) for pk in ids)

    @property
    def has_failed(self) -> bool:
        return bool(self.failed_ids or self.failed_together)

    @property
    def counted(self) -> list[Entry]:
        failed = self.failed_ids | self.failed_together
        return [entry for entry in self.entries if not entry.fault_id or entry.record.pk in failed]

    @cached_property
    def fingerprint(self) -> str:
        return content_hash([entry.fingerprint(self.basis) for entry in self.counted])

    @cached_property
    def result(self) -> ItemResult | None:
        """A verdict keeps the curves that it used, unless it was incomplete."""
        for result in self.results if self.counted else ():
            is_settled = result.basis_id == self.basis.pk or result.verdict != Verdict.INCOMPLETE
            hides_failure = self.has_failed and result.verdict != Verdict.FAIL
            if result.fingerprint == self.fingerprint and is_settled and not hides_failure:
                return result
        return None

    @property
    def is_pending(self) -> bool:
        return bool(self.counted) and self.result is None

    @property
    def status(self) -> str:
        """A verdict, or else missing or pending."""
        if self.has_failed:
            return Verdict.FAIL.value
        return self.result.verdict if self.result else PENDING if self.counted else MISSING

    @property
    def has_passed(self) -> bool:
        return self.status in (Verdict.PASS, Verdict.WARNING)

    @property
    def piece_count(self) -> int:
        return len({entry.piece["name"].casefold() for entry in self.counted})


def item_states(programme: Programme) -> dict[str, ItemState]:
    """Every item of the standard, in its order."""
    basis, rules = programme.basis, programme.specification.project.rules
    records = Record.objects.standing().filter(records_serving(programme))
    entries, results = defaultdict(list), defaultdict(list)
    for entry in entries_of(records.select_related("piece", "declaration").defer("points").order_by("pk")):
        entries[entry.record.item].append(entry)
    found = ItemResult.objects.filter(basis__programme=programme).defer(*ItemResult.BULKY_FIELDS)
    unsound = Q(basis__in=bases_with_withdrawn_curves(programme)) & ~Q(verdict=Verdict.FAIL.value)
    for result in found.exclude(unsound).order_by("-pk"):
        results[result.item].append(result)
    here = Q(basis__programme=programme) | Q(basis=None)
    failures = RecordResult.objects.filter(here, record__in=records, verdict=Verdict.FAIL.value)
    failed = frozenset(failures.values_list("record_id", flat=True))
    return {
        item.id: ItemState(
            item, basis, entries[item.id], failed & {entry.record.pk for entry in entries[item.id]}, results[item.id]
        )
        for item in rules.type_tests.items
    }


def bases_with_withdrawn_curves(programme: Programme) -> list[int]:
    if not (withdrawn := withdrawn_curves()):
        return []
    bases = Basis.objects.filter(programme=programme).values_list("pk", "stored_curves")
    return [pk for pk, curves in bases if curves in withdrawn]


def required_ids(programme: Programme) -> list[str]:
    readiness = readiness_of([programme.specification_id])[programme.specification_id]
    return [item.id for item in readiness.required_items]


def own_results(records: Sequence[Record], *, in_full: bool = False) -> dict[int, RecordResult]:
    """By record id: its first failure, or else its newest result. A compound's are those that no project bears on."""
    results = RecordResult.objects.filter(Q(basis=None) | Q(record__compound=None), record__in=records).order_by("pk")
    own: dict[int, RecordResult] = {}
    for result in results if in_full else results.defer(*RecordResult.BULKY_FIELDS):
        if result.record_id not in own or own[result.record_id].verdict != Verdict.FAIL:
            own[result.record_id] = result
    return own
