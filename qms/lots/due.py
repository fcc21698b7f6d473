"""Which isolators wait for a lot or for a test. This is for work lists: the release gate reads the evidence itself."""

from django.db.models import Q, QuerySet

from qms.core.actors import Actor, Role
from qms.lots.models import LotState
from qms.orders.models import Isolator


def outside_lots(isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    return isolators.filter(status__in=Isolator.IN_FACTORY, lot_member=None)


def outside_site_lots(isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    return isolators.filter(status=Isolator.Status.SHIPPED, site_member=None, scrapping=None)


def to_test(actor: Actor, isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
    """Those that are drawn, and have no outcome yet. Only a laboratory gets those of site lots."""
    states = LotState.objects.visible_to(actor).exclude(status=LotState.Status.ACCEPTED)
    keys: dict[bool, list[str]] = {False: [], True: []}
    for is_site, serials in states.values_list("lot__is_site", "to_test"):
        keys[is_site] += [serial.upper() for serial in serials]
    if actor.role != Role.LABORATORY:
        return isolators.filter(serial_key__in=keys[False])
    return isolators.filter(Q(serial_key__in=keys[False], site_lot_closed_on=None) | Q(serial_key__in=keys[True]))
