import json
from dataclasses import replace

import pytest

from calcs.checks import Check, Verdict, overall, worst
from calcs.errors import InputError
from calcs.text import text

PASS, WARNING, INCOMPLETE, FAIL = Verdict.PASS, Verdict.WARNING, Verdict.INCOMPLETE, Verdict.FAIL
MISSING = [None, float("nan"), float("inf"), -float("inf"), "", "1", True]


def check(kind, value, **limits):
    return getattr(Check, kind)("id", text("Title"), clause="1.2", value=value, **limits)


@pytest.mark.parametrize(
    ("value", "verdict"), [(0.6799, FAIL), (0.68, PASS), (0.6801, PASS), (0.9199, PASS), (0.92, PASS), (0.9201, FAIL)]
)
def test_limits_are_inclusive_decimals(value, verdict):
    assert check("within", value, nominal=0.8, percent=15).verdict is verdict
    assert check("within", -value, nominal=-0.8, percent=15).verdict is verdict
    assert check("between", value, low=0.68, high=0.92).verdict is verdict


@pytest.mark.parametrize(
    ("kind", "exclusive", "verdicts", "shown"),
    [
        ("at_most", False, [PASS, PASS, FAIL], "≤ 10"),
        ("at_most", True, [PASS, FAIL, FAIL], "< 10"),
        ("at_least", False, [FAIL, PASS, PASS], "≥ 10"),
        ("at_least", True, [FAIL, FAIL, PASS], "> 10"),
    ],
)
def test_one_sided_limits_compare_unrounded_values(kind, exclusive, verdicts, shown):
    checks = [check(kind, value, limit=10, exclusive=exclusive) for value in (9.9999999, 10, 10.0000001)]
    assert [c.verdict for c in checks] == verdicts
    assert checks[1].shown_limits == shown


def test_a_limit_of_zero_is_a_limit():
    zero = check("at_most", 0.1, limit=0)
    assert (zero.verdict, zero.shown_limits) == (FAIL, "≤ 0")


@pytest.mark.parametrize("missing", MISSING)
@pytest.mark.parametrize("otherwise", [FAIL, WARNING])
def test_anything_missing_is_incomplete(missing, otherwise):
    checks = [
        check("at_most", missing, limit=1, otherwise=otherwise),
        check("at_least", missing, limit=1, otherwise=otherwise),
        check("at_most", 1, limit=missing, otherwise=otherwise),
        check("between", 1, low=0, high=missing, otherwise=otherwise),
        check("within", 1, nominal=missing, percent=15, otherwise=otherwise),
        check("within", 1, nominal=1, percent=missing, otherwise=otherwise),
    ]
    assert {c.verdict for c in checks} == {INCOMPLETE}
    assert [str(c.note) for c in checks] == ["No value was given."] * 2 + ["No limit was given."] * 4
    assert json.dumps([c.describe() for c in checks], allow_nan=False)


def test_guidance_that_is_not_met_is_a_warning():
    assert [check("at_most", value, limit=1, otherwise=WARNING).verdict for value in (1, 2)] == [PASS, WARNING]


def test_the_overall_verdict_is_the_worst():
    assert worst([PASS, PASS]) is PASS
    assert worst([WARNING, PASS]) is WARNING
    assert worst([WARNING, INCOMPLETE, PASS]) is INCOMPLETE
    assert worst([INCOMPLETE, FAIL, PASS]) is FAIL
    assert overall([]) is INCOMPLETE
    assert [verdict for verdict in Verdict if verdict.is_acceptable] == [PASS, WARNING]


@pytest.mark.parametrize(
    ("value", "low", "high", "shown"),
    [
        (0.81235, 0.68, 0.92, ("0.8124", "0.68 … 0.92")),
        (0.92, 0.68, 0.92, ("0.92", "0.68 … 0.92")),
        (0.920004, 0.68, 0.92, ("0.920004", "0.68 … 0.92")),
        (0.679996, 0.68, 0.92, ("0.679996", "0.68 … 0.92")),
        (1030.3, 1009.8, 1030.2, ("1030.3", "1009.8 … 1030.2")),
        # Four digits tell the value from its limit and five tell the limits apart, but only six do both.
        (1.00049, 1.0005, 1.0009, ("1.00049", "1.0005 … 1.0009")),
        (None, 1, 2, ("", "1 … 2")),
    ],
)
def test_a_value_never_looks_like_a_limit_that_it_differs_from(value, low, high, shown):
    between = check("between", value, low=low, high=high)
    assert (between.shown_value, between.shown_limits) == shown


def test_a_check_can_ask_for_more_digits():
    size = check("between", 1020.45, low=1009.8, high=1030.2, digits=6)
    assert (size.shown_value, size.shown_limits) == ("1020.45", "1009.8 … 1030.2")


def test_utilisation_is_the_share_of_the_allowance():
    assert check("at_most", 3, limit=4).utilisation == 0.75
    assert check("at_least", 4, limit=5).utilisation == 1.25
    assert check("between", 9, low=8, high=12).utilisation == 0.5
    assert check("at_most", None, limit=4).utilisation is None
    assert check("at_least", 0, limit=5).utilisation is None


@pytest.mark.parametrize("value", [0.1 + 0.2, None])
def test_a_check_survives_json(value):
    note = text("%(what)s of %(count)s", what=text("Mean"), count=4)
    made = check("at_most", value, limit=0.3, unit="mm", exclusive=True, note=note, working=("a = b",), digits=6)
    assert Check.from_json(json.loads(json.dumps(made.to_json(), allow_nan=False))) == made


def test_nested_sentences_are_translated_and_users_text_is_not():
    note = text("%(what)s of %(design)s", what=text("Mean"), design="Mean %(x)s 100%")
    words = {"Title": "Titel", "Mean": "Mittel", "%(what)s of %(design)s": "%(what)s von %(design)s"}
    described = replace(check("at_most", 2, limit=1), note=note).describe(words.__getitem__)
    assert (described["title"], described["note"]) == ("Titel", "Mittel von Mean %(x)s 100%")
    assert (described["verdict"], described["shown_value"], described["shown_limits"]) == ("fail", "2", "≤ 1")


def test_an_input_error_names_its_field():
    assert str(InputError(text("Too large."), field="geometry.layers")) == "geometry.layers: Too large."
