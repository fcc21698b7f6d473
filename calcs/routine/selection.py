"""Which cycle of a record is judged."""

from collections.abc import Sequence
from itertools import dropwhile, groupby, takewhile

from calcs.checks import Check, Verdict
from calcs.loops import Cycle
from calcs.numbers import exact
from calcs.routine.case import Case
from calcs.routine.properties import positive
from calcs.text import text

JUDGED_CYCLE = 3
LOAD_SWING = 0.3  # of the design force


def loading_checks(case: Case, cycle: Cycle) -> list[Check]:
    """Whether a cycle is the specified one in size and, in compression, in its mean load."""
    if case.test != "compression":
        return [case.amplitude_check(cycle.amplitude_mm)]
    design = positive(case.criteria.design_force_kn)
    swing = exact(design) * exact(LOAD_SWING) if design else None
    return [
        case.condition("load_amplitude", text("Load amplitude"), cycle.amplitude_kn, swing, "kN"),
        case.axial_check(abs(cycle.centre_kn)),  # rigs give compression either sign
    ]


def specified_step(case: Case, cycles: Sequence[Cycle]) -> list[Cycle]:
    """The first step at the specified loading, joined by any such steps that follow it directly."""

    def is_specified(step: list[Cycle]) -> bool:
        return all(check.verdict is Verdict.PASS for check in loading_checks(case, _telling_cycle(step)))

    steps = takewhile(is_specified, dropwhile(lambda step: not is_specified(step), _steps(cycles)))
    return [cycle for step in steps for cycle in step]


def nearest_loading_checks(case: Case, cycles: Sequence[Cycle]) -> list[Check]:
    """The loading of the step that comes nearest, to show how far off a record is."""
    candidates = (loading_checks(case, _telling_cycle(step)) for step in _steps(cycles))
    return min(candidates, key=lambda checks: max(check.utilisation or 0 for check in checks), default=[])


def count_check(case: Case, step: Sequence[Cycle]) -> Check:
    return Check.at_least(
        "cycles",
        text("Complete cycles at the specified loading"),
        clause=case.condition_clause,
        value=len(step),
        limit=JUDGED_CYCLE,
        note=text("The third cycle is judged, and no other stands in for it.") if len(step) < JUDGED_CYCLE else None,
        otherwise=Verdict.INCOMPLETE,
    )


def _steps(cycles: Sequence[Cycle]) -> list[list[Cycle]]:
    return [list(step) for _, step in groupby(cycles, key=lambda cycle: cycle.step)]


def _telling_cycle(step: Sequence[Cycle]) -> Cycle:
    return step[:JUDGED_CYCLE][-1]
