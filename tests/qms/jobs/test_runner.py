import threading
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import connection, transaction
from django.utils import timezone

from qms.audit.models import Event
from qms.core.errors import Conflict, Forbidden
from qms.factory.models import Factory
from qms.jobs import runner
from qms.jobs.celery import DELIVERIES
from qms.jobs.kinds import KINDS, JobKind
from qms.jobs.models import Job
from qms.jobs.runner import LEASE, MAX_ATTEMPTS, REPUBLISH_AFTER, report_progress, run_job, sweep
from qms.jobs.services import enqueue, enqueue_for_each, enqueue_unless_waiting, retry_job

SECOND = timedelta(seconds=1)


@pytest.fixture
def broker(monkeypatch):
    """Takes the place of the broker, and keeps the (job, queue) of each message."""
    broker = SimpleNamespace(messages=[], is_down=False)

    def send(arguments, queue):
        if broker.is_down:
            raise ConnectionError("refused")
        broker.messages.append((*arguments, queue))

    monkeypatch.setattr(runner.run_task, "apply_async", send)
    return broker


@pytest.fixture
def errand(monkeypatch, broker):
    """A kind of job that notes each call, and then does `errand.then()`."""
    errand = SimpleNamespace(calls=[], then=lambda: None)

    def handle(subject_id, **arguments):
        errand.calls.append((subject_id, arguments))
        errand.then()

    errand.kind = JobKind("errand", "Errand", DELIVERIES, handle)
    errand.add = lambda actor, **arguments: enqueue(errand.kind, actor, Factory.current(), **arguments)
    monkeypatch.setitem(KINDS, "errand", errand.kind)
    return errand


@pytest.fixture
def wait(monkeypatch):
    """Moves the runner's clock on."""

    def move_on(time):
        later = runner.timezone.now() + time
        monkeypatch.setattr(runner, "timezone", SimpleNamespace(now=lambda: later, override=timezone.override))

    return move_on


def state(job):
    job.refresh_from_db()
    return job.status, job.attempts


def fail():
    raise OSError("The disk is full\x00")


def die():
    raise SystemExit  # leaves the row as a killed worker would


def abandon(job, errand):
    errand.then = die
    with pytest.raises(SystemExit):
        run_job(job.pk)
    errand.then = lambda: None


def test_a_job_is_published_only_after_the_commit(committed_scene, errand, broker):
    with transaction.atomic():
        job = errand.add(committed_scene.quality)
        assert broker.messages == []
    assert broker.messages == [(job.pk, DELIVERIES)]


def test_a_rollback_leaves_no_job_and_no_message(committed_scene, errand, broker):
    with transaction.atomic():
        errand.add(committed_scene.quality)
        transaction.set_rollback(True)
    sweep()
    assert (Job.objects.count(), broker.messages) == (0, [])


def test_a_message_that_comes_twice_runs_its_job_once(scene, errand):
    job = errand.add(scene.quality, copies=2)
    run_job(job.pk)
    run_job(job.pk)
    assert (errand.calls, state(job)) == ([(1, {"copies": 2})], ("done", 1))


def test_a_lost_message_is_swept_up(committed_scene, errand, broker, wait):
    broker.is_down = True
    job = errand.add(committed_scene.quality)
    broker.is_down = False
    sweep()
    assert broker.messages == []
    wait(REPUBLISH_AFTER + SECOND)
    sweep()
    sweep()
    assert broker.messages == [(job.pk, DELIVERIES)]


def test_a_job_of_an_unknown_kind_fails_and_holds_up_no_other(scene, errand, broker, wait):
    unknown = Job.objects.create(kind="from.another.version", subject_type="factory.factory", subject_id=1)
    job = errand.add(scene.quality)
    wait(REPUBLISH_AFTER + SECOND)
    sweep()
    assert [pk for pk, _queue in broker.messages] == [unknown.pk, job.pk]
    run_job(unknown.pk)
    assert "from.another.version" in Job.objects.get(pk=unknown.pk).error


def test_an_expired_lease_is_taken_back(scene, errand, broker, wait):
    job = errand.add(scene.quality)
    abandon(job, errand)
    wait(LEASE - 5 * SECOND)
    sweep()
    assert state(job) == ("running", 1)
    wait(6 * SECOND)
    sweep()
    assert (state(job), job.error) == (("queued", 1), "The worker stopped before it had finished.")
    wait(2 * SECOND)
    sweep()
    assert broker.messages == [(job.pk, DELIVERIES)]
    run_job(job.pk)
    assert (state(job), job.error) == (("done", 2), "")


def test_a_worker_that_lost_its_lease_cannot_end_the_next_attempt(scene, errand, wait):
    job = errand.add(scene.quality)

    def stall_until_another_worker_has_it():
        wait(LEASE + SECOND)
        sweep()
        wait(2 * SECOND)
        abandon(job, errand)

    errand.then = stall_until_another_worker_has_it
    run_job(job.pk)
    assert state(job) == ("running", 2)


