"""The pieces that pages share. Every template has them without `load`."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms, template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from calcs import numbers
from calcs.checks import Check
from qms.core.access import ANONYMOUS, may_open
from qms.core.actors import Actor
from qms.core.languages import cited
from qms.core.pages import display, navigation
from qms.core.pages.display import Column, Link

register = template.Library()
register.simple_tag(display.icon)
register.simple_tag(display.badge)
register.simple_tag(display.recorded)
register.filter("text", display.as_text)
register.filter(display.subscripts)
register.filter(cited)

GAUGE_BAND = (20, 80)  # where two limits lie on a gauge that is 100 wide


def _actor(context: Context) -> Actor:
    return getattr(getattr(context, "request", None), "actor", ANONYMOUS)


@register.filter
def number(value: float | None, digits: int = numbers.SIGNIFICANT_DIGITS) -> str:
    """A calculated number, to significant digits."""
    return numbers.show(value, digits) if numbers.is_number(value) else display.NOTHING


@register.simple_tag(takes_context=True)
def show(context: Context, value: Any) -> SafeString:
    return display.show(value, _actor(context))


@register.simple_tag(takes_context=True)
def link(context: Context, label: Any, url_name: str, *arguments: Any) -> SafeString:
    return display.show(display.link_to(label, url_name, *arguments), _actor(context))


@register.simple_tag(takes_context=True)
def button(context: Context, label: Any, url_name: str = "", *arguments: Any, primary: bool = False) -> str:
    """`{% button _("Change") "project-change" project.code %}`, or `{% button link %}`."""
    target = label if isinstance(label, Link) else display.link_to(label, url_name, *arguments, is_primary=primary)
    if not may_open(_actor(context), target.url):
        return ""
    kind = "btn-primary" if target.is_primary else "btn-plain"
    return format_html('<a class="btn {}" href="{}">{}</a>', kind, target.url, target.label)


@register.inclusion_tag("core/post_button.html", takes_context=True)
def post_button(context: Context, label: Any, url_name: str, *arguments: Any, primary: bool = False) -> dict[str, Any]:
    """Sends a `FormPage` that has no fields."""
    url = reverse(url_name, args=arguments)
    return {"label": label, "url": url if may_open(_actor(context), url) else "", "primary": primary}


@register.inclusion_tag("core/facts.html", takes_context=True)
def facts(context: Context, source: Any, *names: str) -> dict[str, Any]:
    """A record with the names of its fields, or a list of (label, value)."""
    if names:
        source = [(capfirst(source._meta.get_field(n).verbose_name), display.attribute(source, n)) for n in names]
    return {"facts": [(label, display.show(value, _actor(context))) for label, value in source]}


@register.inclusion_tag("core/table.html", takes_context=True)
def table(context: Context, rows: Iterable[Any], columns: Sequence[Column]) -> dict[str, Any]:
    actor = _actor(context)

    def cell(column: Column, row: Any) -> str:
        value = column.of(row)
        if column.label:
            return display.show(value, actor)
        return button(context, value) if isinstance(value, Link) else display.show(value, actor) if value else ""

    cells = [[(column, cell(column, row)) for column in columns] for row in rows]
    return {"columns": columns, "rows": cells}


@register.inclusion_tag("core/checks.html")
def checks_table(checks: Iterable[Check], *, with_utilisation: bool = False) -> dict[str, Any]:
    return {"rows": [(check, _gauge(check)) for check in checks], "with_utilisation": with_utilisation}


def _gauge(check: Check) -> dict[str, str] | None:
    """The allowed band and the value's place on it."""
    if check.value is None or check.utilisation is None:
        return None
    start, end = GAUGE_BAND
    if check.low is not None and check.high is not None:
        mark = start + (end - start) * (check.value - check.low) / (check.high - check.low)
    elif check.high is not None:
        start, mark = 0, end * check.utilisation
    else:
        end, mark = 100, 100 - (100 - start) * check.utilisation
    return {"start": str(start), "width": str(end - start), "mark": f"{min(max(mark, 2), 98) - 1.5:.1f}"}


@register.inclusion_tag("core/file_link.html")
def file_link(file: Any, url_name: str, *arguments: Any) -> dict[str, Any]:
    """`file` is a stored file or its `describe()`, and may be None. The URL is that of a `FilePage`."""
    return {"file": file, "url": reverse(url_name, args=arguments) if file else ""}


@register.simple_tag
def empty(sentence: Any) -> SafeString:
    return format_html('<p class="empty">{}{}</p>', display.icon("empty"), sentence)


@register.inclusion_tag("core/field.html")
def field(bound: forms.BoundField) -> dict[str, Any]:
    widget = bound.field.widget
    is_wide = bound.use_fieldset or isinstance(widget, forms.Textarea | forms.FileInput)
    return {"field": bound, "is_wide": is_wide, "is_checkbox": isinstance(widget, forms.CheckboxInput)}


@register.simple_tag(takes_context=True)
def menu(context: Context) -> list[tuple[Any, dict[str, Link]]]:
    return navigation.menu_for(_actor(context))
