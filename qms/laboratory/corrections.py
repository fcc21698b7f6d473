"""What a correction of a test may change, and when it takes a second person."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from qms.audit import retractions
from qms.core.actors import Actor
from qms.core.errors import Forbidden, Invalid
from qms.instruments import uses
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import Trial, trial_of
from qms.nonconformances.services import close_for_void


def corrected_by(actor: Actor, test: RoutineTest, earlier: RoutineTest) -> list[RoutineTest]:
    if actor.is_outsider and earlier.recorded_by_id != actor.user_id:
        raise Forbidden(_("A laboratory can correct only its own records."))
    retractions.require_same(earlier, test, "isolator_id", "kind")
    if earlier.partner_id != test.partner_id:
        message = _("A correction cannot make or change a pair. Have the test voided, and record it again.")
        raise Invalid(message, field="partner")
    return [earlier, earlier.twin] if earlier.twin else [earlier]


def supersede(actor: Actor, corrected: Sequence[RoutineTest], tests: Sequence[RoutineTest], reason: str) -> None:
    changes = list(zip(corrected, tests, strict=True))
    may_have_failed = any(_could_hide_something(trial_of(earlier), test) for earlier, test in changes)
    if may_have_failed and tests[0].is_site:
        message = _(
            "This change could hide a failure or move a mean. Ask quality to void the test, and record it anew."
        )
        raise Forbidden(message, code="second_person_needed")
    for earlier, test in changes:
        retractions.supersede(actor, earlier, test, reason, may_have_failed=may_have_failed)
        close_for_void(actor, earlier, reason)


def _could_hide_something(earlier: Trial, correction: RoutineTest) -> bool:
    """Whether a correction could remove a failure, a value of the lot's mean, or a reason why a test cannot pass."""
    test, result = earlier.test, earlier.result
    if result is None or earlier.has_failed or test.tested_on != correction.tested_on:
        return True
    if uses.could_hide_a_doubt(test, uses.instruments_of(correction)):
        return True
    if earlier.has_passed:
        return test.kind == RoutineTest.Kind.SHEAR
    files = {each.file.sha256 if each.file else None for each in (test, correction)}
    is_read_anew = test.read_options != correction.read_options
    return len(files) > 1 or is_read_anew or not test.values.items() <= correction.values.items()
