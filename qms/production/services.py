from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, QUALITY, Actor
from qms.core.errors import Invalid
from qms.core.reviews import review_isolators
from qms.jobs.models import Job
from qms.jobs.services import enqueue, enqueue_unless_waiting
from qms.materials.models import Batch, Heat
from qms.orders.models import Isolator
from qms.orders.serials import find_isolators
from qms.orders.statuses import require_status, update_isolators
from qms.production.materials import Use, mismatches
from qms.production.models import Making, Material, Run
from qms.production.selectors import makings_of
from qms.production.tasks import make_labels

FIELDS = {Use.INNER: "inner_batches", Use.COVER: "cover_batches", Use.SHIM: "shim_heats", Use.FLANGE: "flange_heats"}


@write
def log_made(*, actor: Actor, serials: Sequence[str], **details: Any) -> Run:
    """Log planned isolators as made. `details` are those of `_add_run`."""
    actor.require(FLOOR)
    isolators = find_isolators(actor, serials)
    require_status(isolators, [Isolator.Status.PLANNED], field="serials")
    run, _makings = _add_run(actor, isolators, **details)
    update_isolators("isolator.made", actor, isolators, status=Isolator.Status.MADE)
    review_isolators(actor, Q(makings__run=run))
    return run


@write
def correct_making(*, actor: Actor, serials: Sequence[str], reason: str, **details: Any) -> Run:
    """This could part a unit from a failed batch, so it always takes a second person."""
    actor.require(QUALITY)
    isolators = find_isolators(actor, serials)
    require_status(isolators, Isolator.EXISTING, field="serials")
    earlier = makings_of(isolator.pk for isolator in isolators)
    run, makings = _add_run(actor, isolators, **details)
    for making in makings:
        retractions.require_second_person(actor, earlier[making.isolator_id])
        retractions.supersede(actor, earlier[making.isolator_id], making, reason, may_have_failed=False)
    review_isolators(actor, Q(makings__run=run))
    return run


@write
def remake_labels(*, actor: Actor, run: Run) -> Job:
    """For when the manufacturer's name, emblem or public address has changed."""
    actor.require(FLOOR)
    return enqueue_unless_waiting(make_labels, actor, run)


def _add_run(
    actor: Actor,
    isolators: Sequence[Isolator],
    *,
    cured_at: datetime,
    inner_batches: Sequence[Batch],
    cover_batches: Sequence[Batch],
    shim_heats: Sequence[Heat],
    flange_heats: Sequence[Heat] = (),
    mould: str = "",
) -> tuple[Run, list[Making]]:
    if len({isolator.specification_id for isolator in isolators}) > 1:
        raise Invalid(_("These isolators have different specifications. Log each one's apart."), field="serials")
    run = trail.add("run.logged", actor, Run(specification=isolators[0].specification, cured_at=cured_at, mould=mould))
    materials = [
        *(Material(run=run, use=Use.INNER, batch=batch) for batch in dict.fromkeys(inner_batches)),
        *(Material(run=run, use=Use.COVER, batch=batch) for batch in dict.fromkeys(cover_batches)),
        *(Material(run=run, use=Use.SHIM, heat=heat) for heat in dict.fromkeys(shim_heats)),
        *(Material(run=run, use=Use.FLANGE, heat=heat) for heat in dict.fromkeys(flange_heats)),
    ]
    for use, message in mismatches(materials, run.specification.revision):
        raise Invalid(message, field=FIELDS[Use(use)], code="wrong_material")
    for batch in (*inner_batches, *cover_batches):
        if batch.mixed_on > timezone.localdate(cured_at):
            raise Invalid(_("Batch %(batch)s was mixed after this.") % {"batch": batch}, field="cured_at")
    named = {"materials": [f"{material.use}: {material}" for material in materials]}
    trail.add_many("run.materials_named", actor, materials, subject=run, after=named)
    makings = [Making(isolator=isolator, run=run) for isolator in isolators]
    trail.add_many("run.isolators_named", actor, makings, subject=run, after={"serials": [str(m) for m in makings]})
    enqueue(make_labels, actor, run)
    return run, makings
