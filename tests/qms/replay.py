"""Most tests begin with the same steps. Each is run once by the real services, and after that its rows are put back."""

import pickle
from functools import wraps

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone

from qms.audit.models import ChainHead

_steps = {}


def replayable(step):
    """For a first step of a scene, which only adds rows. The audit chain's head tells whether it starts alike."""

    @wraps(step)
    def replayed(scene, *args, **kwargs):
        if not connection.in_atomic_block or hasattr(scene, "project"):
            return step(scene, *args, **kwargs)
        surroundings = (timezone.datetime, timezone.localdate(), default_storage.location, sorted(vars(scene)))
        key = repr((step.__name__, args, kwargs, ChainHead.objects.first(), surroundings))
        if key not in _steps:
            before = _rows()
            result = step(scene, *args, **kwargs)
            added = {table: [row for row in rows if row not in before[table]] for table, rows in _rows().items()}
            _steps[key] = added, pickle.dumps((vars(scene), result))
            return result
        added, state = _steps[key]
        ChainHead.objects.all().delete()
        with connection.cursor() as cursor:
            for table, rows in added.items():
                if rows:
                    cursor.executemany(f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(rows[0]))})", rows)
        attributes, result = pickle.loads(state)
        vars(scene).update(attributes)
        return result

    return replayed


def _rows():
    tables = [model._meta.db_table for model in apps.get_models() if model.__module__.startswith("qms.")]
    rows = {}
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"SELECT * FROM {table}")
            rows[table] = cursor.fetchall()
    return rows
