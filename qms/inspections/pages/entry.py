"""The forms of the bench. `static/qms/bench.js` leads through them."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.inspection.dimensions import flatness_limit_mm
from calcs.numbers import show
from qms.core.actors import FLOOR, Actor
from qms.core.languages import cited
from qms.core.pages import Fieldset, FormPage, NumberField, Values, model_fields, reading_fields, reason_field
from qms.inspections import services
from qms.inspections.models import Inspection
from qms.inspections.pages.photographs import InspectionForm, photographs_fieldset
from qms.inspections.pages.sitting import remember_temperature, remembered_temperature
from qms.inspections.pages.sketch import sketch_of
from qms.inspections.pictures import read_pictures
from qms.inspections.selectors import readings_asked
from qms.instruments.models import Instrument
from qms.instruments.pages.display import InstrumentsField
from qms.instruments.uses import instruments_of
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.pages.bases import ISOLATOR_WITH_DESIGN, IsolatorPage, with_seconds_kept

DIMENSIONS = Inspection.Kind.DIMENSIONS


def _conditions(actor: Actor, isolator: Isolator, kind: str, corrects: Inspection | None = None) -> Fieldset:
    fields: dict[str, Any] = {}
    if kind == DIMENSIONS:
        standard = {"standard": isolator.specification.project.standard_temperature_c}
        hint = gettext("The isolator's own. The standard temperature is %(standard)g °C.") % standard
        fields["temperature_c"] = NumberField(
            label=_("Temperature"), unit="°C", may_be_negative=True, required=False, help_text=hint
        )
    fields |= model_fields(Inspection, "measured_at")
    fields["measured_at"].required = False
    fields["measured_at"].help_text = "" if corrects else _("Leave it empty if that was just now.")
    if kind == DIMENSIONS or (corrects and instruments_of(corrects)):
        needed = _("Tick each one that you used. Dimensions do not pass without a calibrated gauge.")
        gauges = [Instrument.Kind.GAUGE]
        fields["instruments"] = InstrumentsField(
            actor, Inspection, gauges, corrects, label=_("Gauges"), help_text=needed
        )
    return Fieldset(fields, _("Conditions"))


def _readings(isolator: Isolator, kind: str) -> Fieldset:
    fields = reading_fields(readings_asked(isolator, kind), "readings")
    if heights := fields.get("readings.heights_mm"):
        specification = isolator.specification
        if specification.project.rules.inspection.flatness_between_opposite_points:
            flatness = gettext("Opposite points may differ by %(limit)s.")
        else:
            flatness = gettext("The highest and the lowest may differ by %(limit)s.")
        limit = show(flatness_limit_mm(specification.revision.parsed), 6)
        heights.help_text = format_html("{} {}", heights.help_text, flatness % {"limit": limit})
    hint = _("Enter what you find, within its limits or not. An inspection that lacks a value does not pass.")
    return Fieldset(fields, Inspection.Kind(kind).label, hint)


def _sketch(isolator: Isolator, kind: str) -> dict[str, Any]:
    design = isolator.specification.revision.parsed
    return {"isolator": isolator, "sketch": kind == DIMENSIONS and sketch_of(design, readings_asked(isolator, kind))}


class RecordInspection(IsolatorPage, FormPage):
    template_name = "inspections/entry.html"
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
        lead = f"{specification} · {cited(specification.project.rules.inspection.clauses[self.kind])}"
        return {"lead": lead, **_sketch(self.object, self.kind)}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        conditions = _conditions(self.actor, self.object, self.kind)
        if self.kind == DIMENSIONS and (kept := remembered_temperature(self.request)) is not None:
            temperature = conditions.fields["temperature_c"]
            temperature.initial = kept
            temperature.help_text = gettext("Kept from your last entry. Change it if this isolator differs.")
        return [conditions, _readings(self.object, self.kind), photographs_fieldset()]

    def save(self, values: Values) -> Inspection:
        pictures = read_pictures(values.pop("photographs"))
        inspection = services.record_inspection(
            actor=self.actor, isolator=self.object, kind=self.kind, pictures=pictures, **values
        )
        if self.kind == DIMENSIONS and values["measured_at"] is None:
            remember_temperature(self.request, inspection.temperature_c)
        return inspection


class CorrectInspection(InspectionForm):
    template_name = "inspections/entry.html"
    related = ISOLATOR_WITH_DESIGN
    title = _("Correct the inspection")
    lead = _("For a slip in the record. Both stay in view. Only a second person, in quality, can correct a failure.")
    submit_label = _("Save the correction")
    success_message = _("The correction has been recorded.")

    def get_context(self) -> dict[str, Any]:
        return _sketch(self.object.isolator, self.object.kind)

    def get_fieldsets(self) -> Sequence[Fieldset]:
        isolator, kind = self.object.isolator, self.object.kind
        conditions = _conditions(self.actor, isolator, kind, self.object)
        return [conditions, _readings(isolator, kind), Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return {name: getattr(self.object, name) for name in ("measured_at", "temperature_c", "readings")}

    def save(self, values: Values) -> Inspection:
        earlier = self.object
        values["measured_at"] = with_seconds_kept(values["measured_at"], earlier.measured_at)
        return services.record_inspection(
            actor=self.actor, isolator=earlier.isolator, kind=earlier.kind, supersedes=earlier, **values
        )
