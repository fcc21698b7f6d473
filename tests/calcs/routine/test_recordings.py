"""Which cycle is judged, and what a record says about how the test was run."""

import json
from dataclasses import replace

import numpy as np
import pytest

from calcs.routine import Channels
from tests.calcs.loops.shapes import MEASURED_CYCLES, bilinear, bilinear_properties, measured_bearing, through, wave
from tests.calcs.routine.builders import (
    EN,
    GB,
    HDR_CURVES,
    ISO,
    assert_not_judged,
    check,
    compression,
    recorded,
    shear,
)

LEAD = {"kind": "LRB", "design_values": {"kd_kn_per_mm": 1.0, "qd_kn": 60}}
RAMP = {"standard": EN, "design_displacement_mm": 150, "type_test_values": {"ramp_kn_per_mm": 1.4}}


def lead_rubber(x, **changes):
    return recorded(Channels(x, bilinear(x)), **LEAD | changes)


def judge_measured_bearing(amplitude_mm, kh=1.5, heq=0.15):
    recording = measured_bearing()
    channels = Channels(recording.displacement_mm, recording.force_kn)
    return recorded(channels, amplitude_mm=amplitude_mm, design_values={"kh_kn_per_mm": kh, "heq": heq})


def test_measured_bearing_is_judged_on_cycle_17_at_152_mm():
    judgement = judge_measured_bearing(152)
    assert (judgement.verdict, judgement.judged_cycle, len(judgement.cycles)) == ("pass", 17, 27)
    assert judgement.corrected == pytest.approx({"kh_kn_per_mm": 1.548, "heq": 0.1503}, rel=0.01)
    assert np.abs(judgement.trace["judged"])[:, 0].max() == pytest.approx(152, rel=0.01)
    assert judge_measured_bearing(152, kh=1.3).verdict == "fail"
    assert_not_judged(judge_measured_bearing(120), "amplitude")


@pytest.mark.parametrize("number", MEASURED_CYCLES)
def test_each_step_of_the_measured_bearing_is_sound(number):
    judgement = judge_measured_bearing(*MEASURED_CYCLES[number][:3])
    assert (judgement.verdict, judgement.judged_cycle) == ("pass", number)


@pytest.mark.parametrize("standard", [ISO, GB, EN])
@pytest.mark.parametrize(("share", "verdict"), [(1, "pass"), (0.65, "fail"), (1.35, "fail")])
def test_generated_records(standard, share, verdict):
    basis = {"standard": standard, "type_test_values": {"kv_kn_per_mm": 2000}}
    sheared = recorded(shear(kh_kn_per_mm=0.8 * share), **basis)
    pressed = recorded(compression(kv_kn_per_mm=2000 * share), "compression", **basis)
    assert sheared.corrected | pressed.corrected == pytest.approx(
        {"kh_kn_per_mm": 0.8 * share, "heq": 0.2, "kv_kn_per_mm": 2000 * share}, rel=0.01
    )
    for judgement in (sheared, pressed):
        stored = json.loads(json.dumps(judgement.to_json(), allow_nan=False))
        assert (stored["verdict"], stored["judged_cycle"], stored["warnings"]) == (verdict, 3, [])


@pytest.mark.parametrize(
    ("amplitudes", "judged"),
    [
        ([100] * 5, 3),
        ([30, 60, 100, 100, 100], 5),
        ([50] * 3 + [100] * 3 + [150] * 3 + [100] * 3, 6),
        ([96, 104, 100], 3),
        ([92, 96, 100, 100], 4),
        ([100, 100], None),
        ([50, 100, 100], None),
        ([92, 96, 96], None),
        ([96, 94, 96], None),
        ([100, 100, 50, 100, 100, 100], None),
        ([106] * 3 + [104] * 3, None),
        ([94] * 3, None),
    ],
    ids=str,
)
def test_only_the_third_cycle_at_the_specified_amplitude_is_judged(amplitudes, judged):
    judgement = lead_rubber(wave(amplitudes))
    assert (judgement.judged_cycle, judgement.verdict) == (judged, "pass" if judged else "incomplete")


