"""A fault of the rig must not bring a bad isolator within its limits, and an honest rig must not be doubted."""

from dataclasses import replace

import numpy as np
import pytest

from calcs.routine import Channels
from tests.calcs.loops.shapes import bilinear, through, wave
from tests.calcs.routine.builders import EN, assert_not_judged, compression, recorded, shear

NATURAL = {"kind": "LNR", "design_values": {"kh_kn_per_mm": 0.8}}
THIRD_PEAK = 920  # the row of a generated record at which its third cycle first turns


@pytest.mark.parametrize("noise", [0, 0.1])
def test_a_displacement_sensor_out_of_range_makes_a_soft_isolator_look_stiff(noise):
    soft = shear(amplitude_mm=115, kh_kn_per_mm=0.65, heq=0.03)
    x = soft.displacement_mm.clip(-100, 100) + np.random.default_rng(0).normal(0, noise, len(soft.force_kn))
    assert_not_judged(recorded(replace(soft, displacement_mm=x), **NATURAL), "record", "out of range")


def test_a_load_cell_out_of_range_makes_a_stiff_isolator_look_soft():
    stiff = shear(kh_kn_per_mm=0.97, heq=0.03)
    assert_not_judged(recorded(replace(stiff, force_kn=stiff.force_kn.clip(-90, 90)), **NATURAL), "record", "of range")


def test_sensors_out_of_range_in_compression():
    soft, stiff = compression(kv_kn_per_mm=1300), compression(kv_kn_per_mm=2700, force_kn=3150, swing=1 / 3)
    short = replace(soft, displacement_mm=soft.displacement_mm.clip(max=soft.displacement_mm.max() - 0.2))
    for channels in (short, replace(stiff, force_kn=stiff.force_kn.clip(max=3900))):
        assert_not_judged(recorded(channels, "compression"), "record", "out of range")


def test_a_load_cell_out_of_range_on_a_ramp():
    x = through(0, 0, 150, rows=300)
    basis = {"standard": EN, "design_displacement_mm": 150, "type_test_values": {"ramp_kn_per_mm": 1}}
    assert_not_judged(recorded(Channels(x, bilinear(x).clip(max=170)), "ramp", **basis), "record", "out of range")


@pytest.mark.parametrize("waveform", ["sine", "triangle"])
@pytest.mark.parametrize("rows", [1, 2, 3, 10, 40])
@pytest.mark.parametrize("before_peak", [0, 5, 20])
def test_a_glitch_in_the_force_does_not_pass_a_soft_isolator(waveform, rows, before_peak):
    soft = shear(kh_kn_per_mm=0.64, waveform=waveform)
    soft.force_kn[THIRD_PEAK - before_peak :][:rows] += 20
    assert recorded(soft, **NATURAL).verdict in ("fail", "incomplete")


def test_a_dropout_at_the_centre_does_not_lower_the_strength():
    x = wave([100] * 3)
    force = bilinear(x, qd=100)
    force[999:1002] = -20
    judgement = recorded(Channels(x, force), kind="LRB", design_values={"kd_kn_per_mm": 1.4, "qd_kn": 60})
    assert_not_judged(judgement, "record", "leaps away")


def test_a_channel_that_sticks_or_shifts_in_mid_stroke():
    stuck, shifted = shear(heq=0.25), shear(kh_kn_per_mm=1.0)
    stuck.force_kn[840:870] = stuck.force_kn[840]
    shifted.force_kn[1000:] += 30
    for channels in (stuck, shifted):
        assert_not_judged(recorded(channels), "record", "sticks or jumps")


def test_a_few_rows_lost_from_both_channels_are_no_fault():
    channels = shear()
    x, force = (np.delete(each, slice(1050, 1057)) for each in (channels.displacement_mm, channels.force_kn))
    assert recorded(Channels(x, force)).verdict == "pass"


def test_overloaded_rows_do_not_hide_a_larger_amplitude():
    channels = shear(amplitude_mm=120)
    channels.force_kn[np.abs(channels.displacement_mm) > 100] = 9.9e37
    assert_not_judged(recorded(channels), "record", "Readings are missing")


def test_swapped_channels_do_not_pass():
    soft = shear(kh_kn_per_mm=0.96, heq=0.03)
    judgement = recorded(Channels(soft.force_kn, soft.displacement_mm), kind="LNR", design_values={"kh_kn_per_mm": 1.2})
    assert_not_judged(judgement, "record", "runs backwards")


@pytest.mark.parametrize(("scale", "words"), [(0, "No isolator has"), (1000, "their units"), (0.001, "their units")])
def test_a_dead_channel_or_a_wrong_unit_does_not_condemn_an_isolator(scale, words):
    channels = shear()
    assert_not_judged(recorded(replace(channels, force_kn=scale * channels.force_kn)), "record", words)


def test_a_missing_lead_plug_is_a_failure():
    design_values = {"kd_kn_per_mm": 0.8, "qd_kn": 60}
    assert recorded(shear(heq=0.02), kind="LRB", design_values=design_values).verdict == "fail"


def test_records_too_coarse_to_judge():
    assert_not_judged(recorded(shear(rows_per_cycle=24)), "record", "too few rows")
    channels = compression()
    rough = channels.displacement_mm + np.random.default_rng(0).normal(0, 0.03, len(channels.force_kn))
    for x in (channels.displacement_mm.round(1), rough):
        assert_not_judged(recorded(replace(channels, displacement_mm=x), "compression"), "record", "too noisy")


@pytest.mark.parametrize("waveform", ["sine", "triangle"])
@pytest.mark.parametrize("rows", [40, 100, 400, 10_000])
@pytest.mark.parametrize("noise", [0, 0.002])
@pytest.mark.parametrize("decimals", [2, 9])
def test_honest_records_pass(waveform, rows, noise, decimals):
    habits = {"waveform": waveform, "rows_per_cycle": rows, "noise": noise}
    for test, channels in (("shear", shear(**habits)), ("compression", compression(**habits))):
        rounded = Channels(channels.displacement_mm.round(decimals), channels.force_kn.round(decimals - 1))
        assert recorded(rounded, test).verdict == "pass"


def test_a_hold_at_the_peak_in_which_the_force_relaxes_is_no_fault():
    x = through(0, *[100, 100, -100, -100] * 3, 0)
    is_held = np.diff(x, prepend=1) == 0
    force = bilinear(x) * np.where(is_held, 1 - 0.001 * ((np.arange(len(x)) - 1) % 100), 1)
    judgement = recorded(Channels(x, force), kind="LRB", design_values={"kd_kn_per_mm": 1, "qd_kn": 60})
    assert judgement.verdict == "pass"
