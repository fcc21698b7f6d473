"""Serial numbers: their form, their ranges, and finding the isolators that a list of them names."""

import re
from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext as _

from qms.core.actors import Actor
from qms.core.errors import Invalid, some_of
from qms.core.validation import validate_code
from qms.orders.models import MAX_SERIAL_LENGTH, Isolator

MAX_SERIALS = 10_000  # in one request


def serial_range(prefix: str, start: str, count: int) -> list[str]:
    """The start keeps its zeros: `A-`, `007` and 2 give `A-007` and `A-008`."""
    if not (start.isascii() and start.isdecimal() and len(start) <= MAX_SERIAL_LENGTH):
        raise Invalid(_("Give digits, such as 001."), field="start")
    if not 1 <= count <= MAX_SERIALS:
        raise Invalid(_("Give a count from 1 to %(most)d.") % {"most": MAX_SERIALS}, field="count")
    return [f"{prefix}{number:0{len(start)}d}" for number in range(int(start), int(start) + count)]


def validate_serials(serials: Sequence[str]) -> None:
    if not 1 <= len(serials) <= MAX_SERIALS:
        raise Invalid(_("Give from 1 to %(most)d serials.") % {"most": MAX_SERIALS}, field="serials")
    if wrong := [s[:60] for s in serials if len(s) > MAX_SERIAL_LENGTH or not re.match(validate_code.regex, s)]:
        message = _("A serial has up to %(most)d letters, digits, '-', '_' and '.'. These do not: %(serials)s.")
        raise Invalid(message % {"most": MAX_SERIAL_LENGTH, "serials": some_of(wrong)}, field="serials")
    if repeated := [key for key, count in Counter(map(str.upper, serials)).items() if count > 1]:
        raise Invalid(_("These are given twice: %(serials)s.") % {"serials": some_of(repeated)}, field="serials")


def find_isolators(actor: Actor, serials: Sequence[str]) -> list[Isolator]:
    """In the order given. Inside a write, these rows cannot change under the caller."""
    validate_serials(serials)
    found = Isolator.objects.visible_to(actor).in_bulk([serial.upper() for serial in serials], field_name="serial_key")
    if unknown := [serial for serial in serials if serial.upper() not in found]:
        message = _("No isolator has these serials: %(serials)s.") % {"serials": some_of(unknown)}
        raise Invalid(message, field="serials", code="unknown_serial")
    return [found[serial.upper()] for serial in serials]
