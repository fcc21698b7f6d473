"""One's own account: its password and its second factor."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import segno
from allauth.mfa.adapter import get_adapter
from allauth.mfa.totp.internal.auth import clear_totp_secret, get_totp_secret
from django import forms
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _

from qms.accounts import second_factor, services
from qms.accounts.confirmation import confirm_identity
from qms.accounts.pages.passwords import ShowsSecret, new_password_fields, password_field, require_same_passwords
from qms.core.actors import EVERYONE
from qms.core.pages import Fieldset, FormPage, Page, Values, link_to


class OwnAccount(Page):
    template_name = "accounts/own_account.html"
    roles = EVERYONE
    title = _("Your account")

    def get_context(self) -> dict[str, Any]:
        user: Any = self.request.user
        return {
            "has_second_factor": second_factor.has_second_factor(user),
            "is_required": self.request.factory.requires_second_factor_of(user.role),
            "codes_left": second_factor.recovery_codes_left(user),
        }


class OwnForm(FormPage):
    roles = EVERYONE

    def get_parents(self) -> Sequence[Any]:
        return [link_to(OwnAccount.title, "own-account")]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        label = _("Your password, or the app's code")
        return [Fieldset({"secret": password_field(label, autocomplete="current-password")})]

    def stay_signed_in(self) -> None:
        user: Any = self.request.user
        user.refresh_from_db()
        update_session_auth_hash(self.request, user)


class OwnPassword(OwnForm):
    title = _("Change your password")
    success_message = _("Your password has been changed. Other browsers are signed out.")
    field_aliases = {"secret": "present"}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        present = password_field(_("Present password"), autocomplete="current-password")
        return [Fieldset({"present": present} | new_password_fields())]

    def save(self, values: Values) -> None:
        user: Any = self.request.user
        confirm_identity(actor=self.actor, secret=values["present"], takes_code=False)
        require_same_passwords(values)
        services.change_password(actor=self.actor, user=user, password=values["password"])
        self.stay_signed_in()


class AddSecondFactor(ShowsSecret, OwnForm):
    template_name = "accounts/add_second_factor.html"
    secret_template = "accounts/recovery_codes.html"
    title = _("Set up your second factor")
    submit_label = _("Set it up")
    success_message = _("Your second factor is set up.")

    @cached_property
    def key(self) -> str:
        return get_totp_secret()  # kept in the session, so that a reload shows what has been scanned

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        user: Any = request.user
        return redirect("own-account") if second_factor.has_second_factor(user) else super().get(request)

    def get_fieldsets(self) -> Sequence[Fieldset]:
        widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
        code = forms.CharField(label=_("The six digits that the app shows"), max_length=20, widget=widget)
        return [Fieldset({"code": code, "secret": password_field(_("Your password"), autocomplete="current-password")})]

    def get_context(self) -> dict[str, Any]:
        address = get_adapter().build_totp_url(self.request.user, self.key)
        return {
            "key": " ".join(self.key[start : start + 4] for start in range(0, len(self.key), 4)),
            "qr_code": segno.make_qr(address).svg_data_uri(light="#fff"),
            "is_required": self.request.factory.requires_second_factor_of(self.actor.role),
        }

    def save(self, values: Values) -> list[str]:
        confirm_identity(actor=self.actor, secret=values["secret"], takes_code=False)
        codes = second_factor.add_second_factor(actor=self.actor, key=self.key, code=values["code"])
        clear_totp_secret(self.request)
        self.stay_signed_in()
        return codes

    def get_success_url(self, result: Any) -> str:
        wanted = self.request.GET.get("next", "")
        return wanted if url_has_allowed_host_and_scheme(wanted, None) else reverse("own-account")


class RenewRecoveryCodes(ShowsSecret, OwnForm):
    secret_template = "accounts/recovery_codes.html"
    title = _("New recovery codes")
    lead = _("The codes that you have now stop working.")
    submit_label = _("Make new codes")
    success_message = _("New recovery codes have been made, and cannot be shown again.")

    def save(self, values: Values) -> list[str]:
        confirm_identity(actor=self.actor, **values)
        return second_factor.renew_recovery_codes(actor=self.actor)


class RemoveSecondFactor(OwnForm):
    title = _("Remove your second factor")
    lead = _("To move to another phone, remove it and set it up again.")
    submit_label = _("Remove")
    is_destructive = True
    success_message = _("Your second factor has been removed.")

    def save(self, values: Values) -> None:
        confirm_identity(actor=self.actor, **values)
        second_factor.remove_own_second_factor(actor=self.actor)
        self.stay_signed_in()


urlpatterns = [
    path("your-account/", OwnAccount.as_view(), name="own-account"),
    path("your-account/password/", OwnPassword.as_view(), name="password"),
    path("your-account/second-factor/", AddSecondFactor.as_view(), name="second-factor-add"),
    path("your-account/second-factor/remove/", RemoveSecondFactor.as_view(), name="second-factor-remove"),
    path("your-account/recovery-codes/", RenewRecoveryCodes.as_view(), name="recovery-codes"),
]
