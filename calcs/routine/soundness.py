"""Faults of the rig or the file, which must not be mistaken for properties of the isolator."""

from collections.abc import Iterator, Mapping

import numpy as np

from calcs.loops import Cycle
from calcs.loops.record import Record
from calcs.loops.signals import Values
from calcs.numbers import show
from calcs.routine.case import Case
from calcs.routine.properties import PROPERTIES, judged_properties, positive
from calcs.text import Text, text

IMPLAUSIBLE = 20  # times the design stiffness, or that much less
TOO_COARSE = 0.16  # of the stroke between two rows: a sine of fewer than 20 rows
CLIPPED = 0.05  # of the other channel's range


def value_faults(case: Case, measured: Mapping[str, float]) -> Iterator[Text]:
    """Values that no isolator gives. Only the secant stiffness must be near the design's: a plug can be missing."""
    judged = judged_properties(case.test, case.criteria)
    for key in judged:
        if measured[key] <= 0 or (key == "heq" and measured[key] >= 1):
            yield text(
                "No isolator has %(symbol)s = %(value)s. Check the channels and the rig's declared friction.",
                symbol=PROPERTIES[key].symbol,
                value=show(measured[key]),
            )
    secant = next(iter(measured.values()))
    designs = (positive(case.criteria.design_values.get(key)) for key in judged if PROPERTIES[key].unit == "kN/mm")
    design = next(designs, None)
    if design and secant > 0 and not design / IMPLAUSIBLE <= secant <= design * IMPLAUSIBLE:
        yield text(
            "A stiffness of %(value)s kN/mm is nowhere near the design's. Check the channels and their units.",
            value=show(secant),
        )


def cycle_faults(case: Case, cycle: Cycle, record: Record) -> Iterator[Text]:
    rows = record.rows_between(cycle.start, cycle.stop)
    x, force = record.displacement.values[rows], record.force.values[rows]
    if case.test == "shear" and cycle.coarseness > TOO_COARSE:
        yield text("The judged cycle has too few rows, or a gap. Record at least 40 rows to a cycle.")
    if _is_clipped(force, x) if case.test == "shear" else _is_clipped(x, force):
        yield text("A channel stays at its extreme while the other moves on. Its sensor may be out of range.")


def _is_clipped(response: Values, driven: Values) -> bool:
    """Whether the response rests at an extreme for longer than its own resolution explains."""
    levels = len(np.unique(response))
    allowed = max(CLIPPED, 6 / levels) * np.ptp(driven)
    return any(np.ptp(driven[response == extreme]) > allowed for extreme in (response.min(), response.max()))
