from functools import partial
from typing import Any

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import STAFF, Actor
from qms.core.errors import Conflict
from qms.jobs.kinds import JobKind
from qms.jobs.models import Job
from qms.jobs.runner import publish


def enqueue(kind: JobKind, actor: Actor, subject: models.Model, **arguments: Any) -> Job:
    """Add a job in the caller's transaction, and publish it once that commits."""
    job = Job.objects.create(
        kind=kind.name,
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        arguments=arguments,
        requested_by_id=actor.user_id,
        published_at=timezone.now(),
    )
    transaction.on_commit(partial(publish, [job]))
    return job


def enqueue_unless_waiting(kind: JobKind, actor: Actor, subject: models.Model) -> Job:
    """For a job that reads the present state when it starts, so that one in the queue serves for both."""
    waiting = Job.objects.about(subject).filter(kind=kind.name, status=Job.Status.QUEUED)
    return waiting.select_for_update().first() or enqueue(kind, actor, subject)


def enqueue_for_each(kind: JobKind, actor: Actor, subjects: models.QuerySet) -> None:
    """As `enqueue_unless_waiting`, with one query for all the subjects that already wait."""
    if not (rows := list(subjects.only("pk").order_by("pk"))):
        return
    waiting = Job.objects.filter(
        kind=kind.name,
        status=Job.Status.QUEUED,
        subject_type=subjects.model._meta.label_lower,
        subject_id__in=subjects.values("pk"),
    )
    # Locked, so that none of them starts before this write has committed.
    served = set(waiting.select_for_update().values_list("subject_id", flat=True))
    for subject in rows:
        if subject.pk not in served:
            enqueue(kind, actor, subject)


@write
def retry_job(*, actor: Actor, job: Job) -> Job:
    actor.require(STAFF)
    job.refresh_from_db()
    if job.status != Job.Status.FAILED:
        raise Conflict(_("Only a failed job can be tried again."), code="job_not_failed")
    now = timezone.now()
    values = {"status": Job.Status.QUEUED, "attempts": 0, "due_at": now, "published_at": now, "finished_at": None}
    trail.change("job.retried", actor, job, values)
    transaction.on_commit(partial(publish, [job]))
    return job