def test_a_later_cycle_that_would_pass_does_not_stand_in():
    x = wave([100] * 6)
    force = bilinear(x) * np.interp(np.arange(len(x)), [1200, 1600], [1.2, 1])
    assert recorded(Channels(x, force), **LEAD).verdict == "fail"


def test_too_few_cycles_and_a_wrong_amplitude_say_so():
    assert_not_judged(recorded(shear(cycles=2)), "cycles", "no other stands in")
    assert check(recorded(shear(amplitude_mm=80)), "amplitude").value == pytest.approx(80, rel=0.01)


def test_damage_fails_with_the_cycles_unfinished():
    assert recorded(shear(cycles=1), damaged=True).verdict == "fail"
    assert recorded(shear(cycles=1), standard=GB, residual_offset_mm=5.1).verdict == "fail"


@pytest.mark.parametrize(
    ("changes", "id"),
    [({"cycles": 2}, "cycles"), ({"force_kn": 2800}, "axial_force"), ({"swing": 0.2}, "load_amplitude")],
)
def test_compression_needs_three_cycles_of_thirty_per_cent_about_the_design_load(changes, id):
    assert_not_judged(recorded(compression(**changes), "compression"), id)


def test_compression_may_be_negative():
    channels = compression()
    judgement = recorded(Channels(-channels.displacement_mm, -channels.force_kn), "compression")
    assert (judgement.verdict, judgement.corrected) == ("pass", pytest.approx({"kv_kn_per_mm": 2000}, rel=0.01))


def test_one_tests_record_does_not_pass_as_the_other():
    assert recorded(compression()).verdict == recorded(shear(), "compression").verdict == "incomplete"


def test_shear_to_one_side_is_not_the_test_but_a_sensors_offset_is_harmless():
    x = through(0, 100, *[200, 0] * 3, 100, 0)
    assert_not_judged(lead_rubber(x), "centre", "100 mm from")
    channels = shear()
    assert recorded(replace(channels, displacement_mm=channels.displacement_mm + 100)).verdict == "pass"


@pytest.mark.parametrize("earlier", [(200, -200), (200,)], ids=["a cycle", "one push"])
def test_larger_shear_beforehand_is_incomplete_unless_units_are_scragged(earlier):
    x = through(0, *earlier, 0, *[100, -100] * 3, 0)
    assert check(lead_rubber(x), "earlier_cycles").verdict == "incomplete"
    assert lead_rubber(x).judged_cycle == 4
    assert lead_rubber(x, scragged=True, specified={"scragged": True}).verdict == "pass"


def test_the_recorded_frequency_overrules_the_typed_one():
    assert_not_judged(recorded(shear(frequency_hz=0.023)), "heq_frequency", "no curve")
    judgement = recorded(shear(frequency_hz=0.023), curves=HDR_CURVES)
    assert judgement.factors["kh_kn_per_mm"]["frequency"] == pytest.approx(1.1997, rel=1e-3)
    assert "instead of the typed 0.33 Hz" in str(judgement.warnings[0])


def test_without_a_time_channel_the_frequency_must_be_typed():
    assert recorded(replace(shear(), time_s=None)).verdict == "pass"
    assert_not_judged(recorded(replace(shear(), time_s=None), frequency_hz=None), "heq_frequency", "missing")


def test_a_record_at_the_reference_frequency_needs_no_extrapolation():
    judgement = recorded(shear(frequency_hz=0.3305), curves=HDR_CURVES)
    assert (judgement.verdict, judgement.factors["heq"]["frequency"]) == ("pass", 1)


def test_a_wrong_time_unit_does_not_correct_a_soft_isolator_into_its_limits():
    soft = shear(kh_kn_per_mm=0.6, heq=0.18)
    assert_not_judged(recorded(replace(soft, time_s=soft.time_s * 60), curves=HDR_CURVES), "record", "time channel")


def with_axial(load):
    channels = shear()
    return replace(channels, axial_kn=load(channels.displacement_mm))


