"""The first start, signing in and out, and one's own password."""

from collections.abc import Mapping, Sequence
from typing import Any

from allauth.account import views as allauth
from django import forms
from django.conf import settings
from django.contrib.auth import login, update_session_auth_hash
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.accounts import services, setup_key
from qms.accounts.models import User
from qms.core.actors import EVERYONE
from qms.core.errors import Invalid
from qms.core.pages import PUBLIC, Fieldset, FormPage, Values, allow, model_fields
from qms.core.pages.forms import style_widgets
from qms.factory.pages import factory_fields


def password_field(label: Any, *, autocomplete: str = "new-password", **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, widget=widget, strip=False, max_length=200, **options)


def new_password_fields() -> dict[str, forms.Field]:
    return {
        "password": password_field(_("New password"), help_text=_("At least 10 characters.")),
        "password_again": password_field(_("New password again")),
    }


def require_same_passwords(values: Values) -> None:
    if values.pop("password_again") != values["password"]:
        raise Invalid(gettext("The two passwords differ."), field="password_again")


class SignIn(allauth.LoginView):
    roles = PUBLIC

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return super().dispatch(request, *args, **kwargs) if User.objects.exists() else redirect("set-up")

    def get_form(self, form_class: Any = None) -> forms.Form:
        form = super().get_form(form_class)
        form.fields["login"].label = _("User name")
        form.fields["login"].widget.attrs |= {"autofocus": True, "autocapitalize": "off"}
        for field in form.fields.values():
            field.widget.attrs.pop("placeholder", None)
        style_widgets(form)
        return form


class SetUp(FormPage):
    template_name = "accounts/set_up.html"
    roles = PUBLIC
    title = _("Set up this installation")
    success_message = _("The installation is set up. Now make an account for someone in quality.")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return redirect("home") if User.objects.exists() else super().dispatch(request, *args, **kwargs)

    def get_fieldsets(self) -> Sequence[Fieldset]:
        key = forms.CharField(label=_("Set-up key"), help_text=_("The server prints it when it starts."))
        return [
            Fieldset({} if settings.IS_LOOPBACK_ONLY else {"key": key}),
            Fieldset(factory_fields(), _("Factory")),
            Fieldset(model_fields(User, "username") | new_password_fields(), _("First admin")),
        ]

    def get_initial(self) -> Mapping[str, Any]:
        return {"public_url": self.request.build_absolute_uri("/").rstrip("/")}

    def save(self, values: Values) -> None:
        if not settings.IS_LOOPBACK_ONLY and not constant_time_compare(values.pop("key").lower(), setup_key()):
            raise Invalid(gettext("This is not the key that the server printed."), field="key")
        require_same_passwords(values)
        login(self.request, services.set_up_installation(**values))

    def get_success_url(self, result: None) -> str:
        return reverse("accounts")


class OwnPassword(FormPage):
    roles = EVERYONE
    title = _("Change your password")
    success_message = _("Your password has been changed. Other browsers are signed out.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        present = password_field(_("Present password"), autocomplete="current-password")
        return [Fieldset({"present": present} | new_password_fields())]

    def save(self, values: Values) -> None:
        user: Any = self.request.user
        if not user.check_password(values["present"]):
            raise Invalid(gettext("This is not your password."), field="present")
        require_same_passwords(values)
        services.change_password(actor=self.actor, user=user, password=values["password"])
        update_session_auth_hash(self.request, user)


urlpatterns = [
    path("sign-in/", SignIn.as_view(), name="account_login"),
    path("sign-out/", allow(PUBLIC)(allauth.logout), name="account_logout"),
    path("switched-off/", allow(PUBLIC)(allauth.account_inactive), name="account_inactive"),
    path("set-up/", SetUp.as_view(), name="set-up"),
    path("password/", OwnPassword.as_view(), name="password"),
]
