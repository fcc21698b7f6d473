"""An inspection as it was recorded, with its verdict and what comes next."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.inspection import Reading
from qms.core.actors import FLOOR, READERS
from qms.core.pages import (
    DetailPage,
    Link,
    Values,
    badge,
    link_to,
)
from qms.core.pages.display import as_text
from qms.inspections import services
from qms.inspections.due import due_for, kinds_due, to_inspect
from qms.inspections.models import Inspection, InspectionResult
from qms.inspections.selectors import Finding, finding_of, photographs_of, readings_asked
from qms.instruments.uses import as_it_counts, instruments_of
from qms.nonconformances.pages import nonconformance_of
from qms.orders.models import Isolator
from qms.production.pages.bases import (
    ISOLATOR_WITH_DESIGN,
    VoidIsolatorRecord,
    badges,
    verdict_badges,
)

ACTIONS = {Inspection.Kind.DIMENSIONS: _("Enter dimensions"), Inspection.Kind.APPEARANCE: _("Enter appearance")}


def inspection_link(isolator: Isolator, kind: str, *, is_primary: bool = False) -> Link:
    return link_to(ACTIONS[Inspection.Kind(kind)], "record-inspection", isolator.serial, kind, is_primary=is_primary)


def finding_badges(finding: Finding, result: InspectionResult | None) -> SafeString:
    conceded = finding.is_conceded and badge("warning", _("Conceded"))
    return badges([verdict_badges(finding.inspection, result, finding.fault_id), conceded])


class InspectionDetail(DetailPage):
    template_name = "inspections/inspection.html"
    roles = READERS
    section = "isolators"
    model = Inspection
    related = (*ISOLATOR_WITH_DESIGN, "recorded_by")
    title = _("Inspection")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.isolator]

    def get_actions(self) -> Sequence[Link]:
        if self.object.retraction:
            return []
        correct = [link_to(_("Correct"), "inspection-correct", self.object.pk)]
        void = link_to(_("Void"), "inspection-void", self.object.pk)
        photograph = link_to(_("Add photographs"), "photographs-add", self.object.pk)
        return [*self.next_work, photograph, *(correct if self.object.isolator.has_been_made else []), void]

    @cached_property
    def next_work(self) -> list[Link]:
        """What this isolator still needs, and then the next one of its project that needs the same inspection."""
        isolator, kind = self.object.isolator, self.object.kind
        isolators = Isolator.objects.visible_to(self.actor)
        own = to_inspect(isolators.filter(pk=isolator.pk)).first()
        links = [inspection_link(isolator, each.value, is_primary=True) for each in (kinds_due(own) if own else ())]
        waiting = isolators.filter(due_for(kind), specification__project=isolator.specification.project).order_by("pk")
        if following := waiting.filter(pk__gt=isolator.pk).first() or waiting.exclude(pk=isolator.pk).first():
            label = gettext("Next: %(serial)s") % {"serial": following}
            links.append(link_to(label, "record-inspection", following.serial, kind, is_primary=not links))
        return links

    def _is_own_work(self) -> bool:
        inspection = self.object
        return (
            self.actor.role in FLOOR and inspection.recorded_by_id == self.actor.user_id and not inspection.retraction
        )

    def get_context(self) -> dict[str, Any]:
        inspection = self.object
        finding, results = finding_of(inspection), list(inspection.results.all())
        result = finding.result or (results[-1] if results and inspection.retraction else None)
        asked = readings_asked(inspection.isolator, inspection.kind)
        nonconformance = nonconformance_of(inspection, self.actor)
        facts = [
            (_("Isolator"), inspection.isolator),
            (_("Measured at"), inspection.measured_at),
            (_("Temperature (°C)"), inspection.temperature_c),
            (_("Gauges"), instruments_of(inspection) or None),
            (_("Recorded by"), inspection.recorded_by),
            (_("Recorded"), inspection.recorded_at),
            (_("Nonconformance"), nonconformance),
        ]
        return {
            "result": result and as_it_counts(result, finding.fault_id),
            "photographs": photographs_of([inspection.pk])[inspection.pk],
            "goes_on": finding.has_passed and self._is_own_work() and bool(self.next_work),
            "fault_id": finding.fault_id,
            "verdict": finding_badges(finding, result),
            "other_results": [each for each in results if each != result],
            "nonconformance": nonconformance,
            "facts": [(label, value) for label, value in facts if value is not None],
            "readings": [(gettext(each.label), _typed(each, inspection.readings.get(each.name))) for each in asked],
        }


def _typed(reading: Reading, value: Any) -> str | None:
    values = value if isinstance(value, list) else [value]
    return None if value is None else f"{'; '.join(str(as_text(each)) for each in values)} {reading.unit}".strip()


class VoidInspection(VoidIsolatorRecord):
    section = "isolators"
    model = Inspection

    def save(self, values: Values) -> None:
        services.void_inspection(actor=self.actor, inspection=self.object, **values)
