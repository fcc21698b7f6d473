"""Reading a test's rig file, the same way at the upload and in the worker."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from calcs.errors import InputError
from qms.core.errors import Invalid
from qms.tables import Ambiguous, ReadOptions, Recording, read_rig_file

OPTION_NAMES = tuple(option.name for option in fields(ReadOptions))
MAX_OPTION_LENGTH = 200


class AmbiguousFile(Invalid):
    """The file can be read in more than one way. Sending it again with one of the candidates settles that."""

    code = "ambiguous_file"

    def __init__(self, question: Ambiguous) -> None:
        super().__init__(question.message.render(_), field=f"read_options.{question.field}")
        self.question = question

    @property
    def extra(self) -> Mapping[str, Any]:
        return {
            "option": self.question.field,
            "candidates": [{"value": each.value, "label": each.label} for each in self.question.candidates],
        }


def read_recording(file: File, kind: str, options: Mapping[str, str]) -> Recording:
    file.seek(0)
    return read_rig_file(file, ReadOptions(**options), test="compression" if kind == "compression" else "shear")  # type: ignore[arg-type]


def read_upload(file: File, kind: str, options: Mapping[str, str]) -> Recording:
    """As `read_recording`, with refusals in place of input errors."""
    require_options(options)
    try:
        return read_recording(file, kind, options)
    except InputError as error:
        raise refusal_of(error) from error


def require_options(options: Mapping[str, str]) -> None:
    for name, value in options.items():
        if name not in OPTION_NAMES:
            raise Invalid(_("Unknown key."), field=f"read_options.{name}")
        if not isinstance(value, str) or len(value) > MAX_OPTION_LENGTH:
            message = _("Give text of at most %(count)d characters.") % {"count": MAX_OPTION_LENGTH}
            raise Invalid(message, field=f"read_options.{name}")


def refusal_of(error: InputError) -> Invalid:
    if isinstance(error, Ambiguous):
        return AmbiguousFile(error)
    field = f"read_options.{error.field}" if error.field in OPTION_NAMES else "file"
    return Invalid(error.message.render(_), field=field, code="unreadable_file")
