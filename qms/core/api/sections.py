"""Shapes for groups of named values, made from the definitions that the calculations and the pages use."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.functional import lazy
from django.utils.translation import gettext
from rest_framework import serializers

from calcs.design.keys import MAX_COEFFICIENTS, MAX_TEXT_LENGTH, Key
from calcs.design.schema import SECTIONS
from calcs.inspection import Reading
from qms.core.api.fields import Boolean, Choice, Integer, ListOf, Number, Text
from qms.core.api.inputs import Input


class Section(Input):
    """The same in requests and answers. A value that was not given is left out, and the rest keep this order."""

    def to_representation(self, instance: Mapping[str, Any]) -> dict[str, Any]:
        given = {name: field for name, field in self.fields.items() if instance.get(name) is not None}
        return {name: field.to_representation(instance[name]) for name, field in given.items()}


def section(name: str, fields: Mapping[str, serializers.Field]) -> type[Section]:
    return type(name, (Section,), dict(fields))


def keys_section(name: str, keys: Iterable[Key]) -> type[Section]:
    return section(name, {key.name: key_field(key) for key in keys})


def design_section(name: str) -> type[Section]:
    return keys_section(name.title(), SECTIONS[name])


def readings_section(name: str, readings: Iterable[Reading]) -> type[Section]:
    return section(name, {reading.name: _reading_field(reading) for reading in readings})


def quantities_section(name: str, quantities: Mapping[str, Any]) -> type[Section]:
    """Numbers, by name, from records that have a `label` and a `unit`."""
    fields = {key: Number(required=False, help_text=_help(q.label, q.unit)) for key, q in quantities.items()}
    return section(name, fields)


def key_field(key: Key) -> serializers.Field:
    help_text = _help(key.label, key.unit, key.help, key.default, key.standards)
    options: dict[str, Any] = {"required": key.required, "allow_null": not key.required, "help_text": help_text}
    match key.type:
        case "number":
            return Number(min_value=key.low, max_value=key.high, **options)
        case "integer":
            return Integer(min_value=int(key.low), max_value=int(key.high), **options)
        case "numbers":
            return ListOf(Number(min_value=key.low, max_value=key.high), max_length=MAX_COEFFICIENTS, **options)
        case "choice":
            return Choice(key.choices, **options)
        case "text":
            return Text(max_length=MAX_TEXT_LENGTH, allow_blank=not key.required, **options)
        case "boolean":
            return Boolean(**options)


def _reading_field(reading: Reading) -> serializers.Field:
    help_text = _help(reading.label, reading.unit, reading.help)
    options: dict[str, Any] = {"required": False, "allow_null": True, "help_text": help_text}
    if reading.type == "boolean":
        return Boolean(**options)
    kind: Any = Integer if reading.type == "integer" else Number
    limits = {"min_value": reading.least, "max_value": reading.most}
    if reading.count == 1:
        return kind(**limits, **options)
    return ListOf(kind(allow_null=True, **limits), max_length=reading.count, **options)


def _sentences(label: str, unit: str, more: str = "", default: object = None, standards: Iterable[str] = ()) -> str:
    parts = [f"{gettext(label)} ({unit})." if unit else f"{gettext(label)}.", more and gettext(more)]
    if default:
        parts.append(gettext("If left out: %(default)s.") % {"default": default})
    if standards:
        parts.append(gettext("Used under %(standards)s.") % {"standards": ", ".join(standards)})
    return " ".join(filter(None, parts))


_help = lazy(_sentences, str)
