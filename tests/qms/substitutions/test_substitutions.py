import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qms.approvals.models import ApprovalRequest, Lapse
from qms.approvals.selectors import approval_of
from qms.approvals.services import submit, withdraw
from qms.projects.services import change_project
from qms.specifications.approval_kinds import SPECIFICATION, TYPE_TEST
from qms.specifications.services import change_specification, void_type_test_report
from qms.substitutions.approval_kinds import SUBSTITUTION
from qms.substitutions.candidates import candidate_of, rule_for, search
from qms.substitutions.models import Substitution
from qms.substitutions.services import void_substitution
from tests.qms.replay import replayable
from tests.qms.scene import EN, GB, ISO, PASSWORD, refused
from tests.qms.substitutions.lending import MILDER, lend, readiness, sized, substitute
from tests.qms.type_tests.bench import COMPRESSION, Bench

TS = "iso-ts22762-4:2019"


@replayable
def release_on_a_substitution(scene):
    lend.__wrapped__(scene)
    (scene.unit,) = scene.make(1)
    scene.accept_lot()
    assert scene.blockers(scene.unit) == ["type_test_incomplete"]
    scene.substitution = substitute(scene)
    assert scene.blockers(scene.unit) == ["substitution_not_approved"]
    scene.approve_waiting()
    scene.release(scene.unit)


def change_loads(scene, specification, **loads):
    change_specification(
        actor=scene.quality, specification=specification, loads=specification.loads | loads, reason="New"
    )


def in_the_lender(scene):
    scene.specification, scene.project = scene.tested, scene.tested.project
    return scene


def in_a_third_project(scene, revision):
    scene.add_project()
    scene.specify(revision=revision)
    return scene


def fail_in_a_programme(scene):
    Bench(scene).record(point={"kv_kn_per_mm": 100})


ENDS = {
    "source voided": lambda s: void_type_test_report(actor=s.second_quality, report=s.report, reason="Rig fault"),
    "source's approval withdrawn": lambda s: withdraw(
        actor=s.lender, request=approval_of(TYPE_TEST, s.report).request, comment="Doubts", secret=PASSWORD
    ),
    "source's loads": lambda s: change_loads(s, s.tested, max_force_kn=4600),
    "source's terms": lambda s: change_project(
        actor=s.quality, project=s.tested.project, tolerance_class="S-B", reason="Eased"
    ),
    "source fails later": lambda s: fail_in_a_programme(in_the_lender(s)),
    "tested design fails elsewhere": lambda s: in_a_third_project(s, s.tested.revision).attach_type_test(
        passed_items=[], failed_items=[COMPRESSION]
    ),
    "own loads": lambda s: change_loads(s, s.specification, max_force_kn=4300),
    "own highest temperature": lambda s: Bench(s, max_service_temperature_c=50),
    "voided": lambda s: void_substitution(actor=s.second_quality, substitution=s.substitution, reason="Wrong"),
}


@pytest.mark.parametrize("end", ENDS)
def test_it_lapses_and_holds_the_isolators_at_once(scene, end):
    release_on_a_substitution(scene)
    assert scene.status(scene.unit) == "released"
    ENDS[end](scene)
    assert scene.status(scene.unit) == "held"
    assert "type_test_incomplete" in scene.blockers(scene.unit)
    assert Lapse.objects.get(request__kind="substitution").recorded_by_id != scene.lender.user_id
    with refused("not_eligible"):
        submit(actor=scene.quality, kind=SUBSTITUTION, subject=scene.substitution)


def test_the_release_rests_on_the_engineer_s_decision(scene):
    release_on_a_substitution(scene)
    approval = approval_of(SUBSTITUTION, scene.substitution)
    assert approval.decision.pk in scene.unit.releases.get().proof["decisions"]
    change_project(actor=scene.quality, project=scene.tested.project, name="Renamed")
    assert approval_of(SUBSTITUTION, scene.substitution).is_approved
    scene.withdraw(approval.request)
    assert scene.status(scene.unit) == "held"


