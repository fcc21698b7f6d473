"""Faults of the rig or the file, which must not be mistaken for properties of the isolator."""

from collections.abc import Iterator, Mapping, Sequence

from calcs.loops import Cycle
from calcs.loops.cycles import BACKWARD_DAMPING
from calcs.loops.faults import has_glitch, has_jump, is_drive_clipped, is_frozen, is_indistinct, is_response_clipped
from calcs.loops.record import Record
from calcs.loops.signals import Signal
from calcs.numbers import show
from calcs.routine.case import Case
from calcs.routine.properties import PROPERTIES, judged_properties, nominal_value
from calcs.text import Text, text

IMPLAUSIBLE = 20  # times the design stiffness, or that much less
TOO_COARSE = 0.1  # of the stroke between two rows
LONGEST_GAP = 0.02  # of the judged cycle's rows
STIFFENING = 1.03  # from one cycle to the next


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
    designs = (nominal_value(key, case.criteria, case.rules) for key in judged if PROPERTIES[key].unit == "kN/mm")
    design = next(designs, None)
    if design and secant > 0 and not design / IMPLAUSIBLE <= secant <= design * IMPLAUSIBLE:
        yield text(
            "A stiffness of %(value)s kN/mm is nowhere near the design's. Check the channels and their units.",
            value=show(secant),
        )


def cycle_faults(case: Case, cycles: Sequence[Cycle], record: Record) -> Iterator[Text]:
    """`cycles` are those of the step, up to the judged one."""
    before, cycle = cycles[-2:]
    if record.longest_gap(cycles[0].start, cycle.stop) > max(1, LONGEST_GAP * (cycle.stop - cycle.start)):
        yield text("Readings are missing from the first three cycles.")
    if case.test == "shear" and cycle.coarseness > TOO_COARSE:
        yield text("The judged cycle has too few rows, or a gap. Record at least 40 rows to a cycle.")
    yield from channel_faults(case, record, record.rows_between(cycle.start, cycle.stop))
    if case.test == "shear" and cycle.heq < BACKWARD_DAMPING:
        yield text("The judged loop runs backwards. Check the channels and the rig's declared friction.")
    is_stiffer = cycle.kh_kn_per_mm > STIFFENING * before.kh_kn_per_mm
    if case.test == "shear" and is_stiffer and cycle.amplitude_kn > STIFFENING * before.amplitude_kn:
        yield text("The third cycle is stiffer than the second, though cycling softens rubber. Check the rig.")


def channel_faults(case: Case, record: Record, rows: slice) -> Iterator[Text]:
    x, force = (Signal(each.values[rows], each.noise) for each in (record.displacement, record.force))
    by_force = case.test == "compression"
    response, driven = (x, force) if by_force else (force, x)
    if is_indistinct(x) or is_indistinct(force):
        yield text("A channel is too noisy, or its resolution too coarse, for the size of this test.")
    elif is_response_clipped(response, driven) or is_drive_clipped(response, driven, by_force=by_force):
        yield text("A channel stays at its extreme while the other moves on. Its sensor may be out of range.")
    elif has_glitch(x) or has_glitch(force):
        yield text("A channel leaps away and back within a few rows. Check its sensor and cable.")
    elif is_frozen(response, driven) or has_jump(response, driven):
        yield text("A channel sticks or jumps in mid-stroke. Check its sensor and cable.")
