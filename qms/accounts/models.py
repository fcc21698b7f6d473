import hashlib

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from qms.core.actors import Actor, Role
from qms.core.models import Scoped


class User(AbstractBaseUser):
    """A person or a program. Accounts are switched off, never deleted, since records name them."""

    USERNAME_FIELD = "username"
    FROZEN_COLUMNS = ("username",)

    username = models.CharField(_("user name"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(_("full name"), max_length=150, blank=True)
    organisation = models.CharField(_("organisation"), max_length=150, blank=True)
    email = models.EmailField(_("e-mail address"), blank=True)
    role = models.CharField(_("role"), max_length=20, choices=Role)
    language = models.CharField(max_length=10, choices=settings.LANGUAGES, blank=True)  # blank: the browser's
    is_active = models.BooleanField(_("active"), default=True)
    session_generation = models.PositiveIntegerField(default=0, editable=False)  # raising it ends every session

    objects = BaseUserManager()

    def __str__(self) -> str:
        return self.full_name or self.username

    def as_actor(self) -> Actor:
        return Actor(self.username, self.role, self.pk)

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        value = f"{self.session_generation} {self.password}"
        return salted_hmac("qms.accounts.session", value, secret=secret, algorithm="sha256").hexdigest()


def hash_secret(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


class Token(Scoped):
    """Acts for an account, in the role that the account had when the token was made."""

    name = models.CharField(_("name"), max_length=100)
    user = models.ForeignKey(User, models.PROTECT, verbose_name=_("account"), related_name="tokens")
    role = models.CharField(_("role"), max_length=20, choices=Role)
    secret_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    expires_at = models.DateTimeField(_("expires"), null=True, blank=True)
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_usable(self) -> bool:
        has_expired = self.expires_at is not None and self.expires_at <= timezone.now()
        return not has_expired and not self.revoked_at and self.user.is_active and self.user.role == self.role

    def as_actor(self) -> Actor:
        return Actor(self.user.username, self.role, self.user_id, self.name)
