import pytest

from calcs.errors import InputError
from calcs.type_tests import judge_item
from calcs.type_tests.procedures.durability import ageing_days
from tests.calcs.design.builders import RECESSED
from tests.calcs.type_tests.bench import EN, GB, ISO, UPLIFT, check, judged, record, rows, subject, unmet

ULTIMATE, TENSION, AGEING, CREEP = (f"isolator.{name}" for name in ("ultimate", "tension", "ageing", "creep"))
HOURS = (100, 200, 500, 1000)


def pushes(*values):
    return rows("stress_mpa strain outcome", *values)


@pytest.mark.parametrize(
    ("push", "verdict"),
    [
        ((20.01, 2, "none"), "pass"),
        ((20.01, 1.999, "none"), "incomplete"),
        ((20, 3, "none"), "incomplete"),
        ((20.01, 2.001, "breaking"), "pass"),
        ((20.01, 2, "breaking"), "fail"),
        ((12, 1.9, "buckling"), "fail"),
        ((40, 1.5, "buckling"), "incomplete"),
    ],
)
def test_the_maximum_strain_under_the_maximum_load(push, verdict):
    """15,700 kN is 20.002 MPa, and 402 mm is a strain of 2."""
    assert judged(ULTIMATE, subject(), pushes(push)).verdict == verdict


@pytest.mark.parametrize(("standard", "changes"), [(GB, {}), (EN, {}), (ISO, UPLIFT), (ISO, RECESSED)])
def test_where_the_minimum_load_is_tested_too(standard, changes):
    assert unmet(judged(ULTIMATE, subject(standard, **changes), pushes((21, 3, "none")))) == {
        "at_min_force": "incomplete"
    }


@pytest.mark.parametrize(("strain", "verdict"), [(2.3, "pass"), (2.299, "incomplete")])
def test_en_goes_further(strain, verdict):
    assert judged(ULTIMATE, subject(EN), pushes((0, strain, "none"), (21, strain, "none"))).verdict == verdict


def test_pieces_share_the_loads_and_make_one_diagram():
    tested, values = subject(GB), ((0, 4.4, "breaking"), (12, 4.1, "breaking"), (24, 3.2, "buckling"))
    records = [record(ULTIMATE, tested, pushes(each), piece={"name": f"U{each[0]}"}) for each in values]
    result = judge_item(ULTIMATE, tested, records)
    assert result.verdict == "pass"
    assert result.plots[0].series[0].points == ((0, pytest.approx(107.7, abs=0.1)), (3.2, 24), (4.1, 12), (4.4, 0))
    assert result.numbers == {"ultimate_strain_at_nominal": 4.1, "ultimate_strain_at_twice_nominal": 3.2}
    assert unmet(judge_item(ULTIMATE, tested, records[::2])) == {"pieces": "warning"}
    with pytest.raises(InputError, match=r"points\.1: The piece broke"):
        judged(ULTIMATE, tested, pushes(*values))


def test_the_specification_may_not_declare_more_than_the_test_showed():
    strains = {"declared__ultimate_strain_at_nominal": 4, "declared__ultimate_strain_at_twice_nominal": 3.5}
    tested = subject(declared__nominal_stress_mpa=12, **strains)
    result = judged(ULTIMATE, tested, pushes((12, 4, "none"), (24, 3.2, "buckling")))
    assert unmet(result) == {"ultimate_strain_at_twice_nominal": "fail"}


