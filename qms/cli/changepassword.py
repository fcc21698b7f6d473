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
    parser.add_argument("--remove-second-factor", action="store_true", help="also remove a lost second factor")
    arguments = parser.parse_args(argv)
    installation.start_django()
    with installation.using_database():
        installation.require_installation()
        _change(arguments.name.lower(), removes_second_factor=arguments.remove_second_factor)
    return 0


def _change(name: str, *, removes_second_factor: bool) -> None:
    from qms.accounts.models import User
    from qms.accounts.second_factor import remove_lost_second_factor
    from qms.accounts.services import change_password
    from qms.audit.lock import write
    from qms.core.actors import COMMAND_LINE, Role
    from qms.core.errors import Refusal

    if (user := User.objects.filter(username=name).first()) is None:
        raise CannotRun(f"There is no account named {name}.")
    actor = replace(COMMAND_LINE, role=Role.ADMIN.value)

    @write
    def change(password: str) -> None:
        change_password(actor=actor, user=user, password=password)
        if removes_second_factor:
            remove_lost_second_factor(actor=actor, user=user, reason="qms changepassword --remove-second-factor")

    try:
        change(_ask())
    except Refusal as refusal:
        raise CannotRun(refusal) from refusal
    print(f"The password of {name} has been changed.")
    if removes_second_factor:
        print("Its second factor has been removed.")


def _ask() -> str:
    try:
        password = getpass("New password: ")
        if password and password == getpass("New password again: "):
            return password
    except EOFError:
        pass
    raise CannotRun("Type the same password twice. Nothing was changed.")
