from dataclasses import replace

import pytest

from qms.approvals.models import Comment, Decision
from qms.approvals.selectors import approval_of_request, decision_records, requests_for_quality
from qms.approvals.services import add_comment, refuse
from qms.approvals.tasks import write_record
from qms.audit.models import ChainHead
from qms.mail.models import Message
from qms.specifications.services import change_specification, void_type_test_report
from tests.labeling.reading import page_texts
from tests.qms.api.client import Api
from tests.qms.scene import PASSWORD, document, refused
from tests.qms.screens import MARKUP, url, visit
from tests.qms.type_tests.bench import Bench


@pytest.fixture
def waiting(scene):
    scene.add_project()
    scene.specify()
    return scene.submit_specification()


def change_loads(scene, **loads):
    loads = scene.specification.loads | loads
    change_specification(actor=scene.quality, specification=scene.specification, loads=loads, reason="New analysis")
    scene.work()


def ask(scene, request, text="Which analysis?"):
    return add_comment(actor=scene.engineer, request=request, purpose="question", text=text)


def test_the_engineer_asks_for_more_and_the_answer_hands_it_back(scene, waiting):
    decision = visit(scene, "engineer", url("approval-decide", waiting.pk))
    assert "It is your turn" in decision.text
    assert list(decision.send(outcome="question").errors) == ["comment"]
    assert decision.send(outcome="question", comment=MARKUP).shows_as_text(MARKUP)
    assert "With the manufacturer 1" in visit(scene, "engineer", url("home")).text
    assert "Approvals: your turn 1" in visit(scene, "quality", url("home")).text
    assert scene.submit_specification() == waiting

    reply = visit(scene, "quality", url("approval-comment", waiting.pk))
    assert "It is the manufacturer's turn" in reply.send(purpose="remark", text="Next week").text
    assert "needs one of these roles" in reply.send(purpose="question", text="Not ours to ask").text
    attached = document("analysis.pdf")
    assert "It is the engineer's turn" in reply.send(purpose="answer", text="Attached", file=attached).text
    assert "Waiting for your approval 1" in visit(scene, "engineer", url("home")).text
    assert not requests_for_quality(scene.quality)

    address = url("approval-attachment", Comment.objects.last().pk)
    attached.seek(0)
    assert visit(scene, "engineer", address).file == attached.read()
    scene.add_user("stranger", "engineer")
    assert [visit(scene, "stranger", each).status for each in (address, reply.address)] == [404, 404]

    signed = {"outcome": "approved", "secret": PASSWORD, "acknowledged": ["1", "2"]}
    stale = decision.send(signed)
    assert ("A comment was added" in stale.text, address in stale.links, Decision.objects.count()) == (True, True, 0)
    assert "Confirmed with the password" in stale.send(signed).text


def test_quality_answers_by_api_and_no_token_speaks_for_the_engineer(scene, waiting):
    api, answer = Api(scene.token()), {"request": waiting.pk, "purpose": "answer", "text": "The second"}
    assert api.refusal("POST", "approval-comments/", answer)[:2] == (409, "approval_waiting")
    with refused("person_needed"):
        add_comment(actor=replace(scene.engineer, token_name="erp"), request=waiting, purpose="question", text="Why?")
    ask(scene, waiting)
    assert [each["status"] for each in api.list("approvals/?for_quality=true")] == ["more_asked"]
    assert api.send("POST", "approval-comments/", answer).status_code == 201
    assert api.get(f"approvals/{waiting.pk}/")["status"] == "waiting"
    assert [each["text"] for each in api.list(f"approval-comments/?request={waiting.pk}")] == [
        "Which analysis?",
        "The second",
    ]


def test_a_resubmission_shows_what_changed_since_the_last_request_and_the_last_approval(scene, waiting):
    scene.approve(waiting, comment="Fine at 4500")
    change_loads(scene, max_force_kn=4400)
    refuse(actor=scene.engineer, request=(second := scene.submit_specification()), comment="Curves are missing")
    assert list(requests_for_quality(scene.quality)) == [second]
    scene.batch = scene.add_batch()
    scene.use_sloping_curves(-0.01)
    visit(scene, "quality", url("approval-resubmit", second.pk)).send(note="With curves")
    assert not requests_for_quality(scene.quality)

    page = visit(scene, "engineer", second.followers.get())
    since_request, since_approval = page.text.split("Changed since the last")[1:]
    assert "Temperature – 1.23 − 0.01·T; 5 … 40 °C" in since_request
    assert "Maximum force" not in since_request
    assert "Maximum force 4500 kN 4400 kN" in since_approval
    assert all(words in page.text for words in ("Fine at 4500", "Curves are missing", "With curves"))
    assert "Correction curves Source: Generated" in page.text
    assert 'alt="Correction for temperature"' in page.html


