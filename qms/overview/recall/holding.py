from django.utils.translation import gettext as _

from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict
from qms.core.validation import required_text
from qms.nonconformances.models import Hold, Nonconformance
from qms.nonconformances.services import open_by_hand, open_for_group
from qms.orders.serials import MAX_SERIALS
from qms.overview.recall.tracing import KIND_LABELS, Recall


@write
def hold_recalled(*, actor: Actor, recall: Recall, aspect: str, description: str) -> list[Nonconformance]:
    """As a whole batch or heat, or else as a group. A repeat holds only what the recall has gained since."""
    actor.require(QUALITY)
    finding = {"aspect": required_text(aspect, "aspect"), "description": required_text(description, "description")}
    alike = Nonconformance.objects.open().filter(**finding)
    if recall.is_of_whole_material:
        is_repeat = alike.filter(**{recall.kind: recall.source}).exists()
        return [] if is_repeat else [open_by_hand(actor=actor, subject=recall.source, **finding)]

    listed = recall.isolators().filter(scrapping=None)
    if not listed.exists():
        raise Conflict(_("This recall lists no isolator that could be held."), code="wrong_status")
    if listed.count() > MAX_SERIALS:
        message = _("At most %(most)d isolators are held in one step. Choose a project or fewer days.")
        raise Conflict(message % {"most": MAX_SERIALS}, code="too_many_records")
    new = listed.exclude(pk__in=Hold.objects.standing().filter(nonconformance__in=alike).values("isolator"))
    return open_for_group(actor=actor, name=f"{KIND_LABELS[recall.kind]} {recall.source}", isolators=new, **finding)
