from datetime import timedelta

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.core import ratelimit
from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from calcs.text import text
from qms.accounts.models import User
from qms.audit import trail
from qms.audit.lock import write
from qms.core.access import ANONYMOUS
from qms.mail.services import send_secret_link


@write
def request_password_reset(*, name_or_address: str) -> None:
    """Says nothing of whether there is such an account. One that only uses tokens gets no password this way."""
    named = Q(username=name_or_address.lower()) | Q(email__iexact=name_or_address)
    for user in User.objects.filter(named, is_active=True).exclude(email=""):
        if user.has_usable_password() and ratelimit.consume(HttpRequest(), action="reset_mail", key=str(user.pk)):
            _send_link(user)


def _send_link(user: User) -> None:
    body = text(
        "Someone asked for a new password for the account %(name)s. The link below sets one. It works once, for "
        "%(minutes)d minutes. If you did not ask for it, do nothing: your password stays as it is.",
        name=user.username,
        minutes=settings.PASSWORD_RESET_TIMEOUT // 60,
    )
    key = [user_pk_to_url_str(user), default_token_generator.make_token(user)]
    trail.record("user.password_reset_requested", ANONYMOUS, user)
    send_secret_link(
        actor=ANONYMOUS,
        to=user,
        subject=text("A new password for Isolator QMS"),
        body=body,
        path=reverse("account_reset_password_from_key", args=key),
        expires_at=timezone.now() + timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT),
        about=user,
    )
