"""The results of a programme's type test, with its pieces numbered in place of their serials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import QuerySet

from calcs.checks import Check, Verdict
from calcs.design.keys import Key
from calcs.text import Text, text
from calcs.type_tests import ALL_ITEMS, Result, describe_item
from qms.substitutions.models import Substitution
from qms.type_tests.models import ItemResult, Recording


@dataclass(frozen=True)
class Test:
    piece: Text
    geometry: dict[str, Any]  # empty for a full-size piece
    conditions: dict[str, Any]
    points: list[dict[str, Any]]


@dataclass(frozen=True)
class EarlierResult:
    item: str
    result: Result
    tests: list[Test]
    keys: Mapping[str, Sequence[Key]]  # of each part of a test

    @property
    def title(self) -> Text:
        return Text(ALL_ITEMS[self.item])


def earlier_results(substitution: Substitution, *, only: str = "") -> list[EarlierResult]:
    """Of the items that it covers. They never change. An outside report has none but those in its file."""
    if not substitution.report.is_from_programme:
        return []
    found = _covered(substitution).prefetch_related("basis")
    numbers: dict[str, int] = {}

    def numbered(name: str) -> Text:
        return text("Piece %(number)d", number=numbers.setdefault(name.casefold(), len(numbers) + 1))

    def without_names(data: Any) -> Any:
        if isinstance(data, Mapping):
            named = {"piece": numbered(data["piece"]).to_json()} if isinstance(data.get("piece"), str) else {}
            return {key: without_names(value) for key, value in data.items()} | named
        return [without_names(each) for each in data] if isinstance(data, list) else data

    results = []
    for row in sorted(found, key=lambda row: substitution.items.index(row.item)):
        tests = [
            Test(numbered(test["piece"]["name"]), test["geometry"], test["conditions"], test["points"])
            for test in (each["test"] for each in row.tests)
        ]
        if only and row.item != only:
            continue  # its pieces have taken their numbers
        form = describe_item(row.item, row.basis.subject)
        stored = {"checks": row.stored_checks, "values": row.stored_values, "plots": row.stored_plots}
        keys = {"geometry": form.geometry, "conditions": form.conditions, "points": form.points}
        results.append(EarlierResult(row.item, Result.from_json(without_names(stored)), tests, keys))
    return results


def earlier_warnings(substitution: Substitution) -> list[Check]:
    """What the first engineer had to agree to, such as other ageing conditions. That binds no other engineer."""
    if not substitution.report.is_from_programme:
        return []
    warnings = [
        replace(check, title=text("%(item)s: %(title)s", item=earlier.title, title=check.title))
        for earlier in earlier_results(substitution)
        for check in earlier.result.checks
        if check.verdict is Verdict.WARNING
    ]
    record_ids = [pk for ids in _covered(substitution).values_list("record_ids", flat=True) for pk in ids]
    if Recording.objects.filter(record__in=record_ids, record__compound=None, double_shear=True).exists():
        note = text("Some pieces were tested in pairs, which needs the engineer's approval.")
        warnings.append(Check("double_shear", text("Double shear"), "ISO 22762-3 6.5.1", Verdict.WARNING, note=note))
    return warnings


def _covered(substitution: Substitution) -> QuerySet[ItemResult]:
    ids = substitution.report.submission.report.result_ids
    return ItemResult.objects.filter(pk__in=ids, item__in=substitution.items)