def test_the_axial_channel_overrules_the_typed_load():
    assert recorded(with_axial(lambda x: x - 3000), axial_force_kn=None).verdict == "pass"
    assert_not_judged(recorded(with_axial(lambda x: x + 2000)), "axial_force", "From the axial channel")
    assert_not_judged(recorded(with_axial(lambda x: x * 0)), "axial_force")
    assert_not_judged(recorded(with_axial(lambda x: x * np.nan)), "axial_force", "no reading")
    assert_not_judged(recorded(with_axial(lambda x: x[1:])), "record", "same number of rows")


def test_an_unsteady_axial_load_is_a_warning():
    assert check(recorded(with_axial(lambda x: 3000 + 10 * x)), "axial_steadiness").verdict == "warning"


def test_double_shear_friction_and_inertia_are_removed():
    """10 t at 0.33 Hz take m·ω² = 0.043 kN/mm from the recorded stiffness."""
    x = wave([100] * 3, rows=1000)
    force = 2 * bilinear(x) + 8 * np.sign(np.diff(x, prepend=0)) - 0.043 * x
    judgement = recorded(Channels(x, force), **LEAD, double_shear=True, friction_kn=8, moving_mass_kg=10_000)
    assert judgement.verdict == "pass"
    assert judgement.corrected == pytest.approx(LEAD["design_values"], rel=1e-3)
    assert judgement.measured["heq"] == pytest.approx(bilinear_properties(100)["heq"], rel=0.005)
    assert check(judgement, "rig_share").value == pytest.approx(100 * (8 + 4.3) / (320 + 8 - 4.3), rel=0.01)
    assert recorded(Channels(x, force), **LEAD).verdict == "fail"


def test_a_large_declared_friction_is_a_warning():
    x = wave([100] * 3)
    assert recorded(Channels(x, bilinear(x, qd=90)), **LEAD, friction_kn=30).verdict == "warning"


@pytest.mark.parametrize("changes", [{"friction_kn": -1}, {"friction_kn": np.nan}, {"moving_mass_kg": np.inf}], ids=str)
def test_an_impossible_rig_is_not_judged(changes):
    assert_not_judged(recorded(shear(), **changes), "record", "between zero")


def test_inertia_needs_a_frequency():
    assert_not_judged(lead_rubber(wave([100] * 3), moving_mass_kg=500, frequency_hz=None), "record", "inertia")


@pytest.mark.parametrize(("k2", "verdict"), [(1.19, "pass"), (1.21, "fail")])
def test_en_judges_the_second_branch(k2, verdict):
    x = wave([100] * 3)
    design_values = {"k2_kn_per_mm": 1, "qd_kn": 60}
    judgement = recorded(Channels(x, bilinear(x, kd=k2)), standard=EN, kind="LRB", design_values=design_values)
    assert (judgement.verdict, judgement.corrected["k2_kn_per_mm"]) == (verdict, pytest.approx(k2))


@pytest.mark.parametrize(("reach", "share", "verdict"), [(150, 1, "pass"), (170, 1.25, "fail"), (140, 1, "incomplete")])
def test_ramp(reach, share, verdict):
    x = through(0, 0, reach, 0, rows=300)
    noise = np.random.default_rng(0).normal(0, 0.3, (2, len(x)))
    judgement = recorded(Channels(x + noise[0], share * bilinear(x) + noise[1]), "ramp", **RAMP)
    assert judgement.verdict == verdict
    assert judgement.measured["ramp_kn_per_mm"] == pytest.approx(share * (1 + 60 / min(reach, 150)), rel=0.01)


@pytest.mark.parametrize("test", ["compression", "shear", "ramp"])
@pytest.mark.parametrize("x", [[], [np.nan] * 900, np.zeros(900), np.random.default_rng(0).normal(0, 50, 900)])
def test_an_empty_record_never_passes(test, x):
    judgement = recorded(Channels(x, x), test, **RAMP)
    assert (judgement.verdict, judgement.corrected) == ("incomplete", {})
