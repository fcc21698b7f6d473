from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from qms.core.actors import READERS, Actor
from qms.core.errors import some_of
from qms.core.pages import Link, badge, link_to
from qms.nonconformances.models import Disposition, Nonconformance
from qms.orders.models import Isolator
from qms.production.pages.bases import badges, status_badges

Action, Scope = Disposition.Action, Nonconformance.Scope


def state_badge(nonconformance: Nonconformance) -> SafeString:
    if (disposition := nonconformance.disposition) is None:
        return badge("open", _("Open"))
    closed = {
        Action.SCRAPPED: _("Closed: scrapped"),
        Action.REWORKED: _("Closed: reworked"),
        Action.CONCEDED: _("Closed: concession"),
        Action.RECORD_VOIDED: _("Closed: record voided"),
        Action.UNFOUNDED: _("Closed: opened in error"),
    }
    return badge("closed", closed[Action(disposition.action)])


def status_with_return(isolator: Isolator) -> SafeString:
    is_returned = hasattr(isolator, "scrapping") and isolator.scrapping.is_returned
    return badges([status_badges(isolator), is_returned and badge("scrapped", _("Returned and scrapped"))])


def what_failed(nonconformance: Nonconformance) -> str:
    """Without values or anyone's words, so that every reader may see it."""
    if nonconformance.is_by_hand:
        return nonconformance.get_aspect_display()
    return some_of(list(dict.fromkeys(check.title.render(_) for check in nonconformance.checks)), most=3)


def subject_link(nonconformance: Nonconformance) -> Link:
    name = nonconformance.subject_name
    if nonconformance.scope == Scope.ISOLATOR:
        return link_to(name, "isolator", name)
    if nonconformance.scope == Scope.GROUP:
        return Link(_("Group: %(name)s") % {"name": name}, f"{nonconformance.get_absolute_url()}#isolators")
    labels = {Scope.BATCH: _("Batch %(name)s"), Scope.HEAT: _("Heat %(name)s"), Scope.LOT: _("Lot %(name)s")}
    label = labels[Scope(nonconformance.scope)] % {"name": name}
    return link_to(label, nonconformance.scope, nonconformance.subject_id)


def nonconformance_of(record: Any, actor: Actor) -> Nonconformance | None:
    """The one that a failed record opened, for the roles that may read it."""
    return Nonconformance.objects.opened_by(record).first() if actor.role in READERS else None
