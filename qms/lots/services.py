from collections.abc import Sequence

from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Invalid, some_of
from qms.jobs.services import enqueue
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import trials_of
from qms.lots.models import Lot, Member
from qms.lots.selectors import awaiting_lot
from qms.lots.tasks import draw_sample
from qms.orders.models import Isolator
from qms.orders.serials import MAX_SERIALS, find_isolators
from qms.orders.statuses import require_status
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
    if not chosen:
        raise Conflict(_("No isolator of this project is made and outside a lot."), code="nothing_to_close")
    if len(chosen) > MAX_SERIALS:
        raise Invalid(_("A lot has at most %(most)d isolators.") % {"most": MAX_SERIALS}, field="serials")
    specification_ids = {isolator.specification_id for isolator in chosen}
    first_made = _first_made(specification_ids) if project.rules.sampling.tests_first_made else []
    suspect = _may_have_failed(specification_ids)
    alongside = awaiting_lot(project).filter(specification_id__in={unit.specification_id for unit in suspect})
    isolators = list(dict.fromkeys([*chosen, *first_made, *suspect, *alongside]))

    lot = trail.add("lot.closed", actor, Lot(project=project, number=project.lots.count() + 1))
    members = [Member(lot=lot, isolator=isolator, always_drawn=isolator in first_made) for isolator in isolators]
    trail.add_many("lot.isolators_named", actor, members, subject=lot, after={"serials": list(map(str, isolators))})
    enqueue(draw_sample, actor, lot)
    return lot


def _named(actor: Actor, project: Project, serials: Sequence[str]) -> list[Isolator]:
    isolators = find_isolators(actor, serials)
    own = set(project.specifications.values_list("pk", flat=True))
    if others := [isolator.serial for isolator in isolators if isolator.specification_id not in own]:
        raise Invalid(
            _("These belong to another project: %(serials)s.") % {"serials": some_of(others)}, field="serials"
        )
    require_status(isolators, Isolator.IN_FACTORY, field="serials")
    if taken := list(Member.objects.filter(isolator__in=isolators).values_list("isolator__serial", flat=True)):
        message = _("These are already in a lot: %(serials)s.") % {"serials": some_of(taken)}
        raise Conflict(message, field="serials", code="already_in_lot")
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
