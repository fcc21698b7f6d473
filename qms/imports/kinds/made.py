from collections import defaultdict
from collections.abc import Hashable
from functools import cached_property, partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from calcs.text import text
from qms.core.actors import FLOOR
from qms.imports import layouts
from qms.imports.kinds.base import Importer, Names, Row, differing, is_new, numbered
from qms.materials.models import Batch, Heat
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.materials import Use, mismatches
from qms.production.models import Making, Material
from qms.production.services import FIELDS, log_made

_DETAILS = ("cured_at", "mould", *FIELDS.values())


class Made(Importer):
    """Rows that differ only in their serial become one run."""

    fields = layouts.MADE
    roles = FLOOR
    lead = _("A row for each isolator. Its serial must be issued, and its batches and heats logged.")
    aliases = {"serials": "serial"}

    @cached_property
    def _runs(self) -> dict[Hashable, list[Row]]:
        return defaultdict(list)

    @cached_property
    def _sources(self) -> dict[str, Names]:
        names = self.typed(*FIELDS.values())
        return {
            "batch": Names(numbered(Batch.objects.visible_to(self.actor), names), lambda batch: batch.number),
            "heat": Names(numbered(Heat.objects.visible_to(self.actor), names), lambda heat: heat.number),
        }

    def find(self, row: Row) -> None:
        self.find_isolator(row)
        for use, key in FIELDS.items():
            source = "batch" if use in (Use.INNER, Use.COVER) else "heat"
            unknown = text("No batch has the number %(name)s.")
            if source == "heat":
                unknown = text("No heat has the number %(name)s.")
            self.named(row, key, self._sources[source], unknown, partial(_fits, row.found.get("serial"), use, source))

    def identity(self, row: Row) -> Hashable:
        return row.found["serial"]

    def take(self, row: Row) -> None:
        isolator = row.found["serial"]
        if is_new(row, isolator.makings.select_related("run"), lambda making: differing(row, _details_of(making))):
            require_status([isolator], [Isolator.Status.PLANNED], field="serials")
            details = (row.given.get(key) for key in _DETAILS)
            run = tuple(frozenset(each) if isinstance(each, list) else each for each in details)
            self._runs[isolator.specification_id, run].append(row)
        else:
            row.record = row.record.run

    def finish(self) -> None:
        for rows in self._runs.values():
            with self.refusals_to(*rows):
                serials = [row.found["serial"].serial for row in rows]
                run = log_made(actor=self.actor, serials=serials, **rows[0].only(*_DETAILS))
                for row in rows:
                    row.record = run


def _fits(isolator: Isolator | None, use: str, source: str, record: Batch | Heat) -> bool:
    material = Material(use=use, **{source: record})
    return isolator is None or use not in dict(mismatches([material], isolator.specification.revision))


def _details_of(making: Making) -> dict[str, Any]:
    materials = making.run.materials.select_related("batch", "heat")
    sources = {key: {each.source for each in materials if each.use == use} for use, key in FIELDS.items()}
    return {"cured_at": making.run.cured_at, "mould": making.run.mould, **sources}
