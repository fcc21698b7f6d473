from django.db.models import Q

from qms.core.actors import Actor
from qms.jobs.services import enqueue_for_each
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import trials_of
from qms.laboratory.tasks import judge_test
from qms.orders.models import Isolator


def review(actor: Actor, which: Q) -> None:
    """Have a worker judge the tests that are new, and those that a new approval reopens."""
    trials = trials_of(RoutineTest.objects.standing().filter(isolator__in=Isolator.objects.filter(which)))
    if unjudged := [trial.test.pk for trial in trials if trial.result is None]:
        enqueue_for_each(judge_test, actor, RoutineTest.objects.filter(pk__in=unjudged))
