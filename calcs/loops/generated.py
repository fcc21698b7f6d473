"""Generated records whose properties are known in closed form, for samples and tests.

The shear force is a spring plus a hysteretic part q·z, with dz/dx = (±1 − z)/d. With r = d/X a steady loop has
z = tanh(1/r) at its peaks, Q_d = q·(1 − sech(1/r)) and W_d = 4·q·X·(1 − r·tanh(1/r)).
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from calcs.errors import InputError
from calcs.loops.signals import Values
from calcs.text import text

Waveform = Literal["sine", "triangle"]

USUAL_ROUNDNESS = 0.08
NATURAL_RUBBER_DAMPING = 0.03


class Recording(NamedTuple):
    time_s: Values
    displacement_mm: Values
    force_kn: Values


def generate_shear(
    *,
    amplitude_mm: float,
    kh_kn_per_mm: float,
    heq: float | None = None,
    qd_kn: float | None = None,
    frequency_hz: float,
    cycles: int = 3,
    ramp_in: Sequence[float] = (),
    waveform: Waveform = "sine",
    direction: int = 1,
    rows_per_cycle: int = 400,
    idle_rows: int = 20,
    softening: float = 0.08,
    noise: float = 0.0005,
    seed: int = 0,
) -> Recording:
    """A shear test that has the given properties from its third full cycle on.

    `ramp_in` gives earlier cycles as shares of the amplitude. The test starts `softening` stiffer. `noise` is the
    standard deviation of each channel over its amplitude. With neither `heq` nor `qd_kn` the rubber is natural.
    """
    strength, roundness = _hysteresis(amplitude_mm, kh_kn_per_mm, heq, qd_kn)
    sizes = np.array([*ramp_in, *[1.0] * cycles])
    phase = np.pad(np.arange(len(sizes) * rows_per_cycle + 1) / rows_per_cycle, idle_rows, mode="edge")
    u = _wave(phase, waveform) * sizes[np.minimum(phase.astype(int), len(sizes) - 1)]
    z = np.zeros_like(u)
    turn_u = turn_z = 0.0
    turns = np.searchsorted(phase, [0, *np.arange(0.25, len(sizes), 0.5), math.inf])
    for leg, (start, stop) in enumerate(pairwise(turns)):
        sign = -1 if leg % 2 else 1
        z[start:stop] = sign + (turn_z - sign) * np.exp(-np.abs(u[start:stop] - turn_u) / roundness)
        peak = sign * sizes[min(leg // 2, len(sizes) - 1)]
        turn_u, turn_z = peak, sign + (turn_z - sign) * math.exp(-abs(peak - turn_u) / roundness)
    force_amplitude = kh_kn_per_mm * amplitude_mm
    force = (force_amplitude - strength * math.tanh(1 / roundness)) * u + strength * z
    force *= 1 + softening * np.clip(1 - (phase - len(ramp_in)) / 2, 0, 1) ** 2
    channels = direction * amplitude_mm * u, direction * force
    return _recorded(channels, (noise * amplitude_mm, noise * force_amplitude), frequency_hz * rows_per_cycle, seed)


def generate_compression(
    *,
    force_kn: float,
    kv_kn_per_mm: float,
    frequency_hz: float = 0.05,
    cycles: int = 3,
    swing: float = 0.3,
    waveform: Waveform = "triangle",
    direction: int = 1,
    rows_per_cycle: int = 200,
    noise: float = 0.0005,
    seed: int = 0,
) -> Recording:
    """Loading to `force_kn`, a hold, cycles of ± `swing` about it, and unloading. Compression is positive."""
    ramp = np.linspace(-1 / swing, 0, rows_per_cycle)
    hold = np.zeros(rows_per_cycle // 4)
    cycling = direction * _wave(np.arange(cycles * rows_per_cycle + 1) / rows_per_cycle, waveform)
    u = np.concatenate((ramp, hold, cycling, ramp[-2::-1]))
    is_unloading = np.diff(u, prepend=u[0]) < 0
    lag = 0.06 * np.where(is_unloading, 1, -1) * np.clip(1 - u**2, 0, 1)
    load = force_kn * (1 + swing * u)
    seating = 0.25 * force_kn * (1 - np.exp(-load / (0.08 * force_kn)))
    amplitude = swing * force_kn
    channels = (load + seating + lag * amplitude) / kv_kn_per_mm, load
    noises = noise * amplitude / kv_kn_per_mm, noise * amplitude
    return _recorded(channels, noises, frequency_hz * rows_per_cycle, seed)


def _wave(phase: Values, waveform: Waveform) -> Values:
    return np.sin(2 * np.pi * phase) if waveform == "sine" else 1 - np.abs((4 * phase + 1) % 4 - 2)


def _recorded(channels: tuple[Values, Values], noises: tuple[float, float], rate_hz: float, seed: int) -> Recording:
    random = np.random.default_rng(seed)
    x, force = (values + random.normal(0, size, len(values)) for values, size in zip(channels, noises, strict=True))
    return Recording(np.arange(len(x)) / rate_hz, x, force)


def _hysteresis(amplitude_mm: float, kh: float, heq: float | None, qd_kn: float | None) -> tuple[float, float]:
    """q and r of the loop that has these properties."""

    def area(r: float) -> float:
        return 1 - r * math.tanh(1 / r)

    def crossing(r: float) -> float:
        return 1 - 1 / math.cosh(1 / r)

    mean_force = math.pi / 2 * kh * amplitude_mm * (NATURAL_RUBBER_DAMPING if heq is None else heq)  # W_d / 4X
    if qd_kn is None:
        return mean_force / area(USUAL_ROUNDNESS), USUAL_ROUNDNESS
    if heq is None:
        return qd_kn / crossing(USUAL_ROUNDNESS), USUAL_ROUNDNESS
    candidates = np.geomspace(0.002, 0.4, 200)[::-1]
    fullness = [area(r) / crossing(r) for r in candidates]
    if not fullness[0] * qd_kn <= mean_force <= qd_kn * 1.001:
        raise InputError(text("No loop has both this damping and this characteristic strength."), field="heq")
    roundness = float(np.interp(mean_force / qd_kn, fullness, candidates))
    return qd_kn / crossing(roundness), roundness
