from django.db.models import Q

from qms.core.actors import Actor
from qms.inspections.models import Inspection
from qms.inspections.tasks import judge_inspection
from qms.jobs.services import enqueue_for_each
from qms.orders.models import Isolator


def review(actor: Actor, which: Q) -> None:
    """Have a worker judge what is new, and what was judged by a time of curing or a temperature that has changed."""
    unjudged = Inspection.objects.unjudged().filter(isolator__in=Isolator.objects.filter(which))
    enqueue_for_each(judge_inspection, actor, unjudged)
