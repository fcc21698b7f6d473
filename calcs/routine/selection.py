"""Which cycle of a record is judged."""

from collections.abc import Callable, Iterator, Sequence
from itertools import dropwhile, groupby, takewhile
from typing import TypeVar

from calcs.checks import Check, Verdict
from calcs.loops import Cycle
from calcs.loops.record import Record
from calcs.numbers import exact, show
from calcs.routine.case import Case
from calcs.routine.properties import positive
from calcs.text import text

JUDGED_CYCLE = 3
LOAD_SWING = 0.3  # of the design force
OFF_CENTRE = 0.1  # of the amplitude

Item = TypeVar("Item")


def loading_checks(case: Case, cycle: Cycle, record: Record) -> list[Check]:
    """Whether a cycle is the specified one in its size and in its centre."""
    if case.test != "compression":
        return [case.amplitude_check(cycle.amplitude_mm), *_centre_checks(case, cycle, record)]
    design = positive(case.criteria.design_force_kn)
    swing = exact(design) * exact(LOAD_SWING) if design else None
    return [
        case.condition("load_amplitude", text("Load amplitude"), cycle.amplitude_kn, swing, "kN"),
        case.axial_check(abs(cycle.centre_kn)),  # rigs give compression either sign
    ]


def specified_step(case: Case, cycles: Sequence[Cycle], record: Record) -> list[Cycle]:
    """The first step at the specified loading, joined by any such steps that follow it directly.

    Of those, only the first unbroken run of cycles counts in which each one is at that loading.
    """

    def is_specified(cycle: Cycle) -> bool:
        return all(check.verdict is Verdict.PASS for check in loading_checks(case, cycle, record))

    steps = _first_run(_steps(cycles), lambda step: is_specified(_telling_cycle(step)))
    return _first_run([cycle for step in steps for cycle in step], is_specified)


def nearest_loading_checks(case: Case, cycles: Sequence[Cycle], record: Record) -> list[Check]:
    """The loading of the step that comes nearest, to show how far off a record is."""
    candidates = (loading_checks(case, _telling_cycle(step), record) for step in _steps(cycles))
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


def _centre_checks(case: Case, cycle: Cycle, record: Record) -> Iterator[Check]:
    """Shear goes equally to both sides of rest: the sensor's zero, or where the record starts."""
    away = min(abs(cycle.centre_mm - rest) for rest in (0, float(record.displacement.values[0])))
    if away > OFF_CENTRE * cycle.amplitude_mm:
        reason = text("The cycle is centred %(distance)s mm from the position of rest.", distance=show(away))
        yield case.unmet("centre", text("Shear to both sides"), reason)


def _first_run(items: Sequence[Item], is_wanted: Callable[[Item], bool]) -> list[Item]:
    return list(takewhile(is_wanted, dropwhile(lambda item: not is_wanted(item), items)))


def _steps(cycles: Sequence[Cycle]) -> list[list[Cycle]]:
    return [list(step) for _, step in groupby(cycles, key=lambda cycle: cycle.step)]


def _telling_cycle(step: Sequence[Cycle]) -> Cycle:
    return step[:JUDGED_CYCLE][-1]
