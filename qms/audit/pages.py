"""The audit trail. Verifying it is in `overview`, since that covers the stored files too."""

import json
from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import CharFilter, ChoiceFilter, DateFilter, Filter

from qms.audit.models import Event
from qms.core.actors import ADMIN, QUALITY
from qms.core.pages import Column, DateField, DetailPage, Link, ListPage, Shortened, link_to

AUDITORS = QUALITY | ADMIN


def _who(event: Event) -> str:
    if event.token_name:
        return gettext("%(actor)s, with the token %(token)s") % {"actor": event.actor, "token": event.token_name}
    return event.actor


def _day_filter(label: Any, lookup: str) -> Filter:
    return DateFilter(label=label, field_name="at", lookup_expr=f"date__{lookup}", widget=DateField.widget)


class Trail(ListPage):
    roles = AUDITORS
    section = "audit"
    model = Event
    search_fields = ("subject", "reason", "hash")
    lead = _("Every write, in order. Each event holds the hash of the one before it.")
    columns = (
        Column(_("Event"), lambda event: link_to(event.sequence, "audit-event", event.sequence)),
        Column(_("When"), "at"),
        Column(_("Who"), _who),
        Column(_("Action"), "action"),
        Column(_("Subject"), "subject"),
        Column(_("Reason"), lambda event: Shortened(event.reason)),
    )

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().defer("before", "after", "seals")

    def get_filters(self) -> dict[str, Filter]:
        actions = Event.objects.order_by("action").values_list("action", "action").distinct()
        return {
            "actor": CharFilter(label=_("Who"), lookup_expr="iexact", max_length=150),
            "action": ChoiceFilter(label=_("Action"), choices=list(actions)),
            "since": _day_filter(_("From"), "gte"),
            "until": _day_filter(_("To"), "lte"),
        }

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Verify the chain"), "audit-verify", is_primary=True)]


class EventDetail(DetailPage):
    template_name = "audit/event.html"
    roles = AUDITORS
    section = "audit"
    model = Event
    title = _("Audit event")

    def get_context(self) -> dict[str, Any]:
        event = self.object
        return {
            "facts": [
                (_("When"), event.at),
                (_("Who"), _who(event)),
                (_("Role"), event.role),
                (_("Subject"), f"{event.subject} ({event.subject_type} {event.subject_id})"),
                (_("Reason"), event.reason),
                (_("Records sealed"), sum(map(len, event.seals.values()))),
                (_("Hash of the event before"), event.previous_hash),
                (_("Hash"), event.hash),
            ],
            "changes": [
                (name, _written(event.before, name), _written(event.after, name))
                for name in sorted({*event.before, *event.after})
            ],
        }


def _written(values: dict[str, Any], name: str) -> str:
    return json.dumps(values[name], ensure_ascii=False, sort_keys=True) if name in values else ""


urlpatterns = [
    path("audit/", Trail.as_view(), name="audit"),
    path("audit/<int:pk>/", EventDetail.as_view(), name="audit-event"),
]
