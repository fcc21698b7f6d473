"""The tables of a new installation, made at once from the models. Replaying the migrations takes many times as long."""

from django.apps import apps
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


def create_if_empty() -> None:
    """All or nothing. Every migration then counts as applied, so none may hold rows that a new installation needs."""
    if connection.introspection.table_names():
        return
    recorder = MigrationRecorder(connection)
    with connection.schema_editor() as editor:
        for model in (recorder.migration_qs.model, *apps.get_models()):
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        call_command("createcachetable")
        migrations = MigrationLoader(None).disk_migrations
        recorder.migration_qs.bulk_create(recorder.Migration(app=app, name=name) for app, name in migrations)
