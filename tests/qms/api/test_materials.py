import hashlib

import pytest
from django.utils import timezone

from tests.qms.scene import COMPOUND_LIMITS, GB, GOOD_BATCH, document

STEEL = {"supplier": "Generated mill", "number": "H-1", "thickness_mm": 5, "yield_mpa": 280, "tensile_mpa": 440}


@pytest.fixture
def compound(api):
    return api.create("compounds/", code="NR-04", rubber={"shear_modulus_mpa": 0.4}, limits=COMPOUND_LIMITS)


def inner_verdict(record):
    return next(each for each in record["verdicts"] if (each["standard"], each["use"]) == (GB, "inner"))


def test_a_compound_comes_back_as_it_was_given(api, compound):
    assert api.list("compounds/?code=nr-04") == [compound]
    assert (compound["rubber"], compound["limits"]) == ({"shear_modulus_mpa": 0.4}, COMPOUND_LIMITS)
    assert (compound["recorded_by"], compound["retraction"]) == ("quality", None)


def test_curves_are_numbered_and_checked(api, compound):
    curve = {"property": "heq", "variable": "frequency", "form": "logarithmic", "low": 0.001, "high": 2}
    body = {"compound": compound["id"], "source": "Generated"}
    wrong = body | {"curves": [curve | {"coefficients": [1.07]}]}
    assert api.refusal("POST", "correction-sets/", wrong) == (400, "invalid", "curves.0.coefficients")
    curves = [curve | {"coefficients": [1.07, 0.144]}]
    made = api.create("correction-sets/", **body, curves=curves)
    assert (made["number"], made["curves"]) == (1, curves)
    assert api.list(f"correction-sets/?compound={compound['id']}") == [made]


def test_a_failed_batch_stays_failed_until_a_second_person_voids_the_test(scene, api, api_as, compound):
    weak = GOOD_BATCH | {"tensile_strength_mpa": 13.9}
    batch = api.create(
        "batches/", compound=compound["id"], number="B-1", mixed_on="2020-01-01", values=weak, report=document()
    )
    (failed,) = api.list(f"batch-tests/?batch={batch['id']}")
    check = inner_verdict(failed)["checks"][0]
    assert (check["title"], check["value"], check["low"], check["verdict"]) == ("Tensile strength", 13.9, 14, "fail")
    content = document().read()
    assert (api.download(failed["report_url"]), failed["report"]["sha256"]) == (
        content,
        hashlib.sha256(content).hexdigest(),
    )

    how = {"tested_on": timezone.localdate(), "instruments": [scene.tester.pk]}
    retest = api.create("batch-tests/", batch=batch["id"], values=GOOD_BATCH, **how)
    assert (retest["report_url"], api.refusal("GET", retest["url"] + "report/")[0]) == (None, 404)
    assert inner_verdict(api.get(batch["url"]))["verdict"] == "fail"
    assert api.refusal("POST", failed["url"] + "void/", {"reason": "Mine"}) == (403, "second_person_needed", None)
    voided = api_as("second_quality").act(failed["url"] + "void/", reason="A nicked test piece")["retraction"]
    assert (voided["kind"], voided["recorded_by"]) == ("voided", "second_quality")
    assert inner_verdict(api.get(batch["url"]))["verdict"] == "pass"
    assert [test["id"] for test in api.list("batch-tests/?standing=true")] == [retest["id"]]
    assert [test["id"] for test in api.list("batch-tests/?standing=false")] == [failed["id"]]


def test_a_value_next_to_zero_fails_and_can_be_read_back(api, compound):
    values = {"tensile_strength_mpa": 5e-324}
    api.create("batches/", compound=compound["id"], number="B-1", mixed_on="2020-01-01", values=values)
    check = inner_verdict(api.list("batch-tests/")[0])["checks"][0]
    assert (check["verdict"], check["utilisation"]) == ("fail", None)


def test_a_correction_supersedes_and_both_stay(api):
    heat = api.create("heats/", grade="ss400", **STEEL, certificate=document())
    (first,) = api.list(f"heat-tests/?heat={heat['id']}")
    assert (heat["verdict"], api.download(first["certificate_url"])) == ("pass", document().read())
    values = {"heat": heat["id"], "yield_mpa": 244, "tensile_mpa": 440}
    assert api.refusal("POST", "heat-tests/", values | {"reason": "A slip"})[2] == "supersedes"
    assert api.refusal("POST", "heat-tests/", values | {"supersedes": first["id"]})[2] == "reason"
    second = api.create("heat-tests/", **values, supersedes=first["id"], reason="A slip")
    retraction = api.get(first["url"])["retraction"]
    assert (retraction["kind"], retraction["replacement"]) == ("superseded", second["id"])
    assert api.get(heat["url"])["verdict"] == "fail"  # ISO 22762-3 Table 10 asks 245 MPa


def test_another_grade_needs_declared_limits(api, api_as):
    second = api_as("second_quality")
    assert api.refusal("POST", "heats/", STEEL | {"grade": "Q235"})[2] == "grade"
    limit = api.create("grade-limits/", grade="Q235", up_to_mm=16, min_yield_mpa=235, min_tensile_mpa=370, source="S")
    heat = api.create("heats/", grade="Q235", **STEEL)
    assert second.act(api.list("heat-tests/")[0]["url"] + "void/", reason="Another heat's")["retraction"]
    assert (heat["verdict"], api.get(heat["url"])["verdict"]) == ("pass", "incomplete")
    assert second.act(limit["url"] + "void/", reason="An old edition")["retraction"]
    assert api.list("grade-limits/?grade=q235&standing=true") == []
