"""An isolator that meets its design values exactly, tested as specified. Keywords change one thing at a time."""

from dataclasses import fields, replace

from calcs.corrections import Curve
from calcs.loops.generated import generate_compression, generate_shear
from calcs.routine import Channels, Conditions, Criteria, judge_recording, judge_typed
from calcs.standards import get_standard

ISO, GB, EN = "iso22762-3:2010", "gb20688.3:2006", "en15129:2009"
CRITERIA = Criteria(
    kind="HDR",
    tolerance_class="S-A",
    design_values={"kv_kn_per_mm": 2000, "kh_kn_per_mm": 0.8, "heq": 0.2},
    design_force_kn=3000,
    amplitude_mm=100,
    frequency_hz=0.33,
    temperature_c=23,
    scragged=False,
    curves=(),
)
CONDITIONS = Conditions(
    temperature_c=23, frequency_hz=0.33, axial_force_kn=3000, damaged=False, residual_offset_mm=1, scragged=False
)
SHEAR_VALUES = {"kh_kn_per_mm": 0.8, "heq": 0.2, "amplitude_mm": 100}

# ISO/TS 22762-4:2019 Tables 21, 23, 28 and 30.
KH_BY_FREQUENCY = Curve("kh_kn_per_mm", "frequency", "logarithmic", (1.07, 0.144), 0.01, 0.33)
HEQ_BY_FREQUENCY = Curve("heq", "frequency", "logarithmic", (1.010, 0.0594), 0.01, 0.33)
QD_BY_FREQUENCY = Curve("qd_kn", "frequency", "logarithmic", (1.049, 0.0829), 0.01, 0.33)
KH_BY_TEMPERATURE = Curve("kh_kn_per_mm", "temperature", "polynomial", (1.224, -1.892e-2, 6.087e-4, -9.135e-6), -10, 40)
HEQ_BY_TEMPERATURE = Curve("heq", "temperature", "polynomial", (1.076, -4.175e-3, 1.107e-4, -3.133e-6), -10, 40)
KD_BY_TEMPERATURE = Curve("kd_kn_per_mm", "temperature", "polynomial", (1.052, -2.955e-3, 1.895e-5), -10, 40)
QD_BY_TEMPERATURE = Curve("qd_kn", "temperature", "polynomial", (1.192, -1.017e-2, 2.722e-5), -10, 40)
HDR_CURVES = KH_BY_FREQUENCY, HEQ_BY_FREQUENCY, KH_BY_TEMPERATURE, HEQ_BY_TEMPERATURE


def basis(standard=ISO, specified=None, **changes):
    """A keyword changes the conditions if they have it, else the criteria. `specified` always changes the criteria."""
    conditions = {each.name: changes.pop(each.name) for each in fields(Conditions) if each.name in changes}
    criteria = replace(CRITERIA, **changes, **(specified or {}))
    return replace(CONDITIONS, **conditions), criteria, get_standard(standard).routine


def typed(values=SHEAR_VALUES, test="shear", **changes):
    return judge_typed(test, values, *basis(**changes))


def recorded(channels, test="shear", **changes):
    return judge_recording(test, channels, *basis(**changes))


def shear(**changes):
    record = generate_shear(**SHEAR_VALUES | {"frequency_hz": 0.33} | changes)
    return Channels(record.displacement_mm, record.force_kn, record.time_s)


def compression(**changes):
    record = generate_compression(**{"force_kn": 3000, "kv_kn_per_mm": 2000} | changes)
    return Channels(record.displacement_mm, record.force_kn, record.time_s)


def check(judgement, id):
    (found,) = (each for each in judgement.checks if each.id == id)
    return found


def assert_not_judged(judgement, id, words=""):
    """Incomplete for the named reason, with nothing for a lot's mean."""
    assert judgement.verdict == "incomplete"
    assert check(judgement, id).verdict == "incomplete"
    assert words in str(check(judgement, id).note)
    assert judgement.corrected == {}
