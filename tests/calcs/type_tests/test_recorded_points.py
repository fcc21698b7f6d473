import json

import numpy as np
import pytest

from calcs.errors import InputError
from calcs.loops import Rig
from calcs.loops.generated import generate_compression, generate_shear
from calcs.routine import Channels
from calcs.type_tests import read_recording
from tests.calcs.type_tests.bench import EN, GB, check, judged, record, subject

AREA, RUBBER = 784_907.3, 201  # of the 1,000 mm HDR


def read(item, channels, tested=None, rig=None, **parts):
    tested = tested or subject()
    reading = read_recording(item, tested, record(item, tested, **parts), channels, rig or Rig())
    json.dumps(reading.to_json(), allow_nan=False)
    return reading, judged(item, tested, list(reading.points), conditions=reading.conditions, **parts)


def shear(*steps, force_kn=9400.0):
    usual = {"amplitude_mm": RUBBER, "kh_kn_per_mm": 2.4, "heq": 0.24, "frequency_hz": 0.33}
    parts = [generate_shear(**usual | step) for step in steps]
    time = np.cumsum(np.concatenate([np.full(len(part.time_s), part.time_s[1]) for part in parts]))
    _, x, force = (np.concatenate(channel) for channel in zip(*parts, strict=True))
    return Channels(x, force, time, np.full(len(x), -force_kn))


def test_shear_takes_the_step_at_the_specified_strain():
    reading, result = read("isolator.shear", shear({"amplitude_mm": 100, "kh_kn_per_mm": 3.3}, {}))
    assert reading.points == (pytest.approx({"kh_kn_per_mm": 2.4, "heq": 0.24}, rel=0.01),)
    assert reading.conditions == pytest.approx({"strain": 1, "stress_mpa": 11.976, "frequency_hz": 0.33}, rel=0.01)
    assert result.verdict == "pass"
    assert read("isolator.shear", shear({}, force_kn=5000))[1].verdict == "incomplete"


def test_double_shear_halves_the_force():
    reading, _ = read("isolator.shear", shear({"kh_kn_per_mm": 4.8}), rig=Rig(isolators=2))
    assert reading.points[0]["kh_kn_per_mm"] == pytest.approx(2.4, rel=0.01)


@pytest.mark.parametrize(
    ("item", "name", "levels"),
    [("strain", "amplitude_mm", (100.5, 201, 301.5, 402)), ("frequency", "frequency_hz", (0.01, 0.03, 0.1, 0.33))],
)
def test_one_file_gives_a_point_for_each_step(item, name, levels):
    stiffnesses = (2.6, 2.4, 2.2, 2.1)
    steps = ({name: level, "kh_kn_per_mm": kh} for level, kh in zip(levels, stiffnesses, strict=True))
    reading, result = read(f"isolator.shear_by_{item}", shear(*steps))
    assert [point["kh_kn_per_mm"] for point in reading.points] == pytest.approx(stiffnesses, rel=0.01)
    assert result.verdict == "pass"


@pytest.mark.parametrize(("cycles", "verdict"), [(50, "pass"), (49, "incomplete")])
def test_repeated_loading_gives_every_cycle(cycles, verdict):
    reading, result = read("isolator.shear_by_repetition", shear({"cycles": cycles, "rows_per_cycle": 200}))
    assert ([point["cycle"] for point in reading.points], result.verdict) == (list(range(1, cycles + 1)), verdict)


def test_compression_and_en_capacity():
    made = generate_compression(force_kn=9400, kv_kn_per_mm=5400)
    channels = Channels(made.displacement_mm, made.force_kn, made.time_s)
    _, result = read("isolator.compression", channels)
    assert (result.verdict, result.numbers["kv_kn_per_mm"]) == ("pass", pytest.approx(5400, rel=0.01))
    reading, _ = read("isolator.compression_capacity", channels, subject(EN))
    assert reading.points[0]["stress_mpa"] == pytest.approx(1.3 * 9400_000 / AREA, rel=0.01)


def test_en_ramp():
    x = np.linspace(0, 220, 500)
    _, result = read("isolator.ramp", Channels(x, 2.2 * x, axial_kn=np.full(500, 9400)), subject(EN))
    assert (result.verdict, result.numbers["ramp_kn_per_mm"]) == ("pass", pytest.approx(2.2))


def test_tension_gives_the_curve_up_to_the_break():
    strain = np.linspace(0, 1.1, 5000)
    stress = np.interp(strain, (0, 0.02, 1.02, 1.03), (0, 1, 3, 0))
    reading, result = read("isolator.tension", Channels(-strain * RUBBER, -stress * AREA / 1000))
    assert reading.conditions == {"broke": True}
    assert result.numbers["yield_stress_mpa"] == pytest.approx(1 + 1 / 48, rel=1e-3)
    assert check(result, "fracture").value == pytest.approx(3, rel=1e-3)


