import pytest

from qms.approvals.models import ApprovalRequest
from qms.specifications.models import QualityProgramme, TypeTestReport
from tests.qms.scene import ISO
from tests.qms.screens import queries_of, url, visit


def needs(scene):
    """Where the buttons of the project's needs lead."""
    return [
        step.action and step.action.url for step in visit(scene, "quality", scene.project).response.context["steps"]
    ]


def test_the_page_leads_from_an_empty_project_to_one_that_needs_nothing(scene):
    code = scene.add_project(ISO, members=()).code
    assert needs(scene) == [
        url(n, code) for n in ("member-add", "specification-new", "programme-new", "sampling-submit")
    ]

    visit(scene, "quality", url("member-add", code)).send(user=scene.engineer.user_id)
    visit(scene, "quality", url("sampling-submit", code)).send()
    scene.attach_programme()
    scene.approve_waiting()
    pk = scene.specify().pk
    assert needs(scene) == [url("specification-submit", pk), url("type-test-new", pk), url("order-new", code)]

    request = scene.submit_specification()
    scene.issue()
    assert needs(scene) == [request.get_absolute_url(), url("type-test-new", pk)]
    scene.attach_type_test()
    scene.approve_waiting()
    assert needs(scene) == []


def test_the_page_shows_progress_lots_and_open_nonconformances_within_a_query_budget(scene):
    def make_a_failing_lot():
        units = scene.make(2)
        scene.close_lot()
        scene.test(units[0], ratio=1.4)

    project = scene.ready_project()
    make_a_failing_lot()
    few = queries_of(scene, "engineer", project)
    scene.ready_specification()
    make_a_failing_lot()
    assert queries_of(scene, "engineer", project) == few

    scene.make(1)
    page = visit(scene, "engineer", project)
    for words in ("0 Planned", "3 Made", "2 Held", "Open nonconformances (2)", f"{project}/2 Being tested 2"):
        assert words in page.text
    assert url("close-lot", project.code) not in page.links
    assert needs(scene) == [url("close-lot", project.code)]


def test_a_laboratory_sees_the_terms_alone(scene):
    project = scene.ready_project()
    scene.issue()
    page = visit(scene, "laboratory", project)
    assert "Isolation frequency (Hz) 0.33" in page.text
    assert not any(str(record) in page.text for record in (scene.order, scene.specification, "Generated programme"))


@pytest.mark.parametrize("account", ["engineer", "laboratory"])
def test_outsiders_see_nothing_of_another_project(scene, account):
    scene.add_project(code="OWN")
    other = scene.add_user("other", "engineer")
    project = scene.ready_project(code="SECRET", members=("other",), engineer=other)
    scene.issue()
    request = ApprovalRequest.objects.filter(kind="specification").get()
    addresses = [project.get_absolute_url(), scene.order.get_absolute_url()]
    addresses += [url(f"specification{end}", scene.specification.pk) for end in ("", "-file", "-change")]
    addresses += [url(f"type-test{end}", TypeTestReport.objects.get().pk) for end in ("", "-file")]
    addresses += [url("programme-file", QualityProgramme.objects.get().pk)]
    addresses += [url(name, request.pk) for name in ("approval", "approval-decide")]
    for address in addresses:
        assert visit(scene, "other", address).status == 200
        page = visit(scene, account, address)
        assert page.status == 404
        assert page.send(outcome="withdrawn", comment="No", shown_hash=request.content_hash).status in (404, 405)

    for name in ("projects", "orders", "approvals"):
        assert "SECRET" in visit(scene, "other", url(name)).html
        assert "SECRET" not in visit(scene, account, url(name)).html
    known, unknown = (visit(scene, account, url("orders", project=code)).text for code in ("SECRET", "NOWHERE"))
    assert known == unknown
