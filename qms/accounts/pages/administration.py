"""Accounts and API tokens."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.db.models import QuerySet
from django.forms import model_to_dict
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.accounts import second_factor, services
from qms.accounts.models import Token, User
from qms.accounts.pages.passwords import ShowsSecret, password_field
from qms.core.actors import ADMIN, Role
from qms.core.pages import (
    Column,
    Fieldset,
    FormPage,
    Link,
    ListPage,
    Values,
    badge,
    link_to,
    model_fields,
    reason_field,
)

DETAILS = ("full_name", "role", "organisation", "email")


class AccountField(forms.ModelChoiceField):
    def label_from_instance(self, user: Any) -> str:
        return " · ".join(filter(None, [str(user), user.organisation, user.get_role_display()]))


class Accounts(ListPage):
    roles = ADMIN
    section = "accounts"
    ordering = ("-is_active", "username")
    search_fields = ("username", "full_name", "organisation", "email")
    lead = _("Accounts are switched off, never deleted, since records name them.")
    columns = (
        Column(_("User name"), lambda user: link_to(user.username, "account", user.pk)),
        Column(_("Full name"), "full_name"),
        Column(_("Organisation"), "organisation"),
        Column(_("Role"), "role"),
        Column(_("Status"), lambda u: badge("good", _("Active")) if u.is_active else badge("ended", _("Switched off"))),
        Column(_("Second factor"), "has_second_factor"),
        Column(_("Last signed in"), "last_login"),
    )

    def get_queryset(self) -> QuerySet:
        return User.objects.all()

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        return second_factor.noting_second_factors(rows)

    def get_filters(self) -> dict[str, Filter]:
        return {"role": ChoiceFilter(label=_("Role"), choices=Role.choices)}

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New account"), "account-new", is_primary=True)]


class NewAccount(FormPage):
    roles = ADMIN
    section = "accounts"
    title = _("New account")
    lead = _("Engineers and laboratories see nothing until quality invites or adds them to a project.")
    success_message = _("The account has been made.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        hint = _("At least 10 characters. Leave it empty for a program that only uses a token.")
        password = password_field(_("Password"), required=False, help_text=hint)
        return [Fieldset(model_fields(User, "username", *DETAILS) | {"password": password})]

    def save(self, values: Values) -> User:
        return services.create_user(actor=self.actor, **values)


class ChangeAccount(FormPage):
    roles = ADMIN
    section = "accounts"
    model = User

    def get_queryset(self) -> QuerySet:
        return User.objects.all()

    def get_title(self) -> str:
        return self.object.username

    def get_actions(self) -> Sequence[Link]:
        if self.object.pk == self.actor.user_id or not second_factor.has_second_factor(self.object):
            return ()
        return [link_to(_("Remove a lost second factor"), "account-second-factor-remove", self.object.pk)]

    def get_parents(self) -> Sequence[Any]:
        return ()

    def get_fieldsets(self) -> Sequence[Fieldset]:
        password = password_field(_("New password"), required=False, help_text=_("Leave it empty to keep the old one."))
        return [Fieldset(model_fields(User, *DETAILS) | {"password": password} | model_fields(User, "is_active"))]

    def get_initial(self) -> Mapping[str, Any]:
        return model_to_dict(self.object, fields=[*DETAILS, "is_active"])

    def save(self, values: Values) -> User:
        user = services.change_user(actor=self.actor, user=self.object, **values)
        if user.pk == self.actor.user_id:
            update_session_auth_hash(self.request, user)
        return user


class RemoveLostSecondFactor(FormPage):
    roles = ADMIN
    section = "accounts"
    model = User
    title = _("Remove a lost second factor")
    lead = _("First make sure that it is the account's owner who asks. The account is signed out everywhere.")
    submit_label = _("Remove")
    is_destructive = True
    success_message = _("The second factor has been removed.")

    def get_queryset(self) -> QuerySet:
        return User.objects.all()

    def get_parents(self) -> Sequence[Any]:
        return [link_to(self.object.username, "account", self.object.pk)]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"reason": reason_field()})]

    def save(self, values: Values) -> User:
        return second_factor.remove_lost_second_factor(actor=self.actor, user=self.object, **values)


def _token_status(token: Token) -> str:
    if token.is_usable:
        return badge("good", _("Usable"))
    return badge("ended", _("Revoked") if token.revoked_at else _("No longer usable"))


class Tokens(ListPage):
    roles = ADMIN
    section = "tokens"
    model = Token
    related = ("user",)
    search_fields = ("name", "user__username")
    lead = _("A token stops working when it expires, or when its account is switched off or changes its role.")
    empty_text = _("There are no tokens yet.")
    columns = (
        Column(_("Name"), "name"),
        Column(_("Account"), "user.username"),
        Column(_("Role"), "role"),
        Column(_("Status"), _token_status),
        Column(_("Created"), "created_at"),
        Column(_("Expires"), "expires_at"),
        Column("", lambda token: None if token.revoked_at else link_to(_("Revoke"), "token-revoke", token.pk)),
    )

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New token"), "token-new", is_primary=True)]


class NewToken(ShowsSecret):
    secret_template = "accounts/secret.html"
    roles = ADMIN
    section = "tokens"
    title = _("New token")
    lead = _("The token acts for the account, in its role. It can never give an engineer's approval.")
    submit_label = _("Make the token")
    success_message = _("The token has been made, and its secret cannot be shown again.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        user = AccountField(User.objects.filter(is_active=True).order_by("username"), label=_("Account"))
        return [Fieldset(model_fields(Token, "name") | {"user": user} | model_fields(Token, "expires_at"))]

    def save(self, values: Values) -> tuple[Token, str]:
        return services.create_token(actor=self.actor, **values)


class RevokeToken(FormPage):
    roles = ADMIN
    section = "tokens"
    model = Token
    lead = _("Whatever uses the token stops working at once. This cannot be undone.")
    submit_label = _("Revoke")
    is_destructive = True
    success_message = _("The token has been revoked.")

    def get_title(self) -> str:
        return gettext("Revoke the token %(name)s") % {"name": self.object}

    def get_parents(self) -> Sequence[Any]:
        return ()

    def save(self, values: Values) -> Token:
        return services.revoke_token(actor=self.actor, token=self.object)


urlpatterns = [
    path("accounts/", Accounts.as_view(), name="accounts"),
    path("accounts/new/", NewAccount.as_view(), name="account-new"),
    path("accounts/<int:pk>/", ChangeAccount.as_view(), name="account"),
    path("accounts/<int:pk>/second-factor/", RemoveLostSecondFactor.as_view(), name="account-second-factor-remove"),
    path("tokens/", Tokens.as_view(), name="tokens"),
    path("tokens/new/", NewToken.as_view(), name="token-new"),
    path("tokens/<int:pk>/revoke/", RevokeToken.as_view(), name="token-revoke"),
]
