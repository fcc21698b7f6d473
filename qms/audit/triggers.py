"""Database triggers that refuse to change or delete evidence.

They are installed after every migration, because SQLite drops a table's triggers whenever it rebuilds the table.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import connection, models, transaction

from qms.audit.models import Event, Evidence

MESSAGE = "evidence cannot be changed or deleted"


@dataclass(frozen=True)
class Trigger:
    table: str
    purpose: str
    event: str
    condition: str = ""

    @property
    def name(self) -> str:
        return f"{self.table}_no_{self.purpose}"


def evidence_models() -> list[type[Evidence]]:
    return [model for model in apps.get_models() if issubclass(model, Evidence)]


def expected_triggers() -> Iterator[Trigger]:
    for model in apps.get_models():
        if issubclass(model, Evidence | Event):
            yield from _guard(model, "UPDATE")
        elif columns := getattr(model, "FROZEN_COLUMNS", None):
            yield from _guard(model, f"UPDATE OF {', '.join(columns)}")


def _guard(model: type[models.Model], update: str) -> Iterator[Trigger]:
    table = model._meta.db_table
    yield Trigger(table, "update", update)
    yield Trigger(table, "delete", "DELETE")
    if connection.vendor == "postgresql":
        yield Trigger(table, "truncate", "TRUNCATE")
    else:  # INSERT OR REPLACE deletes without firing the delete trigger
        clashes = (" AND ".join(f'"{column}" = NEW."{column}"' for column in key) for key in _unique_keys(model))
        condition = " OR ".join(f"EXISTS (SELECT 1 FROM {table} WHERE {clash})" for clash in clashes)
        yield Trigger(table, "replace", "INSERT", f"WHEN {condition}")


def _unique_keys(model: type[models.Model]) -> Iterator[list[str]]:
    """Those made of plain columns."""
    columns = {field.name: str(field.column) for field in model._meta.concrete_fields}
    yield from ([columns[field.name]] for field in model._meta.concrete_fields if field.unique)
    yield from ([columns[name] for name in key.fields] for key in model._meta.total_unique_constraints)


def missing_triggers() -> list[Trigger]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A')")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        present = {name for (name,) in cursor.fetchall()}
    return [trigger for trigger in expected_triggers() if trigger.name not in present]


def install_triggers(**_signal: Any) -> None:
    tables = connection.introspection.table_names()
    with transaction.atomic(), connection.cursor() as cursor:
        for trigger in missing_triggers():
            if trigger.table in tables:
                for statement in _statements(trigger):
                    cursor.execute(statement)


def _statements(trigger: Trigger) -> list[str]:
    definition = f"TRIGGER {trigger.name} BEFORE {trigger.event} ON {trigger.table}"
    if connection.vendor != "postgresql":
        return [f"CREATE {definition} {trigger.condition} BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"]
    return [
        "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{MESSAGE}'; END $$",
        f"CREATE OR REPLACE {definition} FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()",
    ]


def drop_triggers() -> None:
    """For a migration that must rewrite evidence, and for emptying a test database."""
    with connection.cursor() as cursor:
        for trigger in expected_triggers():
            on_table = f" ON {trigger.table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS {trigger.name}{on_table}")
