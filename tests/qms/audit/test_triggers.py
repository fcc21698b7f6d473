"""Raw SQL, as someone with the database's password would write it."""

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from qms.audit.models import Event, Evidence
from qms.audit.triggers import drop_triggers, missing_triggers
from qms.files.models import StoredFile
from qms.laboratory.models import RoutineResult
from qms.lots.models import Member

pytestmark = pytest.mark.django_db

EVIDENCE = [model for model in apps.get_models() if issubclass(model, Evidence | Event)]
FROZEN = [(model, column) for model in apps.get_models() for column in getattr(model, "FROZEN_COLUMNS", ())]
ID = 7


def refused():
    return pytest.raises(IntegrityError, match="evidence cannot be changed or deleted")


def execute(statement, *parameters):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return cursor.rowcount


def insert(model, verb="INSERT", id=ID):
    """A row of dummy values. Foreign keys are checked only at the commit, which never comes."""
    dummies = {"DateTimeField": timezone.now(), "DateField": timezone.now().date(), "BooleanField": False}
    fields = [field for field in model._meta.concrete_fields if not field.null]
    values = [id if field.primary_key else dummies.get(field.get_internal_type(), "1") for field in fields]
    columns = ", ".join(f'"{field.column}"' for field in fields)
    execute(f"{verb} INTO {model._meta.db_table} ({columns}) VALUES ({', '.join(['%s'] * len(values))})", *values)


@pytest.fixture
def with_row():
    """Puts a row into any table, with the table's check constraints out of the way, and takes it all back."""

    def add_row(model):
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                constraints = connection.introspection.get_constraints(cursor, model._meta.db_table)
            for name in (name for name, constraint in constraints.items() if constraint["check"]):
                execute(f'ALTER TABLE {model._meta.db_table} DROP CONSTRAINT "{name}"')
        else:
            execute("PRAGMA ignore_check_constraints = ON")
        insert(model)
        return model._meta.db_table, model._meta.pk.column

    with transaction.atomic():
        yield add_row
        if connection.vendor == "sqlite":
            execute("PRAGMA ignore_check_constraints = OFF")
        transaction.set_rollback(True)


def test_the_records_that_a_release_rests_on_are_evidence():
    names = "Event Retraction StoredFile Decision Revision Verification TypeTestReport BatchTest HeatTest Making"
    names += " Inspection RoutineTest RoutineResult Lot Draw Nonconformance Release Certificate Shipment"
    assert set(names.split()) <= {model.__name__ for model in EVIDENCE}


@pytest.mark.parametrize("model", EVIDENCE)
def test_evidence_cannot_be_edited_or_deleted(with_row, model):
    table, key = with_row(model)
    for field in model._meta.concrete_fields:
        with refused():
            execute(f'UPDATE {table} SET "{field.column}" = "{field.column}" WHERE {key} = {ID}')
    with refused():
        execute(f"DELETE FROM {table} WHERE {key} = {ID}")
    with refused():
        execute(f"DELETE FROM {table}")
    assert model.objects.count() == 1


@pytest.mark.parametrize("model", EVIDENCE)
def test_evidence_cannot_be_wiped_by_a_statement_that_skips_delete_triggers(with_row, model):
    if connection.vendor == "postgresql":
        with refused():
            execute(f"TRUNCATE {model._meta.db_table} CASCADE")
    else:
        with_row(model)
        with refused():
            insert(model, "INSERT OR REPLACE")


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite has INSERT OR REPLACE")
@pytest.mark.parametrize("model", [Event, RoutineResult, Member])
def test_a_row_cannot_be_replaced_through_another_unique_key(with_row, model):
    with_row(model)
    with refused():
        insert(model, "INSERT OR REPLACE", id=ID + 1)
    assert list(model.objects.values_list("pk", flat=True)) == [ID]


def test_an_upsert_is_refused(with_row):
    table, _key = with_row(StoredFile)
    with refused():
        execute(f"INSERT INTO {table} SELECT * FROM {table} WHERE true ON CONFLICT (id) DO UPDATE SET name = 'x'")


@pytest.mark.parametrize(("model", "column"), FROZEN)
def test_what_identifies_a_row_is_frozen(with_row, model, column):
    table, _key = with_row(model)
    with refused():
        execute(f"UPDATE {table} SET {column} = '2'")
    with refused():
        execute(f"DELETE FROM {table}")


def test_the_other_columns_of_such_a_row_can_change(with_row):
    table, _key = with_row(apps.get_model("projects.Project"))
    assert execute(f"UPDATE {table} SET name = 'New name'") == 1


def test_migrating_puts_missing_triggers_back(committing_db):
    drop_triggers()
    assert len(missing_triggers()) >= 3 * len(EVIDENCE)
    call_command("migrate", verbosity=0, skip_checks=True)
    assert missing_triggers() == []
