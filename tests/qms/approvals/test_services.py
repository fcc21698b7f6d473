from dataclasses import replace

import pytest

from qms.approvals.selectors import approval_of, waiting_requests
from qms.approvals.services import approve, refuse, withdraw
from qms.materials.services.rubber import create_compound
from qms.projects.models import TERMS
from qms.projects.services import change_project, remove_member
from qms.specifications.approval_kinds import SPECIFICATION
from qms.specifications.services import change_specification
from tests.qms.scene import ISO, example, refused

OTHER_TERMS = {
    "importance": "special",
    "tolerance_class": "S-B",
    "isolation_frequency_hz": 0.5,
    "standard_temperature_c": 27,
    "condition_tolerance_percent": 8,
    "min_service_temperature_c": 5,
}


@pytest.fixture
def waiting(scene):
    scene.add_project(ISO)
    scene.specify()
    return scene.submit_specification()


def status(scene):
    return approval_of(SPECIFICATION, SPECIFICATION.load(scene.specification.pk)).status


def approve_as(actor, request):
    return approve(actor=actor, request=request, shown_hash=request.content_hash)


def test_only_the_projects_engineer_in_person_decides(scene, waiting):
    stranger = scene.add_user("stranger", "engineer")
    assert (waiting_requests(stranger), waiting_requests(scene.engineer)) == ([], [waiting])
    for actor, code in (
        (scene.quality, "forbidden"),
        (scene.admin, "forbidden"),
        (stranger, "not_found"),
        (replace(scene.engineer, token_name="erp"), "person_needed"),
    ):
        with refused(code):
            approve_as(actor, waiting)
    remove_member(actor=scene.quality, membership=scene.project.memberships.get(user_id=scene.engineer.user_id))
    with refused("not_found"):
        approve_as(scene.engineer, waiting)


def test_an_approval_binds_to_what_was_shown(scene, waiting):
    with refused("content_changed"):
        approve(actor=scene.engineer, request=waiting, shown_hash="0" * 64)
    change_specification(actor=scene.quality, specification=scene.specification, declared={"qd_kn": 70})
    with refused("approval_lapsed"):
        approve_as(scene.engineer, waiting)


@pytest.mark.parametrize("term", TERMS)
def test_changing_a_term_lapses_the_approval_and_is_never_a_tokens_to_do(scene, waiting, term):
    approve_as(scene.engineer, waiting)
    change = {"project": scene.project, term: OTHER_TERMS[term]}
    with refused("approved_values_frozen"):
        change_project(actor=replace(scene.quality, token_name="erp"), reason="Sync", **change)
    with refused("invalid", "reason"):
        change_project(actor=scene.quality, **change)
    assert status(scene) == "approved"
    change_project(actor=scene.quality, reason="Agreed", **change)
    assert status(scene) == "lapsed"


def test_refusal_and_withdrawal_need_a_comment_and_a_new_request(scene, waiting):
    assert scene.submit_specification() == waiting
    with refused("invalid", "comment"):
        refuse(actor=scene.engineer, request=waiting, comment="")
    refuse(actor=scene.engineer, request=waiting, comment="Loads are out of date")
    with refused("approval_refused"):
        approve_as(scene.engineer, waiting)
    again = scene.submit_specification()
    approve_as(scene.engineer, again)
    withdraw(actor=scene.engineer, request=again, comment="New analysis")
    assert status(scene) == "withdrawn"


def test_a_specification_that_fails_cannot_be_submitted(scene):
    scene.add_project()
    scene.specify(loads={"max_force_kn": 9000})
    with refused("not_verified"):
        scene.submit_specification()


def test_the_engineer_sets_loads_and_limits_but_declares_nothing(scene, waiting):
    loads = scene.specification.loads | {"max_force_kn": 4400}
    change_specification(actor=scene.engineer, specification=scene.specification, loads=loads)
    scene.work()
    assert scene.specification.verifications.count() == 2
    with refused("forbidden"):
        change_specification(actor=scene.engineer, specification=scene.specification, declared={"qd_kn": 70})
    with refused("invalid", "loads.max_force_kn"):
        change_specification(
            actor=scene.engineer, specification=scene.specification, loads=loads | {"max_force_kn": -1}
        )


def test_changing_a_value_back_does_not_revive_an_approval(scene, waiting):
    approve_as(scene.engineer, waiting)
    old = dict(scene.specification.loads)
    for actor, loads in ((scene.engineer, old | {"max_force_kn": 9000}), (scene.quality, old)):
        change_specification(actor=actor, specification=scene.specification, loads=loads, reason="Generated")
        scene.work()
    assert status(scene) == "lapsed"
    approve_as(scene.engineer, scene.submit_specification())
    assert status(scene) == "approved"


@pytest.mark.parametrize("lacking", ["compound's limit", "tolerance"])
def test_what_could_never_be_proven_is_neither_submitted_nor_ordered(scene, lacking):
    file = example()
    if lacking == "tolerance":
        file["connection"]["flange_diameter_mm"] = 2600
    else:
        create_compound(actor=scene.quality, code=file["compound"], rubber=file["rubber"])
    scene.add_project()
    scene.specify(file)
    with refused("limit_missing"):
        scene.submit_specification()
    with refused("limit_missing", "specification"):
        scene.issue()
