from collections.abc import Sequence

from django.utils import timezone
from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Invalid, some_of
from qms.jobs.services import enqueue
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import trials_of
from qms.lots.models import Lot, Member, SiteMember
from qms.lots.selectors import awaiting_lot, awaiting_site_lot
from qms.lots.tasks import draw_sample
from qms.nonconformances.models import Scrapping
from qms.orders.models import Isolator
from qms.orders.serials import MAX_SERIALS, find_isolators
from qms.orders.statuses import require_status, update_isolators
from qms.production.models import Making
from qms.projects.models import Project


@write
def close_lot(*, actor: Actor, project: Project, serials: Sequence[str] | None = None) -> Lot:
    """Close a lot of these isolators, or of all that are made and in none. A job about the lot then draws its sample.

    A failure must count against the units made beside it. So where a design has a test that failed, or may yet fail,
    that unit joins the lot even if it is scrapped, and so do all others of the design that wait for one.
    """
    actor.require(QUALITY)
    chosen = list(awaiting_lot(project)[: MAX_SERIALS + 1]) if serials is None else _named(actor, project, serials)
    _require_size(chosen, _("No isolator of this project is made and outside a lot."))
    specification_ids = {isolator.specification_id for isolator in chosen}
    first_made = _first_made(specification_ids) if project.rules.sampling.tests_first_made else []
    suspect = _may_have_failed(specification_ids)
    alongside = awaiting_lot(project).filter(specification_id__in={unit.specification_id for unit in suspect})
    isolators = list(dict.fromkeys([*chosen, *first_made, *suspect, *alongside]))

    lot = _add_lot(actor, Lot(project=project))
    _fill(actor, lot, [Member(lot=lot, isolator=unit, always_drawn=unit in first_made) for unit in isolators])
    return lot


@write
def close_site_lot(
    *, actor: Actor, project: Project, serials: Sequence[str] | None = None, shipment_id: int | None = None
) -> Lot:
    """Close a site lot of these isolators, or of all that are in none: those of one shipment, or of the project."""
    actor.require(QUALITY)
    waiting = awaiting_site_lot(project)
    if shipment_id is not None:
        if serials is not None:
            raise Invalid(_("Give a shipment or serials, not both."), field="shipment")
        if not project.shipments.filter(pk=shipment_id).exists():
            raise Invalid(_("The project has no such shipment."), field="shipment")
        waiting = waiting.filter(shipment_item__shipment=shipment_id)
    isolators = list(waiting[: MAX_SERIALS + 1]) if serials is None else _named(actor, project, serials, on_site=True)
    _require_size(isolators, _("None of these isolators is shipped and outside a site lot."))

    lot = _add_lot(actor, Lot(project=project, is_site=True))
    update_isolators("isolator.in_site_lot", actor, isolators, site_lot_closed_on=timezone.localdate(lot.recorded_at))
    _fill(actor, lot, [SiteMember(lot=lot, isolator=isolator) for isolator in isolators])
    return lot


def _require_size(isolators: Sequence[Isolator], if_none: str) -> None:
    if not isolators:
        raise Conflict(if_none, code="nothing_to_close")
    if len(isolators) > MAX_SERIALS:
        raise Invalid(_("A lot has at most %(most)d isolators.") % {"most": MAX_SERIALS}, field="serials")


def _add_lot(actor: Actor, lot: Lot) -> Lot:
    lot.number = lot.series.count() + 1
    return trail.add("lot.closed", actor, lot)


def _fill(actor: Actor, lot: Lot, members: Sequence[Member | SiteMember]) -> None:
    trail.add_many("lot.isolators_named", actor, members, subject=lot, after={"serials": list(map(str, members))})
    enqueue(draw_sample, actor, lot)


def _named(actor: Actor, project: Project, serials: Sequence[str], *, on_site: bool = False) -> list[Isolator]:
    isolators = find_isolators(actor, serials)
    own = set(project.specifications.values_list("pk", flat=True))
    if others := [isolator.serial for isolator in isolators if isolator.specification_id not in own]:
        raise Invalid(
            _("These belong to another project: %(serials)s.") % {"serials": some_of(others)}, field="serials"
        )
    require_status(isolators, [Isolator.Status.SHIPPED] if on_site else Isolator.IN_FACTORY, field="serials")
    if gone := list(Scrapping.objects.filter(isolator__in=isolators).values_list("isolator__serial", flat=True)):
        message = _("These have been scrapped: %(serials)s.") % {"serials": some_of(gone)}
        raise Conflict(message, field="serials", code="wrong_status")
    members = (SiteMember if on_site else Member).objects.filter(isolator__in=isolators)
    if taken := list(members.values_list("isolator__serial", flat=True)):
        message = _("These are already in a lot: %(serials)s.")
        if on_site:
            message = _("These are already in a site lot: %(serials)s.")
        raise Conflict(message % {"serials": some_of(taken)}, field="serials", code="already_in_lot")
    return isolators


def _first_made(specification_ids: set[int]) -> list[Isolator]:
    """Of each design that is in its first lot."""
    in_lots = Member.objects.filter(isolator__specification_id__in=specification_ids, always_drawn=True)
    new = specification_ids - set(in_lots.values_list("isolator__specification_id", flat=True))
    makings = Making.objects.standing().filter(isolator__status__in=Isolator.IN_FACTORY, isolator__lot_member=None)
    return [
        makings.filter(isolator__specification_id=pk).earliest("run__cured_at", "pk").isolator for pk in sorted(new)
    ]


def _may_have_failed(specification_ids: set[int]) -> list[Isolator]:
    tests = RoutineTest.objects.standing().filter(
        isolator__specification_id__in=specification_ids, isolator__lot_member=None
    )
    trials = trials_of(tests.select_related("isolator"))
    return [trial.test.isolator for trial in trials if trial.has_failed or trial.result is None]
