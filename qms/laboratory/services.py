from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

from django.core.files import File
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from calcs.routine import validate_typed
from qms.approvals.selectors import approval_of
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, LABORATORY, Actor
from qms.core.errors import Conflict, Forbidden, Invalid, NotFound
from qms.core.reviews import review_isolators
from qms.core.sections import without_blanks
from qms.core.validation import required_text
from qms.files.services import attach, stores_uploads
from qms.instruments import uses
from qms.instruments.models import Instrument
from qms.laboratory.models import RoutineTest
from qms.laboratory.rig_files import read_upload
from qms.laboratory.selectors import Trial, trial_of
from qms.nonconformances.services import close_for_void
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.selectors import makings_of
from qms.specifications.approval_kinds import SPECIFICATION
from qms.specifications.criteria import Basis, bases_of, request_in_force

TESTERS = FLOOR | LABORATORY


def record_test(
    *,
    actor: Actor,
    isolator: Isolator,
    kind: str,
    temperature_c: float,
    damaged: bool,
    tested_on: date | None = None,
    rig: Instrument | None = None,
    file: File | None = None,
    read_options: Mapping[str, str] | None = None,
    values: Mapping[str, float] | None = None,
    report: File | None = None,
    supersedes: RoutineTest | None = None,
    reason: str = "",
    **details: Any,
) -> RoutineTest:
    """Record a rig's `file`, or `values` typed from a `report`. A job about the test then judges it.

    `details` takes `laboratory`, `frequency_hz`, `axial_force_kn`, `scragged`, `friction_kn`, `moving_mass_kg`,
    `residual_offset_mm` and `note`. A correction that brings no file or report keeps the earlier one. Damage needs
    neither a file nor values. A named `rig` gives the friction and the moving mass.
    """
    _require_testable(actor, isolator, kind)
    test = RoutineTest(
        isolator=isolator,
        kind=str(kind),
        tested_on=tested_on or (supersedes.tested_on if supersedes else timezone.localdate()),
        temperature_c=temperature_c,
        damaged=damaged,
        values=without_blanks(values or {}),
        read_options=without_blanks(read_options or {}),
        **details,
    )
    if file and test.values:
        raise Invalid(_("Give a rig file or typed values, not both."), field="values")
    if supersedes:
        retractions.require_same(supersedes, test, "isolator_id", "kind")
        test.report, rig = supersedes.report, rig or next(iter(uses.instruments_of(supersedes)), None)
        if supersedes.file and not file and not test.values:
            test.file, test.read_options = supersedes.file, supersedes.read_options | test.read_options
    if rig:
        uses.require_usable([rig], [] if actor.is_outsider else [Instrument.Kind.RIG], field="rig")
        if not test.values:
            test.friction_kn, test.moving_mass_kg = rig.friction_kn, rig.moving_mass_kg
    if file:
        _settle_reading(test, file)
    elif test.file:
        with test.file.open() as kept:
            _settle_reading(test, kept)
    elif not test.values and not damaged:
        raise Invalid(_("Give the rig's file, or type the values from a laboratory's report."), field="file")
    return _add(
        actor=actor,
        test=test,
        rigs=[rig] if rig else [],
        file=file,
        report=report,
        supersedes=supersedes,
        reason=reason,
    )


@write
def void_test(*, actor: Actor, test: RoutineTest, reason: str) -> None:
    """For a test that was invalid, as through a rig fault. It stays on the record."""
    retractions.void(actor, test, reason)
    close_for_void(actor, test, reason)
    review_isolators(actor, Q(pk=test.isolator_id))


def _require_testable(actor: Actor, isolator: Isolator, kind: str) -> Basis:
    actor.require(TESTERS)
    if not Isolator.objects.visible_to(actor).filter(pk=isolator.pk).exists():
        raise NotFound(_("Not found."))
    isolator.refresh_from_db()
    require_status([isolator], Isolator.EXISTING)
    specification = isolator.specification
    if kind not in specification.project.rules.routine.clauses:
        raise Invalid(_("The project's standard has no such test."), field="kind")
    if not approval_of(SPECIFICATION, specification).is_approved:
        message = _("The engineer must approve the specification first, since tests are judged by it.")
        raise Conflict(message, code="specification_not_approved")
    return bases_of([specification.pk])[specification.pk]


def _settle_reading(test: RoutineTest, file: File) -> None:
    """Keep the options that were found, so that the worker reads the same. Damage is recorded whatever the file."""
    try:
        test.read_options = without_blanks(asdict(read_upload(file, test.kind, test.read_options).options))
    except Invalid as refusal:
        if not test.damaged or refusal.code == Invalid.code:
            raise


@stores_uploads("file", "report")
@write
def _add(
    *,
    actor: Actor,
    test: RoutineTest,
    rigs: Sequence[Instrument],
    file: File | None,
    report: File | None,
    supersedes: RoutineTest | None,
    reason: str,
) -> RoutineTest:
    isolator = test.isolator
    basis = _require_testable(actor, isolator, test.kind)
    if test.tested_on < timezone.localdate(makings_of([isolator.pk])[isolator.pk].run.cured_at):
        raise Invalid(_("This is before the isolator was cured."), field="tested_on")
    test.basis, _was_in_force = request_in_force(isolator.specification_id, test.tested_on)
    test.file, test.report = attach(actor, file) or test.file, attach(actor, report) or test.report
    if test.values:
        validate_typed(test.kind, test.values, basis.criteria)
        test.laboratory = required_text(test.laboratory, "laboratory")
        if test.report is None:
            raise Invalid(_("Typed values need the laboratory's report."), field="report")
    trail.add("routine_test.recorded", actor, test)
    uses.name_instruments(actor, test, rigs, day=test.tested_on)
    if supersedes:
        _supersede(actor, supersedes, test, reason)
    _require_new_file(actor, test)
    review_isolators(actor, Q(pk=isolator.pk), keeps_status=supersedes is None)
    return test


def _supersede(actor: Actor, earlier: RoutineTest, test: RoutineTest, reason: str) -> None:
    if actor.is_outsider and earlier.recorded_by_id != actor.user_id:
        raise Forbidden(_("A laboratory can correct only its own records."))
    retractions.supersede(actor, earlier, test, reason, may_have_failed=_could_hide_something(trial_of(earlier), test))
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
    return len(files) > 1 or not test.values.items() <= correction.values.items()


def _require_new_file(actor: Actor, test: RoutineTest) -> None:
    """One file may hold a unit's compression and its shear test, but never two units' or one test twice."""
    if test.file is None:
        return
    same_file = RoutineTest.objects.filter(file__sha256=test.file.sha256).exclude(pk=test.pk)
    for earlier in retractions.attach_retractions(same_file):
        is_void = earlier.retraction is not None and earlier.retraction.replacement_id is None
        if is_void and (not actor.is_quality or earlier.recorded_by_id == actor.user_id):
            message = _("A test from this file was voided. Only a second person in quality can record it again.")
            raise Forbidden(message, field="file", code="second_person_needed")
    if other := same_file.standing().filter(~Q(isolator=test.isolator) | Q(kind=test.kind)).first():
        if other.isolator_id == test.isolator_id:
            message = _("This file is already recorded for this test. Correct that record instead.")
        elif actor.is_outsider:
            message = _("This file is already recorded for another isolator.")
        else:
            message = _("This file is already recorded for %(serial)s.") % {"serial": other.isolator}
        raise Conflict(message, field="file", code="file_already_used")
