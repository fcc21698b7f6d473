import pytest

from labeling.pdf import Rendered
from qms.audit.models import ChainHead
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import trial_of
from qms.laboratory.services import void_test
from qms.releases import certificates
from tests.qms.api.client import Api
from tests.qms.laboratory.files import approve_double_shear, of_a_pair
from tests.qms.scene import refused
from tests.qms.screens import url, visit


def pair(scene, unit, partner, ratio=1, **values):
    usual = {"file": of_a_pair(scene.generated_file(unit, ratio=ratio)), "partner_damaged": False}
    test = scene.test(unit, partner=partner, **usual | {"partner_residual_offset_mm": 2} | values)
    return test, test.twin


def verdicts(tests):
    return [trial_of(test).result.verdict for test in tests]


def test_a_pair_needs_approval_and_one_specification_and_shares_its_file_with_no_third(scene, units):
    first, second, third = units
    with refused("double_shear_not_approved", "partner"):
        pair(scene, first, second)
    assert url("double-shear-submit", scene.project.code) in visit(scene, "quality", scene.project).links
    visit(scene, "quality", url("double-shear-submit", scene.project.code)).send()
    with refused("double_shear_not_approved", "partner"):
        pair(scene, first, second)
    assert "Both isolators fail" in visit(scene, "engineer", approve_double_shear(scene)).text

    file = of_a_pair(scene.generated_file(first))
    tests = pair(scene, first, second, file=file)
    assert [(test.isolator, test.residual_offset_mm) for test in tests] == [(first, 1), (second, 2)]
    for test in tests:
        assert trial_of(test).result.corrected == pytest.approx({"kd_kn_per_mm": 1.016, "qd_kn": 62.83}, rel=0.01)
    for unit, values in (
        (third, {}),
        (third, {"partner": first, "partner_damaged": False}),
        (first, {"kind": "compression"}),
    ):
        with refused("file_already_used", "file"):
            scene.test(unit, file=file, **values)

    scene.ready_specification()
    for partner, values, field in (
        (scene.make(inspected=False)[0], {}, "partner"),
        (first, {}, "partner"),
        (None, {}, "partner"),
        (second, {"kind": "compression"}, "partner"),
        (second, {"partner_damaged": None}, "partner_damaged"),
        (second, {"partner_residual_offset_mm": -1}, "partner_residual_offset_mm"),
    ):
        with refused("invalid", field):
            pair(scene, first, partner, **values)
    assert RoutineTest.objects.count() == 2


def test_a_pair_fails_is_corrected_and_is_voided_as_one(scene, units):
    first, second, third = units
    approve_double_shear(scene)
    for flaw in ({"ratio": 1.2}, {"partner_damaged": True}, {"residual_offset_mm": 5.1}):
        tests = pair(scene, first, second, **flaw)
        assert (verdicts(tests), scene.status(first), scene.status(second)) == (["fail"] * 2, "held", "held")
        void_test(actor=scene.quality, test=tests[1], reason="Rig fault")
        assert (RoutineTest.objects.standing().count(), scene.status(first), scene.status(second)) == (
            0,
            "made",
            "made",
        )

    tests = pair(scene, first, second, residual_offset_mm=None)
    assert verdicts(tests) == ["incomplete"] * 2
    with refused("invalid", "partner"):
        scene.test(first, file=None, supersedes=tests[0], reason="Another", partner=third)
    form = visit(scene, "operator", url("routine-test-correct", tests[1].pk))
    form.send(partner_residual_offset_mm="3", reason="Measured")
    scene.work()
    corrected = RoutineTest.objects.standing().order_by("pk")
    assert [(test.isolator, test.partner, test.residual_offset_mm) for test in corrected] == [
        (second, first, 2),
        (first, second, 3),
    ]
    assert verdicts(corrected) == ["pass"] * 2


def test_a_withdrawn_approval_takes_back_the_passes_and_the_release(scene, monkeypatch):
    scene.ready_project()
    first, second = scene.make(2)
    api = Api(scene.token())
    api.create(f"projects/{scene.project.code}/double-shear/submit/")
    request = approve_double_shear(scene)
    scene.close_lot()
    body = {"isolator": first.serial, "kind": "shear", "rig": scene.rig.pk, **scene.conditions(first)}
    body |= {"partner": second.serial, "partner_damaged": False, "partner_residual_offset_mm": 1}
    test = api.start("routine-tests/", file=of_a_pair(scene.generated_file(first)), **body)
    assert (test["partner"], test["is_double_shear"]) == (second.serial, True)
    for unit in (first, second):
        scene.test(unit, "compression")
    scene.release(first, second)
    monkeypatch.setattr(certificates, "render_evidence", lambda html: Rendered(html, 1, []))
    assert f"In double shear with {second}" in certificates.render_certificate(first.releases.get(), ChainHead())

    scene.withdraw(request)
    assert api.get(f"projects/{scene.project.code}/double-shear/")["status"] == "withdrawn"
    assert (scene.status(first), scene.status(second), scene.lot_state().status) == ("held", "held", "testing")
    assert "double_shear_not_approved" in scene.blockers(second)
    assert api.get(test["url"])["result"]["verdict"] == "incomplete"
    assert "Incomplete Double shear not approved" in visit(scene, "quality", second).text
    assert "Pass" not in visit(scene, "quality", url("routine-test", test["id"])).text
    assert ": Shear" not in visit(scene, "quality", url("routine-tests", verdict="pass")).text
    for unit in (first, second):
        scene.test(unit)
    assert scene.blockers(first) == []
