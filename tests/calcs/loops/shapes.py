"""Loops written out from their formulas, with the properties that the formulas give."""

import math

import numpy as np
import pytest

from qms.tables import read_rig_file
from tests.shared import shared_file

# The third cycle of each step, as listed beside the file: amplitude, K_h, h_eq, K_d and Q_d.
MEASURED_CYCLES = {
    3: (38.07, 2.829, 0.1782, 1.928, 34.29),
    10: (76.12, 2.021, 0.1648, 1.438, 44.35),
    17: (152.19, 1.548, 0.1503, 1.169, 57.79),
    24: (230.11, 1.410, 0.1307, 1.134, 63.71),
}


def measured_bearing():
    with shared_file("rig-files/hdr-bearing.csv").open("rb") as file:
        return read_rig_file(file)


def wave(amplitudes, waveform="sine", rows=400):
    """One cycle of each amplitude, from the centre and back to it."""
    phase = np.arange(rows) / rows
    corners = [0, 0.25, 0.75, 1], [0, 1, -1, 0]
    one = np.sin(2 * np.pi * phase) if waveform == "sine" else np.interp(phase, *corners)
    return np.append(np.outer(amplitudes, one), 0)


def through(*points, rows=100):
    """Straight moves from each point to the next."""
    return np.interp(np.arange((len(points) - 1) * rows + 1) / rows, range(len(points)), points)


def bilinear(x, kd=1.0, qd=60.0, ki=10.0):
    """A spring of K_d beside a spring that slips at Q_d."""
    slip, forces = 0.0, []
    for move in np.diff(x, prepend=x[0]).tolist():
        slip = min(qd, max(-qd, slip + (ki - kd) * move))
        forces.append(slip)
    return kd * x + np.array(forces)


def bilinear_properties(amplitude, kd=1.0, qd=60.0, ki=10.0):
    """The loop is a parallelogram of area 4·Q_d·(X − X_y), with X_y = Q_d/(K_i − K_d)."""
    kh, energy = kd + qd / amplitude, 4 * qd * (amplitude - qd / (ki - kd))
    return {
        "amplitude_mm": amplitude,
        "kh_kn_per_mm": kh,
        "heq": energy / (2 * math.pi * kh * amplitude**2),
        "kd_kn_per_mm": kd,
        "qd_kn": qd,
        "energy_kn_mm": energy,
    }


def assert_properties(cycle, expected, rel):
    assert {name: getattr(cycle, name) for name in expected} == pytest.approx(expected, rel=rel)
