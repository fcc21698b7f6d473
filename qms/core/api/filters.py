"""A list's filters. Their values are read by the same fields as a body's, so nothing unreadable is ignored."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.core.api.fields import Boolean, Choice, Id, Moment, Text


@dataclass(frozen=True)
class Filter:
    field: serializers.Field
    lookup: str | Callable[[Any, Any], Any]  # a field lookup, or a function of the rows and the value

    def apply(self, rows: Any, value: Any) -> Any:
        return rows.filter(**{self.lookup: value}) if isinstance(self.lookup, str) else self.lookup(rows, value)


def by_id(lookup: Any) -> Filter:
    return Filter(Id(required=False), lookup)


def by_text(lookup: Any, help_text: Any = None) -> Filter:
    return Filter(Text(required=False, max_length=200, help_text=help_text), lookup)


def by_code(lookup: str) -> Filter:
    return by_text(f"{lookup}__iexact", _("In any letter case."))


def by_choice(lookup: Any, choices: Any) -> Filter:
    return Filter(Choice(choices, required=False), lookup)


def by_flag(lookup: Any, help_text: Any = None) -> Filter:
    return Filter(Boolean(required=False, help_text=help_text), lookup)


def by_membership(select: Callable[[Any], Any], help_text: Any = None) -> Filter:
    """True keeps the rows that `select` keeps, and false the others."""
    return by_flag(lambda rows, wanted: select(rows) if wanted else rows.exclude(pk__in=select(rows)), help_text)


def by_period(name: str) -> dict[str, Filter]:
    """For `recorded`, the filters `recorded_since` and `recorded_before` on the column `recorded_at`."""
    column = f"{name}_at" if name else "at"
    return {
        f"{name}_{side}".lstrip("_"): Filter(Moment(required=False), f"{column}__{comparison}")
        for side, comparison in (("since", "gte"), ("before", "lt"))
    }
