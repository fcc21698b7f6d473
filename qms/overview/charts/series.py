"""The points of each design's charts, in a fixed number of queries."""

import operator
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

from django.db.models import Q, TextChoices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check, Verdict
from calcs.control_charts import Chart, Rule, Sample, chart_of
from calcs.routine import PROPERTIES, TEST_PROPERTIES
from qms.designs.models import Revision
from qms.inspections.models import Inspection
from qms.inspections.selectors import findings_of
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.selectors import trials_of
from qms.overview.recall.moulds import mould_key
from qms.production.models import Material, Run
from qms.production.selectors import makings_of

USUAL_RECORDS, MOST_RECORDS = 100, 2_000
RECENT_POINTS = 10
WATCHED_DESIGNS, WATCHED_RECORDS = 8, 500
DIMENSIONS = {
    "height": _("Height"),
    "diameter": _("Diameter"),
    "length": _("Length"),
    "width": _("Width"),
    "offset": _("Horizontal offset"),
    "flatness": _("Flatness: difference in height"),
}
KEYS = (*PROPERTIES, *DIMENSIONS)
KIND_OF = {key: kind for kind, keys in (TEST_PROPERTIES | {"dimensions": DIMENSIONS}).items() for key in keys}


class Split(TextChoices):
    BATCH = "batch", _("Batch")
    MOULD = "mould", _("Mould")
    PROJECT = "project", _("Project")


@dataclass(frozen=True)
class Point:
    record: Inspection | RoutineTest
    check: Check
    run: Run

    @property
    def has_failed(self) -> bool:
        return self.check.verdict is Verdict.FAIL

    @property
    def batches(self) -> list[Any]:
        return [each.batch for each in self.run.materials.all() if each.use == Material.Use.INNER]

    def groups(self, split: str) -> dict[str, str]:
        """Their names, by key."""
        if split == Split.BATCH:
            return {str(batch.pk): str(batch) for batch in self.batches}
        if split == Split.MOULD:
            return {mould_key(self.run.mould) or "NONE": self.run.mould or gettext("Not named")}  # no key has capitals
        code = self.record.isolator.specification.project.code
        return {code: code}


@dataclass(frozen=True)
class Row:
    """A point with what its chart makes of it."""

    number: int
    point: Point
    sample: Sample
    moving_range: float | None
    signals: list[Rule]


@dataclass(frozen=True)
class Series:
    """One property of one design revision, in the order of curing. With `group`, only of that part of a split."""

    revision: Revision
    key: str
    points: list[Point]
    group: str = ""
    group_name: str = ""

    @property
    def name(self) -> str:
        return str(DIMENSIONS[self.key]) if self.key in DIMENSIONS else gettext(PROPERTIES[self.key].label)

    @property
    def unit(self) -> str:
        """Of the measured values."""
        return "mm" if self.key in DIMENSIONS else PROPERTIES[self.key].unit

    @property
    def charted_unit(self) -> str:
        return "%" if self.chart.is_in_percent else self.unit

    @cached_property
    def chart(self) -> Chart:
        checks: list[Any] = [point.check for point in self.points]
        return chart_of([Sample(check.value, check.low, check.high) for check in checks])

    @property
    def rows(self) -> list[Row]:
        columns = zip(self.points, self.chart.samples, self.chart.ranges, self.chart.signals, strict=True)
        return [Row(number, *each) for number, each in enumerate(columns, start=1)]

    @property
    def recent_signals(self) -> list[Rule]:
        return [rule for rule in Rule if any(rule in rules for rules in self.chart.signals[-RECENT_POINTS:])]

    def split_by(self, split: str) -> list["Series"]:
        groups: dict[str, Series] = {}
        for point in self.points:
            for key, name in point.groups(split).items():
                groups.setdefault(key, Series(self.revision, self.key, [], key, name)).points.append(point)
        return list(groups.values())


def series_of(
    revisions: Sequence[Revision], keys: Collection[str] = KEYS, *, last: int = USUAL_RECORDS
) -> list[Series]:
    """Those that have points, from each revision's `last` standing records of each kind.

    An isolator gives its first value, since testing again must not improve a chart, and any later one that failed.
    """
    if not revisions:
        return []
    found = list(_judged(revisions, {KIND_OF[key] for key in keys}, last))
    makings = makings_of({record.isolator_id for record, _checks in found})
    points, seen = defaultdict(list), set()
    for record, checks in found:
        isolator = record.isolator
        for check in (Check.from_json(each) for each in checks if each["id"] in keys):
            counts = (isolator.pk, check.id) not in seen or check.verdict is Verdict.FAIL
            if counts and check.verdict is not Verdict.INCOMPLETE and isolator.pk in makings:
                seen.add((isolator.pk, check.id))
                points[isolator.specification.revision_id, check.id].append(
                    Point(record, check, makings[isolator.pk].run)
                )
    return [
        Series(revision, key, sorted(some, key=lambda point: (point.run.cured_at, point.record.isolator_id)))
        for revision in revisions
        for key in keys
        if (some := points[revision.pk, key])
    ]


def one_series(revision: Revision, key: str, *, last: int = USUAL_RECORDS) -> Series:
    return next(iter(series_of([revision], [key], last=last)), Series(revision, key, []))


def _judged(revisions: Sequence[Revision], kinds: set[str], last: int) -> Iterator[tuple[Any, list[Any]]]:
    """The records that passed or failed, oldest first, with their stored checks."""

    def newest(rows: Any, kinds: set[str]) -> Any:
        """With their isolators' earlier records, so that a retest is never taken for a first value."""
        latest = rows.order_by("-pk").values("isolator")
        of_each = (
            Q(kind=kind, isolator__in=latest.filter(isolator__specification__revision=each, kind=kind)[:last])
            for each in revisions
            for kind in kinds
        )
        return rows.filter(reduce(operator.or_, of_each)).prefetch_related("isolator__specification__project")

    if of_tests := kinds - {"dimensions"}:
        trials = trials_of(newest(RoutineTest.objects.standing().filter(is_site=False), of_tests))
        tests = {each.result.pk: each.test for each in trials if each.result and (each.has_passed or each.has_failed)}
        results = RoutineResult.objects.filter(pk__in=tests).order_by("test").values_list("pk", "stored_checks")
        yield from ((tests[pk], checks) for pk, checks in results)
    if "dimensions" in kinds:
        for each in findings_of(newest(Inspection.objects.standing(), {"dimensions"}), with_checks=True):
            if each.result and (each.has_passed or each.has_failed):
                yield each.inspection, each.result.stored_checks


def watched_revisions() -> list[Revision]:
    """Those that were inspected or tested most lately."""
    named = ("recorded_at", "isolator__specification__revision")
    newest = [
        row
        for model in (Inspection, RoutineTest)
        for row in model.objects.order_by("-pk").values_list(*named)[:WATCHED_RECORDS]
    ]
    ids = list(dict.fromkeys(pk for _at, pk in sorted(newest, reverse=True)))[:WATCHED_DESIGNS]
    return list(Revision.objects.filter(pk__in=ids).order_by("pk"))


def signalling() -> list[Series]:
    return [series for series in series_of(watched_revisions()) if series.recent_signals]
