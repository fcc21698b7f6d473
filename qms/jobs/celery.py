"""The Celery app. A cluster runs `celery -A qms.jobs.celery worker -Q QUEUE` and one `beat`."""

import os

from celery import Celery
from kombu import Queue

CALCULATIONS, DOCUMENTS, DELIVERIES, DOSSIERS = QUEUES = ("calculations", "documents", "deliveries", "dossiers")
SWEEP_INTERVAL_S = 2

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qms.settings")


def new_app(*, is_current: bool = True) -> Celery:
    made = Celery("qms", set_as_current=is_current)
    made.config_from_object("django.conf:settings", namespace="CELERY")
    made.conf.task_queues = [Queue(name) for name in QUEUES]
    made.conf.task_default_queue = CALCULATIONS
    return made


app = new_app()
app.conf.beat_schedule = {
    "sweep": {"task": "jobs.sweep", "schedule": SWEEP_INTERVAL_S, "options": {"expires": 5 * SWEEP_INTERVAL_S}}
}
