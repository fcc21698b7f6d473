"""Most tests begin with the same steps. The real services run each once, and after that its rows are put back.

A step is replayed only from the very state that it once started from, which the audit chain's head names. A test that
writes anything outside such a step, or patches code outside one, runs the real services from there on.
"""

import pickle
import re
from collections.abc import Mapping
from contextlib import contextmanager
from dataclasses import is_dataclass
from datetime import date
from functools import cache, wraps
from unittest import mock

import pytest
from django.apps import apps
from django.db import connection, models
from django.test.signals import setting_changed
from django.utils import timezone, translation

WRITE = re.compile(r'\s*(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "?(\w+)')
PLAIN = (str, int, float, date, type(None))

_states = {None: {}}  # by the chain's head: each table's rows by key
_steps = {}


class Watch:
    """What the present test has done that a replay must know of."""

    is_on = False
    is_in_step = False
    written = set()
    surroundings = []


class Unrepeatable(Exception):
    pass


@contextmanager
def watched():
    """Around each test."""
    Watch.is_on, Watch.written, Watch.surroundings = True, set(), []
    set_attribute, enter = pytest.MonkeyPatch.setattr, mock._patch.__enter__

    def note_constant(self, *arguments, **options):
        Watch.is_on &= all(isinstance(each, PLAIN) for each in arguments)
        Watch.surroundings.append(arguments)
        return set_attribute(self, *arguments, **options)

    def note_patch(self):
        Watch.is_on &= Watch.is_in_step
        return enter(self)

    def note_setting(setting, value, **_signal):
        if not Watch.is_in_step:
            Watch.surroundings.append((setting, repr(value)))

    def note_write(execute, sql, *arguments):
        Watch.written.update(set(WRITE.findall(sql[:80])) - {"cache"})
        return execute(sql, *arguments)

    with pytest.MonkeyPatch.context() as patcher, connection.execute_wrapper(note_write):
        patcher.setattr(mock._patch, "__enter__", note_patch)
        patcher.setattr(pytest.MonkeyPatch, "setattr", note_constant)
        setting_changed.connect(note_setting)
        yield
    setting_changed.disconnect(note_setting)
    Watch.is_on = False


def replayable(step):
    """For a function whose first argument is a scene, and which changes nothing but that and the stored data."""

    @wraps(step)
    def replayed(scene, *args, **kwargs):
        if Watch.is_in_step or (key := _key(step, scene, args, kwargs)) is None:
            return step(scene, *args, **kwargs)
        before = _states[key[0]]
        if key in _steps:
            after, state = _steps[key]
            _put_back(before, after)
            attributes, result = pickle.loads(state)
            vars(scene).update(attributes)
        else:
            Watch.is_in_step = True
            try:
                result = step(scene, *args, **kwargs)
            finally:
                Watch.is_in_step = False
            after = before | {table: _rows(table) for table in Watch.written}
            if not Watch.is_on or _states.setdefault(_head(), after) != after:
                return result
            _steps[key] = after, pickle.dumps((vars(scene), result))
        Watch.written.clear()
        return result

    return replayed


def _key(step, scene, args, kwargs):
    is_counting_queries = connection.force_debug_cursor
    if not Watch.is_on or Watch.written or is_counting_queries or not connection.in_atomic_block:
        return None
    surroundings = [timezone.localdate(), timezone.get_current_timezone_name(), translation.get_language()]
    try:
        described = _described([args, kwargs, vars(scene), surroundings, Watch.surroundings])
    except Unrepeatable:
        return None
    return (head, step, repr(described)) if (head := _head()) in _states else None


def _described(value):
    if isinstance(value, PLAIN):
        return value
    if isinstance(value, models.Model):
        return value._meta.label, value.pk
    if isinstance(value, Mapping):
        return [(name, _described(each)) for name, each in value.items()]
    if isinstance(value, list | tuple):
        return [_described(each) for each in value]
    if is_dataclass(value):
        return _described(vars(value))
    raise Unrepeatable


def _head():
    with connection.cursor() as cursor:
        cursor.execute("SELECT hash FROM audit_chainhead")
        return (cursor.fetchone() or [None])[0]


@cache
def _columns(table):
    """The key comes first."""
    meta = next(model._meta for model in apps.get_models(include_auto_created=True) if model._meta.db_table == table)
    return [f'"{field.column}"' for field in sorted(meta.concrete_fields, key=lambda field: not field.primary_key)]


def _rows(table):
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {', '.join(_columns(table))} FROM {table} ORDER BY 1")
        return {row[0]: row for row in cursor.fetchall()}


def _put_back(before, after):
    with connection.cursor() as cursor:
        for table, rows in after.items():
            if (earlier := before.get(table, {})) is rows:
                continue
            columns = _columns(table)
            for key in earlier.keys() - rows.keys():
                cursor.execute(f"DELETE FROM {table} WHERE {columns[0]} = %s", [key])
            for key in earlier.keys() & rows.keys():
                if changed := {
                    c: new for c, old, new in zip(columns, earlier[key], rows[key], strict=True) if old != new
                }:
                    settings = ", ".join(f"{column} = %s" for column in changed)
                    cursor.execute(f"UPDATE {table} SET {settings} WHERE {columns[0]} = %s", [*changed.values(), key])
            if added := [row for key, row in rows.items() if key not in earlier]:
                places = ", ".join(["%s"] * len(columns))
                cursor.executemany(f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({places})", added)