def test_a_change_made_undone_does_not_revive_it(scene):
    lend(scene)
    first = substitute(scene)
    request = approval_of(SUBSTITUTION, first).request
    change_loads(scene, scene.tested, max_force_kn=4000)
    with refused("approval_lapsed"):
        scene.approve(request)
    change_loads(scene, scene.tested, max_force_kn=4500)
    with refused("not_eligible"):
        substitute(scene)
    submit(actor=scene.quality, kind=TYPE_TEST, subject=scene.report)
    scene.approve_waiting(scene.lender)
    assert approval_of(SUBSTITUTION, first).status == "lapsed"
    second = substitute(scene)
    scene.approve_waiting()
    assert Substitution.objects.standing().get() == second
    assert readiness(scene.specification).unapproved_items == []


def test_the_search_ranks_what_is_eligible_and_says_what_rules_out_the_rest(scene):
    lend(scene)
    new = scene.specification

    def found():
        with CaptureQueriesContext(connection) as captured:
            return search(new, rule_for(new)), len(captured)

    def tested(diameter_mm, standard=GB, loads=None, **report):
        scene.add_project(standard)
        scene.specify(sized(diameter_mm), loads=loads or {})
        return scene.attach_type_test(**report)

    _few, queries = found()
    nearer, partial = tested(610), tested(615, passed_items=[COMPRESSION])
    small, other_standard = tested(560), tested(610, ISO)
    scene.approve_waiting()
    unapproved = tested(612)
    result, more_queries = found()
    assert [each.report for each in result.eligible] == [nearer, scene.report, partial]
    assert [(each.report, [c.check.id for c in each.unmet]) for each in result.near_misses] == [
        (other_standard, ["standard"]),
        (small, ["diameter_mm", "s2"]),
    ]
    assert (result.searched, more_queries) == (5, queries)
    for report in (small, other_standard, unapproved):
        with refused("not_eligible"):
            substitute(scene, specification=new, report=report)
    assert not Substitution.objects.exists()


def test_it_covers_no_more_than_the_source_proved_and_is_no_source_itself(scene):
    lend(scene)
    change_project(actor=scene.quality, project=scene.project, min_service_temperature_c=-30, reason="Cold site")
    cold = {"cover.brittleness", "isolator.shear_by_temperature"}
    assert set(substitute(scene).left_out) == cold
    scene.approve_waiting()
    assert {item.id for item in readiness(scene.specification).unapproved_items} == cold

    scene.submit_specification()
    own = scene.attach_type_test(passed_items=list(cold))
    scene.approve_waiting()
    assert readiness(scene.specification).unapproved_items == []
    third = scene.specify(sized(640), loads=MILDER | {"min_force_kn": 500})
    assert set(candidate_of(third, own, rule_for(third)).items) == cold

    # The lender's terms change, but its report was approved for the earlier ones.
    change_project(actor=scene.quality, project=scene.tested.project, min_service_temperature_c=-40, reason="Colder")
    submit(actor=scene.quality, kind=SPECIFICATION, subject=scene.tested)
    scene.approve_waiting(scene.lender)
    assert [each.check.id for each in candidate_of(third, scene.report, rule_for(third)).unmet] == ["approved"]


def test_a_project_has_one_rule(scene):
    lend(scene, ISO)
    assert rule_for(scene.specification).id == ISO
    with refused("invalid", "rule"):
        substitute(scene, rule=GB)
    substitute(scene, rule=TS)
    assert ApprovalRequest.objects.get(kind="substitution").content["rule"]["id"] == TS
    scene.specify(sized(630), loads=MILDER)
    with refused("other_rule_in_use", "rule"):
        substitute(scene, rule=ISO)
    assert substitute(scene).rule == TS


def test_under_en_the_engineer_names_the_rule_by_acknowledging_it(scene):
    lend(scene, EN)
    with refused("invalid", "rule"):
        substitute(scene)
    request = approval_of(SUBSTITUTION, substitute(scene, rule=GB)).request
    ageing = ["inner.ageing.conditions", "cover.ageing.conditions"]
    assert [check["id"] for check in request.content["warnings"]] == ["named_rule", "results_shown", *ageing]


def test_it_needs_a_reason_and_another_specification_s_report(scene):
    lend(scene)
    with pytest.raises(ValidationError, match="reason"):
        substitute(scene, reason=" ")
    with refused("invalid", "report"):
        substitute(scene, specification=scene.tested)
