"""Real Celery workers and the sweep, in threads of the web process."""

import logging
import threading

from celery.app.trace import setup_worker_optimizations
from django.db import close_old_connections

from qms.jobs.celery import CALCULATIONS, DELIVERIES, DOCUMENTS, DOSSIERS, SWEEP_INTERVAL_S, app, new_app
from qms.jobs.models import Job
from qms.jobs.runner import sweep, take_back

logger = logging.getLogger(__name__)


def start_embedded_worker() -> None:
    """Only one process may do this, since it takes over whatever an earlier one left."""
    take_back(Job.objects.all())
    Job.objects.filter(status=Job.Status.QUEUED).update(published_at=None)
    setup_worker_optimizations(app)
    # No verdict should wait for a document, and no label for a dossier or for mail. An app has one choice of queues.
    for queues in ([CALCULATIONS], [DOCUMENTS], [DELIVERIES], [DOSSIERS]):
        own_app = app if CALCULATIONS in queues else new_app(is_current=False)
        worker = own_app.WorkController(
            pool="solo", concurrency=1, queues=queues, without_gossip=True, without_mingle=True, without_heartbeat=True
        )
        threading.Thread(target=worker.start, name=f"worker-{queues[0]}", daemon=True).start()
    threading.Thread(target=_sweep_for_ever, name="sweep", daemon=True).start()


def _sweep_for_ever() -> None:
    pause = threading.Event()
    while True:
        try:
            close_old_connections()
            sweep()
        except Exception:
            logger.exception("The sweep failed")
        pause.wait(SWEEP_INTERVAL_S)
