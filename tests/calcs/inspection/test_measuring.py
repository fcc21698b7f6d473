"""Readings that are missing, unusable, or taken in the wrong conditions."""

import pytest

from calcs.checks import overall
from calcs.errors import InputError
from calcs.inspection import check_dimensions, readings_for, validate_readings
from calcs.standards import get_standard
from tests.calcs.design.builders import EN, GB, ISO
from tests.calcs.inspection.bench import EXAMPLE, design, judge

NAN = float("nan")
RULES = get_standard(ISO).inspection
every_standard = pytest.mark.parametrize("standard", [ISO, GB, EN])
EXPANDING = design(own={"expansion_per_c": 2e-4})


def verdicts(checks):
    return {check.verdict for check in checks.values()}


@every_standard
def test_an_isolator_made_as_designed_passes_every_check(standard):
    checks = judge({}, standard=standard)
    assert verdicts(checks) == {"pass"}
    assert " ".join(checks) == (
        "diameter height flatness flatness_ratio offset flange_diameter flange_thickness bolt_position"
        " cure_time temperature"
    )


def test_an_isolator_without_flanges_is_asked_for_none():
    asked = readings_for("dimensions", design(construction="III-dowelled", outer=(820, 420)), RULES)
    assert {r.name: r.count for r in asked} == {"lengths_mm": 2, "widths_mm": 2, "heights_mm": 4, "offsets_mm": 2}


@every_standard
@pytest.mark.parametrize("fourth", [[], [None], [NAN], [float("inf")], ["400.6"], [True], [400.6, 400.6], [NAN, 400.6]])
def test_anything_but_four_heights_is_incomplete(standard, fourth):
    checks = judge({"heights_mm": [400.6] * 3 + fourth}, standard=standard)
    assert {checks[id].verdict for id in ("height", "flatness", "flatness_ratio")} == {"incomplete"}


@every_standard
@pytest.mark.parametrize("reading", readings_for("dimensions", EXAMPLE, RULES), ids=lambda reading: reading.name)
def test_no_reading_can_be_left_out(standard, reading):
    others = [reading.nominal] * (reading.count - 1)
    for given in (None, [], "", reading.nominal, others, [*others, NAN], [*others, -9], [*others, reading.nominal, -9]):
        assert overall(judge({reading.name: given}, standard=standard).values()) == "incomplete", given


def test_an_empty_inspection_passes_no_tolerance():
    checks = check_dimensions({}, EXAMPLE, RULES, temperature_c=23, standard_temperature_c=23, hours_since_cure=48)
    assert [check.id for check in checks if check.verdict != "incomplete"] == ["cure_time", "temperature"]


def test_one_reading_out_of_tolerance_fails_without_the_other():
    assert judge({"diameters_mm": [1031]})["diameter"].verdict == "fail"


def test_sizes_are_shown_as_typed():
    check = judge({"diameters_mm": [1020.45, 1020]})["diameter"]
    assert (check.shown_value, check.shown_limits) == ("1020.45", "1009.8 … 1030.2")


@every_standard
@pytest.mark.parametrize("hours", [23.99, 0, -5, None, NAN])
def test_nothing_is_judged_too_soon_after_curing(standard, hours):
    checks = judge({}, standard=standard, hours_since_cure=hours)
    assert [id for id, check in checks.items() if check.verdict != "incomplete"] == ["temperature"]


@pytest.mark.parametrize("hours", [24, 24.01])
def test_24_hours_are_enough(hours):
    assert verdicts(judge({}, hours_since_cure=hours)) == {"pass"}


@every_standard
@pytest.mark.parametrize("of", [EXAMPLE, design(own={"expansion_per_c": 0})])
@pytest.mark.parametrize("temperature", [17.9, 28.1, None, NAN])
def test_nothing_is_judged_off_temperature_without_a_coefficient(standard, of, temperature):
    checks = judge({}, of, standard, temperature_c=temperature)
    assert [id for id, check in checks.items() if check.verdict != "incomplete"] == ["cure_time"]


@pytest.mark.parametrize(("standard_c", "temperature"), [(23, 18), (23, 28), (27, 22), (27, 32)])
def test_within_five_degrees_nothing_is_corrected(standard_c, temperature):
    checks = judge({}, EXPANDING, temperature_c=temperature, standard_temperature_c=standard_c)
    assert (verdicts(checks), checks["diameter"].value) == ({"pass"}, 1020)


@pytest.mark.parametrize(
    ("temperature", "diameter", "verdict"),
    # The upper limit, 1,030.2 mm, is 1,030.2 × (1 ± 20 × 0.0002) at 20 degrees above and below 23 °C.
    [(43, 1034.3208, "pass"), (43, 1034.321, "fail"), (3, 1026.0792, "pass"), (3, 1026.08, "fail")],
)
def test_sizes_are_corrected_to_the_standard_temperature(temperature, diameter, verdict):
    assert judge({"diameters_mm": [diameter] * 2}, EXPANDING, temperature_c=temperature)["diameter"].verdict == verdict


def test_flanges_are_corrected_as_steel_and_offsets_not_at_all():
    checks = judge({"flange_diameters_mm": [1400.336] * 2, "offsets_mm": [5.01, 0]}, EXPANDING, temperature_c=43)
    assert (checks["flange_diameter"].value, checks["offset"].value) == (1400, 5.01)
    assert "0.000012/°C†" in str(checks["temperature"].note)


@pytest.mark.parametrize(
    ("temperature", "verdict"), [(-20.1, "incomplete"), (-20, "pass"), (60, "pass"), (60.1, "incomplete")]
)
def test_the_correction_has_a_range(temperature, verdict):
    assert overall(judge({}, EXPANDING, temperature_c=temperature).values()) == verdict


@pytest.mark.parametrize(
    ("readings", "field"),
    [
        ({}, "readings"),
        ([], "readings"),
        ({"heights_mm": [None], "offsets_mm": None}, "readings"),
        ({"heights_mm": [400, NAN]}, "readings.heights_mm"),
        ({"heights_mm": [400] * 5}, "readings.heights_mm"),
        ({"heights_mm": 400}, "readings.heights_mm"),
        ({"heights_mm": ["400"]}, "readings.heights_mm"),
        ({"heights_mm": [0]}, "readings.heights_mm"),
        ({"heights_mm": [10**400]}, "readings.heights_mm"),
        ({"offsets_mm": [-6, 0]}, "readings.offsets_mm"),
        ({"lengths_mm": [1020]}, "readings.lengths_mm"),
    ],
)
def test_what_cannot_be_a_measurement_is_refused(readings, field):
    with pytest.raises(InputError) as refusal:
        validate_readings("dimensions", readings, EXAMPLE, RULES)
    assert refusal.value.field == field


def test_part_of_an_inspection_is_accepted_and_says_what_it_lacks():
    readings = {"heights_mm": [400, None, 401, 400]}
    validate_readings("dimensions", readings, EXAMPLE, RULES)
    assert str(judge(readings)["height"].note) == "Readings needed: 4. Given: 3."
