"""No isolator stays released on an approval that has ended. More cases are with releases and double shear."""

import pytest

from qms.approvals.documents import record_html
from qms.approvals.selectors import approval_of_request, waiting_requests
from qms.audit.models import ChainHead
from qms.materials.services.steel import declare_grade_limit, submit_other_steel, void_grade_limit
from qms.releases.models import Release
from qms.specifications.report_warnings import ageing_warnings
from tests.qms.api.client import Api
from tests.qms.scene import EN, GB, ISO, TYPE_TESTED, example, refused
from tests.qms.screens import url, visit
from tests.qms.type_tests.bench import Bench


def use_steel(scene, standard, grade, min_yield_mpa):
    """A specification that is approved in full, with shims of a declared grade."""
    scene.add_project(standard)
    scene.attach_programme()
    revision = scene.add_revision(example(), shim_grade=grade)
    scene.specify(revision=revision, declared=TYPE_TESTED if standard == EN else {})
    scene.submit_specification()
    scene.attach_type_test()
    scene.approve_waiting()
    strengths = {"min_yield_mpa": min_yield_mpa, "min_tensile_mpa": 370}
    limit = declare_grade_limit(actor=scene.quality, grade=grade, up_to_mm=16, source="Generated", **strengths)
    scene.batch, scene.flange_heat = scene.add_batch(), scene.add_heat(40)
    scene.shim_heat = scene.add_heat(5, grade=grade)
    return limit


@pytest.mark.parametrize(
    ("kind", "end"), [("specification", "lapsed"), ("type_test", "withdrawn"), ("sampling", "withdrawn")]
)
def test_the_end_of_an_approval_holds_the_isolators(scene, small_minimums, kind, end):
    """The specification's lapses with new correction curves."""
    scene.ready_project(ISO)
    units = scene.make(3)
    scene.accept_lot()
    scene.release(*units)
    request = scene.project.approval_requests.get(kind=kind)
    scene.withdraw(request) if end == "withdrawn" else scene.use_sloping_curves(-0.01)
    assert approval_of_request(request).status == end
    assert ([scene.status(unit) for unit in units], Release.objects.in_force().count()) == (["held"] * 3, 0)


def test_a_new_edition_does_not_put_the_old_programme_beyond_withdrawal(scene):
    scene.ready_project()
    (unit,) = scene.make(1)
    scene.accept_lot()
    scene.release(unit)
    request = scene.project.approval_requests.get(kind="quality_programme")
    scene.attach_programme(supersedes=scene.project.quality_programmes.get(), reason="Edition 2")
    assert scene.status(unit) == "released"
    scene.withdraw(request)
    assert scene.status(unit) == "held"
    with refused("approval_lapsed"):
        scene.withdraw(request)


@pytest.mark.parametrize(
    ("standard", "grade", "min_yield_mpa", "is_needed"),
    [(EN, "S275", 275, True), (GB, "Q235", 215, False), (GB, "Q235", 214, True)],
)
def test_a_declared_steel_needs_approval_unless_the_standard_lists_it(scene, standard, grade, min_yield_mpa, is_needed):
    """GB Table 12 gives Q235 a design strength of 215 MPa up to 16 mm."""
    use_steel(scene, standard, grade, min_yield_mpa)
    assert ("steel_not_approved" in scene.blockers(scene.make(1)[0])) == is_needed


def test_other_steel_is_released_only_while_the_engineer_approves_its_limits(scene):
    limit = use_steel(scene, ISO, "S275", 275)
    (unit,) = scene.make(1)
    scene.accept_lot()
    project = scene.project
    scene.approve(submit_other_steel(actor=scene.quality, limit=limit, project=scene.add_project(ISO)))
    assert scene.blockers(unit) == ["steel_not_approved"]

    visit(scene, "quality", url("grade-limit-submit", limit.pk)).send(project=project.pk)
    (request,) = waiting_requests(scene.engineer)
    assert "S275 275 370 – SS400 245 400 510" in visit(scene, "engineer", request).text
    decision = scene.approve(request)
    assert "S275" in record_html(decision, ChainHead())
    scene.release(unit)
    assert decision.pk in unit.releases.get().proof["decisions"]
    scene.withdraw(request)
    assert (scene.status(unit), scene.blockers(unit)) == ("held", ["steel_not_approved"])

    assert (
        Api(scene.token()).send("POST", f"grade-limits/{limit.pk}/submit/", {"project": project.code}).status_code
        == 201
    )
    scene.approve_waiting()
    scene.release(unit)
    void_grade_limit(actor=scene.second_quality, limit=limit, reason="Misread")
    assert (scene.status(unit), hasattr(request.followers.get(), "lapse")) == ("held", True)


def test_other_ageing_conditions_are_acknowledged_by_the_engineer_in_person(scene):
    scene.add_project(ISO)
    scene.specify()
    scene.attach_type_test()
    bench = Bench(scene)
    bench.record("inner.ageing", conditions={"temperature_c": 80, "agreed": True})
    bench.submit()
    outside, own = waiting_requests(scene.engineer)
    assert [check.id for check in outside.warnings] == ["inner.ageing.conditions", "cover.ageing.conditions"]
    assert [(check.value, check.low, check.high) for check in own.warnings] == [(80, 68, 72)]
    passed_on = [ageing_warnings(own.stored_warnings, [item]) for item in ("inner.ageing", "cover.ageing")]
    assert [[check["value"] for check in checks] for checks in passed_on] == [[80], []]
    for request in (outside, own):
        with refused("warning_not_acknowledged"):
            scene.approve(request, acknowledged=[])
