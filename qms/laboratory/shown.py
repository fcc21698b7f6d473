"""A result as pages and the API give it."""

from copy import copy
from dataclasses import replace

from calcs.checks import Check, Verdict, unproven
from calcs.text import text
from qms.core.actors import Actor, Role
from qms.instruments.uses import as_it_counts
from qms.laboratory.models import RoutineResult
from qms.laboratory.selectors import Trial

NOT_APPROVED = text("The engineer's approval of double shear does not stand.")


def sees_rigs(actor: Actor) -> bool:
    return actor.role != Role.LABORATORY


def shown_result(result: RoutineResult, trial: Trial, actor: Actor) -> RoutineResult:
    """A copy in which a pass that does not count is incomplete, and which names no rig to a laboratory."""
    shown = copy(as_it_counts(result, trial.fault_id))
    if trial.lacks_approval:
        shown = without_approval(shown)
        shown.checks = list(unproven(shown.checks, NOT_APPROVED))
    if not sees_rigs(actor):
        shown.checks = [_without_rig(check) for check in shown.checks]
    return shown


def without_approval(result: RoutineResult) -> RoutineResult:
    """A copy with the verdict of a pair whose approval does not stand."""
    shown = copy(result)
    shown.verdict = Verdict.INCOMPLETE.value if result.is_acceptable else result.verdict
    return shown


def _without_rig(check: Check) -> Check:
    if check.id.startswith("calibration_"):
        return replace(check, id="calibration", title=text("Calibration"), note=None)
    return check
