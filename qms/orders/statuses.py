"""The one way in which isolators' rows change."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django.utils.translation import gettext as _

from qms.audit import trail
from qms.core.actors import Actor
from qms.core.errors import Conflict, some_of
from qms.orders.models import Isolator


def require_status(isolators: Sequence[Isolator], allowed: Collection[str], *, field: str = "") -> None:
    if wrong := [f"{unit} ({unit.get_status_display()})" for unit in isolators if unit.status not in allowed]:
        message = _("This cannot be done with: %(serials)s.") % {"serials": some_of(wrong)}
        raise Conflict(message, field=field, code="wrong_status")


def update_isolators(
    action: str, actor: Actor, isolators: Sequence[Isolator], *, reason: str = "", **values: Any
) -> None:
    """Set fields on isolators under one event, whose `before` lists their serials by the values that they had."""
    if not isolators:
        return
    before: dict[str, dict[str, list[str]]] = {name: defaultdict(list) for name in values}
    for isolator in isolators:
        for name, value in values.items():
            before[name][str(getattr(isolator, name))].append(isolator.serial)
            setattr(isolator, name, value)
    Isolator.objects.filter(pk__in=[isolator.pk for isolator in isolators]).update(**values)
    after = {**values, "serials": [isolator.serial for isolator in isolators]}
    trail.record(action, actor, isolators[0], before=before, after=after, reason=reason)
