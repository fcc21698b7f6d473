from collections.abc import Mapping, Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.inspection import Reading
from qms.core.actors import FLOOR, READERS, Actor
from qms.core.pages import (
    DetailPage,
    Fieldset,
    FormPage,
    Link,
    Values,
    badge,
    link_to,
    model_fields,
    reading_fields,
    reason_field,
)
from qms.core.pages.display import as_text
from qms.inspections import services
from qms.inspections.due import due_for, kinds_due, to_inspect
from qms.inspections.models import Inspection, InspectionResult
from qms.inspections.selectors import Finding, finding_of, readings_asked
from qms.instruments.models import Instrument
from qms.instruments.pages.display import InstrumentsField
from qms.instruments.uses import as_it_counts, instruments_of
from qms.nonconformances.pages import nonconformance_of
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.pages.bases import (
    ISOLATOR_WITH_DESIGN,
    IsolatorPage,
    VoidIsolatorRecord,
    badges,
    verdict_badges,
    with_seconds_kept,
)

ACTIONS = {Inspection.Kind.DIMENSIONS: _("Enter dimensions"), Inspection.Kind.APPEARANCE: _("Enter appearance")}


def inspection_link(isolator: Isolator, kind: str, *, is_primary: bool = False) -> Link:
    return link_to(ACTIONS[Inspection.Kind(kind)], "record-inspection", isolator.serial, kind, is_primary=is_primary)


def _fieldsets(actor: Actor, isolator: Isolator, kind: str, corrects: Inspection | None = None) -> list[Fieldset]:
    when = model_fields(Inspection, *(["temperature_c"] if kind == Inspection.Kind.DIMENSIONS else []), "measured_at")
    when["measured_at"].required = False
    when["measured_at"].help_text = _("Leave it empty if that was just now.")
    if temperature := when.get("temperature_c"):
        standard_c = isolator.specification.project.standard_temperature_c
        temperature.help_text = gettext("The isolator's own. Sizes are corrected to %(standard)g °C.") % {
            "standard": standard_c
        }
    if kind == Inspection.Kind.DIMENSIONS or (corrects and instruments_of(corrects)):
        needed = _("Tick each one that you used. Dimensions do not pass without a calibrated gauge.")
        gauges = [Instrument.Kind.GAUGE]
        when["instruments"] = InstrumentsField(actor, Inspection, gauges, corrects, label=_("Gauges"), help_text=needed)
    hint = _("Enter what you find, within its limits or not. An inspection that lacks a value does not pass.")
    readings = reading_fields(readings_asked(isolator, kind), "readings")
    return [Fieldset(when, _("Conditions")), Fieldset(readings, Inspection.Kind(kind).label, hint)]


class RecordInspection(IsolatorPage, FormPage):
    roles = FLOOR
    success_message = _("The inspection has been recorded.")

    @property
    def kind(self) -> str:
        if self.kwargs["kind"] not in self.object.specification.project.rules.inspection.kinds:
            raise Http404
        return self.kwargs["kind"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        require_status([self.object], Isolator.EXISTING)
        return super().get(request, *args, **kwargs)

    def get_title(self) -> str:
        return f"{self.object}: {Inspection.Kind(self.kind).label}"

    def get_context(self) -> dict[str, Any]:
        specification = self.object.specification
        return {"lead": f"{specification} · {specification.project.rules.inspection.clauses[self.kind]}"}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return _fieldsets(self.actor, self.object, self.kind)

    def save(self, values: Values) -> Inspection:
        return services.record_inspection(actor=self.actor, isolator=self.object, kind=self.kind, **values)


class CorrectInspection(FormPage):
    roles = FLOOR
    section = "isolators"
    model = Inspection
    related = ISOLATOR_WITH_DESIGN
    title = _("Correct the inspection")
    lead = _("For a slip in the record. Both stay in view. Only a second person, in quality, can correct a failure.")
    submit_label = _("Save the correction")
    success_message = _("The correction has been recorded.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.isolator, Link(self.object.get_kind_display(), self.object.get_absolute_url())]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        conditions, readings = _fieldsets(self.actor, self.object.isolator, self.object.kind, self.object)
        conditions.fields["measured_at"].help_text = ""
        return [conditions, readings, Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return {name: getattr(self.object, name) for name in ("measured_at", "temperature_c", "readings")}

    def save(self, values: Values) -> Inspection:
        earlier = self.object
        values["measured_at"] = with_seconds_kept(values["measured_at"], earlier.measured_at)
        return services.record_inspection(
            actor=self.actor, isolator=earlier.isolator, kind=earlier.kind, supersedes=earlier, **values
        )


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
        return [*self._next(), *(correct if self.object.isolator.has_been_made else []), void]

    def _next(self) -> list[Link]:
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

    def get_context(self) -> dict[str, Any]:
        inspection = self.object
        finding, results = finding_of(inspection), list(inspection.results.all())
        result = finding.result or (results[-1] if results and inspection.retraction else None)
        asked = readings_asked(inspection.isolator, inspection.kind)
        nonconformance = nonconformance_of(inspection, self.actor)
        facts = [
            (_("Isolator"), inspection.isolator),
            (_("Measured"), inspection.measured_at),
            (_("Temperature (°C)"), inspection.temperature_c),
            (_("Gauges"), instruments_of(inspection) or None),
            (_("Recorded by"), inspection.recorded_by),
            (_("Recorded"), inspection.recorded_at),
            (_("Nonconformance"), nonconformance),
        ]
        return {
            "result": result and as_it_counts(result, finding.fault_id),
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


urlpatterns = [
    path("inspect/<str:serial>/<str:kind>/", RecordInspection.as_view(), name="record-inspection"),
    path("inspections/<int:pk>/", InspectionDetail.as_view(), name="inspection"),
    path("inspections/<int:pk>/correct/", CorrectInspection.as_view(), name="inspection-correct"),
    path("inspections/<int:pk>/void/", VoidInspection.as_view(), name="inspection-void"),
]
