"""Why a service refuses. Pages show a refusal on the form; the API gives it as a problem document."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext

from calcs.errors import InputError


class Refusal(Exception):
    status = 400
    code = "invalid"

    def __init__(self, message: object, *, field: str = "", code: str = "") -> None:
        super().__init__(str(message))
        self.code = code or self.code
        self.errors: list[tuple[str, str]] = [(field, str(message))]

    @property
    def extra(self) -> Mapping[str, Any]:
        """Further members of the problem document."""
        return {}


class Invalid(Refusal):
    """The input is wrong, whatever the state of the data."""

    @classmethod
    def of(cls, error: InputError | ValidationError) -> "Invalid":
        if isinstance(error, InputError):
            return cls(error.message.render(gettext), field=error.field)
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        errors = [
            ("" if field == NON_FIELD_ERRORS else field, message)
            for field, messages in by_field.items()
            for message in messages
        ]
        refusal = cls(errors[0][1])
        refusal.errors = errors
        return refusal


class Forbidden(Refusal):
    status = 403
    code = "forbidden"


class NotFound(Refusal):
    status = 404
    code = "not_found"


class Conflict(Refusal):
    """The input is well formed, but the state of the data rules it out."""

    status = 409
    code = "conflict"


def some_of(names: Sequence[str], most: int = 5) -> str:
    """Names for a message, cut short where there are many."""
    if len(names) <= most:
        return ", ".join(names)
    return gettext("%(names)s and %(count)d more") % {"names": ", ".join(names[:most]), "count": len(names) - most}
