"""How values look on a page."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db import models
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils import timezone
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs import numbers
from calcs.text import Text
from labeling.symbols import symbols_html
from qms.core.access import may_open
from qms.core.actors import Actor

NOTHING = "–"
TYPED_DIGITS = 10  # enough to show a typed number as it was typed
VERDICT_LABELS = {"pass": _("Pass"), "warning": _("Warning"), "incomplete": _("Incomplete"), "fail": _("Fail")}
# Each tone has its own colour and its own icon. A status that is not listed is neutral.
TONES = {
    "good": ("pass", "approved", "accepted", "released", "done", "active", "valid"),
    "bad": ("fail", "failed", "refused", "rejected", "withdrawn", "suspended", "blocked"),
    "warning": ("warning", "held", "lapsed", "more_asked", "open"),
    "missing": ("incomplete", "not_submitted", "missing"),
    "waiting": ("waiting", "queued", "running", "testing", "drawing", "pending"),
    "ended": ("voided", "superseded", "replaced", "scrapped", "revoked", "inactive"),
    "made": ("made", "closed"),
    "shipped": ("shipped",),
}
_CODE = re.compile(r"[A-Za-z0-9./_-]{1,24}( r\d+)?")  # never broken at its hyphens
_TONE_OF = {status: tone for tone, statuses in TONES.items() for status in (tone, *statuses)}


@dataclass(frozen=True)
class Link:
    """As a button it is left out for a role that may not open it, and elsewhere it is then plain text."""

    label: Any
    url: str
    is_primary: bool = False


def link_to(label: Any, url_name: str, *arguments: Any, is_primary: bool = False) -> Link:
    return Link(label, reverse(url_name, args=arguments), is_primary)


@dataclass(frozen=True)
class Column:
    """`value` is a dotted path of attributes, or a function of the row. With neither, the cell is the row itself.

    In a column with no label, a link is a button.
    """

    label: Any
    value: str | Callable[[Any], Any] = ""
    is_number: bool = False

    def of(self, row: Any) -> Any:
        return self.value(row) if callable(self.value) else attribute(row, self.value)


def attribute(row: Any, path: str) -> Any:
    """A field with choices gives its label."""
    for name in filter(None, path.split(".")):
        row = getattr(row, f"get_{name}_display", None) or getattr(row, name)
        row = row() if callable(row) else row
        if row is None:
            break
    return row


def icon(name: str) -> SafeString:
    return format_html('<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', static("qms/icons.svg"), name)


def badge(status: Any, label: Any = "") -> SafeString:
    """A word with an icon. `status` is a verdict, a member of some `TextChoices`, or a status or tone with a label."""
    label = label or getattr(status, "label", None) or VERDICT_LABELS[str(status)]
    tone = _TONE_OF.get(str(status), "neutral")
    return format_html('<span class="status status-{}">{}{}</span>', tone, icon(tone), label)


def recorded(record: Any) -> SafeString:
    """Who recorded evidence and when, and whether it has been voided or superseded."""
    return render_to_string("core/recorded.html", {"record": record})


def subscripts(words: Any) -> SafeString:
    """Sets symbols such as K_v as they are printed. It is for the product's own words, not for a user's."""
    return mark_safe(symbols_html(str(words)))


def as_link(value: Any) -> Any:
    if isinstance(value, models.Model) and hasattr(value, "get_absolute_url"):
        return Link(str(value), value.get_absolute_url())
    return value


def show(value: Any, actor: Actor) -> SafeString:
    """Any value as HTML: a record as a link, a time in the factory's zone, a list with commas."""
    value = as_link(value)
    if isinstance(value, Link):
        if may_open(actor, value.url):
            markup = '<a class="whole" href="{}">{}</a>' if _CODE.fullmatch(str(value.label)) else '<a href="{}">{}</a>'
            return format_html(markup, value.url, value.label)
        return conditional_escape(value.label)
    if isinstance(value, list | tuple) and value:
        return format_html_join(", ", "{}", ((show(item, actor),) for item in value))
    if isinstance(value, date):
        return format_html('<time datetime="{}">{}</time>', value.isoformat(), as_text(value))
    return conditional_escape(as_text(value))


def as_text(value: Any) -> Any:
    if value is None or value in ("", [], ()):
        return NOTHING
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, float):
        return numbers.show(value, TYPED_DIGITS)
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    return value.render(gettext) if isinstance(value, Text) else value
