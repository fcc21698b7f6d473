from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calcs.sampling import rank
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.core.reviews import review_isolators
from qms.jobs.celery import CALCULATIONS
from qms.jobs.kinds import job
from qms.lots.assessment import reassess
from qms.lots.models import Draw, Lot
from qms.lots.selectors import counted_before


@job("lot.draw", _("Draw a lot's sample"), queue=CALCULATIONS)
@write
def draw_sample(lot_id: int) -> None:
    """The project's earlier lots are drawn first, since what they draw counts towards its minimums."""
    for lot in Lot.objects.get(pk=lot_id).series.filter(pk__lte=lot_id, draw=None).order_by("pk"):
        serials = rank(lot.seed, lot.isolators.values_list("serial", flat=True))
        earlier = dict(counted_before(lot))
        trail.add("lot.drawn", WORKER, Draw(lot=lot, serials=serials, earlier=earlier))
        if reassess(WORKER, lot):  # a site lot can fail at once, if it draws a unit that has been scrapped
            review_isolators(WORKER, Q(site_member__lot=lot))
