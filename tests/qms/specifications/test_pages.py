import tomllib

import pytest
from django.core.files.base import ContentFile

from qms.approvals.models import ApprovalRequest
from qms.audit.models import Event
from qms.specifications.models import QualityProgramme, Specification, TypeTestReport
from tests.qms.scene import EN, EXAMPLES, GB, ISO, document, example
from tests.qms.screens import MARKUP, url, visit

REPORT = {"laboratory": MARKUP, "number": "TT-1", "issued_on": "2025-05-01"}


@pytest.fixture
def specification(scene):
    scene.add_project()
    return scene.specify()


def test_a_specification_is_created_from_a_file_verified_and_downloaded(scene):
    project, revision = scene.add_project(), scene.add_revision(example())
    file = ContentFile((EXAMPLES / "lrb-600.toml").read_bytes(), name="design.toml")
    form = visit(scene, "quality", url("specification-new", project.code)).send(fill="", design_file=file)
    refused = form.send({"loads.max_force_kn": "4,500"})
    assert (list(refused.errors), refused.values["revision"]) == (["loads.max_force_kn"], str(revision.pk))
    assert list(form.send({"loads.max_force_kn": "100"}).errors) == ["loads.max_force_kn"]

    assert "Being verified" in form.send().text
    scene.work()
    specification = Specification.objects.get()
    assert (specification.loads, specification.limits) == (example()["loads"], example()["limits"])
    page = visit(scene, "engineer", specification)
    for words in ("Shim stress", "≤ 215 MPa", "GB 20688.3 7.5", "Tr 110 mm"):  # 20 × 5.5
        assert words in page.text
    download = visit(scene, "engineer", url("specification-file", specification.pk)).response
    assert tomllib.loads(download.content.decode()) == {k: v for k, v in specification.definition().items() if v}


@pytest.mark.parametrize(("standard", "asks"), [(GB, False), (EN, True)])
def test_the_form_asks_for_what_the_standard_uses(scene, standard, asks):
    form = visit(scene, "quality", url("specification-new", scene.add_project(standard).code))
    assert ("loads.rotation_rad" in form.values) == asks


@pytest.mark.parametrize("account", ["quality", "engineer"])
def test_a_form_that_is_saved_as_it_came_changes_nothing(scene, account):
    amended = {"loads": {"rotation_rad": 0.001, "max_force_kn": 4500.123456789}, "declared": {"scragged": False}}
    scene.ready_project(sections=amended)
    page = visit(scene, account, url("specification-change", scene.specification.pk)).send(reason="None")
    assert page.address == scene.specification.get_absolute_url()
    assert not Event.objects.filter(action="specification.changed").exists()


def test_the_engineer_sets_loads_and_nothing_else_and_the_approval_lapses(scene):
    scene.ready_project()
    form = visit(scene, "engineer", url("specification-change", scene.specification.pk))
    changes = {"loads.max_force_kn": "4400", "declared.kv_kn_per_mm": "1"}
    assert list(form.send(changes).errors) == ["reason"]
    assert "Changed since it was submitted" in form.send(changes, reason="New analysis").text
    specification = Specification.objects.get()
    assert (specification.loads["max_force_kn"], specification.declared) == (4400, {})


def test_a_stale_form_does_not_undo_the_engineers_change(scene, specification):
    stale = visit(scene, "quality", url("specification-change", specification.pk))
    visit(scene, "engineer", stale.address).send({"loads.max_force_kn": "4400"})
    assert "Someone changed the specification" in stale.send({"declared.scragged": "True"}).text
    assert Specification.objects.get().loads["max_force_kn"] == 4400


def test_only_a_verified_specification_is_submitted(scene, specification):
    submit = url("specification-submit", specification.pk)
    assert submit in visit(scene, "quality", specification).links
    assert "Waiting for the engineer" in visit(scene, "quality", submit).send(note="Please").text
    assert ApprovalRequest.objects.get().note == "Please"

    failing = scene.specify(limits={"shim_allowable_stress_mpa": 50})
    page, submit = visit(scene, "quality", failing), url("specification-submit", failing.pk)
    assert page.response.context["checks"][0].verdict == "fail"
    assert submit not in page.links
    assert "has not passed its verification" in visit(scene, "quality", submit).send().text


def test_a_type_test_report_shows_what_it_covers_and_what_is_missing(scene, specification):
    form = visit(scene, "quality", url("type-test-new", specification.pk))
    refused = form.send(REPORT, file=document(), passed_items=["isolator.shear"], failed_items=["isolator.shear"])
    assert (list(refused.errors), refused.values["passed_items"]) == (["failed_items"], ["isolator.shear"])

    page = form.send(REPORT, file=document(), passed_items=["isolator.shear"])
    assert "Shear properties GB 20688.3 Table 4 Not approved yet" in page.text
    assert "Creep GB 20688.3 Table 4 Missing" in page.text
    assert page.shows_as_text(MARKUP)
    report = TypeTestReport.objects.get()
    assert visit(scene, "engineer", report).shows_as_text(MARKUP)
    assert visit(scene, "engineer", url("type-test-file", report.pk)).file == document().read()


def test_a_failed_report_stays_in_view_until_a_second_person_voids_it(scene, specification):
    scene.attach_type_test()
    scene.approve_waiting()
    failed = scene.attach_type_test(passed_items=[], failed_items=["isolator.creep"])
    assert "Creep GB 20688.3 Table 4 Fail" in visit(scene, "engineer", specification).text
    assert "Voided" in visit(scene, "second_quality", url("type-test-void", failed.pk)).send(reason="Other unit").text
    assert "Approved Type test" in visit(scene, "engineer", specification).text


def test_a_report_is_corrected_and_a_refused_one_submitted_again(scene, specification):
    first = scene.attach_type_test()
    page = visit(scene, "quality", url("type-test-correct", first.pk)).send(
        number="TT-2", file=document(), reason="Slip"
    )
    second = TypeTestReport.objects.standing().get()
    assert (second.number, second.passed_items) == ("TT-2", first.passed_items)
    assert "Superseded" in page.text

    decide = url("approval-decide", ApprovalRequest.objects.latest("pk").pk)
    visit(scene, "engineer", decide).send(outcome="refused", comment="Unsigned")
    page = visit(scene, "quality", specification)
    assert "Unsigned" in page.text
    assert url("type-test-submit", second.pk) in page.links
    assert "Waiting for the engineer" in visit(scene, "quality", url("type-test-submit", second.pk)).send().text


def test_a_programme_is_attached_replaced_and_submitted_again(scene):
    project = scene.add_project()
    form = visit(scene, "quality", url("programme-new", project.code))
    assert list(form.send(title=MARKUP).errors) == ["file"]
    assert form.send(title=MARKUP, file=document()).shows_as_text(MARKUP)
    first = QualityProgramme.objects.get()
    page = visit(scene, "quality", url("programme-replace", first.pk)).send(file=document("2.pdf"), reason="Edition 2")
    assert "Superseded" in page.text
    assert visit(scene, "engineer", url("programme-file", first.pk)).file == document().read()
    assert "voided or superseded" in visit(scene, "quality", url("programme-submit", first.pk)).send().text


def test_sampling_is_put_to_the_engineer_only_where_the_standard_needs_it(scene):
    form = visit(scene, "quality", url("sampling-submit", scene.add_project(ISO).code))
    assert "First round 20 % of each design" in form.text
    assert "Sampling Waiting for the engineer" in form.send().text
    assert "lays down" in visit(scene, "quality", url("sampling-submit", scene.add_project(GB).code)).send().text