def test_tensile_yield_of_a_bilinear_curve():
    """Slopes of 50 and 2 MPa that meet at 1 MPa: the shifted secant crosses at 1 + 2 × 0.5 / 48."""
    result = judged(TENSION, subject(), rows("tensile_strain tensile_stress_mpa", (0, 0), (0.02, 1), (1.02, 3)))
    assert result.numbers["yield_stress_mpa"] == pytest.approx(1 + 1 / 48)
    assert result.numbers["tensile_yield_force_kn"] == pytest.approx((1 + 1 / 48) * 784.907, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "conditions", "faults"),
    [
        ({}, {"yield_stress_mpa": 1}, {}),
        ({}, {"yield_stress_mpa": 0.999}, {"yield": "fail"}),
        ({}, {"greatest_stress_mpa": 1.999}, {"fracture": "fail"}),
        ({}, {"greatest_stress_mpa": 1.999, "broke": False}, {"fracture": "incomplete"}),
        ({"loads__min_force_kn": -627}, {}, {}),
        ({"loads__min_force_kn": -628}, {}, {"uplift": "fail"}),
        ({"limits__tensile_yield_force_kn": 950}, {}, {"specified_yield": "fail"}),
        ({"standard": GB}, {"strain": 1}, {"held_strain": "incomplete"}),
    ],
)
def test_typed_tensile_values(changes, conditions, faults):
    """1.2 MPa is 941.9 kN, which bears 627.9 kN with a safety factor of 1.5."""
    typed = {"yield_stress_mpa": 1.2, "greatest_stress_mpa": 2} | conditions
    declared = {"min_yield_stress_mpa": 1, "min_fracture_stress_mpa": 2}
    assert unmet(judged(TENSION, subject(**changes), [], conditions=typed, declared=declared)) == faults


def aged(days, kh=1.0, heq=1.0, standard=ISO, **declared):
    points = rows("days kh_kn_per_mm heq", (0, 2, 0.25), (days, 2 * kh, heq / 4))
    return judged(AGEING, subject(standard), points, declared={"activation_energy_kj_per_mol": 91.3} | declared)


def test_table_36_holds_for_20_degrees_and_falls_short_at_23():
    days = [ageing_days(years=60, service_c=at, ageing_c=90, energy_kj_per_mol=91.3) for at in (20, 23)]
    assert days == pytest.approx([16.0, 23.4], abs=0.05)
    assert unmet(aged(16)) == {"ageing_time": "incomplete"}
    assert aged(16).numbers["equivalent_years"] == pytest.approx(60 * 16 / 23.4, abs=0.1)
    assert aged(23.5).verdict == "pass"


@pytest.mark.parametrize(("kh", "heq", "verdict"), [(9, -10, "pass"), (10, -5, "fail"), (7, -6, "pass")])
def test_table_37(kh, heq, verdict):
    result = aged(24, (100 + kh) / 100, (100 + heq) / 100, max_kh_change_percent=9, min_heq_change_percent=-10)
    assert (check(result, "kh_kn_per_mm").value, check(result, "heq").value, result.verdict) == (kh, heq, verdict)


@pytest.mark.parametrize(("kh", "verdict"), [(1.2, "pass"), (1.201, "fail")])
def test_en_ageing_limit(kh, verdict):
    assert aged(24, kh, standard=EN).verdict == verdict


def test_table_38():
    table = {0: (4.51, 4.47), 12: (4.43, 4.40, 4.54), 24: (4.47, 4.32, 4.48)}
    points = record(AGEING, subject())["points"]
    points += [{"days": days, "ultimate_strain": strain} for days, strains in table.items() for strain in strains]
    result = judged(AGEING, subject(), points)
    assert [round(mean, 2) for _, mean in result.plots[-1].series[0].points] == [4.49, 4.46, 4.42]
    assert (result.verdict, check(result, "ultimate_strain").value) == ("pass", 4.32)
    assert judged(AGEING, subject(), [*points, {"days": 24, "ultimate_strain": 1.9}]).verdict == "fail"


def creep(at_60_years, hours=HOURS):
    return [{"hours": at, "creep_percent": at_60_years * (at / 525_960) ** 0.25} for at in hours]


@pytest.mark.parametrize(
    ("standard", "final", "verdict"), [(ISO, 9.999, "pass"), (ISO, 10, "fail"), (GB, 10, "pass"), (GB, 10.001, "fail")]
)
def test_creep_is_carried_to_60_years_from_100_hours_on(standard, final, verdict):
    result = judged(CREEP, subject(standard), [{"hours": 1, "creep_percent": 0.01}, *creep(final)])
    assert result.verdict == verdict
    assert (result.numbers["creep_percent"], result.numbers["creep_power"]) == pytest.approx((final, 0.25))


