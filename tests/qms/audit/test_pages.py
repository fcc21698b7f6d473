from datetime import timedelta

from django.utils import timezone

from qms.audit.models import ChainHead, Event
from qms.audit.triggers import drop_triggers
from qms.projects.services import change_project
from tests.qms.screens import MARKUP, queries_of, url, visit


def test_the_trail_is_filtered_and_an_event_shows_before_and_after(scene):
    change_project(actor=scene.second_quality, project=scene.add_project(), name=MARKUP, reason="Renamed")
    today = timezone.localdate()
    for query in ({"action": "project.changed"}, {"actor": "SECOND_quality"}, {"search": "renamed", "since": today}):
        assert "1–1 of 1" in visit(scene, "quality", url("audit", **query)).text
    assert "Nothing matches" in visit(scene, "admin", url("audit", until=today - timedelta(days=1))).text

    page = visit(scene, "quality", url("audit-event", Event.objects.get(action="project.changed").pk))
    assert 'name "Generated hospital" "<img src=x' in page.text
    assert "<img src=x" not in page.html


def test_the_trail_has_a_query_budget(scene):
    few = queries_of(scene, "quality", url("audit"))
    scene.add_project()
    assert queries_of(scene, "quality", url("audit")) == few


def test_verifying_finds_a_wrong_hash_and_a_missing_file(scene, file_store):
    scene.add_project()
    scene.attach_programme()
    form, head = visit(scene, "quality", url("audit-verify")), ChainHead.objects.get().hash
    assert "The chain is intact" in form.send(head=f"{head[:30]}\n{head[30:]}").text
    assert list(form.send(head="abc").errors) == ["head"]
    assert "No event has the hash" in form.send(head="f" * 64).text

    next(file_store.glob("*/*")).unlink()
    assert "is missing" in form.send().text
    assert "The stored files were not read" in form.send(files=None).text


def test_verifying_names_an_event_that_was_changed(committed_scene):
    drop_triggers()
    Event.objects.filter(sequence=2).update(actor="someone else")
    page = visit(committed_scene, "admin", url("audit-verify")).send()
    assert "Event 2 (factory.created) has been changed." in page.text
    assert "intact" not in page.text
