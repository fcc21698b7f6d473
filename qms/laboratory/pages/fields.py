"""The groups of a test's form."""

from collections.abc import Collection

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calcs.numbers import show
from calcs.routine import PROPERTIES, TEST_PROPERTIES, Criteria
from calcs.routine.properties import judged_properties
from qms.core.pages import Fieldset, NumberField, model_fields, shown_when
from qms.files.services import MAX_FILE_MB
from qms.laboratory.models import RoutineTest
from qms.laboratory.pages.kept_uploads import upload_fields
from qms.laboratory.rig_files import MAX_OPTION_LENGTH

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


def source_fieldsets(kind: str, criteria: Criteria, earlier: RoutineTest | None) -> list[Fieldset]:
    sources = [(FROM_FILE, _("The rig's file")), (TYPED, _("Values typed from a laboratory's report"))]
    source = forms.ChoiceField(label=_("Results come from"), choices=sources, widget=forms.RadioSelect)
    as_written = _("As the rig wrote it: text or a workbook, up to %(limit)d MB.") % {"limit": MAX_FILE_MB}
    file = upload_fields("file", _("Rig file"), _kept_hint(earlier and earlier.file) or as_written)
    shown_when(file["file"], "source", FROM_FILE)
    typed = {
        **_value_fields(kind, criteria, earlier.values if earlier else ()),
        **model_fields(RoutineTest, "laboratory"),
        **upload_fields("report", _("Laboratory's report"), _kept_hint(earlier and earlier.report)),
    }
    hint = _("As measured, before any correction. They are marked as typed wherever they appear, and need the report.")
    legend = _("Typed values") if kind == Kind.RAMP else _("Typed values of the third cycle")
    return [Fieldset({"source": source, **file}), Fieldset(typed, legend, hint, when=("source", TYPED))]


def _kept_hint(file: object) -> str:
    return _("%(name)s is kept. Choose a file only to replace it.") % {"name": file} if file else ""


def _value_fields(kind: str, criteria: Criteria, given: Collection[str]) -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for key in TEST_PROPERTIES[kind]:
        if key in given or key in judged_properties(kind, criteria):
            design = criteria.design_values.get(key)
            hint = _("Design value %(value)s.") % {"value": show(design)} if design else ""
            label = f"{_(PROPERTIES[key].label)}, {PROPERTIES[key].symbol.replace('_', '')}"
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


def rig_fieldsets(kind: str) -> list[Fieldset]:
    options: dict[str, forms.Field] = {
        f"read_options.{name}": forms.CharField(label=label, required=False, max_length=MAX_OPTION_LENGTH)
        for name, label in READ_OPTIONS.items()
    }
    losses = {} if kind == Kind.COMPRESSION else model_fields(RoutineTest, "friction_kn", "moving_mass_kg")
    for field in losses.values():
        field.required, field.initial = False, None
    how = _("What is left empty is found in the file. A column is its name, or its position from 1.")
    return [
        Fieldset(losses, _("The rig's friction and inertia"), when=("source", FROM_FILE), is_folded=True),
        Fieldset(options, _("How to read the file"), how, when=("source", FROM_FILE), is_folded=True),
    ]
