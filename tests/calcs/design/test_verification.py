"""What holds for every verification."""

import json
import math
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calcs.checks import Check
from calcs.design import PROPERTIES, verify
from calcs.design.schema import DESIGN_SECTIONS, PROJECT_SECTIONS, SECTIONS
from calcs.errors import InputError
from calcs.standards import get_standard
from tests.calcs.design.builders import EN, GB, HDR, ISO, LRB, RECESSED, TS_CURVES, rectangle, specification, verified
from tests.calcs.design.cases import TESTED, UNMET_BY_STANDARD

CALCULATOR = {"__builtins__": {}, "pi": math.pi, "sqrt": math.sqrt, "sin": math.sin, "acos": math.acos, "max": max}
SIGNS = str.maketrans({"×": "*", "−": "-", "^": "**", "π": "pi", "√": "sqrt"})
DESIGNS = [(name, changes) for _, _, name, changes in UNMET_BY_STANDARD] + [
    (name, changes | {"standard": standard})
    for standard in (ISO, GB, EN)
    for name, changes in [(HDR, rectangle(900, 700) | TS_CURVES | RECESSED), (LRB, rectangle(650, 600) | TESTED)]
]


@pytest.fixture(scope="module")
def verifications():
    return [(get_standard(changes["standard"]).design, verified(name, **changes)) for name, changes in DESIGNS]


def test_every_line_of_working_can_be_checked_with_a_calculator(verifications):
    lines = {
        line
        for _, found in verifications
        for working in (*found.workings.values(), *(check.working for check in found.checks))
        for line in working
    }
    sums = [match for line in lines if (match := re.fullmatch(r"\S+ = (.+) = (\S+)( \S+)?", line))]
    assert len(sums) > 500
    for match in sums:
        assert eval(match[1].translate(SIGNS), CALCULATOR) == pytest.approx(float(match[2]), rel=2e-4), match[0]


def test_every_result_has_its_working_and_its_clause(verifications):
    for rules, found in verifications:
        assert all(found.workings[key] and rules.clauses[key] for key in found.properties)
        assert all(check.working and (check.clause or check.id.startswith("plausible_")) for check in found.checks)
        assert len({check.id for check in found.checks}) == len(found.checks)
    assert {key for _, found in verifications for key in found.properties} == set(PROPERTIES)


def test_checks_can_be_stored_and_say_why_they_are_incomplete(verifications):
    for _, found in verifications:
        for check in found.checks:
            assert Check.from_json(json.loads(json.dumps(check.to_json(), allow_nan=False))) == check
            assert check.note or check.verdict != "incomplete"


@st.composite
def extreme_changes(draw):
    keys = [
        (section, key)
        for section in DESIGN_SECTIONS + PROJECT_SECTIONS
        for key in SECTIONS[section]
        if key.type in ("number", "integer")
    ]
    chosen = draw(st.lists(st.sampled_from(keys), max_size=5))
    return {
        f"{section}__{key.name}": draw(st.sampled_from([key.low, key.high]) | st.floats(key.low, key.high))
        for section, key in chosen
    }


@settings(derandomize=True, deadline=None, max_examples=300, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(DESIGNS), extreme_changes())
def test_whatever_is_accepted_gives_finite_results_under_every_standard(design, changes):
    name, base = design
    try:
        parsed = specification(name, **base | changes)
    except InputError:
        return
    for standard in (ISO, GB, EN):
        assert json.dumps(verify(parsed, get_standard(standard).design).describe(), allow_nan=False)
