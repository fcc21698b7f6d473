"""The Celery app. A cluster runs `celery -A qms.jobs.celery worker -Q QUEUE` and one `beat`."""

import os

from celery import Celery
from kombu import Queue

CALCULATIONS, DOCUMENTS, DELIVERIES = QUEUES = ("calculations", "documents", "deliveries")
SWEEP_INTERVAL_S = 2

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qms.settings")

app = Celery("qms")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.task_queues = [Queue(name) for name in QUEUES]
app.conf.task_default_queue = CALCULATIONS
app.conf.beat_schedule = {
    "sweep": {"task": "jobs.sweep", "schedule": SWEEP_INTERVAL_S, "options": {"expires": 5 * SWEEP_INTERVAL_S}}
}
