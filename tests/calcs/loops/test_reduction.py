import math

import numpy as np
import pytest

from calcs.loops import Rig, find_cycles
from calcs.loops.ramp import read_ramp
from calcs.loops.record import clean_record
from calcs.loops.trace import thin
from tests.calcs.loops.shapes import (
    MEASURED_CYCLES,
    assert_properties,
    bilinear,
    bilinear_properties,
    measured_bearing,
    through,
    wave,
)


def viscous(loss, noise=0.0):
    """x = 100·sin θ and F = 200·(sin θ + loss·cos θ): a spring of 2 kN/mm beside a dashpot."""
    angle = np.linspace(0, 6 * np.pi, 3001)
    jitter = np.random.default_rng(1).normal(0, noise, (2, len(angle)))
    return 100 * (np.sin(angle) + jitter[0]), 200 * (np.sin(angle) + loss * np.cos(angle) + jitter[1])


@pytest.mark.parametrize("waveform", ["sine", "triangle"])
@pytest.mark.parametrize("direction", [1, -1])
def test_bilinear_loop(waveform, direction):
    x = direction * wave([120] * 3, waveform, rows=2000)
    cycle = find_cycles(x, bilinear(x)).cycles[2]
    assert_properties(cycle, bilinear_properties(120) | {"k2_kn_per_mm": 1.0}, rel=1e-4)


@pytest.mark.parametrize("loss", [0.05, 0.3, 0.6])
def test_viscous_loop_takes_stiffness_from_the_extremes_of_force(loss):
    """An ellipse: the peak force is k·X·√(1 + η²), Q_d is η·k·X and the area is π·η·k·X²."""
    kh = 2 * math.hypot(1, loss)
    expected = {
        "kh_kn_per_mm": kh,
        "heq": loss / 2 / math.hypot(1, loss),
        "qd_kn": 200 * loss,
        "kd_kn_per_mm": kh - 2 * loss,
        "energy_kn_mm": math.pi * loss * 2 * 100**2,
    }
    assert_properties(find_cycles(*viscous(loss)).cycles[2], expected, rel=1e-4)


@pytest.mark.parametrize(("noise", "rel"), [(0, 1e-3), (0.001, 0.02)])
def test_second_branch_ends_at_the_greatest_displacement_not_the_greatest_force(noise, rel):
    """EN's K₂ = (F(X) − F(X/2))/(X/2), with F(X) = k·X and F(X/2) = k·X·(1 + η·√3)/2 on an ellipse."""
    cycle = find_cycles(*viscous(0.3, noise)).cycles[2]
    assert cycle.k2_kn_per_mm == pytest.approx(2 * (1 - 0.3 * 3**0.5), rel=rel)


def test_second_branch_differs_from_post_yield_stiffness_when_rubber_hardens():
    """Adding c·x³ adds c·X² to K_d and 7/4 of that to K₂."""
    x = wave([100] * 3, rows=2000)
    cycle = find_cycles(x, bilinear(x) + 2e-5 * x**3).cycles[2]
    assert_properties(cycle, {"kd_kn_per_mm": 1.2, "k2_kn_per_mm": 1.35}, rel=1e-3)


def test_compressive_stiffness_is_the_secant_between_the_load_peaks():
    """Y = 2·√(P/1000), between 700 and 1,300 kN."""
    load = through(0, 1000, *[1300, 700] * 3, 1000, 0)
    cycles = find_cycles(2 * np.sqrt(load / 1000), load, by_force=True).cycles
    assert len(cycles) == 3
    expected = {"kh_kn_per_mm": 300 / (1.3**0.5 - 0.7**0.5), "centre_kn": 1000, "amplitude_kn": 300}
    assert_properties(cycles[2], expected, rel=1e-6)


def test_a_densely_logged_cycle_gives_the_same_values():
    x = wave([120] * 3, rows=30_000)
    assert_properties(find_cycles(x, bilinear(x)).cycles[2], bilinear_properties(120), rel=2e-3)


def test_measured_bearing():
    recording = measured_bearing()
    loops = find_cycles(recording.displacement_mm, recording.force_kn)
    assert [cycle.step for cycle in loops.cycles] == [1] * 7 + [2] * 7 + [3] * 7 + [4] * 6
    assert loops.warnings == ()
    names = "amplitude_mm", "kh_kn_per_mm", "heq", "kd_kn_per_mm", "qd_kn"
    for number, values in MEASURED_CYCLES.items():
        assert_properties(loops.cycles[number - 1], dict(zip(names, values, strict=True)), rel=0.01)


@pytest.mark.parametrize("direction", [1, -1])
def test_ramp_gives_the_secant_from_rest_to_the_target(direction):
    """At 150 mm the bilinear force is 60 + 150 kN. The ramp goes further, and both channels have an offset."""
    x = direction * through(0, 0, 180, 0, rows=300)
    ramp = read_ramp(clean_record(x + 12, 2 * bilinear(x) + 5 * np.sign(x) - 30), 150, Rig(2, friction_kn=5))
    assert (ramp.displacement_mm, ramp.stiffness_kn_per_mm) == pytest.approx((150, 1.4))


def test_a_thinned_trace_keeps_its_ends_and_extremes():
    x, force = viscous(0.3)
    points = np.array(thin(x, force, 100))
    assert len(points) <= 100
    assert [*points.max(axis=0), *points.min(axis=0)] == pytest.approx([100, force.max(), -100, force.min()], rel=1e-5)
    assert points[[0, -1], 1] == pytest.approx([60, 60])