@pytest.mark.parametrize(
    ("forces", "found"),
    [
        ((0, 2000, 100, 100), {"strain": 3, "outcome": "breaking"}),
        ((0, 2000, 1995, 1500), {"strain": 3, "outcome": "buckling"}),
        ((0, 2000, 2010, 2600), {"strain": 3.5}),
    ],
)
def test_a_push_shows_where_the_force_falls(forces, found):
    strain = np.linspace(0, 3.5, 3501)
    force = np.interp(strain, (0, 3, 3.01, 3.5), forces) + np.random.default_rng(1).normal(0, 1, 3501)
    channels = Channels(strain * RUBBER, force, axial_kn=np.full(3501, 16_000))
    reading = read_recording("isolator.ultimate", subject(), record("isolator.ultimate", subject()), channels)
    near = {"strain": pytest.approx(found["strain"], rel=0.005), "stress_mpa": pytest.approx(20.385, abs=0.001)}
    assert reading.points == (found | near,)


def test_creep_counts_from_the_loading():
    hours = np.concatenate(([0, 0.01], np.linspace(0.5, 1001, 2000)))
    x = np.concatenate(([0], 2 + 0.002 * RUBBER * (hours[1:] - 0.01) ** 0.2))
    reading, result = read("isolator.creep", Channels(x, np.where(hours > 0, 9400, 0), hours * 3600))
    assert reading.conditions["stress_mpa"] == pytest.approx(11.976, abs=0.001)
    assert (result.verdict, result.numbers["creep_percent"]) == ("pass", pytest.approx(0.2 * 525_960**0.2))


def test_rubber_specimens():
    block = generate_shear(amplitude_mm=5, kh_kn_per_mm=0.62 * 1250 / 5 / 1000, heq=0.2, frequency_hz=0.5)
    channels = Channels(block.displacement_mm, block.force_kn, block.time_s)
    _, result = read("inner.shear", channels, piece={"area_mm2": 1250, "length_mm": 5})
    assert (result.verdict, result.numbers) == (
        "pass",
        pytest.approx({"shear_modulus_mpa": 0.62, "heq": 0.2}, rel=0.01),
    )
    strain = np.linspace(0, 7.2, 721)
    pull = Channels(20 * strain, np.interp(strain, (0, 1, 7, 7.05), (0, 1.1, 18, 0)) * 8 / 1000)
    _, result = read("inner.tensile", pull, subject(GB), piece={"area_mm2": 8, "length_mm": 20})
    assert list(result.numbers.values()) == pytest.approx([18, 700, 1.1])
    _, result = read("inner.fracture", pull, piece={"area_mm2": 8, "length_mm": 20})
    assert list(result.numbers.values()) == pytest.approx([7, 18])


@pytest.mark.parametrize(
    ("item", "channels", "message"),
    [
        ("isolator.shear", shear({"cycles": 2}), "recording: The record holds no three"),
        ("isolator.shear", shear({"rows_per_cycle": 16}), "recording: Cycle 3"),
        ("isolator.shear", shear({"amplitude_mm": 201_000}), "recording: Shear strain"),
        ("isolator.shear", Channels([], []), "recording: "),
        ("isolator.tension", Channels([1] * 50, [2] * 50), "recording: The record holds no ramp"),
        ("isolator.ultimate", shear({"amplitude_mm": 100}, {}), "recording: The record turns back"),
        ("isolator.creep", Channels([1] * 50, [2] * 50), "recording: A creep test needs a time"),
        ("inner.hardness", shear({}), "recording: This item is typed"),
        ("inner.shear", shear({}), "piece.area_mm2"),
    ],
)
def test_a_recording_that_gives_no_point_is_refused(item, channels, message):
    with pytest.raises(InputError, match=message):
        read(item, channels)


def pushed(strain, force, axial):
    channels = Channels(strain * RUBBER, force, axial_kn=axial)
    return read_recording("isolator.ultimate", subject(), record("isolator.ultimate", subject()), channels)


def test_a_push_from_the_other_side_would_double_the_strain():
    strain, axial = np.linspace(-1, 1, 500), np.full(500, 16_000)
    with pytest.raises(InputError, match="recording: The push starts on the other side"):
        pushed(strain, 480 * strain, axial)
    assert pushed(strain, 480 * (strain + 1), axial).points[0]["strain"] == pytest.approx(2)


def test_a_load_that_sags_counts_as_it_was_at_the_end_of_the_push():
    """The mean is above the maximum force of 15,700 kN. 12,000 kN is 15.288 MPa."""
    strain = np.linspace(0, 2.1, 500)
    reading = pushed(strain, 480 * strain, np.where(strain < 1.6, 18_000, 12_000))
    assert reading.points[0]["stress_mpa"] == pytest.approx(15.288, abs=0.001)
    assert "not held steady" in str(reading.warnings[-1])
