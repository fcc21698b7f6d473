"""What quality can do about an open nonconformance, and why not the rest. The services decide again on saving."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from qms.approvals.selectors import Approval
from qms.core.actors import Actor
from qms.core.pages import Link, link_to
from qms.nonconformances.concessions import why_no_concession
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.selectors import isolators_of, why_no_rework, why_not_unfounded

Source = Nonconformance.Source

VOID_PAGES: dict[str, str] = {
    Source.INSPECTION: "inspection-void",
    Source.TEST: "routine-test-void",
    Source.BATCH_TEST: "batch-test-void",
    Source.HEAT_TEST: "heat-test-void",
}


@dataclass(frozen=True)
class Option:
    name: str
    effect: str
    link: Link
    obstacle: str = ""


def options_for(nonconformance: Nonconformance, record: Any, approval: Approval, actor: Actor) -> list[Option]:
    pk = nonconformance.pk
    rework = Option(
        _("Rework and inspect again"),
        _("The fault has been put right. A new inspection must then pass."),
        link_to(_("Record the rework"), "rework", pk),
        why_no_rework(nonconformance),
    )
    concession = Option(
        _("Use as it is"),
        _("It takes the engineer's concession, which is printed on the certificate."),
        link_to(_("Change the request") if approval.is_undecided else _("Ask for a concession"), "concession", pk),
        why_no_concession(nonconformance),
    )
    scrap = Option(_("Scrap"), _effect_of_scrapping(nonconformance), link_to(_("Scrap"), "nonconformance-scrap", pk))
    is_own = (record or nonconformance).recorded_by_id == actor.user_id
    not_you = _("You recorded this, so someone else in quality must do it.") if is_own else ""
    if record is None:
        effect, page = _("Nothing was wrong after all."), link_to(_("Close it"), "nonconformance-unfounded", pk)
        obstacle = why_not_unfounded(nonconformance) or not_you
        return [rework, concession, scrap, Option(_("Opened in error"), effect, page, obstacle)]
    effect = _("The record was invalid, as through a fault of the rig or gauge.")
    page = link_to(_("Void the record"), VOID_PAGES[nonconformance.source], record.pk)
    return [rework, concession, scrap, Option(_("Invalid record"), effect, page, not_you)]


def _effect_of_scrapping(nonconformance: Nonconformance) -> str:
    left = isolators_of(nonconformance).filter(scrapping=None)
    if nonconformance.is_of_material:
        return _("The material is rejected for good, and the isolators concerned are scrapped.")
    if not left.exists():
        return _("The scrapping is done. Record the cause and the corrective action to close this.")
    if left.filter(status="shipped").exists():
        return _("What was shipped must first be back or destroyed. Its certificate stays suspended for good.")
    return _("The fault cannot be put right. A replacement can then join the order.")
