"""Other tests on SQLite get their tables straight from the models, as a new installation does."""

import sqlite3
from contextlib import closing

from tests.qms.cli.processes import qms


def schema_of(folder):
    with closing(sqlite3.connect(folder / "qms.sqlite3")) as database:

        def ask(question):
            return database.execute(question).fetchall()

        def indexes(table):
            found = ask(f"SELECT name, [unique], partial FROM pragma_index_list('{table}')")
            return [(rest, ask(f"SELECT name FROM pragma_index_info('{name}')")) for name, *rest in found]

        tables = {
            table: (
                sorted(ask(f"SELECT name, type, [notnull], pk FROM pragma_table_info('{table}')")),
                sorted(ask(f"SELECT [from], [table], [to] FROM pragma_foreign_key_list('{table}')")),
                sorted(map(repr, indexes(table))),
                statement.count("CHECK"),
            )
            for table, statement in ask("SELECT name, sql FROM sqlite_master WHERE type = 'table'")
        }
        triggers = sorted(ask("SELECT sql FROM sqlite_master WHERE type = 'trigger'"))
        return tables, triggers, sorted(ask("SELECT app, name FROM django_migrations"))


def test_a_new_installation_has_the_schema_that_the_migrations_give(tmp_path):
    at_once, step_by_step = tmp_path / "at-once", tmp_path / "step-by-step"
    assert qms("migrate", folder=at_once).returncode == 0
    assert "Applying releases.0001_initial" in qms("migrate", "--skip-checks", folder=step_by_step).stdout
    assert schema_of(at_once) == schema_of(step_by_step)
