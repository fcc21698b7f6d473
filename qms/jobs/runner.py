"""Publishing, claiming and finishing jobs. The row is the truth; a message only says which row to look at."""

import logging
import secrets
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import timedelta

from django.db import DatabaseError, close_old_connections, connection
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from qms.core.languages import stored_language
from qms.core.validation import MAX_NOTE_LENGTH
from qms.factory.models import Factory
from qms.jobs.celery import CALCULATIONS, app
from qms.jobs.kinds import KINDS, Postponed
from qms.jobs.models import Job

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 4
FIRST_RETRY = timedelta(seconds=2)
LEASE = timedelta(seconds=30)
REPUBLISH_AFTER = timedelta(seconds=30)
POSTPONEMENT = timedelta(seconds=5)
SWEEP_SIZE = 500

_running: ContextVar[Job | None] = ContextVar("running_job", default=None)


class TakenOver(Exception):
    """This run has lost its job to another."""


@app.task(name="jobs.run")
def run_task(job_id: int) -> None:
    close_old_connections()
    run_job(job_id)


@app.task(name="jobs.sweep")
def sweep_task() -> None:
    close_old_connections()
    sweep()


def publish(jobs: Sequence[Job]) -> None:
    """Never raises: what cannot be published now is left to the sweep."""
    try:
        for job in jobs:
            run_task.apply_async((job.pk,), queue=KINDS[job.kind].queue if job.kind in KINDS else CALCULATIONS)
    except Exception as error:
        logger.warning("Jobs could not be published, and wait for the sweep: %s", error)


def sweep() -> None:
    """Take back jobs whose worker went silent, and publish again what nobody has claimed."""
    now = timezone.now()
    take_back(Job.objects.filter(lease_ends_at__lt=now))
    forgotten = _due().filter(Q(published_at=None) | Q(published_at__lt=now - REPUBLISH_AFTER))
    if jobs := list(forgotten[:SWEEP_SIZE]):
        Job.objects.filter(pk__in=[job.pk for job in jobs]).update(published_at=now)
        publish(jobs)


def take_back(jobs: QuerySet[Job]) -> None:
    for job in jobs.filter(status=Job.Status.RUNNING):
        _end_attempt(job, _("The worker stopped before it had finished."))


def run_job(job_id: int) -> None:
    lease = secrets.token_hex(16)
    claim = {"status": Job.Status.RUNNING, "lease": lease, "lease_ends_at": timezone.now() + LEASE}
    if not _due().filter(pk=job_id).update(attempts=F("attempts") + 1, steps_done=0, steps_total=None, **claim):
        return
    job = Job.objects.get(pk=job_id)
    outer = _running.set(job)
    try:
        with _renewing_lease(job), stored_language(), timezone.override(Factory.current().time_zone):
            KINDS[job.kind].handler(job.subject_id, **job.arguments)
    except Postponed:
        later = {"due_at": timezone.now() + POSTPONEMENT, "published_at": None}
        _held(job).update(status=Job.Status.QUEUED, attempts=job.attempts - 1, **later)
    except Exception as error:
        logger.exception("Job %s failed", job.pk)
        _end_attempt(job, f"{type(error).__name__}: {error}")
    else:
        _held(job).update(status=Job.Status.DONE, error="", finished_at=timezone.now())
    finally:
        _running.reset(outer)


def report_progress(done: int, total: int) -> None:
    """For a long job, between its transactions. It renews the lease, and stops a run that has lost its job."""
    if (job := _running.get()) is None:
        return
    try:
        is_held = _held(job).update(steps_done=done, steps_total=total, lease_ends_at=timezone.now() + LEASE)
    except DatabaseError as error:
        logger.warning("The progress of job %s could not be saved: %s", job.pk, error)
    else:
        if not is_held:
            raise TakenOver


def _due() -> QuerySet[Job]:
    return Job.objects.filter(status=Job.Status.QUEUED, due_at__lte=timezone.now()).order_by("pk")


def _held(job: Job) -> QuerySet[Job]:
    """The job's row, unless another run has taken it over."""
    return Job.objects.filter(pk=job.pk, status=Job.Status.RUNNING, lease=job.lease)


def _end_attempt(job: Job, cause: str) -> None:
    error = cause.replace("\x00", "")[:MAX_NOTE_LENGTH]
    if job.attempts >= MAX_ATTEMPTS:
        _held(job).update(status=Job.Status.FAILED, error=error, finished_at=timezone.now())
    else:
        due_at = timezone.now() + FIRST_RETRY * 2 ** (job.attempts - 1)
        _held(job).update(status=Job.Status.QUEUED, error=error, due_at=due_at, published_at=None)


@contextmanager
def _renewing_lease(job: Job) -> Iterator[None]:
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(LEASE.total_seconds() / 3):
            try:
                _held(job).update(lease_ends_at=timezone.now() + LEASE)
            except DatabaseError as error:
                logger.warning("The lease of job %s could not be renewed: %s", job.pk, error)
            finally:
                connection.close()

    threading.Thread(target=renew, name=f"lease-{job.pk}", daemon=True).start()
    try:
        yield
    finally:
        finished.set()
