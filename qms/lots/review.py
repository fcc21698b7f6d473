from django.db.models import Q

from qms.core.actors import Actor
from qms.core.reviews import review_isolators
from qms.lots.assessment import reassess
from qms.lots.models import Lot, Member
from qms.orders.models import Isolator

RESTING_ON_LOT = (Isolator.Status.HELD, Isolator.Status.RELEASED, Isolator.Status.SHIPPED)


def review(actor: Actor, which: Q) -> None:
    """Assess these isolators' lots again, and then review the other units whose release rests on a lot that changed."""
    members = Member.objects.filter(isolator__in=Isolator.objects.filter(which))
    lots = Lot.objects.filter(pk__in=members.values("lot"), draw__isnull=False).select_related("project", "draw")
    affected = Q()
    for lot in lots.order_by("pk"):
        if reassess(actor, lot):
            affected |= Q(lot_member__lot__project=lot.project, lot_member__lot__gte=lot.pk)
    if affected:
        review_isolators(actor, affected & Q(status__in=RESTING_ON_LOT))
