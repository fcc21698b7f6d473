"""What an engineer is shown of another customer's type test."""

import json

from django.template.loader import render_to_string

from qms.approvals.documents import record_html
from qms.approvals.selectors import approval_of
from qms.audit.models import ChainHead
from qms.substitutions.approval_kinds import SUBSTITUTION
from qms.substitutions.models import Substitution
from qms.type_tests.services.records import void_record
from tests.qms.api.client import Api
from tests.qms.scene import document, refused
from tests.qms.screens import MARKUP, url, visit
from tests.qms.substitutions.lending import SECRET, add_borrower, add_lender, lend, readiness, substitute
from tests.qms.type_tests.bench import BY_FREQUENCY, COMPRESSION, ULTIMATE, Bench


def test_a_programme_s_results_and_curves_are_shown_without_any_name(scene):
    add_lender(scene)
    bench = Bench(scene)
    record, *_others = (
        bench.record(item, piece=bench.piece(f"ZEBRA-{number}"), note="For the Zebra clinic")
        for number, item in enumerate((COMPRESSION, BY_FREQUENCY, ULTIMATE))
    )
    scene.report = bench.submit()
    scene.approve_waiting(scene.lender)
    add_borrower(scene)
    substitution = substitute(scene)
    scene.approve_waiting()
    approval = approval_of(SUBSTITUTION, substitution)
    assert substitution.items == [COMPRESSION, BY_FREQUENCY, ULTIMATE]
    assert [check["id"] for check in approval.request.content["warnings"]] == ["pieces"] * 3  # TS recommends three

    page, api = visit(scene, "engineer", approval.request), Api(scene.token("engineer"))
    assert "Diameter (mm) 600 620 540 … 660 40 Pass" in page.text
    assert "Piece 1: Compressive stiffness" in page.text
    plot = visit(
        scene, "engineer", url("substitution-plot", substitution.pk, BY_FREQUENCY, 1)
    ).response.content.decode()
    assert "<svg" in plot
    (described,) = api.list("substitutions/")
    results = api.get(described["results_url"])
    assert results["items"][0]["tests"][0]["points"] == record.points
    assert (described["report"], described["file_url"]) == (None, None)
    record_page = record_html(approval.decision, ChainHead.objects.get())
    assert ("Piece 1" in record_page, "<img" in record_page, "<a " in record_page) == (True, False, False)
    note = render_to_string("substitutions/certificate_note.html", {"content": approval.request.content})
    assert "stands for 3 required items, under GB 20688.3 9.3.1" in note

    void_record(actor=scene.second_quality, record=record, reason="The Zebra rig slipped")
    assert readiness(scene.specification).substitutes[0].approval.status == "lapsed"
    places = (approval.request, substitution, scene.specification, scene.project, url("approvals"), url("home"))
    pages = [visit(scene, "engineer", place) for place in places]
    assert {each.status for each in pages} == {200}
    answers = json.dumps([described, results, api.list("approvals/"), api.list("jobs/")])
    for shown in (page.html, plot, record_page, answers, *(each.html for each in pages)):
        assert SECRET not in shown.lower()
    assert not [link for link in page.links + pages[1].links if "type-test" in link]
    for address in (url("type-test-file", scene.report.pk), url("substitution-file", substitution.pk)):
        assert visit(scene, "engineer", address).status == 404
    for address in (substitution, url("substitution-plot", substitution.pk, BY_FREQUENCY, 1)):
        assert visit(scene, "zebra_engineer", address).status == 404


def test_quality_cannot_pass_on_the_other_project_s_names_or_file(scene):
    lend(scene)
    borrower, scene.project, scene.specification = scene.specification, scene.tested.project, scene.tested
    scene.issue(serials=["Z-17"])
    scene.specification = borrower
    for words in ("As at the zebra  clinic", "See ZEBRA-1.", "For Zebra Trust", "Tested on z-17."):
        with refused("names_another_project", "reason"):
            substitute(scene, reason=words)
    with refused("names_another_project", "reference"):
        substitute(scene, reference="ZEBRA-1/TT")

    found = visit(scene, "quality", url("substitution-search", borrower.pk))
    form = visit(scene, "quality", next(link for link in found.links if f"earlier-tests/{scene.report.pk}/" in link))
    assert form.values["reference"] == "Generated laboratory"
    assert "own file" in form.send(reason=MARKUP, copy=document("zebra.pdf")).errors["copy"]
    form.send(reason=MARKUP, copy=document("Zebra, blacked out.pdf"))
    substitution = Substitution.objects.get()
    page = visit(scene, "engineer", substitution)
    assert page.shows_as_text(MARKUP)
    assert SECRET not in page.html.lower()
    copy = visit(scene, "engineer", url("substitution-file", substitution.pk))
    assert copy.response["Content-Disposition"] == 'attachment; filename="earlier-type-test.pdf"'
    assert b"blacked out" in copy.file


def test_the_api_goes_from_search_to_approval(scene):
    lend(scene)
    api, address = Api(scene.token()), f"specifications/{scene.specification.pk}/"
    found = api.get(address + "earlier-tests/")
    (best,) = found["eligible"]
    assert (best["report"], best["gained"], best["left_out"]) == (scene.report.pk, found["lacking"], {})
    assert api.refusal("GET", address + "earlier-tests/?rule=iso22762-3:2010") == (400, "invalid", "rule")
    made = api.create("substitutions/", specification=scene.specification.pk, report=best["report"], reason="Alike")
    assert (made["approval"]["status"], made["conditions"][:-1]) == ("waiting", best["conditions"])
    scene.approve_waiting()
    ready = api.get(address + "readiness/")
    assert (ready["unapproved_items"], ready["substituted_items"]) == ([], found["lacking"])
    assert ready["substitutions"] == [made["id"]]
    assert api.refusal("POST", made["url"] + "void/", {"reason": "Wrong"})[:2] == (403, "second_person_needed")
    assert (
        Api(scene.token("second_quality")).act(made["url"] + "void/", reason="Wrong")["approval"]["status"] == "lapsed"
    )
