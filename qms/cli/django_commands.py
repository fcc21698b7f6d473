"""Django's own commands, such as `migrate`, run against the installation."""

from collections.abc import Sequence

from django.core.management import execute_from_command_line, get_commands

from qms.cli import installation, schema
from qms.cli.errors import CannotRun
from qms.data_dir import prepare_data_dir


def run(argv: Sequence[str]) -> int:
    if argv[0] == "createsuperuser":
        raise CannotRun("Run `qms serve` and open its address to make the first admin.")
    if argv[0] == "migrate":  # the only one of them that starts an installation
        with installation.writing_data_dir():
            prepare_data_dir()
    installation.start_django()
    if argv[0] not in ("help", *get_commands()):
        raise CannotRun("There is no such command. `qms --help` lists the commands.")
    with installation.using_database():
        if list(argv) == ["migrate"]:
            schema.create_if_empty()
        execute_from_command_line(["qms", *argv])
    return 0
