"""Site tests (GB 20688.3-2006, 9.3.3): what an outside laboratory records on a unit of a site lot. Nobody else can."""

from django.utils.translation import gettext as _

from qms.core.actors import Actor, Role
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.laboratory.models import RoutineTest
from qms.orders.models import Isolator


def tests_on_site(actor: Actor, isolator: Isolator) -> bool:
    """Whether a new test by this actor would be a site test."""
    return actor.role == Role.LABORATORY and isolator.site_lot_closed_on is not None


def settle_site(actor: Actor, test: RoutineTest, earlier: RoutineTest | None) -> None:
    """Mark a test as a site test or not. A correction is what it corrects."""
    isolator = test.isolator
    test.is_site = earlier.is_site if earlier else tests_on_site(actor, isolator)
    if test.partner and not earlier and tests_on_site(actor, test.partner) != test.is_site:
        raise Invalid(_("Both isolators of a pair must be in a site lot, or neither."), field="partner")
    if not test.is_site:
        return
    require_laboratory(actor)
    if not isolator.is_drawn_on_site:
        message = _("%(serial)s is in a site lot that has not drawn it.") % {"serial": isolator}
        raise Conflict(message, code="not_drawn_on_site")
    assert isolator.site_lot_closed_on is not None
    if test.tested_on < isolator.site_lot_closed_on:
        message = _("This is before the site lot of %(serial)s was closed.") % {"serial": isolator}
        raise Invalid(message, field="tested_on")


def require_laboratory(actor: Actor) -> None:
    if actor.role != Role.LABORATORY:
        message = _("Only the outside laboratory records or corrects a site test. Quality can void an invalid one.")
        raise Forbidden(message, code="laboratory_needed")