def test_a_long_job_keeps_its_lease(committed_scene, errand, monkeypatch):
    monkeypatch.setattr(runner, "LEASE", timedelta(seconds=0.06))
    job = errand.add(committed_scene.quality)
    ends = set()

    def watch_the_lease():
        for _ in range(1000):
            ends.add(Job.objects.get().lease_ends_at)
            if len(ends) == 3:
                return
            threading.Event().wait(0.01)

    errand.then = watch_the_lease
    run_job(job.pk)
    for thread in [thread for thread in threading.enumerate() if thread.name == f"lease-{job.pk}"]:
        thread.join()
    assert (len(ends), state(job)) == (3, ("done", 1))


def test_a_job_that_keeps_failing_waits_longer_each_time_and_ends_with_its_cause(scene, errand, wait):
    job, errand.then = errand.add(scene.quality), fail
    wait(SECOND)
    for attempt, pause_s in enumerate((2, 4, 8), start=1):
        run_job(job.pk)
        wait((pause_s - 1) * SECOND)
        run_job(job.pk)
        assert state(job) == ("queued", attempt)
        wait(SECOND)
    run_job(job.pk)
    assert (state(job), job.error) == (("failed", 4), "OSError: The disk is full")
    wait(timedelta(days=1))
    sweep()
    run_job(job.pk)
    assert len(errand.calls) == 4


def test_a_job_that_keeps_killing_its_worker_ends_as_failed(scene, errand, wait):
    job = errand.add(scene.quality)
    for _ in range(MAX_ATTEMPTS):
        abandon(job, errand)
        wait(LEASE + SECOND)
        sweep()
        wait(10 * SECOND)
    assert state(job) == ("failed", MAX_ATTEMPTS)


def test_staff_can_retry_a_failed_job(scene, errand, broker, django_capture_on_commit_callbacks):
    job = errand.add(scene.quality)
    with pytest.raises(Conflict):
        retry_job(actor=scene.operator, job=job)
    Job.objects.update(status="failed", attempts=MAX_ATTEMPTS, error="OSError", finished_at=timezone.now())
    with pytest.raises(Forbidden):
        retry_job(actor=scene.laboratory, job=job)
    with django_capture_on_commit_callbacks(execute=True):
        retry_job(actor=scene.operator, job=job)
    assert broker.messages == [(job.pk, DELIVERIES)]
    assert Event.objects.filter(action="job.retried", actor="operator", subject_id=job.pk).exists()
    run_job(job.pk)
    assert (state(job), job.error) == (("done", 1), "")


ADD_UNLESS_WAITING = [
    lambda kind, actor: enqueue_unless_waiting(kind, actor, Factory.current()),
    lambda kind, actor: enqueue_for_each(kind, actor, Factory.objects.all()),
]


@pytest.mark.parametrize("add", ADD_UNLESS_WAITING)
def test_a_waiting_job_serves_for_two_but_a_running_one_does_not(scene, errand, add):
    add(errand.kind, scene.quality)
    add(errand.kind, scene.quality)
    abandon(Job.objects.get(), errand)
    add(errand.kind, scene.quality)
    assert sorted(Job.objects.values_list("status", flat=True)) == ["queued", "running"]


@pytest.mark.parametrize("add", ADD_UNLESS_WAITING)
def test_a_job_that_serves_for_a_write_starts_only_after_that_write(committed_scene, errand, add):
    job, seen = errand.add(committed_scene.quality), []
    errand.then = lambda: seen.append(Factory.current().name)
    worker = threading.Thread(target=lambda: (run_job(job.pk), connection.close()))
    with transaction.atomic():
        Factory.objects.update(name="Renamed")
        add(errand.kind, committed_scene.quality)
        worker.start()
        worker.join(0.5)
    worker.join()
    assert seen == ["Renamed"]


def test_outsiders_see_only_the_jobs_that_they_started(scene, errand):
    project = scene.add_project()
    theirs, ours = (enqueue(errand.kind, actor, project) for actor in (scene.laboratory, scene.quality))
    assert list(Job.objects.visible_to(scene.laboratory)) == [theirs]
    assert list(Job.objects.visible_to(scene.engineer)) == []
    assert set(Job.objects.visible_to(scene.operator)) == {theirs, ours}


def test_progress_is_saved_and_renews_the_lease(scene, errand, wait):
    job, seen = errand.add(scene.quality), []

    def work():
        for done in (1, 2, 3):
            wait(LEASE - SECOND)
            report_progress(done, 3)
            sweep()
            seen.append(Job.objects.values_list("status", "steps_done", "steps_total").get(pk=job.pk))

    errand.then = work
    run_job(job.pk)
    assert seen == [("running", done, 3) for done in (1, 2, 3)]


def test_a_run_that_has_lost_its_job_stops_at_its_next_step(scene, errand):
    job, steps = errand.add(scene.quality), []

    def work():
        Job.objects.update(lease="another run")
        steps.append(report_progress(1, 2))

    errand.then = work
    run_job(job.pk)
    assert steps == []
    assert Job.objects.values_list("status", "steps_done", "error").get(pk=job.pk) == ("running", 0, "")
