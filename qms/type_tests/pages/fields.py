"""The groups of a record's form, all made from its item's keys."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from calcs.design.keys import Key
from calcs.numbers import show
from calcs.type_tests import Form
from calcs.type_tests.keys import DAMAGED, MEASURED, required
from qms.core.pages import Fieldset, key_fields, model_fields
from qms.core.pages.display import as_text
from qms.laboratory.pages.fields import FROM_FILE, READ_OPTIONS
from qms.laboratory.pages.kept_uploads import upload_fields
from qms.laboratory.rig_files import MAX_OPTION_LENGTH
from qms.type_tests.models import Recording
from qms.type_tests.wording import cell_of

# What a rig's channels never show, or may lack.
ADDED_BY_TESTER = ("temperature_c", "frequency_hz", "stress_mpa", "strain", "days", "outcome")
WITH_FILES = ("source", FROM_FILE)


def condition_fields(form: Form) -> dict[str, forms.Field]:
    """What the standard asks for is shown, never filled in: a condition must be typed to be on the record."""
    fields = key_fields([required(key) if key is DAMAGED else key for key in form.conditions], "conditions")
    for key in form.conditions:
        if key.type == "number" and (planned := form.planned_conditions.get(key.name)) is not None:
            asked = _("Asked for: %(value)s.") % {"value": f"{as_text(cell_of(key, planned))} {key.unit}".strip()}
            fields[f"conditions.{key.name}"].help_text = f"{asked} {fields[f'conditions.{key.name}'].help_text}"
    return fields


def point_fields(form: Form, count: int) -> dict[str, forms.Field]:
    fields = {}
    for row in range(count):
        planned = form.planned_points[row] if row < len(form.planned_points) else {}
        for key in form.points:
            ((name, field),) = key_fields([key], f"points.{row}", is_optional=True).items()
            if form.most_points > 1:
                field.label, field.help_text = _("%(name)s, point %(number)d") % _named(key, row), ""
                field.widget.attrs["aria-label"] = field.label
            if key.type in ("number", "integer") and planned.get(key.name) is not None:
                field.widget.attrs["placeholder"] = show(planned[key.name], 6)
            fields[name] = field
    return fields


def _named(key: Key, row: int) -> dict[str, Any]:
    return {"name": _(key.label), "number": row + 1}


def file_fieldsets(form: Form, count: int, earlier: Sequence[Recording]) -> list[Fieldset]:
    fieldsets = []
    for index in range(count):
        kept = {"name": earlier[index].file} if index < len(earlier) else {}
        hint = _("%(name)s is kept. Choose a file only to replace it.") % kept if kept else ""
        fields = upload_fields(f"file_{index}", _("Rig file"), hint) | _added_fields(form, f"files.{index}")
        legend = _("File %(number)d") % {"number": index + 1} if count > 1 else _("The rig's file")
        how = _("Add what its channels do not show. What they show counts over what is typed.") if not index else ""
        fieldsets.append(Fieldset(fields, legend, how, when=WITH_FILES))
    options: dict[str, forms.Field] = {
        f"read_options.{name}": forms.CharField(label=label, required=False, max_length=MAX_OPTION_LENGTH)
        for name, label in READ_OPTIONS.items()
    }
    how = _("For all the files. What is left empty is found in each. A column is its name, or its position from 1.")
    return [*fieldsets, Fieldset(options, _("How to read the files"), how, when=WITH_FILES, is_folded=True)]


def _added_fields(form: Form, prefix: str) -> dict[str, forms.Field]:
    """A value that is also a condition of the whole test is typed there."""
    left_out = {*MEASURED, *(key.name for key in form.conditions)}
    keys = [key for key in form.points if key.name in ADDED_BY_TESTER and key.name not in left_out]
    fields = key_fields(keys, f"{prefix}.added", is_optional=True)
    flags = [] if form.is_axial else ["double_shear"]
    if not form.is_axial and any(key.name == "stress_mpa" for key in keys):
        flags.append("in_tension")
    return fields | {f"{prefix}.{name}": field for name, field in model_fields(Recording, *flags).items()}


def numbered(values: Mapping[str, Any]) -> list[tuple[int, Any]]:
    return sorted((int(number), value) for number, value in values.items())