def test_a_corrected_document_carries_the_thread_on_and_quality_can_let_a_refusal_stand(scene, waiting):
    first = scene.attach_programme(title="Edition 1")
    refuse(actor=scene.engineer, request=scene.project.approval_requests.last(), comment="Unsigned")
    scene.attach_programme(title="Edition 2", supersedes=first, reason="Signed")
    page = visit(scene, "engineer", scene.project.approval_requests.last())
    assert "Title and edition Edition 1 Edition 2" in page.text
    assert "Unsigned" in page.text

    void_type_test_report(actor=scene.second_quality, report=scene.attach_type_test(), reason="Another design's")
    refuse(actor=scene.engineer, request=waiting, comment="Too slender")
    assert list(requests_for_quality(scene.quality)) == [waiting]
    add_comment(actor=scene.quality, request=waiting, purpose="dropped", text="Another design follows")
    assert (list(requests_for_quality(scene.quality)), approval_of_request(waiting).status) == ([], "refused")
    Bench(scene)
    assert "Type tests under way 1" in visit(scene, "quality", url("home")).text


def test_mail_tells_each_side_when_it_is_their_turn(scene, settings):
    scene.add_project()
    scene.specify()
    scene.add_user("stranger", "engineer")
    for name, user in scene.users.items():
        user.email = f"{name}@example.com"
        user.save(update_fields=["email"])
    settings.MAIL_IS_SET_UP, last = True, 0

    def told():
        nonlocal last
        messages = list(Message.objects.filter(pk__gt=last).order_by("pk"))
        last = messages[-1].pk
        assert {message.path for message in messages} == {request.get_absolute_url()}
        return messages[0].subject.split(" · ")[1], {message.user.username for message in messages}

    request, quality = scene.submit_specification(), {"quality", "second_quality"}
    assert told() == ("For your approval", {"engineer"})
    ask(scene, request)
    assert told() == ("More is asked", quality)
    add_comment(actor=scene.quality, request=request, purpose="answer", text="The second")
    assert told() == ("Answered", {"engineer"})
    scene.approve(request)
    assert told() == ("Approved", quality)
    change_specification(actor=scene.quality, specification=scene.specification, declared={"qd_kn": 70}, reason="New")
    assert told() == ("Lapsed", {"engineer", "second_quality"})


def test_a_decision_gets_one_pdf_record_of_what_was_known_then(scene, waiting):
    ask(scene, waiting, f"{MARKUP} 图纸 👍")
    answer = add_comment(actor=scene.quality, request=waiting, purpose="answer", text="Attached", file=document())
    decision = scene.approve(waiting, comment="Checked against the analysis")
    add_comment(actor=scene.quality, request=waiting, text="Afterwards")
    change_loads(scene, max_force_kn=4400)
    api, address = Api(scene.token()), url("approval-record", decision.pk)
    assert api.refusal("GET", f"approval-decisions/{decision.pk}/record/")[:2] == (409, "documents_not_ready")
    assert "is being made" in visit(scene, "engineer", address).text

    head = ChainHead.objects.get().hash
    scene.work(records=True)
    write_record.handler(decision.pk)
    pdf = visit(scene, "engineer", address).file
    assert decision_records(scene.project.pk).get().file.size_bytes == len(pdf)
    assert b"".join(api.send("GET", api.get(f"approval-decisions/{decision.pk}/")["record_url"])) == pdf
    words = " ".join(" ".join(page_texts(pdf)).split())
    expected = (
        *("Approved · Specification: LRB-600 r1", "Confirmed with the password", "Checked against the analysis"),
        *(waiting.content_hash, head, answer.file.sha256, MARKUP, "图纸", "[U+1F44D]"),
        *("Warnings that the engineer acknowledged", "The table has no SS400", "Maximum force 4500 kN"),
    )
    assert [each for each in expected if each not in words] == []
    assert "Afterwards" not in words
