import json

import pytest

from calcs.checks import Check, Verdict
from calcs.errors import InputError
from calcs.sampling import Unit, assess_lot

KH = "kh_kn_per_mm"
PLAN = [{"A": 2}, {"A": 3}, {"A": 5}]
STATES = {
    ".": {},
    "p": {"outcome": "passed", "values": {KH: 1.0}},
    "h": {"outcome": "passed", "values": {KH: 1.14}},
    "l": {"outcome": "passed", "values": {KH: 0.86}},
    "?": {"outcome": "passed"},
    "F": {"outcome": "failed"},
    "H": {"outcome": "failed", "values": {KH: 2.0}},
    "x": {"scrapped": True},
    "e": {"scrapped": True, "excused": True},
    "E": {"outcome": "failed", "scrapped": True, "excused": True},
    "s": {"outcome": "passed", "values": {KH: 1.14}, "scrapped": True},
}


def lot(states, design="A"):
    """One unit for each letter of STATES, in the order of the draw. Spaces only mark the rounds."""
    return [Unit(f"{design}{n}", design, **STATES[s]) for n, s in enumerate(states.replace(" ", ""), start=1)]


def assess(units, plan=PLAN, **changes):
    rule = {"design_values": {"A": {KH: 1.0}, "B": {KH: 1.0}}, "global_percent": 10, "clause": "Table 3"}
    return assess_lot(lot(units) if isinstance(units, str) else units, plan, **rule | changes)


def statuses(assessment):
    return " ".join(round.status + "*" * round.failed_on_mean for round in assessment.rounds)


@pytest.mark.parametrize(
    ("states", "rounds", "status"),
    [
        pytest.param(".. ... .....", "open", "testing", id="nothing tested"),
        pytest.param("p. ppp ppppp", "open", "testing", id="other units do not stand in for a drawn one"),
        pytest.param("pp ... .....", "passed", "accepted", id="first round passes"),
        pytest.param("F. ... .....", "failed open", "testing", id="a failure opens the next round at once"),
        pytest.param("FF ... .....", "failed open", "testing", id="two failures open one round"),
        pytest.param("F. ppp .....", "failed open", "testing", id="the failed round must be finished too"),
        pytest.param("Fp ppp .....", "failed passed", "accepted", id="second round passes"),
        pytest.param("Fp F.. .....", "failed failed open", "testing", id="second failure draws all"),
        pytest.param("Fp Fpp ppppF", "failed failed failed", "accepted", id="fully tested"),
        pytest.param("pp ... ....F", "failed open", "testing", id="failure by choice fails the round"),
        pytest.param("pp Fpp .....", "failed open", "testing", id="and fills no place in the next"),
        pytest.param("pp Fpp p....", "failed passed", "accepted", id="and is not counted again"),
        pytest.param("pp FF. .....", "failed failed open", "testing", id="but the next failure is"),
        pytest.param("Fp ppp F....", "failed failed open", "testing", id="failure by choice in the second round"),
        pytest.param("xp ... .....", "failed open", "testing", id="drawn and scrapped"),
        pytest.param("pp x.. .....", "passed", "accepted", id="scrapped but not drawn"),
        pytest.param("Fp x.. .....", "failed failed open", "testing", id="scrapped and drawn later"),
        pytest.param("ep ... .....", "open", "testing", id="excused needs its replacement"),
        pytest.param("ep p.. .....", "passed", "accepted", id="excused and replaced"),
        pytest.param("ep F.. .....", "failed open", "testing", id="the replacement fails"),
        pytest.param("ep x.. .....", "failed open", "testing", id="the replacement is scrapped"),
        pytest.param("Fe Fpp p....", "failed failed open", "testing", id="excusing undoes no other escalation"),
        pytest.param("Ep p.. .....", "failed open", "testing", id="a failed test cannot be excused"),
        pytest.param("sp ... .....", "passed", "accepted", id="passed and then scrapped"),
        pytest.param("hh ... .....", "failed* open", "testing", id="mean too high"),
        pytest.param("ll ... .....", "failed* open", "testing", id="mean too low"),
        pytest.param("h. ... .....", "open", "testing", id="a provisional mean fails nothing"),
        pytest.param("hh ... llll.", "failed* open", "testing", id="more tests do not rescue the drawn mean"),
        pytest.param("hp hh. .....", "failed* open", "testing", id="tests by choice count in the mean"),
        pytest.param("hh F.. .....", "failed* failed open", "testing", id="a failure after a failed mean"),
        pytest.param("Hp ppp .....", "failed failed* open", "testing", id="failed units count in the mean"),
        pytest.param("Hp ppp ppppH", "failed failed* failed", "accepted", id="but not once fully tested"),
        pytest.param("?p ... .....", "open", "waiting", id="a passed unit without its value"),
        pytest.param("pp ?.. .....", "open", "waiting", id="also one tested by choice"),
        pytest.param("hh hhh hhhpp", "failed* failed* failed*", "waiting", id="fully tested, mean 1.112"),
        pytest.param("ss shh hhhpp", "failed* failed* failed*", "accepted", id="scrapped down to a mean of 1.1"),
    ],
)
def test_the_ladder(states, rounds, status):
    assessment = assess(states)
    assert (statuses(assessment), assessment.status) == (rounds, status)
    assert assessment.accepted_designs == (("A",) if status == "accepted" else ())


