import math

import pytest

from calcs.corrections import Curve
from calcs.errors import InputError
from calcs.type_tests import describe_item, fit_item, judge_item
from tests.calcs.design.builders import TS_CURVES, specification
from tests.calcs.type_tests.bench import EN, GB, HDR, ISO, LRB, UPLIFT, check, judged, record, rows, subject, unmet

STRAIN, STRESS = "isolator.shear_by_strain", "isolator.shear_by_stress"
FREQUENCY, TEMPERATURE = "isolator.shear_by_frequency", "isolator.shear_by_temperature"
REPETITION = "isolator.shear_by_repetition"
KH, HDR_KEYS = "kh_kn_per_mm", "kh_kn_per_mm heq"


def flat(variable, *levels):
    return [{variable: level, KH: 2, "heq": 0.2} for level in levels]


def polynomial(coefficients, at):
    return sum(each * at**power for power, each in enumerate(coefficients))


@pytest.mark.parametrize(("kh", "verdict"), [(2.3, "pass"), (2.3001, "fail"), (1.7, "pass"), (1.6999, "fail")])
def test_shear_stiffness_on_and_beyond_class_s_a(kh, verdict):
    assert judged("isolator.shear", subject(declared__kh_kn_per_mm=2), [{KH: kh, "heq": 0.24}]).verdict == verdict


@pytest.mark.parametrize(("standard", "kv", "verdict"), [(ISO, 6500, "pass"), (GB, 6501, "fail"), (EN, 9000, "pass")])
def test_compressive_stiffness_has_30_percent_but_en_only_reports_it(standard, kv, verdict):
    result = judged("isolator.compression", subject(standard, declared__kv_kn_per_mm=5000), [{"kv_kn_per_mm": kv}])
    assert (result.verdict, result.numbers) == (verdict, {"kv_kn_per_mm": kv})


def test_a_slow_test_needs_a_curve_and_is_then_corrected():
    """ISO/TS 22762-4 Table 21."""
    curves = (
        Curve(KH, "frequency", "logarithmic", (1.07, 0.144), 0.01, 1),
        Curve("heq", "frequency", "independent"),
    )
    slow = {"points": [{KH: 2, "heq": 0.24}], "conditions": {"frequency_hz": 0.023}}
    assert unmet(judged("isolator.shear", subject(), **slow)) == {KH: "incomplete", "heq": "incomplete"}
    result = judged("isolator.shear", subject(terms={"curves": curves}), **slow)
    assert (result.verdict, result.numbers[KH]) == ("pass", pytest.approx(2 * 1.1997, abs=1e-4))


def test_en_tests_shear_at_the_design_displacement_whatever_the_routine_strain():
    changes = {"declared__test_strain": "100%", "loads__design_displacement_mm": 301.5}
    strains = [
        describe_item("isolator.shear", subject(each, **changes)).planned_conditions["strain"] for each in (ISO, EN)
    ]
    assert strains == [1, 1.5]


@pytest.mark.parametrize(
    ("kh", "heq"),
    [
        ((1.40, 0.84), (0.98, 0.95)),
        ((1.27, 0.91), (0.96, 0.95)),
        ((1.37, 0.91), (0.98, 0.91)),
        ((1.38, 0.89), (0.95, 0.95)),
    ],
)
def test_table_17_gives_its_ratios_but_lacks_the_step_at_150_percent(kh, heq):
    table = rows(f"strain {HDR_KEYS}", (0.5, 2 * kh[0], heq[0] / 4), (1, 2, 0.25), (2, 2 * kh[1], heq[1] / 4))
    result = judged(STRAIN, subject(), table)
    assert result.plots[0].series[0].points == ((0.5, kh[0]), (1, 1), (2, kh[1]))
    assert result.plots[0].series[1].points == ((0.5, heq[0]), (1, 1), (2, heq[1]))
    assert unmet(result) == {"levels": "incomplete"}
    assert str(check(result, "levels").note) == "Missing: 1.5."


@pytest.mark.parametrize(("limit", "verdict"), [(40, "pass"), (39.99, "fail")])
def test_a_change_on_and_beyond_its_declared_range(limit, verdict):
    points = [{"strain": 0.5, KH: 2.8, "heq": 0.2}, *flat("strain", 1, 1.5, 2)]
    assert judged(STRAIN, subject(), points, declared={"max_kh_change_percent": limit}).verdict == verdict


