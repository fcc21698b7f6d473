from typing import Any
from urllib.parse import urlsplit

from django.apps import apps
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter
from django_htmx.http import HttpResponseClientRefresh

from qms.core.actors import EVERYONE, STAFF
from qms.core.pages import Column, DetailPage, FormPage, Link, ListPage, Page, Shortened, Values, badge
from qms.jobs.kinds import KINDS
from qms.jobs.models import Job
from qms.jobs.services import retry_job


class Jobs(ListPage):
    roles = STAFF
    section = "jobs"
    model = Job
    related = ("requested_by",)
    lead = _("Calculations and documents that are made in the background.")
    columns = (
        Column(_("Job"), lambda job: Link(job.label, job.get_absolute_url())),
        Column(_("Status"), lambda job: badge(Job.Status(job.status))),
        Column(_("Started by"), "requested_by"),
        Column(_("Created"), "created_at"),
        Column(_("Attempts"), "attempts", is_number=True),
        Column(_("Cause of failure"), lambda job: Shortened(job.error)),
    )

    def get_filters(self) -> dict[str, Filter]:
        kinds = [(kind.name, kind.label) for kind in KINDS.values()]
        return {
            "status": ChoiceFilter(label=_("Status"), choices=Job.Status.choices),
            "kind": ChoiceFilter(label=_("Kind"), choices=kinds),
        }


class JobDetail(DetailPage):
    template_name = "jobs/job.html"
    roles = EVERYONE
    section = "jobs"
    model = Job
    title = _("Job")

    def get_title(self) -> Any:
        return self.object.label

    def get_context(self) -> dict[str, Any]:
        job = self.object
        subjects: Any = apps.get_model(job.subject_type)._default_manager
        return {
            "facts": [
                (_("Concerns"), subjects.visible_to(self.actor).filter(pk=job.subject_id).first()),
                (_("Started by"), job.requested_by),
                (_("Created"), job.created_at),
                (_("Finished"), job.finished_at),
                (_("Attempts"), job.attempts),
            ]
        }


class Progress(Page):
    template_name = "jobs/progress.html"
    roles = EVERYONE
    model = Job

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        job = self.object
        if job.status == Job.Status.DONE:
            return HttpResponseClientRefresh()
        if request.GET.get("shown") == job.shown_state:
            return HttpResponse(status=204)
        return self.render_to_response({"job": job})


class Retry(FormPage):
    roles = STAFF
    section = "jobs"
    model = Job
    title = submit_label = _("Try again")
    success_message = _("The job is in the queue again.")

    def get_parents(self) -> list[Link]:
        return [Link(self.object.label, self.object.get_absolute_url())]

    def save(self, values: Values) -> Job:
        return retry_job(actor=self.actor, job=self.object)

    def get_success_url(self, result: Job) -> str:
        """Back to the page that showed the failure."""
        origin = self.request.headers.get("Referer", "")
        is_ours = url_has_allowed_host_and_scheme(origin, {self.request.get_host()})
        return origin if is_ours and urlsplit(origin).path != self.request.path else result.get_absolute_url()


urlpatterns = [
    path("jobs/", Jobs.as_view(), name="jobs"),
    path("jobs/<int:pk>/", JobDetail.as_view(), name="job"),
    path("jobs/<int:pk>/progress/", Progress.as_view(), name="job-progress"),
    path("jobs/<int:pk>/retry/", Retry.as_view(), name="job-retry"),
]
