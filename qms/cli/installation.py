"""Opening the installation that the environment names."""

import gc
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.apps import apps
from django.contrib.auth import get_user_model
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock, Timeout

from qms.cli import schema
from qms.cli.errors import CannotRun
from qms.data_dir import LOCK_FILE, data_dir, prepare_data_dir


def start_django() -> None:
    if apps.ready:
        return
    if (url := os.environ.get("DATABASE_URL")) and not url.startswith(("postgres://", "postgresql://")):
        raise CannotRun("The setting DATABASE_URL must look like postgres://USER:PASSWORD@HOST/NAME.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "qms.settings"
    gc.set_threshold(20_000)  # the default has the collector walk every imported module again and again
    try:
        django.setup()
    except (ImproperlyConfigured, ValueError) as error:
        raise CannotRun(f"A setting in the environment is wrong: {_first_line(error)}") from error
    except PermissionError as error:
        raise CannotRun(f"Cannot read {error.filename}: {error.strerror}.") from error


def require_installation() -> None:
    """For a command that only reads, and must not leave an empty database behind."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).is_file():
        raise CannotRun(f"There is no installation in {data_dir()}. Set QMS_DATA_DIR to its folder.")
    if get_user_model()._meta.db_table not in connection.introspection.table_names():
        raise CannotRun("There is no installation in this database.")
    migrations = MigrationExecutor(connection)
    if migrations.migration_plan(migrations.loader.graph.leaf_nodes()):
        raise CannotRun("The database is older than this program. Run `qms migrate` first.")


@contextmanager
def writing_data_dir() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise CannotRun(f"Cannot write to the data folder {data_dir()}: {cause}.") from error


@contextmanager
def own_data_dir() -> Iterator[None]:
    """Prepare the folder and keep other servers out of it. The system frees the lock if this process is killed."""
    lock = FileLock(data_dir() / LOCK_FILE, blocking=False)
    with writing_data_dir():
        data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=data_dir()).close()
        try:
            lock.acquire()
        except Timeout as error:
            raise CannotRun(f"Another qms process is already serving {data_dir()}.") from error
        prepare_data_dir()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def using_database() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        raise CannotRun(f"Cannot use the database: {_first_line(error)}") from error


def migrate() -> None:
    with using_database():
        schema.create_if_empty()
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0]
