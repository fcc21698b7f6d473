import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcs.errors import InputError
from calcs.sampling import IMPORTANCES, minimums_shortfall, plan_rounds, rank
from calcs.standards import get_standard


@pytest.mark.parametrize(
    ("importance", "counts", "rounds"),
    [
        ("ordinary", {"A": 120, "B": 8}, [(24, 4), (36, 3), (60, 1)]),
        ("ordinary", {"A": 35, "B": 100}, [(7, 20), (11, 30), (17, 50)]),
        ("ordinary", {"A": 30}, [(20,), (9,), (1,)]),
        ("ordinary", {"A": 12}, [(12,)]),
        ("important", {"A": 101}, [(51,), (50,)]),
        ("special", {"A": 101, "B": 3}, [(101, 3)]),
        ("ordinary", {"A": 100, "B": 3}, [(20, 3), (30, 0), (50, 0)]),
    ],
)
def test_rounds_worked_by_hand_from_gb_9_3_2(importance, counts, rounds):
    assert plan_rounds(importance, counts) == [dict(zip(counts, drawn, strict=True)) for drawn in rounds]


def test_a_top_up_is_shared_in_proportion():
    """The rates give 8 and 4; the 8 more that make 20 are shared 2 to 1, which is 5.3 and 2.7."""
    assert plan_rounds("ordinary", {"A": 40, "B": 20})[0] == {"A": 13, "B": 7}


def test_a_top_up_passes_over_a_design_with_no_unit_left():
    assert plan_rounds("ordinary", {"A": 18, "B": 4})[0] == {"A": 16, "B": 4}


@pytest.mark.parametrize(
    ("earlier", "first"),
    [({"A": 20}, 2), ({"Z": 20}, 4), ({"A": 1, "Z": 19}, 3), ({"A": 4, "Z": 9}, 7)],
)
def test_earlier_lots_count_towards_the_minimums(earlier, first):
    assert plan_rounds("ordinary", {"A": 10}, earlier)[0] == {"A": first}


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.sampled_from(IMPORTANCES),
    st.dictionaries(st.sampled_from("ABCD"), st.integers(1, 150), min_size=1),
    st.dictionaries(st.sampled_from("ABZ"), st.integers(0, 12)),
)
def test_every_plan_meets_the_rate_and_the_minimums_and_reaches_every_unit(importance, counts, earlier):
    rounds = plan_rounds(importance, counts, earlier)
    rate = {"ordinary": Fraction(1, 5), "important": Fraction(1, 2), "special": 1}[importance]
    for design, count in counts.items():
        assert sum(drawn[design] for drawn in rounds) == count
        assert rounds[0][design] >= max(math.ceil(rate * count), min(count, 4 - earlier.get(design, 0)))
    assert sum(rounds[0].values()) >= min(sum(counts.values()), 20 - sum(earlier.values()))
    assert all(sum(drawn.values()) > 0 and min(drawn.values()) >= 0 for drawn in rounds)
    assert plan_rounds(importance, dict(reversed(counts.items())), earlier) == rounds


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        (("vital", {"A": 1}), "importance"),
        (("ordinary", {}), "counts"),
        *((("ordinary", {"A": count}), "counts.A") for count in (0, -1, 2.5, True, 1_000_001)),
        (("ordinary", {"A": 1}, {"B": -1}), "earlier.B"),
    ],
)
def test_an_impossible_lot_is_refused(arguments, field):
    with pytest.raises(InputError) as refusal:
        plan_rounds(*arguments)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("tested", "testable", "shortfall"),
    [
        ({"A": 4, "B": 16}, {"A": 9, "B": 50}, None),
        ({"A": 3, "B": 30}, {"A": 9, "B": 50}, "The project needs 4 isolators of A tested, and has 3."),
        ({"A": 4, "B": 15}, {"A": 9, "B": 50}, "The project needs 20 isolators tested, and has 19."),
        ({"A": 2, "B": 5}, {"A": 2, "B": 5}, None),
        ({"A": 2, "B": 4}, {"A": 2, "B": 5}, "The project needs 7 isolators tested, and has 6."),
        ({}, {}, "No isolator of A can be tested in the project's lots."),
    ],
)
def test_the_projects_minimums_are_capped_by_the_units_there_are(tested, testable, shortfall):
    found = minimums_shortfall("A", tested=tested, testable=testable)
    assert (found and str(found)) == shortfall


def test_the_draw_is_the_order_that_openssl_gives():
    """`openssl dgst -sha256 -mac HMAC` gives digests that start 3e0f, 5490, 5ffa, 794c, bf98 and c3b1."""
    expected = ["A-004", "A-005", "支座-1", "A-003", "A-002", "A-001"]
    assert rank("00112233445566778899aabbccddeeff", sorted(expected)) == expected


@pytest.mark.parametrize("seed", ["", "abc", "zz", "00 11"])
def test_a_seed_that_is_not_hexadecimal_is_refused(seed):
    with pytest.raises(InputError, match="seed"):
        rank(seed, ["A-001"])


@pytest.mark.parametrize(("standard", "needs_agreement"), [("iso22762-3:2010", True), ("gb20688.3:2006", False)])
def test_only_gb_samples_without_the_engineers_agreement(standard, needs_agreement):
    assert get_standard(standard).sampling.needs_agreement is needs_agreement
