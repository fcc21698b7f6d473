from django.db.models import Q

from qms.core.actors import Actor
from qms.core.reviews import review_isolators
from qms.lots.assessment import reassess
from qms.lots.models import Lot, Member, SiteMember
from qms.lots.selectors import counted_before
from qms.orders.models import Isolator

RESTING_ON_LOT = (Isolator.Status.HELD, Isolator.Status.RELEASED, Isolator.Status.SHIPPED)


def review(actor: Actor, which: Q) -> None:
    """Assess these isolators' lots again, and then review the other units whose release rests on a lot that changed."""
    isolators = Isolator.objects.filter(which)
    members, site_members = (model.objects.filter(isolator__in=isolators) for model in (Member, SiteMember))
    drawn = Lot.objects.filter(draw__isnull=False).select_related("project", "draw").order_by("pk")
    affected = Q()
    for lot in drawn.filter(Q(pk__in=members.values("lot")) | Q(pk__in=site_members.values("lot"))):
        later = list(drawn.filter(project=lot.project, is_site=lot.is_site, pk__gt=lot.pk))
        given_before = later and counted_before(later[0])
        if reassess(actor, lot):
            affected |= Q(**{f"{lot.member_path}__lot__in": lot.series.filter(pk__gte=lot.pk)})
            if later and counted_before(later[0]) != given_before:
                for leaning in later:
                    reassess(actor, leaning)
    if affected:
        review_isolators(actor, affected & Q(status__in=RESTING_ON_LOT))
