import pytest
from django.utils import timezone

from qms.jobs.models import Job
from qms.projects.services import remove_member
from qms.specifications.services import change_specification
from tests.qms.api.client import Api
from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture
def job(scene):
    """A verification that is still in the queue."""
    scene.add_project()
    specification = scene.specify()
    Job.objects.all().delete()
    loads = specification.loads | {"max_force_kn": 4400}
    change_specification(actor=scene.quality, specification=specification, loads=loads)
    return Job.objects.get()


def test_progress_polls_and_then_loads_the_page_again(scene, job):
    page = visit(scene, "quality", scene.specification)
    poll = url("job-progress", job.pk, shown="queued-0-0-0")
    assert f'hx-get="{poll}"' in page.html
    assert page.client.get(poll).status_code == 204
    Job.objects.update(steps_done=3, steps_total=1200)
    advanced = page.client.get(poll).text
    assert "3 of 1200 steps done" in advanced
    assert 'value="3" max="1200"' in advanced
    scene.work()
    assert page.client.get(poll)["HX-Refresh"] == "true"
    assert poll not in visit(scene, "quality", scene.specification).html


def test_a_failed_job_shows_its_cause_and_can_be_tried_again(scene, job):
    Job.objects.update(status="failed", error=MARKUP, attempts=4, finished_at=timezone.now())
    for address in (scene.specification, job, url("jobs", status="failed")):
        page = visit(scene, "operator", address)
        assert page.shows_as_text(MARKUP)
        assert "hx-get" not in page.html

    origin = f"http://testserver{scene.specification.get_absolute_url()}"
    assert page.client.post(url("job-retry", job.pk), headers={"Referer": origin}).url == origin
    assert Job.objects.get().status == "queued"
    assert "Only a failed job" in visit(scene, "operator", url("job-retry", job.pk)).send().text


def test_outsiders_see_only_the_jobs_that_they_started_while_they_are_members_and_no_cause(scene, job):
    for name in ("job", "job-progress"):
        assert visit(scene, "engineer", url(name, job.pk)).status == 404
    api = Api(scene.token("engineer"))
    for status in ("queued", "failed"):
        Job.objects.update(requested_by=scene.users["engineer"], status=status, error="Zebra clinic")
        pages = [visit(scene, "engineer", place).text for place in (job, scene.specification)]
        for shown in (*pages, str(api.list("jobs/"))):
            assert ("can see the cause" in shown, "Zebra" in shown) == (True, False)
    assert str(scene.specification) in pages[0]

    remove_member(actor=scene.quality, membership=scene.project.memberships.get(user__username="engineer"))
    assert (visit(scene, "engineer", job).status, api.list("jobs/")) == (404, [])


def test_the_list_has_a_query_budget(scene, job):
    few = queries_of(scene, "quality", url("jobs"))
    scene.specify()
    assert queries_of(scene, "quality", url("jobs")) == few
