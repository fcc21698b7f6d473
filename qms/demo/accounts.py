"""The sample factory's settings and accounts. Each account is named after its role."""

import secrets
from typing import Any, NamedTuple

from tzlocal import get_localzone_name

from qms.accounts.models import User
from qms.accounts.services import change_password, create_token, create_user, revoke_token
from qms.core.actors import Actor, Role
from qms.factory.models import Factory, time_zones
from qms.factory.services import save_settings

DEMO = Actor("qms demo", Role.ADMIN)
FACTORY_NAME = "Sample Isolator Works"
LABORATORY_NAME = "Sample Test Laboratory"
TOKEN_ACCOUNT = "erp"
PASSWORD_CHARACTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike


class Account(NamedTuple):
    role: Role
    full_name: str
    work: str
    organisation: str = ""


ACCOUNTS = {
    "quality": Account(Role.QUALITY, "Quality manager", "decide on a held unit, close a lot, release, ship"),
    "quality2": Account(Role.QUALITY, "Quality inspector", "the same, as the second person that a void needs"),
    "operator": Account(Role.OPERATOR, "Operator", "log units as made, measure them, upload rig files"),
    "engineer": Account(
        Role.ENGINEER, "Structural engineer", "a specification, its type test and a concession", "Sample Consulting A"
    ),
    "engineer2": Account(
        Role.ENGINEER, "Second structural engineer", "a substitution, in a project of their own", "Sample Consulting B"
    ),
    "laboratory": Account(
        Role.LABORATORY, "Laboratory technician", "test the units drawn for them, one lot on site", LABORATORY_NAME
    ),
    "admin": Account(Role.ADMIN, "Administrator", "accounts, tokens and settings"),
}


def open_factory(url: str) -> dict[str, User]:
    """The accounts have no password yet, so nobody can sign in to a factory that is half made."""
    save_settings(actor=DEMO, name=FACTORY_NAME, time_zone=_local_time_zone(), public_url=url, has_generated_data=True)
    create_user(actor=DEMO, username=TOKEN_ACCOUNT, role=Role.QUALITY, full_name="ERP system")
    return {
        name: create_user(actor=DEMO, username=name, role=a.role, full_name=a.full_name, organisation=a.organisation)
        for name, a in ACCOUNTS.items()
    }


def move_to(url: str) -> None:
    """New QR codes follow the demo to another port, unless the admin has given an address of their own."""
    if Factory.current().public_url.rpartition(":")[0] == url.rpartition(":")[0]:
        save_settings(actor=DEMO, public_url=url)


def new_credentials() -> dict[str, Any]:
    users = User.objects.in_bulk([*ACCOUNTS, TOKEN_ACCOUNT], field_name="username")
    passwords = {name: _new_password() for name in ACCOUNTS}
    for name, password in passwords.items():
        change_password(actor=DEMO, user=users[name], password=password)
    for token in users[TOKEN_ACCOUNT].tokens.filter(name=DEMO.name, revoked_at=None):
        revoke_token(actor=DEMO, token=token)
    _token, secret = create_token(actor=DEMO, name=DEMO.name, user=users[TOKEN_ACCOUNT])
    return {"passwords": passwords, "api_token": secret}


def _new_password() -> str:
    return "-".join("".join(secrets.choice(PASSWORD_CHARACTERS) for _ in range(4)) for _ in range(3))


def _local_time_zone() -> str:
    try:
        name = get_localzone_name()
    except (LookupError, ValueError):
        return "UTC"
    return name if name in time_zones() else "UTC"
