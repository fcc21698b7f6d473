from django.utils.translation import gettext_lazy as _

from calcs.sampling import rank
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.jobs.celery import CALCULATIONS
from qms.jobs.kinds import job
from qms.lots.assessment import reassess
from qms.lots.models import Draw, Lot
from qms.lots.selectors import counted_before


@job("lot.draw", _("Draw a lot's sample"), queue=CALCULATIONS)
@write
def draw_sample(lot_id: int) -> None:
    """The project's earlier lots are drawn first, since what they draw counts towards its minimums."""
    project = Lot.objects.get(pk=lot_id).project
    for lot in project.lots.filter(pk__lte=lot_id, draw=None).order_by("pk"):
        serials = rank(lot.seed, lot.members.values_list("isolator__serial", flat=True))
        earlier = dict(counted_before(lot))
        trail.add("lot.drawn", WORKER, Draw(lot=lot, serials=serials, earlier=earlier))
        reassess(WORKER, lot)
