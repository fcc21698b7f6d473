"""The menu. An entry is shown to the roles that may open its page."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from qms.core.access import may_open
from qms.core.actors import Actor
from qms.core.pages.display import Link, link_to

MENU: tuple[tuple[Any, dict[str, Any]], ...] = (
    ("", {"home": _("Work list"), "isolators": _("Isolators")}),
    (
        _("Office"),
        {
            "projects": _("Projects"),
            "approvals": _("Approvals"),
            "orders": _("Orders"),
            "designs": _("Designs"),
            "type-programmes": _("Type tests"),
        },
    ),
    (_("Materials"), {"compounds": _("Compounds"), "batches": _("Batches"), "heats": _("Steel")}),
    (
        _("Floor"),
        {
            "runs": _("Production"),
            "lots": _("Lots"),
            "routine-tests": _("Routine tests"),
            "nonconformances": _("Nonconformances"),
            "control-charts": _("Control charts"),
            "recalls": _("Recall"),
            "shipments": _("Shipments"),
            "dossiers": _("Dossiers"),
            "instruments": _("Instruments"),
            "imports": _("Imports"),
        },
    ),
    (
        _("System"),
        {
            "audit": _("Audit trail"),
            "jobs": _("Jobs"),
            "accounts": _("Accounts"),
            "tokens": _("API tokens"),
            "messages": _("Mail"),
            "factory": _("Settings"),
        },
    ),
)
LABELS = {name: label for _group, entries in MENU for name, label in entries.items()}


def menu_for(actor: Actor) -> list[tuple[Any, dict[str, Link]]]:
    groups = [(group, {name: link for name in entries if (link := entry(actor, name))}) for group, entries in MENU]
    return [(group, links) for group, links in groups if links]


def entry(actor: Actor, name: str) -> Link | None:
    link = link_to(LABELS[name], name)
    return link if may_open(actor, link.url) else None
