from qms.projects.models import Membership, Project
from tests.qms.scene import GB
from tests.qms.screens import MARKUP, queries_of, url, visit

TYPED = {"code": "new", "name": MARKUP, "standard": GB, "importance": "important", "tolerance_class": "S-B"}


def test_a_project_is_created_under_any_code(scene):
    page = visit(scene, "quality", url("project-new")).send(TYPED, isolation_frequency_hz="0,4")
    project = Project.objects.get()
    assert (project.isolation_frequency_hz, project.standard_temperature_c) == (0.4, 23)
    assert page.address == "/projects/new/"
    assert page.shows_as_text(MARKUP)
    assert visit(scene, "quality", url("projects")).shows_as_text(MARKUP)


def test_a_refusal_keeps_what_was_typed(scene):
    scene.add_project(code="NEW")
    form = visit(scene, "quality", url("project-new")).send(TYPED, isolation_frequency_hz="0,4")
    assert form.errors == {"code": "new is already in use."}
    assert form.values.items() >= (TYPED | {"isolation_frequency_hz": "0,4"}).items()
    assert list(form.send(code="other", isolation_frequency_hz="40").errors) == ["isolation_frequency_hz"]


def test_changing_approved_terms_needs_a_reason(scene):
    project = scene.ready_project()
    form = visit(scene, "quality", url("project-change", project.code))
    assert list(form.send(tolerance_class="S-B").errors) == ["reason"]
    assert "Changed since it was submitted" not in form.send(name="Renamed").text
    assert "Changed since it was submitted" in form.send(tolerance_class="S-B", reason="Agreed").text


def test_members_are_added_and_removed_with_effect_at_once(scene):
    project = scene.add_project(members=())
    form = visit(scene, "quality", url("member-add", project.code))
    assert set(form.options["user"]) == {"", str(scene.engineer.user_id), str(scene.laboratory.user_id)}
    assert list(form.send(user=scene.operator.user_id).errors) == ["user"]
    form.send(user=scene.engineer.user_id)
    assert visit(scene, "engineer", project).status == 200

    visit(scene, "quality", url("member-remove", Membership.objects.get().pk)).send()
    assert visit(scene, "engineer", project).status == 404


def test_the_list_has_a_query_budget(scene):
    scene.add_project()
    few = queries_of(scene, "engineer", url("projects"))
    scene.add_project()
    assert queries_of(scene, "engineer", url("projects")) == few
