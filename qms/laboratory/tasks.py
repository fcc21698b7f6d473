from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check, Verdict
from calcs.errors import InputError
from calcs.routine import Channels, Criteria, Judgement, judge_recording, judge_typed, judge_unreadable
from calcs.routine.case import Case
from calcs.text import Text, text
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.core.reviews import review_isolators
from qms.instruments.uses import calibration_checks
from qms.jobs.celery import CALCULATIONS
from qms.jobs.kinds import job
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.rig_files import read_recording
from qms.laboratory.selectors import trial_of
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.services import open_for_failure
from qms.orders.models import Isolator
from qms.specifications.criteria import Basis, bases_of, basis_from, request_in_force
from qms.tables import Recording


@job("routine_test.judge", _("Judge a test"), queue=CALCULATIONS)
def judge_test(test_id: int) -> None:
    """First by the approval in force on the day of the test, so that no later one can forestall a failure."""
    test = RoutineTest.objects.select_related("isolator__specification__project", "basis", "file").get(pk=test_id)
    if trial_of(test).result:
        return
    specification_id = test.isolator.specification_id
    basis = bases_of([specification_id])[specification_id] if test.results.exists() else basis_from(test.basis)
    recording = _read(test)
    judgement = _worst(_judge(test, recording, criteria) for criteria in _criteria(test, basis))
    clause = test.isolator.specification.project.rules.routine.condition_clauses[test.kind]
    calibration = calibration_checks(test, clause=clause, is_required=not test.is_from_outside)
    checks = (*judgement.checks, *_partner_checks(test, basis.criteria), *calibration, *_approved_in_time(test))
    judgement = replace(judgement, checks=checks)
    warnings = (*(recording.warnings if isinstance(recording, Recording) else ()), *judgement.warnings)
    result = RoutineResult(
        test=test,
        basis=basis.request,
        limits_hash=basis.limits_hash,
        standard=test.isolator.specification.project.standard,
        measured=judgement.measured,
        factors=judgement.factors,
        corrected=judgement.corrected,
        cycles=judgement.cycles,
        judged_cycle=judgement.judged_cycle,
        trace=judgement.trace,
        stored_warnings=[warning.to_json() for warning in warnings],
        reading=_describe(recording) if isinstance(recording, Recording) else {},
    )
    _save(result.judged(checks, judgement.verdict))


def _read(test: RoutineTest) -> Recording | Text:
    """The recording, or why there is none."""
    if test.file is None:
        return text("The test has no rig file.")
    try:
        with test.file.open() as file:
            return read_recording(file, test.kind, test.read_options)
    except InputError as error:
        return error.message


def _criteria(test: RoutineTest, basis: Basis) -> list[Criteria]:
    """The present limits, and the test's own if they differ. A pass keeps its curves, unless they are withdrawn."""
    sound = test.results.exclude(basis__in=basis.unsound_request_ids).select_related("basis")
    passed = next((result for result in sound if result.is_acceptable), None)
    present = replace(basis.criteria, curves=basis_from(passed.basis).criteria.curves) if passed else basis.criteria
    own = basis_from(test.basis)
    if own.limits_hash == basis.limits_hash:
        return [present]
    type_tested = {**present.type_test_values, **own.criteria.type_test_values}
    return [present, replace(own.criteria, curves=present.curves, type_test_values=type_tested)]


def _worst(judgements: Iterable[Judgement]) -> Judgement:
    return max(judgements, key=lambda judgement: list(Verdict).index(judgement.verdict))


def _judge(test: RoutineTest, recording: Recording | Text, criteria: Criteria) -> Judgement:
    by = (test.conditions, criteria, test.isolator.specification.project.rules.routine)
    if test.is_typed:
        return judge_typed(test.kind, test.values, *by)
    if isinstance(recording, Text):
        return judge_unreadable(test.kind, recording, *by)
    channels = Channels(recording.displacement_mm, recording.force_kn, recording.time_s, recording.axial_kn)
    return judge_recording(test.kind, channels, *by)


def _partner_checks(test: RoutineTest, criteria: Criteria) -> list[Check]:
    """A pair has one verdict, so the other isolator's state counts too."""
    if test.twin is None:
        return []
    case = Case(test.kind, test.twin.conditions, criteria, test.isolator.specification.project.rules.routine)
    return [
        replace(check, id=f"partner_{check.id}", title=text("Other isolator of the pair: %(check)s", check=check.title))
        for check in case.state_checks()
    ]


def _approved_in_time(test: RoutineTest) -> list[Check]:
    """Limits chosen with the result in hand prove nothing. Such a test can still fail."""
    _request, was_in_force = request_in_force(test.isolator.specification_id, test.tested_on)
    if was_in_force:
        return []
    note = text("The test was run before the engineer had approved its limits.")
    clause = test.isolator.specification.project.rules.routine.clauses[test.kind]
    return [
        Check("approved_before_test", text("Limits approved before the test"), clause, Verdict.INCOMPLETE, note=note)
    ]


def _describe(recording: Recording) -> dict[str, Any]:
    columns = {role: column.label for role, column in recording.chosen.items()}
    return {"rows": recording.rows, "skipped_rows": recording.skipped_rows, "columns": columns}


@write
def _save(result: RoutineResult) -> None:
    test = result.test
    if test.results.filter(basis=result.basis).exists():
        return
    trail.add("routine_test.judged", WORKER, result)
    if result.verdict == Verdict.FAIL and RoutineTest.objects.standing().filter(pk=test.pk).exists():
        open_for_failure(WORKER, test.isolator, Nonconformance.Source.TEST, test, result.checks)
    is_only_made = Isolator.objects.filter(pk=test.isolator_id, status=Isolator.Status.MADE).exists()
    review_isolators(WORKER, Q(pk=test.isolator_id), keeps_status=is_only_made and result.verdict != Verdict.FAIL)
