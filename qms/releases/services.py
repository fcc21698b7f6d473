from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from qms.accounts.models import User
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Invalid, some_of
from qms.core.validation import require_unused
from qms.factory.models import Factory
from qms.jobs.services import enqueue
from qms.lots.review import review as review_lots
from qms.orders.models import Isolator, OrderLine
from qms.orders.serials import find_isolators
from qms.orders.statuses import require_status, update_isolators
from qms.production.selectors import labels_of
from qms.releases.gate import Blocker, Ruling, rulings_of
from qms.releases.models import Release, Shipment, ShipmentItem
from qms.releases.proof import particulars_of, proof_for_release
from qms.releases.selectors import releases_in_force
from qms.releases.tasks import CERTIFICATES_PER_JOB, issue_certificates

Status = Isolator.Status


class Blocked(Conflict):
    code = "blocked"

    def __init__(self, blockers: Mapping[str, Sequence[Blocker]]) -> None:
        serial, first = next(iter(blockers.items()))
        named = {"serials": some_of(list(blockers)), "serial": serial, "cause": first[0].message}
        super().__init__(_("These are blocked: %(serials)s. %(serial)s: %(cause)s") % named, field="serials")
        self.blockers = blockers

    @property
    def extra(self) -> Mapping[str, Any]:
        return {"blockers": {serial: [each.describe() for each in found] for serial, found in self.blockers.items()}}


@write
def release_isolators(*, actor: Actor, serials: Sequence[str]) -> list[Release]:
    """All or none. Jobs then make the certificates. This also lifts a shipped unit's suspension, with a new one."""
    actor.require(QUALITY)
    isolators, rulings = _pass_gate(actor, serials)
    unshipped = [isolator for isolator in isolators if not isolator.is_suspended]
    require_status(unshipped, [Status.MADE, Status.HELD], field="serials")

    lines = OrderLine.objects.filter(pk__in={isolator.line_id for isolator in isolators})
    orders = dict(lines.values_list("pk", "order__number"))
    names = {"manufacturer": Factory.current().name, "released_by": str(User.objects.get(pk=actor.user_id or 0))}
    releases = []
    for isolator in isolators:
        casefile = rulings[isolator.pk].casefile
        particulars = particulars_of(casefile, order=orders[isolator.line_id], **names)
        releases.append(Release(isolator=isolator, proof=proof_for_release(casefile), particulars=particulars))
    trail.add_many(
        "release.recorded", actor, releases, subject=isolators[0], after={"serials": list(map(str, isolators))}
    )
    suspended = [isolator for isolator in isolators if isolator.is_suspended]
    update_isolators("isolator.reinstated", actor, suspended, is_suspended=False)
    update_isolators("isolator.released", actor, unshipped, status=Status.RELEASED)
    for start in range(0, len(releases), CERTIFICATES_PER_JOB):
        some = releases[start : start + CERTIFICATES_PER_JOB]
        enqueue(issue_certificates, actor, some[0], last_id=some[-1].pk)
    return releases


@write
def ship_isolators(
    *,
    actor: Actor,
    serials: Sequence[str],
    number: str,
    shipped_on: date | None = None,
    destination: str = "",
    external_id: str = "",
) -> Shipment:
    """All or none, of one project, each with its label and its certificate."""
    actor.require(QUALITY)
    isolators, rulings = _pass_gate(actor, serials)
    require_status(isolators, [Status.RELEASED], field="serials")
    project, *others = {ruling.casefile.project for ruling in rulings.values()}
    if others:
        raise Invalid(_("A shipment goes to one project, and these isolators belong to several."), field="serials")
    releases, labels = releases_in_force(rulings), labels_of(rulings)
    if waiting := [u.serial for u in isolators if u.pk not in labels or not hasattr(releases.get(u.pk), "certificate")]:
        message = _("The label or certificate has not been made yet for: %(serials)s.") % {"serials": some_of(waiting)}
        raise Conflict(message, field="serials", code="documents_not_ready")
    shipped_on = shipped_on or timezone.localdate()
    if shipped_on < max(timezone.localdate(release.recorded_at) for release in releases.values()):
        raise Invalid(_("This is before the isolators were released."), field="shipped_on")
    require_unused(project.shipments.all(), "number", number)
    require_unused(Shipment.objects.all(), "external_id", external_id)

    shipment = Shipment(
        project=project, number=number, shipped_on=shipped_on, destination=destination, external_id=external_id
    )
    trail.add("shipment.recorded", actor, shipment)
    items = [ShipmentItem(shipment=shipment, isolator=unit, release=releases[unit.pk]) for unit in isolators]
    trail.add_many("shipment.isolators_named", actor, items, subject=shipment, after={"serials": list(map(str, items))})
    update_isolators("isolator.shipped", actor, isolators, status=Status.SHIPPED)
    return shipment


def _pass_gate(actor: Actor, serials: Sequence[str]) -> tuple[list[Isolator], dict[int, Ruling]]:
    """Raise `Blocked`, or return the isolators with their evidence. Lots are assessed afresh first."""
    review_lots(actor, Q(pk__in=[isolator.pk for isolator in find_isolators(actor, serials)]))
    isolators = find_isolators(actor, serials)
    rulings = rulings_of(isolators)
    if blocked := {unit.serial: rulings[unit.pk].blockers for unit in isolators if rulings[unit.pk].blockers}:
        raise Blocked(blocked)
    return isolators, rulings
