"""A rig file proves one test. Its use for a second isolator is how results get copied."""

from collections.abc import Callable, Collection, Iterable

from django.db.models import Q
from django.utils.translation import gettext as _

from qms.audit.models import Evidence
from qms.audit.retractions import attach_retractions
from qms.core.actors import Actor
from qms.core.errors import Conflict, Forbidden
from qms.laboratory.models import RoutineTest
from qms.orders.models import Isolator

Guard = Callable[[Actor, str, Isolator], None]

_guards: list[Guard] = []


def register_file_guard(guard: Guard) -> None:
    """For a higher app that keeps rig files too. `guard` refuses a SHA-256 that the isolator may not use."""
    _guards.append(guard)


def require_not_voided(actor: Actor, records: Iterable[Evidence], field: str = "file") -> None:
    """`records` are of one model, and were all read from the file."""
    for earlier in attach_retractions(records):
        is_void = earlier.retraction is not None and earlier.retraction.replacement_id is None
        if is_void and (not actor.is_quality or earlier.recorded_by_id == actor.user_id):
            message = _("A test from this file was voided. Only a second person in quality can record it again.")
            raise Forbidden(message, field=field, code="second_person_needed")


def require_new_file(
    actor: Actor, sha256: str, isolator: Isolator, kind: str, own_ids: Collection[int] = (), *, on_site: bool = False
) -> None:
    """One file may hold a unit's compression and its shear test. `own_ids` are the test itself, or its pair."""
    same_file = RoutineTest.objects.filter(file__sha256=sha256).exclude(pk__in=own_ids)
    if same_file.exclude(is_site=on_site).exists():
        message = _("One file cannot serve both a factory test and a site test.")
        raise Conflict(message, field="file", code="file_already_used")
    if on_site and any(each.retraction and not each.retraction.replacement_id for each in same_file):
        message = _("A site test from this file was voided. Test again, or type the values from your report.")
        raise Conflict(message, field="file", code="file_already_used")
    require_not_voided(actor, same_file)
    for guard in _guards:
        guard(actor, sha256, isolator)
    if other := same_file.standing().filter(~Q(isolator=isolator) | Q(kind=kind)).first():
        if other.isolator_id == isolator.pk:
            message = _("This file is already recorded for this test. Correct that record instead.")
        elif actor.is_outsider:
            message = _("This file is already recorded for another isolator.")
        else:
            message = _("This file is already recorded for %(serial)s.") % {"serial": other.isolator}
        raise Conflict(message, field="file", code="file_already_used")
