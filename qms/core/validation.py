"""What every stored value must meet."""

import math
import re
from collections.abc import Mapping
from datetime import date, datetime, timedelta

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.errors import Conflict

MAX_NOTE_LENGTH = 2_000
CLOCK_ALLOWANCE = timedelta(minutes=5)
EARLIEST_YEAR = 1980

CODE_PATTERN = r"[A-Za-z0-9._-]+"
validate_code = RegexValidator(
    rf"\A(?=.*[A-Za-z0-9]){CODE_PATTERN}\Z",
    _("Use letters, digits, '-', '_' and '.', with at least one letter or digit."),
)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def between(low: float, high: float) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(low), MaxValueValidator(high)]


def validate_past(moment: date | datetime) -> None:
    latest = timezone.now() + CLOCK_ALLOWANCE
    if moment.year < EARLIEST_YEAR:
        raise ValidationError(gettext("This is before %(year)d.") % {"year": EARLIEST_YEAR})
    if moment > (latest if isinstance(moment, datetime) else timezone.localdate(latest)):
        raise ValidationError(gettext("This lies in the future."))


def validate_row(row: models.Model) -> None:
    """Django's own validation, and that every value survives both databases."""
    for field in row._meta.concrete_fields:
        value = getattr(row, field.attname)
        if not _is_storable(value):
            raise ValidationError({field.name: gettext("This holds a number or character that cannot be stored.")})
        if isinstance(field, models.TextField) and len(value or "") > MAX_NOTE_LENGTH:
            raise ValidationError(
                {field.name: gettext("Use at most %(count)d characters.") % {"count": MAX_NOTE_LENGTH}}
            )
    # The database checks the references that are set.
    references = {f.name for f in row._meta.concrete_fields if f.is_relation and getattr(row, f.attname) is not None}
    row.clean_fields(exclude=references)
    row.clean()
    row.validate_unique()
    row.validate_constraints()


def required_text(value: str, field: str) -> str:
    if not value.strip():
        raise ValidationError({field: gettext("This field is required.")})
    return value.strip()


def _is_storable(value: object) -> bool:
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, str):
        return not _UNSTORABLE.search(value)
    if isinstance(value, Mapping):
        return all(map(_is_storable, [*value, *value.values()]))
    return all(map(_is_storable, value)) if isinstance(value, list | tuple) else True


def require_unused(rows: models.QuerySet, field: str, value: str) -> None:
    """Refuse a code or id that one of `rows` already has. Blank values may repeat."""
    lookup = "exact" if field == "external_id" else "iexact"
    if value and _is_storable(value) and rows.filter(**{f"{field}__{lookup}": value}).exists():
        raise Conflict(gettext("%(value)s is already in use.") % {"value": value}, field=field, code="already_exists")
