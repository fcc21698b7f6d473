"""`qms changepassword`: Django's command of that name would leave no audit event."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from getpass import getpass

from qms.cli import installation
from qms.cli.errors import CannotRun


def run(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="qms changepassword", description="Set an account's password.")
    parser.add_argument("name", metavar="NAME", help="the account's user name")
    arguments = parser.parse_args(argv)
    installation.start_django()
    with installation.using_database():
        installation.require_installation()
        _change(arguments.name.lower())
    return 0


def _change(name: str) -> None:
    from qms.accounts.models import User
    from qms.accounts.services import change_password
    from qms.core.actors import COMMAND_LINE, Role
    from qms.core.errors import Refusal

    if (user := User.objects.filter(username=name).first()) is None:
        raise CannotRun(f"There is no account named {name}.")
    try:
        change_password(actor=replace(COMMAND_LINE, role=Role.ADMIN.value), user=user, password=_ask())
    except Refusal as refusal:
        raise CannotRun(refusal) from refusal
    print(f"The password of {name} has been changed.")


def _ask() -> str:
    try:
        password = getpass("New password: ")
        if password and password == getpass("New password again: "):
            return password
    except EOFError:
        pass
    raise CannotRun("Type the same password twice. Nothing was changed.")
