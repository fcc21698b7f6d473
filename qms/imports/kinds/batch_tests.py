from collections import defaultdict
from collections.abc import Hashable
from functools import cached_property
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext_lazy as _

from calcs.text import text
from qms.core.actors import FLOOR
from qms.imports import layouts
from qms.imports.kinds.base import (
    Importer,
    Names,
    Row,
    differing,
    flattened,
    is_new,
    name_of,
    numbered,
    refuse_conflict,
)
from qms.instruments.uses import instruments_of
from qms.materials.models import Batch, BatchTest, Compound
from qms.materials.services.rubber import log_batch, record_batch_test


class BatchTests(Importer):
    """Tests of one batch on one day are the same test if they share a property."""

    fields = layouts.BATCH_TESTS
    roles = FLOOR
    lead = _("A row for each test of a rubber batch. A batch that is not logged yet is logged with it.")
    takes_report = True

    @cached_property
    def _compounds(self) -> Names:
        return Names(Compound.objects.visible_to(self.actor))

    @cached_property
    def _batches(self) -> dict[int, Names]:
        """By compound id. Those that the file logs are added."""
        by_compound: dict[int, Names] = defaultdict(lambda: Names([], attrgetter("number")))
        for batch in numbered(Batch.objects.visible_to(self.actor), self.typed("number")):
            by_compound[batch.compound_id].add(batch)
        return by_compound

    def find(self, row: Row) -> None:
        self.named(row, "compound", self._compounds, text("No compound has the code %(name)s."))
        self.find_instruments(row)

    def identity(self, row: Row) -> Hashable:
        batch = (row.given["compound"], name_of(row.given["number"]), name_of(row.given.get("supplier", "")))
        return batch, row.given["tested_on"], frozenset(row.group("values"))

    def take(self, row: Row) -> None:
        if (batch := self._batch(row)) is None:
            return
        values = row.group("values")
        of_that_day = batch.tests.filter(tested_on=row.given["tested_on"]).defer("stored_checks")
        tests = [test for test in of_that_day if test.values.keys() & values.keys()]
        if is_new(row, tests, lambda test: differing(row, _details_of(row, test))):
            details = row.only("tested_on", "instruments")
            record_batch_test(actor=self.actor, batch=batch, values=values, report=self.opened_report, **details)
        row.record = batch

    def _batch(self, row: Row) -> Batch | None:
        """A test is never put on a new batch that may be a misspelling of a logged one."""
        number, supplier = row.given["number"], name_of(row.given.get("supplier", ""))
        batches = self._batches[row.given["compound"].pk]
        alike = batches.called(number)
        if lost := batches.lost_zeros(number, row.entry, "number"):
            row.entry.refuse(lost, "number")
        elif batch := next((each for each in alike if name_of(each.supplier) == supplier), None):
            if row.given.get("mixed_on", batch.mixed_on) == batch.mixed_on:
                return batch
            refuse_conflict(row, batch, {"mixed_on": batch.mixed_on})
        elif alike:
            message = text(
                "This number is logged as %(batch)s. Give its supplier, or log the new batch on its own page first.",
                batch=str(alike[0]),
            )
            row.entry.refuse(message, "supplier")
        elif "mixed_on" not in row.given:
            row.entry.refuse(text("This batch is not logged yet. Give the day on which it was mixed."), "number")
        else:
            return batches.add(log_batch(actor=self.actor, **row.only("compound", "number", "supplier", "mixed_on")))
        return None


def _details_of(row: Row, test: BatchTest) -> dict[str, Any]:
    return {"instruments": set(instruments_of(test)), **flattened(row, "values", test.values)}