def test_a_unit_that_fails_outside_the_sample_joins_the_round_that_it_fails():
    assessment = assess("pp F.. .....")
    assert [round.serials for round in assessment.rounds] == [("A1", "A2", "A3"), ("A4", "A5", "A6")]
    assert str(assessment.rounds[0].cause) == "A3, tested outside the sample, failed."


def test_what_is_left_to_test_and_the_counts():
    assessment = assess("F. xp. ..e.p")
    assert [round.serials for round in assessment.rounds] == [
        ("A1", "A2"),
        ("A3", "A4", "A5"),
        ("A6", "A7", "A9", "A10"),
    ]
    assert [str(round.cause) for round in assessment.rounds[:2]] == ["A1 failed.", "A3 was scrapped without a verdict."]
    assert assessment.to_test == ("A2", "A5", "A6", "A7", "A9")
    assert (assessment.drawn, assessment.tested, assessment.testable) == ({"A": 9}, {"A": 3}, {"A": 8})


@pytest.mark.parametrize(("second", "status"), [(0.8799, "passed"), (0.88, "passed"), (0.8801, "failed*")])
def test_the_global_tolerance_is_inclusive_in_decimals(second, status):
    units = [Unit("1", "A", "passed", {KH: 0.88}), Unit("2", "A", "passed", {KH: second})]
    assert statuses(assess(units, [{"A": 2}], design_values={"A": {KH: 0.8}})) == status


@pytest.mark.parametrize(
    "design_values", [{}, {"A": {}}, {"A": {KH: None}}, {"A": {KH: float("nan")}}, {"A": {KH: 1, "heq": 0.2}}]
)
@pytest.mark.parametrize("states", ["pp ... .....", "pp ppp ppppp"])
def test_a_mean_with_something_missing_accepts_nothing(states, design_values):
    assessment = assess(states, design_values=design_values)
    assert (assessment.status, assessment.accepted_designs) == ("waiting", ())


def test_a_property_with_no_design_value_accepts_nothing():
    units = [Unit("1", "A", "passed", {KH: 1.0, "heq": 0.2})]
    assert assess(units, [{"A": 1}]).status == "waiting"


def test_a_standard_with_no_rule_for_the_mean():
    assessment = assess("h? ... .....", global_percent=None, design_values={})
    assert (assessment.status, assessment.means) == ("accepted", {"A": ()})


def test_a_remembered_mean_stays_failed_and_takes_no_units_failure():
    assert statuses(assess("pp ... .....", rounds_failed_on_mean=[1])) == "failed* open"
    assert statuses(assess("pp F.. .....", rounds_failed_on_mean=[1])) == "failed* failed open"


def test_a_remembered_second_round_outlasts_the_voiding_of_the_first_rounds_failure():
    assessment = assess("pp ppp .....", rounds_failed_on_mean=[2])
    assert (statuses(assessment), assessment.status) == ("passed failed* open", "testing")


def test_both_means_are_shown_when_they_differ():
    means = {check.id: check.value for check in assess("hp l.. .....").means["A"]}
    assert means == {f"mean_{KH}": 1.0, f"drawn_mean_{KH}": 1.07}


def test_one_designs_failure_escalates_the_whole_lot():
    assessment = assess(lot("pp..") + lot("F.", "B"), [{"A": 2, "B": 1}, {"A": 2, "B": 1}])
    assert (assessment.to_test, assessment.accepted_designs) == (("A3", "A4", "B2"), ())


def test_a_fully_tested_lot_accepts_each_design_on_its_own():
    assessment = assess(lot("pp") + lot("hh", "B"), [{"A": 2, "B": 2}])
    assert (assessment.status, assessment.accepted_designs) == ("waiting", ("A",))
    assert assessment.means["B"][0].verdict is Verdict.FAIL


def test_a_design_with_no_unit_left_does_not_hold_up_the_others():
    assessment = assess(lot("ppp.") + lot("FF", "B"), [{"A": 2, "B": 2}, {"A": 1, "B": 0}, {"A": 1, "B": 0}])
    assert (assessment.status, assessment.accepted_designs) == ("accepted", ("A",))


@pytest.mark.parametrize(("first_made", "to_test"), [({}, ("A1", "A2", "first")), (STATES["e"], ("A1", "A2", "A3"))])
def test_the_first_made_unit_or_its_replacement_is_drawn_on_top_of_the_sample(first_made, to_test):
    assert assess([*lot("." * 9), Unit("first", "A", always_drawn=True, **first_made)]).to_test == to_test


@pytest.mark.parametrize(
    ("units", "plan"), [([], PLAN), (lot("p"), []), (lot("p") * 2, PLAN), (lot("p" * 11), PLAN), (lot("p", "B"), PLAN)]
)
def test_a_plan_that_does_not_fit_the_lot_is_refused(units, plan):
    with pytest.raises(InputError):
        assess(units, plan)


def test_an_unknown_outcome_is_refused():
    with pytest.raises(InputError, match="outcome"):
        Unit("1", "A", "pass")


def test_the_stored_form_is_plain_json():
    assessment = assess("Fp ppp .....")
    stored = json.loads(json.dumps(assessment.to_json(), allow_nan=False))
    assert stored["rounds"][0]["cause"] == {"template": "%(serial)s failed.", "values": {"serial": "A1"}}
    assert Check.from_json(stored["means"]["A"][0]) == assessment.means["A"][0]