def test_a_small_change_beyond_the_tighter_side_is_not_hidden_by_a_large_one():
    points = rows(f"strain {HDR_KEYS}", (0.5, 2.7, 0.2), (1, 2, 0.2), (1.5, 1.9, 0.2), (2, 1.88, 0.2))
    found = check(judged(STRAIN, subject(), points, declared={"min_kh_change_percent": -5}), KH)
    assert (found.verdict, found.value) == ("fail", -6)


@pytest.mark.parametrize(
    ("max_strain", "strains", "faults"),
    [
        (2.7, (0.5, 1, 1.5, 2, 2.7), set()),
        (2.7, (0.5, 1, 1.5, 2, 2.5), {"highest"}),
        (2, (0.5, 1, 1.5, 1.9), set()),
        (2, (0.5, 1, 1.5, 1.89), {"highest"}),
        (2, (0.5, 1, 1.5, 4), {"levels"}),
        (2, (1, 1.5, 2), {"levels"}),
    ],
)
def test_the_strains_reach_the_projects_maximum_in_steps(max_strain, strains, faults):
    tested = subject(loads__max_displacement_mm=round(201 * max_strain, 1))
    assert set(unmet(judged(STRAIN, tested, flat("strain", *strains)))) == faults


def test_points_at_another_frequency_than_the_reference_need_a_curve():
    points = [*flat("strain", 0.5, 1, 1.5), {"strain": 2, KH: 1.8, "heq": 0.2, "frequency_hz": 0.033}]
    assert unmet(judged(STRAIN, subject(), points)) == {KH: "incomplete", "heq": "incomplete"}
    curves = tuple(Curve(name, "frequency", "logarithmic", (1, 0.1), 0.01, 1) for name in HDR_KEYS.split())
    factor = (1 + 0.1 * math.log10(0.33)) / (1 + 0.1 * math.log10(0.033))
    result = judged(STRAIN, subject(terms={"curves": curves}), points)
    assert result.plots[0].series[0].points[-1] == (2, pytest.approx(0.9 * factor))


@pytest.mark.parametrize(
    ("kh", "heq"), [((3.89, -4.39), (-2.30, 12.6)), ((2.13, -6.81), (-4.76, 21.5)), ((-3.06, -8.47), (-10.5, 11.6))]
)
def test_table_19(kh, heq):
    stress = subject().design_stress_mpa
    changes = ((0.5, kh[0], heq[0]), (1, 0, 0), (2, kh[1], heq[1]))
    table = rows(f"stress_mpa {HDR_KEYS}", *((n * stress, 2 + k / 50, 0.2 + h / 500) for n, k, h in changes))
    result = judged(STRESS, subject(), table, declared={"min_heq_change_percent": -40})
    assert (check(result, KH).value, check(result, "heq").value) == pytest.approx((kh[1], heq[1]))
    assert unmet(result) == {"levels": "incomplete"}
    assert judged(STRESS, subject(), table + flat("stress_mpa", 0, 1.5 * stress)).verdict == "pass"


@pytest.mark.parametrize(("loads", "fault"), [(UPLIFT, "levels"), ({"loads__max_force_kn": 25_000}, "highest")])
def test_the_stresses_cover_the_projects_loads(loads, fault):
    points = record(STRESS, subject())["points"]
    assert unmet(judged(STRESS, subject(**loads), points)) == {fault: "incomplete"}


def test_table_26():
    ratios = ((3, 1, 1), (5, 0.99, 0.99), (10, 0.98, 0.97), (30, 0.95, 0.95), (50, 0.94, 0.92))
    table = rows(f"cycle {HDR_KEYS}", *((cycle, 2 * kh, heq / 4) for cycle, kh, heq in ratios))
    result = judged(REPETITION, subject(), table, declared={"min_heq_change_percent": -8})
    assert (result.verdict, check(result, KH).value, check(result, "heq").value) == ("pass", -6, -8)
    assert unmet(judged(REPETITION, subject(), [*table[:-1], table[-1] | {"cycle": 49}])) == {"levels": "incomplete"}


@pytest.mark.parametrize(
    ("first", "last", "faults"),
    [(2, 1.4, set()), (2, 1.399, {f"{KH}_from_2"}), (2.5, 1.5, set()), (2.501, 1.5, {f"{KH}_from_1"})],
)
def test_en_repeated_cycling(first, last, faults):
    points = flat("cycle", *range(1, 11))
    points[0][KH], points[-1][KH] = first, last
    assert unmet(judged(REPETITION, subject(EN), points)) == dict.fromkeys(faults, "fail")


