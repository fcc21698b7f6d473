"""Form fields that take values as people and gauges type them."""

import math
import re
import unicodedata
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext

FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("。−–ー\u3000", ".--- ")
_NUMBER = re.compile(r"([+-]?) *((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,3})?) *(.*)", re.ASCII | re.IGNORECASE)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
MAX_NUMBER_LENGTH = 40


def read_number(typed: str, unit: str = "") -> float:
    """Takes a decimal comma, full-width digits, and a gauge's `+012.34 mm` if that is the unit.

    `1,150` could be either of two numbers, and is refused.
    """
    whole = typed.translate(FULL_WIDTH).strip()
    parts = _NUMBER.fullmatch(whole) if len(whole) <= MAX_NUMBER_LENGTH else None
    text = parts[1] + parts[2] if parts and _folded(parts[3]) in ("", _folded(unit)) else "nan"
    if _COULD_BE_THOUSANDS.fullmatch(text):
        message = gettext("%(typed)s could mean two things. Type %(whole)s or %(decimal)s.")
        raise ValidationError(
            message % {"typed": text, "whole": text.replace(",", ""), "decimal": text.replace(",", ".")}
        )
    if math.isfinite(number := float(text.replace(",", "."))):
        return number or 0.0  # a gauge's -0.00
    if unit:
        raise ValidationError(gettext("Give a number in %(unit)s.") % {"unit": unit})
    raise ValidationError(gettext("Give a number, without a unit."))


def _folded(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit).lower()


def write_number(value: Any) -> Any:
    """Every digit, so that a form which is saved as it came changes nothing."""
    return repr(value).removesuffix(".0") if isinstance(value, float) else value


class NumberField(forms.Field):
    """A tablet shows its number pad, unless the value may be negative: some pads have no minus sign."""

    def __init__(self, *, unit: str = "", may_be_negative: bool = False, **options: Any) -> None:
        self.unit, self.may_be_negative = unit, may_be_negative
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        pad = "text" if self.may_be_negative else "decimal"
        return {"inputmode": pad, "enterkeyhint": "next", "autocomplete": "off", "data-unit": self.unit}

    def prepare_value(self, value: Any) -> Any:
        return write_number(value)

    def to_python(self, value: Any) -> Any:
        return read_number(str(value), self.unit) if value is not None and str(value).strip() else None


class IntegerField(NumberField):
    def to_python(self, value: Any) -> int | None:
        number = super().to_python(value)
        if number is not None and not number.is_integer():
            raise ValidationError(gettext("Give a whole number."))
        return None if number is None else int(number)


class NumbersField(forms.CharField):
    """Several numbers in one box, with spaces or semicolons between them."""

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(str(write_number(item)) for item in value) if isinstance(value, list | tuple) else value

    def to_python(self, value: Any) -> Any:
        words = re.split(r",?[;\s]+", (super().to_python(value) or "").translate(FULL_WIDTH))
        return [read_number(word) for word in words if word]


class SerialsField(forms.CharField):
    """Serials as they are scanned, typed or pasted from a spreadsheet."""

    widget = forms.Textarea(attrs={"rows": 4, "spellcheck": "false", "autocapitalize": "off"})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list | tuple) else value

    def to_python(self, value: Any) -> Any:
        return re.findall(r"[^\s,;、]+", (super().to_python(value) or "").translate(FULL_WIDTH))


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [super(FilesField, self).clean(each) for each in data or [None] * self.required]


class DateField(forms.DateField):
    widget = forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"})


class DateTimeField(forms.DateTimeField):
    """In the factory's time zone."""

    widget = forms.DateTimeInput(format="%Y-%m-%dT%H:%M", attrs={"type": "datetime-local"})


def model_fields(model: type[models.Model], *names: str) -> dict[str, forms.Field]:
    """Fields with the model's labels, help and defaults. The service validates what is typed."""
    return {name: _model_field(model._meta.get_field(name)) for name in names}


def _model_field(field: Any) -> forms.Field:
    common = {
        "label": capfirst(field.verbose_name),
        "help_text": field.help_text,
        "required": not field.blank,
        "initial": field.get_default() if field.has_default() else None,
    }
    if field.is_relation:
        raise TypeError(f"The choices of {field.name} must come from `visible_to`.")
    if isinstance(field, models.FloatField | models.IntegerField) and not field.choices:
        is_bounded = any(isinstance(v, MinValueValidator) and v.limit_value >= 0 for v in field.validators)
        kind = NumberField if isinstance(field, models.FloatField) else IntegerField
        return kind(may_be_negative=not is_bounded, **common)
    if isinstance(field, models.DateField):
        return (DateTimeField if isinstance(field, models.DateTimeField) else DateField)(**common)
    if isinstance(field, models.TextField):
        return field.formfield(widget=forms.Textarea(attrs={"rows": 3}))  # type: ignore[return-value]
    if field.choices and not field.has_default():
        return field.formfield(choices=[("", ""), *field.choices])
    return field.formfield()
