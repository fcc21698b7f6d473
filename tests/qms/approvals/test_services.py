import time
from dataclasses import replace

import pytest
from allauth.mfa.totp.internal import auth as totp

from qms.approvals.selectors import approval_of, waiting_requests
from qms.approvals.services import approve_generated, refuse, withdraw
from qms.factory.services import save_settings
from qms.materials.services.rubber import create_compound
from qms.projects.models import TERMS
from qms.projects.services import add_member, change_project, remove_member
from qms.specifications.approval_kinds import SPECIFICATION
from qms.specifications.services import change_specification
from tests.qms.scene import GB, ISO, example, refused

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
            scene.approve(waiting, actor)
    remove_member(actor=scene.quality, membership=scene.project.memberships.get(user_id=scene.engineer.user_id))
    with refused("not_found"):
        scene.approve(waiting)


def test_nobody_decides_on_what_they_submitted(scene, waiting):
    scene.users["quality"].role = "engineer"
    scene.users["quality"].save(update_fields=["role"])
    add_member(actor=scene.second_quality, project=scene.project, user=scene.users["quality"])
    with refused("second_person_needed"):
        scene.approve(waiting, scene.users["quality"].as_actor())


def test_an_approval_needs_the_password_or_second_factor_and_says_which(scene, waiting):
    for secret in ("", "wrong"):
        with refused("not_confirmed", "secret"):
            scene.approve(waiting, secret=secret)
    with refused("forbidden"):
        approve_generated(actor=scene.engineer, request=waiting)
    key = totp.generate_totp_secret()
    totp.TOTP.activate(scene.users["engineer"], key)
    code = totp.format_hotp_value(totp.hotp_value(key, int(time.time()) // 30))
    assert scene.approve(waiting, secret=code).confirmed_by == "second factor"

    save_settings(actor=scene.admin, has_generated_data=True)
    scene.attach_programme()
    assert (
        approve_generated(actor=scene.engineer, request=waiting_requests(scene.engineer)[0]).confirmed_by == "generated"
    )


def test_each_warning_is_acknowledged_and_kept_with_the_decision(scene):
    scene.add_project(GB)
    scene.specify()  # of SS400, which GB Table 12 does not list
    request = scene.submit_specification()
    assert [check.id for check in request.warnings] == ["shim_grade", "flange_grade"]
    for numbers in ([], [1], [2, 2], [1, 3]):
        with refused("warning_not_acknowledged", "acknowledged"):
            scene.approve(request, acknowledged=numbers)
    assert scene.approve(request, acknowledged=[2, 1]).acknowledged == request.warnings


def test_an_approval_binds_to_what_was_shown(scene, waiting):
    with refused("content_changed"):
        scene.approve(waiting, shown_hash="0" * 64)
    change_specification(actor=scene.quality, specification=scene.specification, declared={"qd_kn": 70})
    with refused("approval_lapsed"):
        scene.approve(waiting)


@pytest.mark.parametrize("term", TERMS)
def test_changing_a_term_lapses_the_approval_and_is_never_a_tokens_to_do(scene, waiting, term):
    scene.approve(waiting)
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
        scene.approve(waiting)
    again = scene.submit_specification()
    scene.approve(again)
    with refused("not_confirmed", "secret"):
        withdraw(actor=scene.engineer, request=again, comment="New analysis", secret="")
    assert scene.withdraw(again).confirmed_by == "password"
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
    scene.approve(waiting)
    old = dict(scene.specification.loads)
    for actor, loads in ((scene.engineer, old | {"max_force_kn": 9000}), (scene.quality, old)):
        change_specification(actor=actor, specification=scene.specification, loads=loads, reason="Generated")
        scene.work()
    assert status(scene) == "lapsed"
    scene.approve(scene.submit_specification())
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
