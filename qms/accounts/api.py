from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.accounts import second_factor, services
from qms.accounts.models import Token, User
from qms.core.actors import ADMIN, EVERYONE, OUTSIDERS, QUALITY, Actor, Role
from qms.core.api.fields import Reference, Text
from qms.core.api.filters import by_choice, by_code, by_flag, by_id
from qms.core.api.inputs import ModelChange, ModelInput, Reason
from qms.core.api.operations import reads, writes
from qms.core.api.outputs import Link, ModelOutput, Output
from qms.core.api.routes import Route
from qms.core.api.views import Collection, View

DETAILS = ("full_name", "organisation", "email", "role")


def accounts_within_reach(actor: Actor) -> Any:
    """Quality sees the outsiders, whom it lets into projects."""
    if actor.role in ADMIN:
        return User.objects.all()
    return User.objects.filter(role__in=OUTSIDERS) if actor.is_quality else User.objects.none()


class UserReference(Reference):
    def __init__(self, **options: Any) -> None:
        super().__init__(User, **options)

    def within_reach(self) -> Any:
        return accounts_within_reach(self.context["request"].auth)


def password_field(help_text: Any) -> Text:
    return Text(required=False, max_length=200, trim_whitespace=False, help_text=help_text)


class CallerSerializer(Output):
    user = serializers.IntegerField(source="user_id")
    username = serializers.CharField(source="name")
    role = serializers.ChoiceField(Role.choices)
    token_name = serializers.CharField()


class Caller(View):
    """The account and role that the token acts with."""

    serializer_class = CallerSerializer

    @reads(EVERYONE)
    def retrieve(self) -> Actor:
        return self.actor


class UserSerializer(ModelOutput):
    url = Link("users-detail")
    has_second_factor = serializers.BooleanField()

    class Meta:
        model = User
        fields = ("id", "url", "username", *DETAILS, "is_active", "has_second_factor")

    def load(self, rows: Sequence[Any]) -> None:
        super().load(second_factor.noting_second_factors(rows))


class NewUser(ModelInput):
    password = password_field(_("Only for an operator. Without one, the account can only be used through a token."))

    class Meta:
        model = User
        fields = ("username", *DETAILS, "password")


class UserChange(ModelChange):
    password = password_field(_("A new password, only for an operator."))

    class Meta:
        model = User
        fields = (*DETAILS, "is_active", "password")


class Users(Collection):
    """Accounts are switched off, never deleted. Quality sees only outside engineers and laboratories."""

    model = User
    serializer_class = UserSerializer
    readers = ADMIN | QUALITY
    filters = {
        "username": by_code("username"),
        "role": by_choice("role", Role.choices),
        "is_active": by_flag("is_active"),
    }

    def within_reach(self) -> Any:
        return accounts_within_reach(self.actor)

    @writes(ADMIN, NewUser, status=201)
    def create(self, **values: Any) -> User:
        return services.create_user(actor=self.actor, **values)

    @writes(ADMIN, UserChange)
    def partial_update(self, user: User, **values: Any) -> User:
        return services.change_user(actor=self.actor, user=user, **values)

    @writes(ADMIN, Reason)
    def remove_second_factor(self, user: User, reason: str) -> User:
        """For someone who has lost it. The account is signed out everywhere."""
        return second_factor.remove_lost_second_factor(actor=self.actor, user=user, reason=reason)


class TokenSerializer(ModelOutput):
    url = Link("tokens-detail")
    username = serializers.CharField(source="user.username")

    class Meta:
        model = Token
        fields = (
            *("id", "url", "name", "user", "username", "role"),
            *("is_usable", "created_at", "expires_at", "revoked_at"),
        )


class IssuedTokenSerializer(TokenSerializer):
    secret = serializers.CharField(help_text=_("Shown this once, and not stored."))

    class Meta:
        model = Token
        fields = (*TokenSerializer.Meta.fields, "secret")


class NewToken(ModelInput):
    user = UserReference(help_text=_("The account that it acts for."))

    class Meta:
        model = Token
        fields = ("name", "user", "expires_at")


class Tokens(Collection):
    """A token acts for an account, in the role that the account had when the token was made."""

    model = Token
    related = ("user",)
    serializer_class = TokenSerializer
    readers = ADMIN
    filters = {"user": by_id("user")}

    @writes(ADMIN, NewToken, status=201, answer=IssuedTokenSerializer)
    def create(self, **values: Any) -> Token:
        token, secret = services.create_token(actor=self.actor, **values)
        vars(token)["secret"] = secret
        return token

    @writes(ADMIN)
    def revoke(self, token: Token) -> Token:
        return services.revoke_token(actor=self.actor, token=token)


ROUTES = [Route("users", Users), Route("tokens", Tokens)]
