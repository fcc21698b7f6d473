"""Loops with known properties come back within 1 %, whatever a rig does to them."""

import math

import numpy as np
import pytest

from calcs.errors import InputError
from calcs.loops import Rig, find_cycles
from calcs.loops.generated import generate_compression, generate_shear
from tests.calcs.loops.shapes import assert_properties, bilinear, bilinear_properties, wave

AMPLITUDE, FREQUENCY, ROWS, NOISE = 120, 0.5, 1000, 0.002
EXPECTED = bilinear_properties(AMPLITUDE)
DISTURBANCES = (
    *("noise", "offsets", "idle", "pauses", "ramp_in", "triangle"),
    *("falling_first", "reversed_force", "double_shear", "friction", "inertia"),
)


def disturbed(chosen, seed=0, rows=ROWS):
    """Three bilinear cycles as a rig with the chosen habits records them."""
    random = np.random.default_rng(seed)
    shares = [0.3, 0.6] * ("ramp_in" in chosen) + [1] * 3
    x = wave(AMPLITUDE * np.array(shares), "triangle" if "triangle" in chosen else "sine", rows)
    x *= -1 if "falling_first" in chosen else 1
    rig = Rig(1 + ("double_shear" in chosen), 6 * ("friction" in chosen), 8000 * ("inertia" in chosen))
    force = rig.isolators * bilinear(x) + rig.friction_kn * np.sign(np.diff(x, prepend=0))
    if "triangle" not in chosen:
        force -= rig.moving_mass_kg * (2 * math.pi * FREQUENCY) ** 2 * x / 1e6
    stays = np.ones(len(x), dtype=int)
    if "idle" in chosen:
        stays[[0, -1]] = 3 * rows, rows
    if "pauses" in chosen:
        stays[[-rows - 1, -3 * rows // 4 - 1, -random.integers(2, rows)]] = rows // 3
    x, force = np.repeat(x, stays), np.repeat(force, stays)
    if "noise" in chosen:
        x, force = (each + random.normal(0, NOISE * np.ptp(each) / 2, len(each)) for each in (x, force))
    if "offsets" in chosen:
        x, force = x + 310, force - 45
    sign = -1 if "reversed_force" in chosen else 1
    return find_cycles(x, sign * force, np.arange(len(x)) / rows / FREQUENCY, rig=rig)


def assert_recovered(chosen, seed=0):
    loops = disturbed(chosen, seed)
    assert len(loops.cycles) == (5 if "ramp_in" in chosen else 3)
    assert len({cycle.step for cycle in loops.cycles[-3:]}) == 1
    assert_properties(loops.cycles[-1], EXPECTED, rel=0.01)
    assert loops.cycles[-1].frequency_hz == pytest.approx(FREQUENCY, rel=0.015 if "pauses" in chosen else 0.005)
    assert ["sign was reversed" in str(each) for each in loops.warnings] == [True] * ("reversed_force" in chosen)


@pytest.mark.parametrize("disturbance", DISTURBANCES)
def test_each_disturbance(disturbance):
    assert_recovered({disturbance})


def test_all_disturbances_at_once():
    assert_recovered(set(DISTURBANCES))
    assert_recovered(set(DISTURBANCES) - {"triangle"})


@pytest.mark.parametrize("seed", range(60))
def test_noise_with_any_of_the_others(seed):
    random = np.random.default_rng(seed)
    assert_recovered({"noise", *(each for each in DISTURBANCES if random.random() < 0.5)}, seed)


@pytest.mark.parametrize("waveform", ["sine", "triangle"])
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("known", [{"heq": 0.2}, {"qd_kn": 70}, {"heq": 0.17, "qd_kn": 70}, {"heq": 0.03}], ids=str)
def test_generated_shear_has_the_properties_asked_for(waveform, direction, known):
    known = known | {"amplitude_mm": 150, "kh_kn_per_mm": 1.6, "frequency_hz": 0.1}
    record = generate_shear(**known, waveform=waveform, direction=direction, ramp_in=(0.25, 0.5), noise=NOISE)
    cycles = find_cycles(record.displacement_mm, record.force_kn, record.time_s).cycles
    assert len(cycles) == 5
    assert_properties(cycles[4], known, rel=0.01)


def test_no_loop_is_generated_with_impossible_properties():
    with pytest.raises(InputError, match="No loop has both"):
        generate_shear(amplitude_mm=150, kh_kn_per_mm=1.6, heq=0.3, qd_kn=20, frequency_hz=0.1)


@pytest.mark.parametrize("waveform", ["sine", "triangle"])
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(("x_sign", "force_sign"), [(1, 1), (-1, -1), (1, -1), (-1, 1)])
def test_compression_of_either_sign(waveform, direction, x_sign, force_sign):
    record = generate_compression(force_kn=4000, kv_kn_per_mm=2500, waveform=waveform, direction=direction, noise=NOISE)
    cycles = find_cycles(x_sign * record.displacement_mm + 7, force_sign * record.force_kn, by_force=True).cycles
    assert len(cycles) == 3
    assert_properties(cycles[2], {"kh_kn_per_mm": 2500, "amplitude_kn": 1200, "centre_kn": x_sign * 4000}, rel=0.01)