@pytest.mark.parametrize(
    ("index", "kh", "verdict"),
    [(0, 3.6, "pass"), (0, 3.601, "fail"), (0, 1.6, "pass"), (0, 1.599, "fail"), (2, 2.4, "pass"), (2, 2.401, "fail")],
)
def test_en_temperature_limits(index, kh, verdict):
    points = flat("temperature_c", -10, 23, 40)
    points[index][KH] = kh
    assert judged(TEMPERATURE, subject(EN), points).verdict == verdict


def test_a_changed_default_stays_in_view():
    assert unmet(judged(TEMPERATURE, subject(EN), declared={"cold_rise_percent": 120})) == {
        "cold_rise_percent": "warning"
    }


@pytest.mark.parametrize(("kh", "verdict"), [(1.6, "pass"), (1.599, "fail")])
def test_en_frequency_limit(kh, verdict):
    points = [{"frequency_hz": 0.01, KH: kh, "heq": 0.2}, *flat("frequency_hz", 0.1, 0.33)]
    assert judged(FREQUENCY, subject(EN), points).verdict == verdict


@pytest.mark.parametrize(
    ("item", "standard", "terms", "levels", "faults"),
    [
        (TEMPERATURE, ISO, {}, (-10, 0, 23, 30, 40), set()),
        (TEMPERATURE, GB, {"min_service_temperature_c": 5}, (-10, 0, 23, 30, 40), {"lowest"}),
        (TEMPERATURE, ISO, {"min_service_temperature_c": -25}, (-20, 0, 23, 40), {"lowest"}),
        (TEMPERATURE, ISO, {"max_service_temperature_c": 50}, (-20, 0, 23, 40), {"highest"}),
        (FREQUENCY, ISO, {}, (0.1, 0.2, 0.33), {"span"}),
        (FREQUENCY, GB, {}, (0.5, 2, 5), {"lowest"}),
        (FREQUENCY, ISO, {}, (0.01, 0.33, 0.335), {"points"}),
        (FREQUENCY, GB, {}, (0.01, 0.1, 0.33), {"levels", KH, "heq"}),
        (FREQUENCY, ISO, {"frequency_hz": None}, (0.01, 0.1, 0.33), {"levels", KH, "heq"}),
    ],
)
def test_a_narrow_series_is_incomplete(item, standard, terms, levels, faults):
    points = flat("temperature_c" if item == TEMPERATURE else "frequency_hz", *levels)
    assert unmet(judged(item, subject(standard, terms=terms), points)) == dict.fromkeys(faults, "incomplete")


@pytest.mark.parametrize(
    ("item", "design", "table"),
    [
        (FREQUENCY, HDR, {KH: (1.07, 0.144), "heq": (1.010, 0.0594)}),
        (FREQUENCY, LRB, {"kd_kn_per_mm": (1, 0), "qd_kn": (1.049, 0.0829)}),
        (
            TEMPERATURE,
            HDR,
            {KH: (1.224, -1.892e-2, 6.087e-4, -9.135e-6), "heq": (1.076, -4.175e-3, 1.107e-4, -3.133e-6)},
        ),
        (TEMPERATURE, LRB, {"kd_kn_per_mm": (1.052, -2.955e-3, 1.895e-5), "qd_kn": (1.192, -1.017e-2, 2.722e-5)}),
    ],
    ids=["Table 21", "Table 23", "Table 28", "Table 30"],
)
def test_a_fit_gives_back_the_guides_curves_from_pieces_of_any_stiffness(item, design, table):
    variable, argument, reference = (
        ("frequency_hz", math.log10, 0.33) if item == FREQUENCY else ("temperature_c", float, 23)
    )
    levels = (0.01, 0.03, 0.1, 0.33) if item == FREQUENCY else (-10, 0, 23, 30, 40)
    tested = subject(design=design)

    def piece(size):
        points = [{variable: at} | {n: size * polynomial(c, argument(at)) for n, c in table.items()} for at in levels]
        return record(item, tested, points)

    fit = fit_item(item, tested, [piece(0.2), piece(0.3)])
    assert fit.quality.verdict == "pass"
    assert [curve.property for curve in fit.curves] == list(table)
    for curve in fit.curves:
        printed = table[curve.property]
        assert curve.coefficients == pytest.approx(
            [each / polynomial(printed, argument(reference)) for each in printed]
        )
        assert (curve.low, curve.high) == (levels[0], levels[-1])


