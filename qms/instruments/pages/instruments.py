from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Count, QuerySet
from django.urls import path
from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.audit.retractions import attach_retractions
from qms.core.actors import QUALITY, STAFF
from qms.core.pages import (
    Column,
    DetailPage,
    Fieldset,
    FormPage,
    Link,
    ListPage,
    Values,
    badge,
    link_to,
    model_fields,
    shown_when,
)
from qms.instruments.models import Instrument
from qms.instruments.pages.display import standing_badge
from qms.instruments.selectors import Standing, histories_of, standings_of, to_calibrate
from qms.instruments.services import LOSSES, change_instrument, create_instrument


def _showing(instruments: QuerySet[Instrument], _name: str, which: str) -> QuerySet[Instrument]:
    if which == "to_calibrate":
        return instruments.filter(pk__in=[each.pk for each, _standing in to_calibrate(instruments)])
    return instruments.filter(is_in_use=which == "in_use")


def _state(instrument: Instrument, standing: Standing) -> SafeString:
    return standing_badge(standing) if instrument.is_in_use else badge("inactive", _("Out of use"))


class Instruments(ListPage):
    roles = STAFF
    section = "instruments"
    model = Instrument
    ordering = ("-is_in_use", "code")
    search_fields = ("code", "name")
    empty_text = _("No gauge, rig or testing machine has been added yet.")

    def get_filters(self) -> dict[str, Filter]:
        shown = [("to_calibrate", _("To calibrate")), ("in_use", _("In use")), ("out_of_use", _("Out of use"))]
        return {
            "kind": ChoiceFilter(label=_("Kind"), choices=Instrument.Kind.choices),
            "show": ChoiceFilter(label=_("Show"), choices=shown, method=_showing),
        }

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New instrument"), "instrument-new", is_primary=True)]

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        self.standings = standings_of(rows)
        return rows

    def get_columns(self) -> Sequence[Column]:
        return (
            Column(_("Instrument")),
            Column(_("Name"), "name"),
            Column(_("Kind"), "kind"),
            Column(_("Calibration"), lambda each: _state(each, self.standings[each.pk])),
            Column(_("Valid until"), lambda each: self.standings[each.pk].valid_until),
        )


class InstrumentDetail(DetailPage):
    template_name = "instruments/instrument.html"
    roles = STAFF
    section = "instruments"
    model = Instrument
    title = _("Instrument")

    def get_actions(self) -> Sequence[Link]:
        return [
            link_to(_("Record a calibration"), "calibration-new", self.object.pk, is_primary=True),
            link_to(_("Found wrong"), "instrument-fault-new", self.object.pk),
            link_to(_("Recall"), "recall", "instrument", self.object.pk),
            link_to(_("Change"), "instrument-change", self.object.pk),
        ]

    def get_context(self) -> dict[str, Any]:
        instrument = self.object
        history = histories_of([instrument.pk])[instrument.pk]
        standing = history.standing_on(timezone.localdate())
        calibrations = instrument.calibrations.select_related("recorded_by", "certificate")
        faults = instrument.faults.select_related("recorded_by").annotate(touched=Count("doubts"))
        facts = [
            (_("Kind"), instrument.get_kind_display()),
            (_("Valid until"), standing.valid_until),
            (_("Records that name it"), instrument.uses.count()),
        ]
        if instrument.kind == Instrument.Kind.RIG:
            facts += [(_("Friction (kN)"), instrument.friction_kn), (_("Moving mass (kg)"), instrument.moving_mass_kg)]
        return {
            "lead": instrument.name,
            "state": _state(instrument, standing),
            "standing": standing,
            "facts": facts,
            "calibrations": attach_retractions(calibrations.order_by("-calibrated_on", "-pk")),
            "ended": [each for each in history.calibrations if history.has_ended(each)],
            "faults": attach_retractions(faults.order_by("-pk")),
        }


def _with_losses_as_zero(values: Values) -> Values:
    return values | {name: values[name] or 0.0 for name in LOSSES if name in values}


def _loss_fields() -> dict[str, Any]:
    fields = model_fields(Instrument, *LOSSES)
    for field in fields.values():
        field.required = False
    return fields


class NewInstrument(FormPage):
    roles = QUALITY
    section = "instruments"
    title = _("New instrument")
    lead = _("Its code and kind cannot be changed later.")
    success_message = _("The instrument has been added.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        losses = {name: shown_when(field, "kind", Instrument.Kind.RIG.value) for name, field in _loss_fields().items()}
        return [Fieldset(model_fields(Instrument, "code", "kind", "name") | losses)]

    def save(self, values: Values) -> Instrument:
        return create_instrument(actor=self.actor, **_with_losses_as_zero(values))


class ChangeInstrument(FormPage):
    roles = QUALITY
    section = "instruments"
    model = Instrument
    title = _("Change the instrument")
    lead = _("One that is out of use is offered for no new record. Its earlier results still count.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        losses = _loss_fields() if self.object.kind == Instrument.Kind.RIG else {}
        return [Fieldset(model_fields(Instrument, "name") | losses | model_fields(Instrument, "is_in_use"))]

    def get_initial(self) -> Mapping[str, Any]:
        return {name: getattr(self.object, name) for name in ("name", "is_in_use", *LOSSES)}

    def save(self, values: Values) -> Instrument:
        return change_instrument(actor=self.actor, instrument=self.object, **_with_losses_as_zero(values))


urlpatterns = [
    path("instruments/", Instruments.as_view(), name="instruments"),
    path("instruments/new/", NewInstrument.as_view(), name="instrument-new"),
    path("instruments/<int:pk>/", InstrumentDetail.as_view(), name="instrument"),
    path("instruments/<int:pk>/change/", ChangeInstrument.as_view(), name="instrument-change"),
]
