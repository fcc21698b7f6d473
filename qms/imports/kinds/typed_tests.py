from collections.abc import Hashable
from typing import Any

from django.utils.translation import gettext_lazy as _

from calcs.text import text
from qms.audit.lock import write
from qms.imports import layouts
from qms.imports.kinds.base import Importer, Row, differing, flattened, is_new, name_of
from qms.laboratory.models import RoutineTest
from qms.laboratory.services import DETAILS, TESTERS, add_draft, draft_test, review_added
from qms.tables.fields import name_key

_CONDITIONS = ("tested_on", "temperature_c", "damaged", *DETAILS)
_KINDS = {
    name_key(name): kind
    for kind, chinese in layouts.TEST_KINDS.items()
    for name in (kind, f"{kind} test", chinese, f"{chinese}试验", f"{chinese}性能")
}


class TypedTests(Importer):
    """Tests of one kind, on one isolator and one day, are the same test."""

    fields = layouts.TESTS
    roles = TESTERS
    lead = _("A row for each routine test in one laboratory's report, with the values as measured.")
    takes_report = needs_report = True

    laboratory = ""

    def find(self, row: Row) -> None:
        self.find_isolator(row)
        if typed := row.entry.values.get("kind"):
            row.found["kind"] = _KINDS.get(name_key(typed))
            if row.found["kind"] is None:
                row.entry.refuse(text("Write compression, shear or ramp."), "kind")
        row.found["scragged"] = row.entry.values.get("scragged", False)

    def identity(self, row: Row) -> Hashable:
        return row.found["serial"], row.found["kind"], row.given["tested_on"]

    def take(self, row: Row) -> None:
        tests = RoutineTest.objects.visible_to(self.actor).filter(isolator=row.found["serial"])
        earlier = tests.filter(**row.only("kind", "tested_on"))
        if not is_new(row, earlier, lambda test: differing(row, _details_of(row, test))):
            return
        self.laboratory = self.laboratory or row.given["laboratory"]
        if name_of(row.given["laboratory"]) != name_of(self.laboratory):
            message = text(
                "The report vouches for one laboratory, and the first new row names %(name)s.", name=self.laboratory
            )
            row.entry.refuse(message, "laboratory")
        elif not row.group("values") and not row.given["damaged"]:
            row.entry.refuse(text("Give at least one measured property."))
        else:
            row.record = self._record(row)

    @write
    def _record(self, row: Row) -> RoutineTest:
        """As `record_test`, with a report that is stored already."""
        details = row.only("kind", *_CONDITIONS)
        draft = draft_test(actor=self.actor, isolator=row.found["serial"], values=row.group("values"), **details)
        draft.report = self.report
        add_draft(self.actor, draft)
        review_added(self.actor, [draft])
        return draft.tests[0]


def _details_of(row: Row, test: RoutineTest) -> dict[str, Any]:
    return {key: getattr(test, key) for key in _CONDITIONS} | flattened(row, "values", test.values)
