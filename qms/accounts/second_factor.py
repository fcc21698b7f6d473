"""The second factor: an authenticator app's codes, and recovery codes. django-allauth makes and checks both."""

from collections.abc import Sequence

from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP
from django.utils.translation import gettext as _

from qms.accounts.models import User
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import ADMIN, EVERYONE, Actor
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.core.validation import required_text
from qms.factory.models import Factory


def has_second_factor(user: User) -> bool:
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists()


def noting_second_factors(users: Sequence[User]) -> Sequence[User]:
    """Sets `has_second_factor` on each, in one query."""
    apps = Authenticator.objects.filter(user__in=users, type=Authenticator.Type.TOTP)
    owners = set(apps.values_list("user", flat=True))
    for user in users:
        vars(user)["has_second_factor"] = user.pk in owners
    return users


def recovery_codes_left(user: User) -> int:
    codes = Authenticator.objects.filter(user=user, type=Authenticator.Type.RECOVERY_CODES).first()
    return len(codes.wrap().get_unused_codes()) if codes else 0


@write
def add_second_factor(*, actor: Actor, key: str, code: str) -> list[str]:
    """`code` shows that the app holds `key`. Ends the account's sessions, and returns its recovery codes."""
    user = _own_account(actor)
    if has_second_factor(user):
        raise Conflict(_("You have a second factor already."), code="already_exists")
    if not (code.isascii() and TOTP.activate(user, key).validate_code(code)):
        message = _("This is not the app's current code. If it keeps failing, compare the phone's and server's clocks.")
        raise Invalid(message, field="code")
    _end_sessions(user)
    trail.record("user.second_factor_added", actor, user)
    return _new_recovery_codes(user)


@write
def renew_recovery_codes(*, actor: Actor) -> list[str]:
    user = _own_account(actor)
    _require_second_factor(user)
    trail.record("user.recovery_codes_renewed", actor, user)
    return _new_recovery_codes(user)


@write
def remove_own_second_factor(*, actor: Actor) -> None:
    """Where one is required, nothing but setting up another is then in reach."""
    _remove(actor, _own_account(actor), "")


@write
def remove_lost_second_factor(*, actor: Actor, user: User, reason: str) -> User:
    actor.require(ADMIN)
    if actor.user_id == user.pk:
        # Otherwise an open session would do, with no password.
        raise Forbidden(_("Remove your own second factor on your account's page."), code="second_person_needed")
    _remove(actor, user, required_text(reason, "reason"))
    return user


@write
def record_recovery_code_used(user: User) -> None:
    trail.record("user.recovery_code_used", user.as_actor(), user, after={"codes_left": recovery_codes_left(user)})


def lacks_required_second_factor(user: User, factory: Factory) -> bool:
    return factory.requires_second_factor_of(user.role) and not has_second_factor(user)


def _own_account(actor: Actor) -> User:
    actor.require(EVERYONE)
    if actor.token_name or not actor.user_id:
        raise Forbidden(_("Only a person who is signed in can do this."), code="person_needed")
    return User.objects.get(pk=actor.user_id)


def _require_second_factor(user: User) -> None:
    if not has_second_factor(user):
        raise Conflict(_("This account has no second factor."), code="no_second_factor")


def _remove(actor: Actor, user: User, reason: str) -> None:
    _require_second_factor(user)
    Authenticator.objects.filter(user=user).delete()
    _end_sessions(user)
    trail.record("user.second_factor_removed", actor, user, reason=reason)


def _new_recovery_codes(user: User) -> list[str]:
    Authenticator.objects.filter(user=user, type=Authenticator.Type.RECOVERY_CODES).delete()
    return RecoveryCodes.activate(user).get_unused_codes()


def _end_sessions(user: User) -> None:
    user.refresh_from_db()
    user.session_generation += 1
    user.save(update_fields=["session_generation"])
