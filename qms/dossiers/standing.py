"""Where a dossier's isolators stand, and what its first page must therefore say."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from qms.core.errors import some_of
from qms.dossiers.scope import Scope
from qms.nonconformances.models import Disposition
from qms.orders.models import Isolator
from qms.releases.gate import Blocker, rulings_of

Status = Isolator.Status

RULED_AT_ONCE = 500
NAMED_CHARACTERS = 150  # of each kind of reservation, so that all of them fit the first page


@dataclass(frozen=True)
class Standing:
    isolator: Isolator
    blockers: list[Blocker]

    @property
    def is_passed(self) -> bool:
        """It has a release in force."""
        return self.isolator.status in (Status.RELEASED, Status.SHIPPED) and not self.isolator.is_suspended

    @property
    def is_in_order(self) -> bool:
        return self.is_passed and not self.blockers

    @property
    def label(self) -> str:
        if self.isolator.is_suspended:
            return _("Shipped, certificate suspended")
        if self.isolator.status == Status.MADE:
            return _("Made, not released")
        return self.isolator.get_status_display()


def standings_of(scope: Scope) -> list[Standing]:
    related = ("specification__revision", "line__order", "shipment_item__shipment", "lot_member__lot__project")
    rows = scope.isolators.order_by("serial_key")
    shared = list(rows.prefetch_related(*related, "site_member__lot__project"))
    standings = []
    for start in range(0, len(shared), RULED_AT_ONCE):
        rulings = rulings_of(some := shared[start : start + RULED_AT_ONCE])
        standings += [Standing(isolator, rulings[isolator.pk].blockers) for isolator in some]
    return standings


def reservations_of(scope: Scope, standings: Sequence[Standing]) -> Iterator[str]:
    def those(applies: Callable[[Standing], Any]) -> list[str]:
        return [each.isolator.serial for each in standings if applies(each)]

    def with_status(status: str) -> list[str]:
        return those(lambda each: each.isolator.status == status)

    scrapped = set(scope.scrappings.values_list("isolator", flat=True))  # a returned one stays shipped
    concessions = scope.nonconformances.closed_as(Disposition.Action.CONCEDED)
    conceded = set(scope.holds.filter(nonconformance__in=concessions).values_list("isolator", flat=True)) - scrapped
    groups = (
        (_("Shipped, with the certificate suspended"), those(lambda each: each.isolator.is_suspended)),
        (_("Held"), with_status(Status.HELD)),
        (_("Made, but not released"), with_status(Status.MADE)),
        (_("Not made yet, so not released"), with_status(Status.PLANNED)),
        (_("Scrapped"), those(lambda each: each.isolator.pk in scrapped)),
        (_("Released, but a verdict or approval is awaited"), those(lambda each: each.is_passed and each.blockers)),
        (_("Outside a limit, under the engineer's concession"), those(lambda each: each.isolator.pk in conceded)),
        (_("Open nonconformances"), list(map(str, scope.nonconformances.open().order_by("pk")))),
    )
    if not standings:
        yield _("The project has no isolators yet.")
    for label, names in groups:
        if names:
            most = NAMED_CHARACTERS // (max(map(len, names)) + 2)
            yield f"{label} ({len(names)}): {some_of(names, most)}."
    unissued = scope.ordered_count - sum(each.isolator.pk not in scrapped for each in standings)
    if unissued > 0 and not scope.shipment:
        yield _("Ordered, but with no serial yet: %(count)d.") % {"count": unissued}
