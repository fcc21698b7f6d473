"""The groups of a test's form."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calcs.numbers import show
from calcs.routine import PROPERTIES, TEST_PROPERTIES, Criteria
from calcs.routine.properties import judged_properties
from qms.core.actors import Actor
from qms.core.pages import Fieldset, NumberField, model_fields, shown_when
from qms.core.pages.display import subscripts
from qms.files.services import MAX_FILE_BYTES, MAX_FILE_MB
from qms.instruments.models import Instrument
from qms.instruments.selectors import standings_of
from qms.instruments.uses import instruments_of, named_last
from qms.laboratory.models import RoutineTest
from qms.laboratory.pages.kept_uploads import upload_fields
from qms.orders.models import MAX_SERIAL_LENGTH

Kind = RoutineTest.Kind
FROM_FILE, TYPED = "file", "typed"
READ_OPTIONS = {
    "displacement": gettext_lazy("Displacement column"),
    "displacement_unit": gettext_lazy("Displacement unit"),
    "force": gettext_lazy("Force column"),
    "force_unit": gettext_lazy("Force unit"),
    "time": gettext_lazy("Time column"),
    "time_unit": gettext_lazy("Time unit"),
    "axial": gettext_lazy("Axial-load column"),
    "axial_unit": gettext_lazy("Axial-load unit"),
    "encoding": gettext_lazy("Encoding"),
    "decimal": gettext_lazy("Decimal sign"),
    "sheet": gettext_lazy("Sheet"),
}
DECIMAL_LABELS = {".": gettext_lazy("Point"), ",": gettext_lazy("Comma")}
ROLE_LABELS = {
    "displacement": gettext_lazy("Displacement"),
    "force": gettext_lazy("Force"),
    "time": gettext_lazy("Time"),
    "axial": gettext_lazy("Axial load"),
}


class RigField(forms.ModelChoiceField):
    def __init__(self, rigs: QuerySet[Instrument]) -> None:
        self.standings = standings_of(rigs)
        hint = _("It gives the friction and the moving mass. With none, a pass needs an outside laboratory's report.")
        if not self.standings:
            hint = _("There is none to name yet, so a test cannot pass. Quality adds rigs under Instruments.")
        super().__init__(rigs.order_by("code"), label=_("Rig"), help_text=hint, required=False, empty_label=_("None"))

    def label_from_instance(self, obj: Any) -> str:
        named = {"code": obj.code, "name": obj.name}
        if (standing := self.standings.get(obj.pk)) and standing.is_calibrated:
            return "{code} · {name}".format(**named)
        return _("%(code)s (out of calibration) · %(name)s") % named


def rig_fields(actor: Actor, earlier: RoutineTest | None = None) -> dict[str, forms.Field]:
    if actor.is_outsider:
        return {}
    kept = [each.pk for each in instruments_of(earlier)] if earlier else []
    field = RigField(_rigs_in_use(actor) | Instrument.objects.filter(pk__in=kept))
    if kept:
        field.empty_label = None
    return {"rig": field}


def usual_rig(actor: Actor) -> Instrument | None:
    """The one that the actor named last, or else the only one."""
    rigs, last = list(_rigs_in_use(actor)), named_last(actor, RoutineTest)
    return next((rig for rig in rigs if rig.pk in last or len(rigs) == 1), None)


def _rigs_in_use(actor: Actor) -> QuerySet[Instrument]:
    return Instrument.objects.visible_to(actor).filter(kind=Instrument.Kind.RIG, is_in_use=True)


def profile_fields(actor: Actor) -> dict[str, forms.Field]:
    label = _("Keep my choices of columns and units as the rig's profile")
    return {} if actor.is_outsider else {"save_profile": forms.BooleanField(label=label, required=False)}


def limited(field: forms.Field, count: int = 1) -> forms.Field:
    """The browser then refuses too many or too large files without sending them."""
    message = _("That is over the limit of %(count)d files and %(size)d MB together. Nothing was sent.")
    if count == 1:
        message = _("The file is larger than %(size)d MB. Nothing was sent.")
    field.widget.attrs |= {
        "data-max-files": count,
        "data-max-bytes": str(MAX_FILE_BYTES),
        "data-over-limit": message % {"count": count, "size": MAX_FILE_MB},
    }
    return field


def source_fieldsets(actor: Actor, kind: str, criteria: Criteria, earlier: RoutineTest | None) -> list[Fieldset]:
    sources = [(FROM_FILE, _("The rig's file")), (TYPED, _("Values typed from a laboratory's report"))]
    source = forms.ChoiceField(label=_("Results come from"), choices=sources, widget=forms.RadioSelect)
    as_written = _("As the rig wrote it: text or a workbook, up to %(limit)d MB.") % {"limit": MAX_FILE_MB}
    file = upload_fields("file", _("Rig file"), _kept_hint(earlier and earlier.file) or as_written)
    rig = rig_fields(actor, earlier) | profile_fields(actor)
    for field in (limited(file["file"]), *rig.values()):
        shown_when(field, "source", FROM_FILE)
    typed = _value_fields(kind, criteria, earlier.values if earlier else ())
    hint = _("As measured, before any correction. They are marked as typed wherever they appear, and need the report.")
    legend = _("Typed values") if kind == Kind.RAMP else _("Typed values of the third cycle")
    return [
        Fieldset({"source": source, **file, **rig}),
        Fieldset(typed, legend, hint, when=("source", TYPED)),
        laboratory_fieldset(actor, earlier),
    ]


def laboratory_fieldset(actor: Actor, earlier: RoutineTest | None = None, *, is_folded: bool = False) -> Fieldset:
    report = upload_fields("report", _("Laboratory's report"), _kept_hint(earlier and earlier.report))
    limited(report["report"])
    hint = _("For typed values, and for a file from a rig that is not the factory's.")
    if actor.is_outsider:
        hint = _("A test can pass only with your laboratory's name and its report, which vouches for your rig.")
    return Fieldset(
        model_fields(RoutineTest, "laboratory") | report, _("Outside laboratory"), hint, is_folded=is_folded
    )


def _kept_hint(file: object) -> str:
    return _("%(name)s is kept. Choose a file only to replace it.") % {"name": file} if file else ""


def _value_fields(kind: str, criteria: Criteria, given: Collection[str]) -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for key in TEST_PROPERTIES[kind]:
        if key in given or key in judged_properties(kind, criteria):
            design = criteria.design_values.get(key)
            hint = _("Design value %(value)s.") % {"value": show(design)} if design else ""
            label = subscripts(f"{_(PROPERTIES[key].label)}, {PROPERTIES[key].symbol}")
            fields[f"values.{key}"] = NumberField(
                label=label, unit=PROPERTIES[key].unit, help_text=hint, required=False
            )
    if kind != Kind.COMPRESSION:
        fields["values.amplitude_mm"] = NumberField(label=_("Displacement reached"), unit="mm", required=False)
    return fields


def condition_fieldsets(kind: str) -> list[Fieldset]:
    names = ["tested_on", "temperature_c", "axial_force_kn", *(["frequency_hz"] if kind == Kind.SHEAR else [])]
    conditions = model_fields(RoutineTest, *names, "scragged")
    if kind == Kind.COMPRESSION:
        conditions["axial_force_kn"].help_text = _("Needed only with typed values.")
    damaged = forms.TypedChoiceField(
        label=_("Was the isolator damaged?"),
        choices=[("False", _("No damage")), ("True", _("Damaged"))],
        coerce=lambda value: value == "True",
        widget=forms.RadioSelect,
        help_text=_("Damage fails the isolator. Record it even if the test gave no file or values."),
    )
    state = {"damaged": damaged, **model_fields(RoutineTest, "residual_offset_mm", "note")}
    return [Fieldset(conditions, _("Conditions")), Fieldset(state, _("State after the test"))]


def state_field(label: str) -> forms.Field:
    choices = [("", ""), ("False", _("No damage")), ("True", _("Damaged"))]
    return forms.TypedChoiceField(
        label=label, choices=choices, coerce=lambda value: value == "True", empty_value=None, required=False
    )


def partner_fields() -> dict[str, forms.Field]:
    return {
        "partner": forms.CharField(label=_("Other isolator"), required=False, max_length=MAX_SERIAL_LENGTH),
        "partner_damaged": state_field(_("Its state afterwards")),
        "partner_residual_offset_mm": NumberField(label=_("Its residual offset (mm)"), required=False),
    }


def pair_fieldset(earlier: RoutineTest | None) -> Fieldset:
    pair = partner_fields()
    pair["partner"].disabled = earlier is not None
    hint = _("Both get a test from this file, with the force halved. If one fails, both do.")
    if earlier:
        hint = _("The correction is made to both tests.")
    return Fieldset(pair, _("Tested as a pair, in double shear"), hint, is_folded=True)
