import pytest

from qms.approvals.models import ApprovalRequest, Decision
from qms.approvals.selectors import approval_of_request, approvals_of_requests
from qms.specifications.services import change_specification, void_type_test_report
from tests.qms.scene import ISO, PASSWORD
from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture
def waiting(scene):
    scene.add_project()
    scene.specify()
    return scene.submit_specification()


def change_loads(scene):
    loads = scene.specification.loads | {"max_force_kn": 4400}
    change_specification(actor=scene.quality, specification=scene.specification, loads=loads, reason="New analysis")
    scene.work()


def decision_form(scene, request):
    """With the password typed and every warning ticked."""
    form = visit(scene, "engineer", url("approval-decide", request.pk))
    form.values |= {"secret": PASSWORD, "acknowledged": form.options["acknowledged"]}
    return form


def test_the_engineer_approves_what_was_shown_and_can_withdraw(scene, waiting):
    page = visit(scene, "engineer", waiting)
    assert page.values["shown_hash"] == waiting.content_hash
    for words in ("Maximum force 4500 kN", "Shim stress", "Tolerance class S-A", "L-2", "Diameter 600 mm"):
        assert words in page.text

    form = decision_form(scene, waiting)
    assert "not what you were shown" in form.send(outcome="approved", shown_hash="0" * 64).text
    assert list(form.send(outcome="approved", acknowledged=["1"]).errors) == ["acknowledged"]
    again = form.send(outcome="approved", secret="mistyped")
    assert (list(again.errors), again.values["acknowledged"], again.values["secret"]) == (["secret"], ["1", "2"], "")
    assert not Decision.objects.exists()
    assert "Withdraw the approval" in form.send(outcome="approved").text
    assert list(form.send(outcome="withdrawn").errors) == ["comment"]
    assert form.send(outcome="withdrawn", comment=MARKUP).shows_as_text(MARKUP)
    assert [decision.outcome for decision in Decision.objects.all()] == ["approved", "withdrawn"]


def test_a_refusal_needs_a_comment(scene, waiting):
    form = decision_form(scene, waiting)
    assert list(form.send(outcome="refused").errors) == ["comment"]
    assert "Your decision Comment" not in form.send(outcome="refused", comment="Too slender").text
    assert Decision.objects.get().outcome == "refused"


def test_a_change_while_the_page_is_open_stops_the_approval_and_the_copy_stays_frozen(scene, waiting):
    form = decision_form(scene, waiting)
    change_loads(scene)
    page = form.send(outcome="approved")
    assert "can no longer be done" in page.text
    assert "Maximum force 4500 kN" in page.text
    assert not Decision.objects.exists()


def test_staff_read_a_request_and_cannot_decide(scene, waiting):
    page = visit(scene, "quality", waiting)
    assert "shown_hash" not in page.values
    assert page.client.post(waiting.get_absolute_url(), {"outcome": "approved"}).status_code == 405


def test_each_kind_shows_its_content_and_its_file(scene):
    scene.ready_project(ISO, importance="important")
    requests = {request.kind: request for request in ApprovalRequest.objects.all()}
    pages = {kind: visit(scene, "engineer", request) for kind, request in requests.items()}
    assert "First round 50 % of each design" in pages["sampling"].text
    assert "Creep ISO 22762-3 Table 5 Pass" in pages["type_test"].text
    for kind, route in (("type_test", "type-test-file"), ("quality_programme", "programme-file")):
        assert url(route, requests[kind].subject_id) in pages[kind].links
        assert requests[kind].content["file"]["sha256"] in pages[kind].text


def test_the_list_gives_each_requests_status_within_a_query_budget(scene):
    scene.ready_project(ISO)
    few = queries_of(scene, "engineer", url("approvals"))
    scene.ready_project(ISO)
    change_loads(scene)
    scene.submit_specification()
    void_type_test_report(actor=scene.second_quality, report=scene.attach_type_test(), reason="Other unit")
    assert queries_of(scene, "engineer", url("approvals")) == few

    requests = list(ApprovalRequest.objects.all())
    statuses = [approval.status for approval in approvals_of_requests(requests)]
    assert statuses == [approval_of_request(request).status for request in requests]
    assert set(statuses) == {"approved", "replaced", "lapsed", "waiting"}
