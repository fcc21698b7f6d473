"""What a record shows of how the test was run."""

from collections.abc import Iterator

import numpy as np

from calcs.checks import Check, Verdict
from calcs.loops import Cycle, Rig
from calcs.loops.record import Record
from calcs.loops.signals import Signal, Values, are_readings, as_values
from calcs.numbers import is_number, show
from calcs.routine.case import Case
from calcs.routine.inputs import Channels
from calcs.routine.properties import is_near, positive
from calcs.text import Text, text

AGREEMENT_PERCENT = 2
TIMING_PERCENT = 0.5  # how well a record can give its frequency
TIME_UNIT_MISTAKE = 30  # minutes or milliseconds read as seconds give 60 or 1,000
STEADY_LOAD_PERCENT = 10
RIG_SHARE_PERCENT = 10


def recorded_loads(channels: Channels, rows: slice) -> Values | None:
    """The axial channel's readings, with compression positive. None if there is no such channel."""
    if channels.axial_kn is None:
        return None
    loads = as_values(channels.axial_kn)[rows]
    loads = loads[are_readings(loads)]
    return -loads if loads.sum() < 0 else loads


def mean_load(loads: Values | None) -> float | None:
    return None if loads is None or not len(loads) else float(loads.mean())


def axial_checks(case: Case, loads: Values | None) -> Iterator[Check]:
    """The typed load counts only where no channel recorded it."""
    mean = mean_load(loads)
    if loads is None:
        yield case.axial_check(case.conditions.axial_force_kn)
    elif mean is None:
        yield case.axial_check(None, text("The axial channel has no reading here."))
    else:
        yield case.axial_check(mean, text("From the axial channel."))
        low, high = Signal.of(loads).extremes()
        if max(high - mean, mean - low) * 100 > STEADY_LOAD_PERCENT * mean:
            reason = text("The axial load ran from %(low)s to %(high)s kN.", low=show(low), high=show(high))
            yield case.unmet("axial_steadiness", text("Steady axial load"), reason, Verdict.WARNING)


def frequency_of(case: Case, cycle: Cycle) -> float | None:
    """The recorded frequency, or else the typed one. One that timing cannot tell from the reference counts as it."""
    reference = positive(case.criteria.frequency_hz)
    if cycle.frequency_hz and reference and is_near(cycle.frequency_hz, reference, TIMING_PERCENT):
        return reference
    return cycle.frequency_hz or positive(case.conditions.frequency_hz)


def timing_faults(case: Case, cycle: Cycle) -> Iterator[Text]:
    typed, recorded = positive(case.conditions.frequency_hz), cycle.frequency_hz
    if typed and recorded and max(typed / recorded, recorded / typed) > TIME_UNIT_MISTAKE:
        yield text(
            "The record gives %(recorded)s Hz, and %(typed)s Hz was typed. Check the unit of the time channel.",
            recorded=show(recorded),
            typed=show(typed),
        )
    if case.conditions.moving_mass_kg and not (typed or recorded):
        yield text("The rig's inertia cannot be removed without the test frequency.")


def disagreement(typed: float | None, recorded: float | None, unit: str) -> Iterator[Text]:
    if is_number(typed) and recorded is not None and not is_near(typed, recorded, AGREEMENT_PERCENT):
        yield text(
            "The record gives %(recorded)s %(unit)s, which is used instead of the typed %(typed)s %(unit)s.",
            recorded=show(recorded),
            typed=show(typed),
            unit=unit,
        )


def earlier_strain_checks(case: Case, record: Record, first: Cycle) -> Iterator[Check]:
    earlier = record.displacement.values[record.rows_between(0, first.start)]
    largest = float(np.abs(earlier - first.centre_mm).max())
    if largest > 1.1 * first.amplitude_mm and not case.criteria.scragged:
        reason = text("Earlier shear reached %(amplitude)s mm, which softens rubber.", amplitude=show(largest))
        yield case.unmet("earlier_cycles", text("Earlier cycles"), reason)


def rig_share_checks(case: Case, rig: Rig, force: Signal, cycle: Cycle) -> Iterator[Check]:
    """A declared friction or mass can move any result into its limits, so a large one is put in view."""
    low, high = force.extremes()
    peak = (high - low) / 2
    inertia = cycle.amplitude_kn * rig.isolators + rig.friction_kn - peak
    if (rig.friction_kn or rig.moving_mass_kg) and peak > 0:
        yield Check.at_most(
            "rig_share",
            text("Declared friction and inertia, of the recorded force"),
            clause=case.condition_clause,
            value=100 * (rig.friction_kn + max(inertia, 0)) / peak,
            limit=RIG_SHARE_PERCENT,
            unit="%",
            otherwise=Verdict.WARNING,
        )
