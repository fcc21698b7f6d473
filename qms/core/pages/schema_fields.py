"""Form fields and facts, made from the keys and readings that `calcs` defines."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext as _

from calcs.design.keys import MAX_TEXT_LENGTH, Key, is_blank
from calcs.inspection import Reading
from calcs.numbers import show
from qms.core.pages.display import TYPED_DIGITS, as_text, subscripts
from qms.core.pages.fields import IntegerField, NumberField, NumbersField, write_number


class YesNoField(forms.TypedChoiceField):
    """No answer is None, never no."""

    widget = forms.RadioSelect

    def __init__(self, blank_label: str = "", **options: Any) -> None:
        """With `blank_label`, an answer can be taken back."""
        choices = [("True", _("Yes")), ("False", _("No")), *([("", blank_label)] if blank_label else [])]
        super().__init__(choices=choices, coerce=lambda value: value == "True", empty_value=None, **options)


class SeriesWidget(forms.MultiWidget):
    use_fieldset = True

    def decompress(self, value: Any) -> list[Any]:
        return list(value or ())

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        return super().get_context(name, [write_number(item) for item in value or ()], attrs)


class SeriesField(forms.MultiValueField):
    """One box for each of a reading's values. An empty box gives None in its place."""

    def __init__(self, count: int, *, label: str, unit: str, may_be_negative: bool, **options: Any) -> None:
        self.unit = unit
        fields = [NumberField(required=False, unit=unit, may_be_negative=may_be_negative) for _place in range(count)]
        for place, field in enumerate(fields, start=1):
            field.widget.attrs |= {"aria-label": f"{label} {place}", "class": "form-control"}
        widget = SeriesWidget([field.widget for field in fields])
        super().__init__(fields, widget=widget, label=label, require_all_fields=False, **options)

    def compress(self, data_list: list[Any]) -> list[Any] | None:
        return data_list or None


def key_fields(keys: Iterable[Key], prefix: str = "", *, is_optional: bool = False) -> dict[str, forms.Field]:
    """Named `prefix.key`. `is_optional` is for a section that may be left out as a whole."""
    return {_dotted(prefix, key.name): _key_field(key, key.required and not is_optional) for key in keys}


def _key_field(key: Key, required: bool) -> forms.Field:
    hint = _(key.help) if key.help else ""
    common: dict[str, Any] = {"label": subscripts(_(key.label)), "help_text": hint, "required": required}
    default = "" if key.default is None else _shown(key, key.default)
    blank = [("", _("%(value)s (default)") % {"value": default} if default else "")]
    if key.type == "choice":
        return forms.ChoiceField(choices=blank + [(value, _(label)) for value, label in key.choices], **common)
    if key.type == "boolean":
        field = YesNoField(widget=forms.Select, **common)
        field.choices = [*blank, *field.choices]  # type: ignore[misc]
        return field
    if key.type == "text":
        return forms.CharField(max_length=MAX_TEXT_LENGTH, **common)
    if key.type == "numbers":
        return NumbersField(widget=forms.TextInput({"placeholder": _("Numbers with ; between them")}), **common)
    kind = IntegerField if key.type == "integer" else NumberField
    widget = forms.TextInput({"placeholder": write_number(key.default)} if default else {})
    return kind(unit=key.unit, may_be_negative=key.low < 0, widget=widget, **common)


def key_facts(keys: Iterable[Key], values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The given values with their labels and units, in the schema's order."""
    return [
        (subscripts(_(key.label)), _shown(key, values[key.name])) for key in keys if not is_blank(values.get(key.name))
    ]


def _shown(key: Key, value: Any) -> str:
    if key.type == "choice":
        return _(dict(key.choices).get(value, value))
    if key.type == "numbers":
        return "; ".join(show(item, TYPED_DIGITS) for item in value)
    return f"{as_text(value)} {key.unit}".strip()


def reading_fields(readings: Iterable[Reading], prefix: str = "") -> dict[str, forms.Field]:
    """Named `prefix.reading`, with the tolerance under each. None is required: what is left out is `incomplete`."""
    return {_dotted(prefix, reading.name): _reading_field(reading, prefix) for reading in readings}


def _reading_field(reading: Reading, prefix: str) -> forms.Field:
    common: dict[str, Any] = {
        "label": _(reading.label),
        "help_text": reading.help and _(reading.help),
        "required": False,
    }
    if reading.type == "boolean":
        return YesNoField(_("No answer"), initial="", **common)
    common |= {"unit": reading.unit, "may_be_negative": reading.least < 0}
    single = IntegerField if reading.type == "integer" else NumberField
    field: Any = SeriesField(reading.count, **common) if reading.count > 1 else single(**common)
    hints = {
        "data-low": reading.low,
        "data-high": reading.high,
        "data-of-mean": "true" if reading.is_judged_by_mean else None,
        "data-unless-zero": _dotted(prefix, reading.counted_by) if reading.counted_by else None,
    }
    field.widget.attrs |= {name: str(value) for name, value in hints.items() if value is not None}
    if limits := _tolerance(reading):
        field.help_text = format_html("<strong>{}</strong> {}", limits, field.help_text)
    return field


def _tolerance(reading: Reading) -> str:
    numbers = {name: getattr(reading, name) for name in ("nominal", "low", "high")}
    if reading.nominal == reading.low == 0:  # a defect or an error
        numbers = {"high": reading.high}
    shown = {name: show(number, 6) for name, number in numbers.items() if number is not None}
    sentences = [_("Nominal %(nominal)s.")] if "nominal" in shown else []
    if "low" in shown:
        sentences.append(_("From %(low)s to %(high)s.") if "high" in shown else _("At least %(low)s."))
    elif "high" in shown:
        sentences.append(_("At most %(high)s."))
    return " ".join(sentence % shown for sentence in sentences)


def _dotted(prefix: str, name: str) -> str:
    return f"{prefix}.{name}" if prefix else name
