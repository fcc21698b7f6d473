"""Fields that take their own JSON type and nothing else: no "12" for 12, and no 1 for true."""

from datetime import MAXYEAR, MINYEAR, UTC, date, datetime
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from calcs.numbers import is_number
from qms.core.validation import MAX_NOTE_LENGTH

MAX_ID = 2**53 - 1  # every JSON reader holds it exactly


class Text(serializers.CharField):
    default_error_messages = {"invalid": _("Give text, in quotes.")}

    def __init__(self, *, max_length: int = MAX_NOTE_LENGTH, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            self.fail("invalid")
        return super().to_internal_value(data)


class Number(serializers.FloatField):
    default_error_messages = {"invalid": _("Give a number, without quotes or a unit.")}

    def to_internal_value(self, data: Any) -> float:
        if not is_number(data):
            self.fail("invalid")
        return float(data)


class Integer(serializers.IntegerField):
    default_error_messages = {"invalid": _("Give a whole number, without quotes.")}

    def to_internal_value(self, data: Any) -> int:
        if not is_number(data) or data % 1:
            self.fail("invalid")
        return int(data)


class Id(Integer):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=MAX_ID, **options)


class Boolean(serializers.BooleanField):
    default_error_messages = {"invalid": _("Give true or false, without quotes.")}

    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            self.fail("invalid")
        return data


class Choice(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str) or data not in self.choice_strings_to_values:
            message = gettext("Choose one of %(choices)s.") % {"choices": ", ".join(self.choice_strings_to_values)}
            raise ValidationError(message)
        return str(data)


class Day(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        try:
            return date.fromisoformat(value)
        except (TypeError, ValueError):
            raise ValidationError(gettext("Give a date, such as 2026-03-01.")) from None


class Moment(serializers.DateTimeField):
    def to_internal_value(self, value: Any) -> datetime:
        try:
            moment = datetime.fromisoformat(value)
            # The first and the last year do not fit in every time zone.
            if moment.tzinfo and MINYEAR < moment.year < MAXYEAR:
                return moment.astimezone(UTC)
        except (TypeError, ValueError):
            pass
        raise ValidationError(gettext("Give a time with its offset, such as 2026-03-01T14:30:00+08:00."))


class Reference(Id):
    """Another record, by its id. One that is out of the caller's reach is as unknown as one that does not exist."""

    def __init__(self, model: type[Model], **options: Any) -> None:
        self.model: Any = model
        super().__init__(**options)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        if (pk := super().run_validation(data)) is None:
            return None
        if (row := self.within_reach().filter(pk=pk).first()) is None:
            raise ValidationError(gettext("There is none with the id %(id)d.") % {"id": pk})
        return row

    def within_reach(self) -> Any:
        return self.model.objects.visible_to(self.context["request"].auth)


class ListOf(serializers.ListField):
    """Its length is checked before its items are, since each may cost a query."""

    def __init__(self, child: serializers.Field, *, max_length: int, **options: Any) -> None:
        super().__init__(child=child, max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, list) and len(data) > (self.max_length or 0):
            self.fail("max_length", max_length=self.max_length)
        return super().to_internal_value(data)


@extend_schema_field({"type": "string", "format": "binary"})
class FilePart(serializers.FileField):
    default_error_messages = {"invalid": _("Send the file as a part of a multipart/form-data body, with a file name.")}

    def __init__(self, *, max_bytes: int, **options: Any) -> None:
        self.max_bytes = max_bytes
        super().__init__(**options)
