from collections.abc import Sequence
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.core.actors import EVERYONE, STAFF
from qms.core.api.filters import by_choice, by_id, by_text
from qms.core.api.operations import writes
from qms.core.api.outputs import Link, ModelOutput, optional_url
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.jobs.models import Job
from qms.jobs.services import retry_job


class WorkedOn(ModelOutput):
    """A record that a worker takes up."""

    job_url = serializers.SerializerMethodField(help_text=_("The newest job on this record that the caller can see."))

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        jobs = Job.objects.filter(subject_type__in={row._meta.label_lower for row in rows})
        self.jobs = self.newest_jobs(jobs.visible_to(self.context["request"].auth), [row.pk for row in rows])

    def newest_jobs(self, jobs: Any, ids: list[int]) -> dict[int, int]:
        return dict(jobs.filter(subject_id__in=ids).values_list("subject_id").annotate(Max("pk")))

    @optional_url
    def get_job_url(self, row: Any) -> str | None:
        return self.link("jobs-detail", self.jobs[row.pk]) if row.pk in self.jobs else None


class JobSerializer(ModelOutput):
    url = Link("jobs-detail")
    error = serializers.SerializerMethodField(help_text=_("The cause of failure. Outsiders are not told it."))

    class Meta:
        model = Job
        fields = (
            *("id", "url", "kind", "subject_type", "subject_id"),
            *("status", "steps_done", "steps_total", "attempts", "error", "created_at", "finished_at"),
        )

    def get_error(self, job: Job) -> str:
        return job.error_for(self.context["request"].auth)


class Jobs(Collection):
    """Slow work. Ask again until `status` is `done` or `failed`. Outsiders see their own jobs and dossiers."""

    model = Job
    serializer_class = JobSerializer
    readers = EVERYONE
    filters = {
        "status": by_choice("status", Job.Status.choices),
        "kind": by_text("kind"),
        "subject_type": by_text("subject_type"),
        "subject_id": by_id("subject_id"),
    }

    @writes(STAFF)
    def retry(self, job: Job) -> Job:
        """Queue a failed job again."""
        return retry_job(actor=self.actor, job=job)


ROUTES = [Route("jobs", Jobs)]
