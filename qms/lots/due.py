"""Which isolators wait for a lot or for a test. This is for work lists: the release gate reads the evidence itself."""

from django.db.models import QuerySet

from qms.core.actors import Actor
from qms.lots.models import LotState
from qms.orders.models import Isolator


def outside_lots(isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    return isolators.filter(status__in=Isolator.IN_FACTORY, lot_member=None)


def to_test(actor: Actor, isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    """Those that are drawn, and have no outcome yet."""
    states = LotState.objects.visible_to(actor).exclude(status=LotState.Status.ACCEPTED)
    keys = [serial.upper() for serials in states.values_list("to_test", flat=True) for serial in serials]
    return isolators.filter(serial_key__in=keys)
