import secrets
from datetime import datetime
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from qms.accounts.models import Token, User, hash_secret
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import ADMIN, OUTSIDERS, Actor, Role
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.core.validation import required_text
from qms.factory.services import save_settings

TOKEN_PREFIX = "qms_"


@write
def set_up_installation(*, username: str, password: str, **factory: Any) -> User:
    """Make the first admin and the factory's settings."""
    if User.objects.exists():
        raise Conflict(_("This installation has already been set up."), code="already_set_up")
    required_text(password, "password")
    admin = create_user(actor=Actor("set-up", Role.ADMIN), username=username, password=password, role=Role.ADMIN)
    save_settings(actor=admin.as_actor(), **factory)
    return admin


@write
def create_user(*, actor: Actor, username: str, role: str, password: str = "", **details: str) -> User:
    """With no password the account can only be used through a token."""
    actor.require(ADMIN)
    return _add_user(actor, password, username, role, details)


@write
def create_invited_user(*, username: str, role: str, password: str, **details: str) -> User:
    """The caller has checked the invitation."""
    actor = Actor("invitation", role)
    actor.require(OUTSIDERS)
    required_text(password, "password")
    return _add_user(actor, password, username, role, details)


def _add_user(actor: Actor, password: str, username: str, role: str, details: dict[str, str]) -> User:
    user = User(username=username.lower(), role=str(role), **details)
    _set_password(actor, user, password)
    return trail.add("user.created", actor, user)


@write
def change_user(*, actor: Actor, user: User, password: str = "", **values: Any) -> User:
    """Takes `full_name`, `organisation`, `email`, `role` and `is_active`."""
    actor.require(ADMIN)
    user.refresh_from_db()
    if (values.get("role", user.role) in OUTSIDERS) != (user.role in OUTSIDERS):
        # Otherwise one person could record a result and then approve it.
        raise Invalid(_("An account cannot move between the factory and outside. Make a new account."), field="role")
    if values.get("email", user.email) != user.email:  # where a link to a new password goes
        _require_person(actor, user.role, "email", _("A token can change only an operator's address."))
    if values.get("role", user.role) != user.role and user.has_usable_password():
        _require_person(actor, values["role"], "role", _("No token can give this role to an account with a password."))
    trail.change("user.changed", actor, user, values)
    if not User.objects.filter(role=Role.ADMIN, is_active=True).exists():
        raise Conflict(_("This is the last admin. Make another first."), code="last_admin")
    if password:
        change_password(actor=actor, user=user, password=password)
    return user


@write
def change_password(*, actor: Actor, user: User, password: str) -> None:
    if actor.user_id != user.pk:
        actor.require(ADMIN)
    _set_password(actor, user, password)
    user.save(update_fields=["password"])
    trail.record("user.password_changed", actor, user)


@write
def reset_password(*, user: User, password: str) -> None:
    """The caller has checked the mailed link against `user` as it was read."""
    if not User.objects.filter(pk=user.pk, password=user.password, is_active=True).exists():
        raise Conflict(_("This link has been used, has expired or is incomplete."))
    _set_password(user.as_actor(), user, password)
    user.save(update_fields=["password"])
    trail.record("user.password_reset", user.as_actor(), user)


def _require_person(actor: Actor, role: str, field: str, message: str) -> None:
    """Keeps a token's holder from signing in as an outsider, or as an admin or quality, who can make an engineer."""
    if actor.token_name and role != Role.OPERATOR:
        raise Forbidden(message, field=field, code="person_needed")


def _set_password(actor: Actor, user: User, password: str) -> None:
    if password:
        _require_person(actor, user.role, "password", _("A token can set only an operator's password."))
    try:
        if password:
            validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from error
    user.set_password(password or None)


@write
def create_token(*, actor: Actor, name: str, user: User, expires_at: datetime | None = None) -> tuple[Token, str]:
    """Returns the secret too, which is not stored and cannot be shown again."""
    actor.require(ADMIN)
    user.refresh_from_db()
    if not user.is_active:
        raise Invalid(_("This account is switched off."), field="user")
    if expires_at and expires_at <= timezone.now():
        raise Invalid(_("This lies in the past."), field="expires_at")
    secret = TOKEN_PREFIX + secrets.token_urlsafe(32)
    token = Token(name=name, user=user, role=user.role, secret_hash=hash_secret(secret), expires_at=expires_at)
    return trail.add("token.created", actor, token), secret


@write
def revoke_token(*, actor: Actor, token: Token) -> Token:
    actor.require(ADMIN)
    token.refresh_from_db()
    trail.change("token.revoked", actor, token, {"revoked_at": token.revoked_at or timezone.now()})
    return token
