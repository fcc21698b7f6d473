from django.db.models import Q
from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict
from qms.core.reviews import review_isolators
from qms.core.validation import required_text, validate_row
from qms.nonconformances.models import Hold, Nonconformance
from qms.nonconformances.services import open_by_hand
from qms.orders.serials import MAX_SERIALS
from qms.overview.recall.tracing import Recall


@write
def hold_recalled(*, actor: Actor, recall: Recall, aspect: str, description: str) -> list[Nonconformance]:
    """Opens one nonconformance for a whole batch or heat, and otherwise one for each isolator. A repeat opens none."""
    actor.require(QUALITY)
    finding = {"aspect": required_text(aspect, "aspect"), "description": required_text(description, "description")}
    alike = Nonconformance.objects.open().filter(**finding)
    if recall.is_of_whole_material:
        is_repeat = alike.filter(**{recall.kind: recall.source}).exists()
        return [] if is_repeat else [open_by_hand(actor=actor, subject=recall.source, **finding)]

    listed = recall.isolators().filter(scrapping=None)
    isolators = list(listed.order_by("pk")[: MAX_SERIALS + 1])
    if not isolators:
        raise Conflict(_("This recall lists no isolator that could be held."), code="wrong_status")
    if len(isolators) > MAX_SERIALS:
        message = _("At most %(most)d isolators are held in one step. Choose a project or fewer days.")
        raise Conflict(message % {"most": MAX_SERIALS}, code="too_many_records")
    held = set(alike.filter(isolator__in=listed).values_list("isolator", flat=True))
    by_hand = {"scope": Nonconformance.Scope.ISOLATOR.value, "source": Nonconformance.Source.HAND.value, **finding}
    rows = [
        Nonconformance(isolator=each, subject_name=str(each), **by_hand) for each in isolators if each.pk not in held
    ]
    if rows:
        validate_row(rows[0])
        named = {"recall": f"{recall.kind}: {recall.source}", "serials": [row.subject_name for row in rows]}
        trail.add_many("nonconformance.opened", actor, rows, subject=rows[0], after=named | finding)
        holds = [Hold(nonconformance=row, isolator_id=row.subject_id) for row in rows]
        trail.add_many("nonconformance.isolators_named", actor, holds, subject=rows[0], after=named)
        review_isolators(actor, Q(pk__in=[row.subject_id for row in rows]))
    return rows
