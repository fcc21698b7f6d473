"""What follows from a site lot's assessment (GB 20688.3-2006, 9.3.3), inside the same write."""

from collections.abc import Collection, Sequence
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import ngettext

from calcs.text import text
from qms.accounts.models import User
from qms.audit import trail
from qms.core.actors import Actor, Role
from qms.core.errors import some_of
from qms.lots.models import Lot, LotState, SiteFailure
from qms.mail.services import notify
from qms.orders.models import Isolator
from qms.orders.statuses import update_isolators
from qms.projects.models import Project


def members_of(project: Project, role: str) -> QuerySet[User]:
    return User.objects.filter(pk__in=project.memberships.values("user"), role=role, is_active=True)


def may_settle(before: LotState | None, state: LotState) -> bool:
    """An awaited verdict spares the certificates only of a lot that stood accepted, and has not failed since."""
    if before is None or _failed_rounds(state) - _failed_rounds(before):
        return False
    return before.is_settling or before.status == LotState.Status.ACCEPTED


def hand_to_laboratory(actor: Actor, lot: Lot, isolators: Sequence[Isolator], drawn: Collection[str]) -> None:
    """A unit stays the laboratory's if a void closes its round again, so that a test already run can be recorded."""
    new = [isolator for isolator in isolators if isolator.serial in drawn and not isolator.is_drawn_on_site]
    if not new:
        return
    update_isolators("isolator.drawn_on_site", actor, new, is_drawn_on_site=True)

    def body() -> str:
        return ngettext(
            "Site lot %(lot)s has drawn %(count)d isolator for you to test: %(serials)s.",
            "Site lot %(lot)s has drawn %(count)d isolators for you to test: %(serials)s.",
            len(new),
        ) % {"lot": lot, "count": len(new), "serials": some_of([isolator.serial for isolator in new])}

    notify(
        actor=actor,
        users=members_of(lot.project, Role.LABORATORY),
        subject=text("Isolators to test in site lot %(lot)s", lot=str(lot)),
        body=body,
        path=f"{reverse('isolators')}?{urlencode({'project': lot.project.code, 'work': 'to_test'})}",
        about=lot.project,
    )


def keep_failure(actor: Actor, lot: Lot, before: LotState | None, state: LotState) -> bool:
    """Tell of each round that has just failed. True at the lot's first failure, which suspends its certificates."""
    new = _failed_rounds(state) - (_failed_rounds(before) if before else set())
    for each in (each for each in state.rounds if each.number in new):
        body = text(
            "Round %(round)d of site lot %(lot)s has failed. %(cause)s Install none of the lot's isolators "
            "whose certificate is suspended. A failed isolator stays suspended; the others can be released again "
            "once the lot is accepted.",
            lot=str(lot),
            round=each.number,
            cause=each.cause or "",
        )
        notify(
            actor=actor,
            users=[*User.objects.filter(role=Role.QUALITY), *members_of(lot.project, Role.ENGINEER)],
            subject=text("Site lot %(lot)s has failed round %(round)d", lot=str(lot), round=each.number),
            body=body,
            path=lot.get_absolute_url(),
            about=lot.project,
        )
    if not (new or lot.failed_means.exists()) or SiteFailure.objects.filter(lot=lot).exists():
        return False
    trail.add("lot.failed_on_site", actor, SiteFailure(lot=lot))
    return True


def _failed_rounds(state: LotState) -> set[int]:
    return {each["number"] for each in state.stored_rounds if each["status"] == "failed"}
