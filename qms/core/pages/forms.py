"""A form is groups of fields. Its values go to a service, and the service's refusal comes back to its fields."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django import forms
from django.utils.translation import gettext as _

from qms.core.errors import Refusal
from qms.core.validation import MAX_NOTE_LENGTH

DJANGOS_BLANK = "---------"

Values = dict[str, Any]
F = TypeVar("F", bound=forms.Field)


@dataclass(frozen=True)
class Fieldset:
    """`when` is a field's name and the values for which this group is shown. A folded group opens if it is in use."""

    fields: Mapping[str, forms.Field]
    legend: Any = ""
    help: Any = ""
    when: tuple[str, ...] = ()
    is_folded: bool = False


def shown_when(field: F, name: str, *values: str) -> F:
    """The browser shows and sends `field` only while the field `name` has one of the values."""
    field.widget.attrs["data-when"] = " ".join((name, *values))
    return field


def reason_field(*, label: Any = "", required: bool = True, help_text: Any = "") -> forms.CharField:
    return forms.CharField(
        label=label or _("Reason"),
        required=required,
        help_text=help_text,
        max_length=MAX_NOTE_LENGTH,
        widget=forms.Textarea(attrs={"rows": 3}),
    )


class Form(forms.Form):
    def __init__(
        self, fieldsets: Sequence[Fieldset], data: Any = None, files: Any = None, *, initial: Mapping[str, Any]
    ) -> None:
        super().__init__(data, files, initial=dict(_flattened(initial)), label_suffix="")
        self.fieldsets = fieldsets
        self.fields |= {name: field for fieldset in fieldsets for name, field in fieldset.fields.items()}
        style_widgets(self)

    def groups(self) -> Iterator[tuple[Fieldset, list[forms.BoundField], bool]]:
        """Each group with its visible fields, and whether any of them has a value or an error."""
        for fieldset in self.fieldsets:
            if fields := [self[name] for name in fieldset.fields if not self[name].is_hidden]:
                yield fieldset, fields, any(f.errors or f.value() not in f.field.empty_values for f in fields)

    def nested_values(self) -> Values:
        """`loads.design_force_kn` becomes `{"loads": {"design_force_kn": ...}}`."""
        values: Values = {}
        for name, value in self.cleaned_data.items():
            *sections, key = name.split(".")
            place = values
            for section in sections:
                place = place.setdefault(section, {})
            place[key] = value
        return values

    def add_refusal(self, refusal: Refusal, aliases: Mapping[str, str]) -> None:
        for name, message in refusal.errors:
            field = self._field_named(aliases.get(name, name))
            self.add_error(field, f"{name}: {message}" if field is None and "." in name else message)

    def _field_named(self, name: str) -> str | None:
        """The field of that name, else the only one whose name ends with it, else the same for the name's parent."""
        visible = [field.name for field in self.visible_fields()]
        while name:
            ending = [field for field in visible if field.endswith(f".{name}")]
            if name in visible or len(ending) == 1:
                return name if name in visible else ending[0]
            name = name.rpartition(".")[0]
        return None


def style_widgets(form: forms.BaseForm) -> None:
    for field in form.fields.values():
        if isinstance(field, forms.ModelChoiceField) and field.empty_label == DJANGOS_BLANK:
            field.empty_label = ""
        if isinstance(field.widget, forms.CheckboxInput | forms.RadioSelect):
            continue
        field.widget.attrs.setdefault(
            "class", "form-select" if isinstance(field.widget, forms.Select) else "form-control"
        )


def _flattened(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value
