"""A one-sided ramp: from rest, in one direction."""

from dataclasses import dataclass

import numpy as np

from calcs.loops.record import Record
from calcs.loops.reduction import Rig
from calcs.loops.signals import SMALLEST_RANGE, Signal

SETBACK = 0.05  # of the target: a ramp that goes back further has ended
FIT_WIDTH = 0.05  # of the displacement


@dataclass(frozen=True)
class Ramp:
    displacement_mm: float
    stiffness_kn_per_mm: float
    start: int  # the rows of the cleaned record at which it is under way, and at which it was read
    stop: int


def read_ramp(record: Record, target_mm: float, rig: Rig) -> Ramp | None:
    """Secant stiffness from rest to `target_mm`, or to the end of the first move if that is shorter."""
    x, force = record.displacement.values, record.force.values
    if len(x) < 5:
        return None
    noise = record.displacement.noise
    has_left = np.abs(x - x[0]) > max(SETBACK * target_mm, 12 * noise)
    if not has_left.any():
        return None
    start = int(has_left.argmax())
    direction = np.sign(x[start] - x[0])
    at_rest = slice(0, max(1, int(np.argmax(np.abs(x - x[0]) > 5 * noise)) // 2))
    travel, load = direction * (x - x[at_rest].mean()), force - force[at_rest].mean()
    has_ended = np.maximum.accumulate(travel) - travel > max(SETBACK * target_mm, 12 * noise)
    travel = travel[: has_ended.argmax()] if has_ended.any() else travel
    reach = min(target_mm, Signal(travel, noise).highest())
    stop = int(np.argmax(travel >= reach))
    if reach < SMALLEST_RANGE or not stop:
        return None
    near = slice(min(stop - 1, int(np.argmax(travel >= (1 - FIT_WIDTH) * reach))), stop + 1)
    terms = np.column_stack((np.ones(near.stop - near.start), travel[near] - reach))
    size = abs(float(np.linalg.lstsq(terms, load[near])[0][0]))  # either sign of force is in use
    return Ramp(float(reach), (size - rig.friction_kn) / rig.isolators / reach, min(start, stop), stop)