def test_a_strain_fit_gives_back_table_16_and_goes_into_a_design():
    names = ("shear_modulus_curve", "damping_curve", "strength_ratio_curve")
    g, h, u = (TS_CURVES[f"rubber__{name}"] for name in names)
    points = [
        (at, kh := 2.4 * polynomial(g, at), 0.24 * polynomial(h, at), 0.408 * polynomial(u, at) * kh * at * 201)
        for at in (0.1, 0.2, 0.5, 1, 1.5, 2, 2.7)
    ]
    fit = fit_item(STRAIN, subject(), [record(STRAIN, subject(), rows(f"strain {HDR_KEYS} qd_kn", *points))])
    rubber = specification(HDR, **{f"rubber__{name}": value for name, value in fit.rubber.items()}).design.rubber
    for name, printed in zip(names, (g, h, u), strict=True):
        assert getattr(rubber, name) == pytest.approx(printed, rel=1e-3)
    assert (rubber.curve_min_strain, rubber.curve_max_strain) == (0.1, 2.7)
    assert rubber.strength_ratio == pytest.approx(0.408, rel=1e-3)


def test_a_fit_shows_scatter_and_refuses_an_incomplete_test():
    points = rows(f"frequency_hz {HDR_KEYS}", (0.0033, 2, 0.2), (0.033, 2.6, 0.2), (0.33, 2, 0.2))
    quality = fit_item(FREQUENCY, subject(), [record(FREQUENCY, subject(), points)]).quality
    assert (quality.verdict, check(quality, KH).value) == ("warning", pytest.approx(100 * 0.4 / 2.6))
    assert quality.numbers[f"{KH}_r2"] == pytest.approx(0, abs=1e-9)
    with pytest.raises(InputError, match=r"records\.0: An incomplete test"):
        fit_item(FREQUENCY, subject(), [record(FREQUENCY, subject(), points[1:])])
    with pytest.raises(InputError, match="item: No curve"):
        fit_item(STRAIN, subject(design=LRB), [])


def test_a_fit_refuses_a_missing_value_beside_a_failing_one():
    points = rows(f"strain {HDR_KEYS}", (0.5, 2, 0.6), (1, 2, 0.2), (1.5, 2, None), (2, 2, 0.2))
    with pytest.raises(InputError, match=r"records\.0: .* At 1\.5: No value"):
        fit_item(STRAIN, subject(), [record(STRAIN, subject(), points)])


def sheared(tested, *stiffnesses, **conditions):
    return [
        record("isolator.shear", tested, [{KH: kh, "heq": 0.24}], piece={"name": f"P{number}"}, conditions=conditions)
        for number, kh in enumerate(stiffnesses)
    ]


@pytest.mark.parametrize("standard", [ISO, GB])
@pytest.mark.parametrize(
    ("stiffnesses", "verdict"),
    [((2.1, 2.2, 2.3), None), ((2.101, 2.2, 2.3), "fail"), ((1.7, 1.8, 1.899), "fail"), ((2.25, 2.3), "warning")],
)
def test_the_pieces_mean_has_the_global_tolerance_of_table_3(standard, stiffnesses, verdict):
    """Class S-A allows each piece 1.7 to 2.3, and their mean 1.8 to 2.2."""
    tested = subject(standard, declared__kh_kn_per_mm=2)
    assert unmet(judge_item("isolator.shear", tested, sheared(tested, *stiffnesses))).get(f"mean_{KH}") == verdict


def test_tests_at_the_wrong_strain_fail_no_mean():
    tested = subject(declared__kh_kn_per_mm=2)
    assert judge_item("isolator.shear", tested, sheared(tested, 2.3, 2.3, 2.3, strain=0.8)).verdict == "incomplete"


@pytest.mark.parametrize(
    ("standard", "item", "strain", "verdict"),
    [
        (GB, TEMPERATURE, 1, "pass"),
        (GB, TEMPERATURE, 1.25, "incomplete"),
        (ISO, TEMPERATURE, 1, "incomplete"),
        (ISO, "isolator.ageing", 1, "pass"),
        (EN, "isolator.ageing", 1, "incomplete"),
    ],
)
def test_the_shear_tests_strain_serves_where_the_standard_names_none(standard, item, strain, verdict):
    tested = subject(standard, declared__test_strain="100%", loads__design_displacement_mm=301.5)
    assert judged(item, tested, conditions={"strain": strain}).verdict == verdict
