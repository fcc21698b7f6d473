from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django import template

from calcs.checks import Check
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.pages.display import state_badge, what_failed

register = template.Library()


@register.filter
def moment(stored: str) -> datetime:
    return datetime.fromisoformat(stored)


@register.filter
def stored_checks(stored: Iterable[Any]) -> list[Check]:
    return [Check.from_json(check) for check in stored]


@register.inclusion_tag("nonconformances/panel.html", takes_context=True)
def nonconformances_of(context: template.Context, scope: str, subject: Any) -> dict[str, Any]:
    """For the page of an "isolator", "batch", "heat" or "lot". An isolator's include those of its materials and lot."""
    request = context["request"]
    rows = Nonconformance.objects.visible_to(request.actor).with_disposition().order_by("pk")
    rows = rows.concerning([subject]) if scope == "isolator" else rows.filter(**{f"{scope}_id": subject.pk})
    return {
        "request": request,
        "rows": [(each, state_badge(each), what_failed(each), each.shows_words_to(request.actor)) for each in rows],
        "scope": scope,
        "key": subject.serial if scope == "isolator" else str(subject.pk),
        "may_report": request.actor.is_floor
        and getattr(subject, "has_been_made", True)
        and not hasattr(subject, "scrapping"),
    }
