"""One cycle's properties."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from calcs.loops.pace import find_pace
from calcs.loops.record import Record
from calcs.loops.reversals import Span
from calcs.loops.signals import SMALLEST_RANGE, Signal, Values

ENOUGH_ROWS = 4000  # a cycle with more is averaged down to about as many
WANTED_PRECISION = 0.001
FEWEST_ROWS_TO_FIT = 10
KN_PER_KG_MM_S2 = 1e-6


@dataclass(frozen=True)
class Rig:
    """What the load cell reads besides one isolator."""

    isolators: int = 1
    friction_kn: float = 0.0
    moving_mass_kg: float = 0.0
    frequency_hz: float | None = None  # for the inertia, if the record has no time


@dataclass(frozen=True)
class Cycle:
    """`start` and `stop` are its first and last rows, from 0. In compression, `kh_kn_per_mm` is K_v."""

    number: int
    step: int
    start: int
    stop: int
    amplitude_mm: float
    kh_kn_per_mm: float
    heq: float
    kd_kn_per_mm: float
    qd_kn: float
    k2_kn_per_mm: float
    energy_kn_mm: float
    frequency_hz: float | None
    centre_mm: float
    centre_kn: float
    amplitude_kn: float
    coarseness: float  # the longest move between two rows, over the stroke

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def equivalent_damping(*, energy_kn_mm: float, kh_kn_per_mm: float, amplitude_mm: float) -> float:
    """h_eq = 2·W_d / (π·K_h·(X_max − X_min)²), as a ratio. A loop with no stiffness has none.

    >>> round(equivalent_damping(energy_kn_mm=20_000, kh_kn_per_mm=1.5, amplitude_mm=100), 4)
    0.2122
    """
    elastic = math.pi * kh_kn_per_mm * (2 * amplitude_mm) ** 2
    return 2 * energy_kn_mm / elastic if elastic > 0 else 0.0


def reduce_cycle(record: Record, span: Span, driven: Values, rig: Rig) -> Cycle:
    """The cycle over `span`, not yet numbered. `driven` is the channel that the span was found in."""
    timed = None if record.time_s is None else find_pace(driven, span, record.time_s)
    frequency = 1 / timed.period if timed else None
    x, force = record.displacement.part(span.start, span.stop), record.force.part(span.start, span.stop)
    block = 1
    if len(x.values) > 2 * ENOUGH_ROWS and (counted := find_pace(driven, span)):
        block = max(1, int(counted.period) // ENOUGH_ROWS)
        x, force = x.averaged(block), force.averaged(block)
    low, high = x.extremes()
    centre, amplitude = (high + low) / 2, max((high - low) / 2, SMALLEST_RANGE)
    if rig.moving_mass_kg and (pace := timed or find_pace(driven, span)) and pace.is_sine:
        inertia = rig.moving_mass_kg * KN_PER_KG_MM_S2 * (2 * math.pi * (frequency or rig.frequency_hz or 0)) ** 2
        force = Signal(force.values + inertia * (x.values - centre), force.noise)
    least, most = force.extremes()
    peak = (most - least) / 2

    # Turned so that the cycle rises first, with the displacement in amplitudes.
    u, f = span.direction * (x.values - centre) / amplitude, span.direction * (force.values - (most + least) / 2)
    first, second = (span.first_peak - span.start) // block, (span.second_peak - span.start) // block
    noise = math.hypot(force.noise, x.noise * peak / amplitude)
    out, back = (u[: first + 1], f[: first + 1]), (u[second:], f[second:])
    across = -u[first : second + 1], -f[first : second + 1]
    strength = _force_at(0, back, across, noise)
    halfway = _force_at(0.5, out, across, noise)
    at_turns = sum(_force_at_turn(side * u, side * f, peak, x.noise / amplitude, force.noise) for side in (1, -1)) / 2
    area = amplitude * float(np.dot(f[1:] + f[:-1], np.diff(u)) + (f[0] + f[-1]) * (u[0] - u[-1])) / 2

    # Friction adds its own size to the peaks and to Q_d, and a rectangle to the loop.
    force_amplitude = (peak - rig.friction_kn) / rig.isolators
    qd = (strength - rig.friction_kn) / rig.isolators
    energy = (area - 4 * rig.friction_kn * amplitude) / rig.isolators
    kh = force_amplitude / amplitude
    return Cycle(
        number=0,
        step=0,
        start=record.original_row(span.start),
        stop=record.original_row(span.stop),
        amplitude_mm=amplitude,
        kh_kn_per_mm=kh,
        heq=equivalent_damping(energy_kn_mm=energy, kh_kn_per_mm=kh, amplitude_mm=amplitude),
        kd_kn_per_mm=kh - qd / amplitude,
        qd_kn=qd,
        k2_kn_per_mm=(at_turns - halfway) / rig.isolators / (amplitude / 2),
        energy_kn_mm=energy,
        frequency_hz=frequency,
        centre_mm=centre,
        centre_kn=(most + least) / 2 / rig.isolators,
        amplitude_kn=force_amplitude,
        coarseness=float(np.abs(np.diff(u)).max()) / 2,
    )


Branch = tuple[Values, Values]  # displacement in amplitudes, rising, and force


def _force_at(level: float, rising: Branch, mirrored: Branch, noise: float) -> float:
    """The mean force of two opposite branches at `level`, fitted over as few rows as the noise allows."""
    read = (_interpolate(level, *rising) + _interpolate(level, *mirrored)) / 2
    if noise <= WANTED_PRECISION * abs(read) or abs(read) < SMALLEST_RANGE:
        return read
    offset, force = np.concatenate((rising[0], mirrored[0])) - level, np.concatenate((rising[1], mirrored[1]))
    side = np.where(np.arange(len(offset)) < len(rising[0]), 1.0, -1.0)
    widest = 0.5 - 0.3 * level
    available = max(1, int(np.count_nonzero(np.abs(offset) <= widest)))
    wanted = max(2 * FEWEST_ROWS_TO_FIT, (noise / (WANTED_PRECISION * read)) ** 2)
    near = np.abs(offset) <= widest * min(1, max(0.1, wanted / available))
    offset, force, side = offset[near], force[near], side[near]
    if len(offset) < FEWEST_ROWS_TO_FIT or abs(side.sum()) > len(side) - 4:
        return read
    terms = np.column_stack((np.ones_like(offset), side, offset, offset**2))
    inverse = np.linalg.pinv(terms.T @ terms, hermitian=True)
    fit = inverse @ (force @ terms)
    if fit[3] ** 2 < 4 * noise**2 * inverse[3, 3]:  # no bend that noise would not explain: take the straight line
        return float(fit[0] - fit[3] * inverse[0, 3] / inverse[3, 3])
    return float(fit[0])


def _force_at_turn(u: Values, f: Values, peak: float, u_noise: float, f_noise: float) -> float:
    """The force at the greatest displacement: the peak force if the loop has a corner there, less if it is rounded."""
    at_turn = f[u >= u.max() - 5 * u_noise]
    return peak if at_turn.max() >= peak - 3 * f_noise else float(at_turn.mean())


def _interpolate(level: float, u: Values, f: Values) -> float:
    """The force where a branch first reaches `level`; one that stops just short is carried on straight."""
    reached = u >= level
    if reached.any():
        after = int(reached.argmax())
        before = max(after - 1, 0)
    else:
        after = len(u) - 1
        before = max(int(np.argmax(u > u[after] - 0.05)) - 1, 0)
    run = u[after] - u[before]
    return float(f[after] + (f[after] - f[before]) * (level - u[after]) / run if run > SMALLEST_RANGE else f[after])
