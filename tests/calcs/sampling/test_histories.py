"""Whatever happens to a lot's units, in whatever order."""

from dataclasses import replace
from statistics import mean

from hypothesis import given, settings
from hypothesis import strategies as st

from calcs.sampling import Unit, assess_lot

KH = "kh_kn_per_mm"
PLAN = [{"A": 2, "B": 1}, {"A": 2, "B": 1}, {"A": 3, "B": 1}]
SERIALS = [f"A{n}" for n in range(7)] + [f"B{n}" for n in range(3)]
EVENTS = [
    *({"outcome": "passed", "values": {KH: value}} for value in (100, 100, 100, 100, 100, 114, 114, 114, 86)),
    {"outcome": "failed", "values": {KH: 130}},
    {"outcome": "failed"},
    {"scrapped": True},
    {"scrapped": True, "excused": True},
]
histories = st.tuples(
    st.permutations(range(10)) | st.just([0, 1, 7, 2, 3, 8, 4, 5, 6, 9]),
    st.lists(st.sampled_from(EVENTS), min_size=10, max_size=10),
)
seeded = settings(derandomize=True, deadline=None, max_examples=150)


def assess(units, remembered):
    design_values = {"A": {KH: 100}, "B": {KH: 100}}
    return assess_lot(
        units, PLAN, design_values=design_values, global_percent=10, clause="", rounds_failed_on_mean=remembered
    )


def replay(history):
    """The units, the remembered rounds and the assessment after each event."""
    units, remembered = [Unit(serial, serial[0]) for serial in SERIALS], set()
    for index, event in zip(*history, strict=True):
        units = [replace(unit, **event) if n == index else unit for n, unit in enumerate(units)]
        assessment = assess(units, remembered)
        remembered = remembered | {round.number for round in assessment.rounds if round.failed_on_mean}
        yield units, remembered, assessment


def drawn(assessment):
    return {serial for round in assessment.rounds for serial in round.serials}


@seeded
@given(histories)
def test_nothing_is_accepted_with_a_drawn_unit_untested_or_a_mean_out_of_tolerance(history):
    for units, _, assessment in replay(history):
        untested = {unit.serial for unit in units if unit.outcome == "untested" and not unit.scrapped}
        assert set(assessment.to_test) == untested & drawn(assessment)
        for design in assessment.accepted_designs:
            assert not assessment.to_test
            counted = [u for u in units if u.values and (untested or u.outcome == "passed") and u.design == design]
            assert 90 <= mean(unit.values[KH] for unit in counted) <= 110


@seeded
@given(histories)
def test_no_round_passes_with_a_failed_unit_in_it(history):
    for units, _, assessment in replay(history):
        failed = {unit.serial for unit in units if unit.outcome == "failed"}
        assert all(round.status == "failed" for round in assessment.rounds if failed & set(round.serials))


@seeded
@given(histories)
def test_the_sample_never_shrinks_and_a_failure_always_escalates(history):
    before = set()
    for units, _, assessment in replay(history):
        assert before - {unit.serial for unit in units if unit.excused} <= drawn(assessment)
        before = drawn(assessment)
        if any(unit.outcome == "failed" for unit in units):
            assert assessment.rounds[0].status == "failed"


@seeded
@given(histories, st.integers(0, 9))
def test_adding_a_failure_never_shrinks_the_sample(history, index):
    for units, remembered, assessment in replay(history):
        if not units[index].scrapped:
            worse = [replace(unit, outcome="failed") if n == index else unit for n, unit in enumerate(units)]
            assert drawn(assessment) <= drawn(assess(worse, remembered))


@seeded
@given(histories)
def test_remembering_a_failed_mean_changes_no_decision(history):
    for units, remembered, assessment in replay(history):
        again = assess(units, remembered)
        assert (again.status, again.to_test) == (assessment.status, assessment.to_test)
