"""Where django-allauth meets the product."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.http import HttpRequest

from qms.accounts.models import User
from qms.accounts.services import reset_password
from qms.factory.models import Factory


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_ajax(self, request: HttpRequest) -> bool:
        return False

    def set_password(self, user: User, password: str) -> None:
        reset_password(user=user, password=password)
        self._delete_login_attempts_cached_email(self.request, username=user.username)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth's own holds the Host header, which would give each host name a count of its own."""
        return f"sign-in:{credentials.get('username', '').lower()}"


class SecondFactorAdapter(DefaultMFAAdapter):
    def get_totp_label(self, user: User) -> str:
        return user.username

    def get_totp_issuer(self) -> str:
        return Factory.current().name