@pytest.mark.parametrize(
    "points",
    [
        creep(5, (100, 200, 500, 999)),
        creep(5, (100, 500, 1000)),
        creep(5, (900, 950, 980, 1000)),
        [{"hours": at, "creep_percent": 1} for at in HOURS],
        [{"hours": at, "creep_percent": 100 / at} for at in HOURS],
        [{"hours": at, "creep_percent": 0} for at in HOURS],
    ],
)
def test_creep_readings_that_cannot_be_extrapolated(points):
    assert judged(CREEP, subject(), points).verdict == "incomplete"


@pytest.mark.parametrize(("initial", "verdict"), [(4.501, "pass"), (4.5, "fail")])
def test_en_creep_per_decade(initial, verdict):
    """From 0.1 % at 100 h to 1 % at 1,000 h is a fifth of 4.5 %."""
    points = [{"hours": at, "creep_percent": at / 1000} for at in HOURS]
    assert judged(CREEP, subject(EN), points, conditions={"initial_percent": initial}).verdict == verdict


@pytest.mark.parametrize(("stress", "verdict"), [(15.3, "pass"), (15.28, "incomplete")])
def test_en_capacity_in_compression(stress, verdict):
    """12,000 kN is 15.288 MPa."""
    tested = subject(EN, loads__max_long_term_force_kn=12_000)
    assert judged("isolator.compression_capacity", tested, [{"stress_mpa": stress}]).verdict == verdict


@pytest.mark.parametrize(("strain", "verdict"), [(2.01, "fail"), (2.1, "fail"), (2.101, "incomplete")])
def test_a_defect_is_not_excused_by_an_overshoot(strain, verdict):
    """The needed strain is 2, and conditions may be 5 % off."""
    assert judged(ULTIMATE, subject(), pushes((21, strain, "defect"))).verdict == verdict


def test_a_defect_after_a_sound_push_stays_in_view_and_bears_out_no_ultimate_strain():
    values = pushes((21, 2, "none"), (12, 4, "defect"))
    assert unmet(judged(ULTIMATE, subject(), values)) == {"failure_2": "warning"}
    for claimed, verdict in ((3.5, "incomplete"), (4.1, "fail")):
        strains = {"declared__ultimate_strain_at_nominal": claimed, "declared__ultimate_strain_at_twice_nominal": 3}
        tested = subject(declared__nominal_stress_mpa=12, **strains)
        assert unmet(judged(ULTIMATE, tested, values))["ultimate_strain_at_nominal"] == verdict


@pytest.mark.parametrize(("at", "verdict"), [(18, "pass"), (28, "pass"), (17.9, "warning"), (28.1, "warning")])
def test_the_capacity_is_tested_around_the_standard_temperature(at, verdict):
    assert judged(ULTIMATE, subject(), conditions={"temperature_c": at}).verdict == verdict


def test_a_typed_yield_stress_cannot_lie_above_the_whole_curve():
    """The piece broke at 0.9 MPa before it yielded."""
    curve = rows("tensile_strain tensile_stress_mpa", (0, 0), (0.018, 0.9))
    declared = {"min_yield_stress_mpa": 1, "min_fracture_stress_mpa": 0.8}
    found = check(judged(TENSION, subject(), curve, conditions={"yield_stress_mpa": 1.2}, declared=declared), "yield")
    assert (found.value, found.verdict) == (0.9, "fail")


@pytest.mark.parametrize(
    ("standard", "measured", "verdict"), [(ISO, 9.9, "incomplete"), (ISO, 10, "fail"), (GB, 10, "incomplete")]
)
def test_creep_beyond_the_limit_fails_a_test_that_was_cut_short(standard, measured, verdict):
    assert judged(CREEP, subject(standard), [{"hours": 300, "creep_percent": measured}]).verdict == verdict
