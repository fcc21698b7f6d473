from collections.abc import Mapping, Sequence
from copy import copy
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from calcs.inspection import validate_readings
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, Actor
from qms.core.errors import Conflict, Invalid
from qms.core.reviews import review_isolators
from qms.core.sections import without_blanks
from qms.inspections.models import Inspection, Photograph
from qms.inspections.pictures import Picture, require_room
from qms.inspections.selectors import finding_of
from qms.inspections.tasks import judge_inspection
from qms.instruments import uses
from qms.instruments.models import Instrument
from qms.jobs.services import enqueue
from qms.nonconformances.services import close_for_void
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.selectors import makings_of


@write
def record_inspection(
    *,
    actor: Actor,
    isolator: Isolator,
    kind: str,
    readings: Mapping[str, Any],
    measured_at: datetime | None = None,
    temperature_c: float | None = None,
    instruments: Sequence[Instrument] | None = None,
    pictures: Sequence[Picture] = (),
    supersedes: Inspection | None = None,
    reason: str = "",
) -> Inspection:
    """A job then judges it. A correction keeps the photographs, and the time and gauges that it does not give."""
    actor.require(FLOOR)
    isolator.refresh_from_db()
    require_status([isolator], Isolator.EXISTING)
    specification = isolator.specification
    validate_readings(kind, readings, specification.revision.parsed, specification.project.rules.inspection)
    measured_at = measured_at or (supersedes.measured_at if supersedes else timezone.now())
    if measured_at < makings_of([isolator.pk])[isolator.pk].run.cured_at:
        raise Invalid(_("This is before the isolator was cured."), field="measured_at")
    instruments, day = uses.to_name(instruments, [Instrument.Kind.GAUGE], supersedes), timezone.localdate(measured_at)
    inspection = Inspection(
        isolator=isolator,
        kind=str(kind),
        measured_at=measured_at,
        temperature_c=temperature_c,
        readings=without_blanks(readings),
        first_recorded_at=(supersedes.first_recorded_at or supersedes.recorded_at) if supersedes else None,
    )
    trail.add("inspection.recorded", actor, inspection)
    uses.name_instruments(actor, inspection, instruments, day=day, corrects=supersedes)
    if supersedes:
        retractions.require_same(supersedes, inspection, "isolator_id", "kind")
        earlier = finding_of(supersedes)
        is_redated = abs(measured_at - supersedes.measured_at) >= timedelta(minutes=1)
        is_redated |= day != timezone.localdate(supersedes.measured_at)
        may_have_failed = earlier.has_failed or earlier.result is None or is_redated
        may_have_failed |= uses.could_hide_a_doubt(supersedes, instruments)
        retractions.supersede(actor, supersedes, inspection, reason, may_have_failed=may_have_failed)
        close_for_void(actor, supersedes, reason)
        for kept in supersedes.photographs.order_by("pk"):
            trail.add("photograph.kept", actor, Photograph(inspection=inspection, file=kept.file, preview=kept.preview))
    if pictures:
        add_photographs(actor=actor, inspection=inspection, pictures=pictures)
    if supersedes or (instruments and uses.doubted_ids(Inspection, [inspection.pk])):
        review_isolators(actor, Q(pk=isolator.pk))
    else:
        enqueue(judge_inspection, actor, inspection)
    return inspection


@write
def add_photographs(
    *, actor: Actor, inspection: Inspection, pictures: Sequence[Picture], field: str = "photographs"
) -> list[Photograph]:
    """One that the inspection already has is not added again."""
    actor.require(FLOOR)
    if not Inspection.objects.standing().filter(pk=inspection.pk).exists():
        raise Conflict(_("This inspection has been voided or superseded, so it takes no more photographs."))
    held = {each.file.sha256: each for each in inspection.photographs.select_related("file")}
    require_room(len(held.keys() | {picture.file.sha256 for picture in pictures}), field)
    for picture in pictures:
        if picture.file.sha256 not in held:
            file, preview = (trail.add("file.stored", actor, copy(each)) for each in (picture.file, picture.preview))
            photograph = Photograph(inspection=inspection, file=file, preview=preview)
            held[file.sha256] = trail.add("photograph.added", actor, photograph)
    return [held[picture.file.sha256] for picture in pictures]


@write
def void_inspection(*, actor: Actor, inspection: Inspection, reason: str) -> None:
    retractions.void(actor, inspection, reason)
    close_for_void(actor, inspection, reason)
    review_isolators(actor, Q(pk=inspection.isolator_id))
