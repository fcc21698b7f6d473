"""Simultaneous requests, each on a connection of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from django.db import connection
from django.utils import timezone

from qms.audit.verification import verify_chain
from qms.core.errors import Refusal
from qms.lots.models import Lot
from qms.lots.services import close_lot
from qms.materials.services.rubber import record_batch_test
from qms.orders.models import Isolator
from qms.orders.services import create_order, issue_serials
from qms.production.models import Making
from qms.production.services import log_made
from qms.releases.models import Release
from tests.qms.scene import GOOD_BATCH, ISO


def at_once(calls):
    """Each call's refusal code, or "done"."""
    barrier = threading.Barrier(len(calls))

    def attempt(call):
        barrier.wait()
        try:
            call()
        except Refusal as refusal:
            return refusal.code
        finally:
            connection.close()
        return "done"

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(attempt, calls))


def test_ten_requests_for_one_serial_make_one_isolator(committed_scene):
    scene = committed_scene
    scene.ready_project(ISO)
    lines = [{"specification": scene.specification, "quantity": 10}] * 10
    order = create_order(actor=scene.quality, project=scene.project, number="1", lines=lines)
    issuing = [
        partial(issue_serials, actor=scene.quality, line=line, serials=["a-1" if line.pk % 2 else "A-1"])
        for line in order.lines.all()
    ]
    assert sorted(at_once(issuing)) == ["done", *["serial_exists"] * 9]
    making = partial(log_made, actor=scene.operator, serials=["A-1"], **scene.run_details())
    assert sorted(at_once([making] * 10)) == ["done", *["wrong_status"] * 9]
    closing = partial(close_lot, actor=scene.quality, project=scene.project)
    assert sorted(at_once([closing] * 2)) == ["done", "nothing_to_close"]
    assert (Isolator.objects.count(), Making.objects.count(), Lot.objects.count()) == (1, 1, 1)
    assert verify_chain().faults == []


def test_no_release_survives_a_batch_that_fails_at_the_same_moment(committed_scene):
    scene = committed_scene
    scene.ready_project(ISO)
    units = scene.make(3)
    scene.accept_lot()
    values = GOOD_BATCH | {"elongation_percent": 300}
    failing = partial(
        record_batch_test, actor=scene.operator, batch=scene.batch, values=values, tested_on=timezone.localdate()
    )
    failed, *released = at_once([failing, *(partial(scene.release, unit) for unit in units)])
    assert failed == "done"
    assert set(released) <= {"done", "blocked"}
    assert ({scene.status(unit) for unit in units}, Release.objects.in_force().count()) == ({"held"}, 0)
