"""Asking a person who is signed in to prove it again, before something that they answer for."""

from allauth.core import ratelimit
from allauth.mfa.models import Authenticator
from django.http import HttpRequest
from django.utils.translation import gettext as _

from qms.accounts.models import User
from qms.core.actors import Actor
from qms.core.errors import Forbidden, Invalid

PASSWORD, SECOND_FACTOR = "password", "second factor"


def confirm_identity(*, actor: Actor, secret: str, takes_code: bool = True) -> str:
    """Take the person's password, or a current code that has not been used, and say which it was.

    Call it before the write begins: a refusal would roll back the count of wrong tries.
    """
    refused = {"field": "secret", "code": "not_confirmed"}
    user = None if actor.token_name else User.objects.filter(pk=actor.user_id or 0, is_active=True).first()
    if user is None:
        raise Forbidden(_("Only a person who is signed in can confirm this."), **refused)
    request, limit = HttpRequest(), {"action": "confirm_identity", "key": str(user.pk)}  # by account, from anywhere
    if not ratelimit.consume(request, **limit):
        raise Invalid(_("Too many wrong tries. Wait five minutes, then try again."), **refused)
    app = Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).first() if takes_code else None
    if secret and user.check_password(secret):
        method = PASSWORD
    elif app and secret.isascii() and app.wrap().validate_code(secret):
        method = SECOND_FACTOR
    elif app:
        raise Invalid(_("This is neither your password nor a current code. A code works only once."), **refused)
    else:
        raise Invalid(_("This is not your password."), **refused)
    ratelimit.clear(request, **limit)
    return method
