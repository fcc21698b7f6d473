"""The first start, signing in and out, and a new password from a mailed link."""

from collections.abc import Mapping, Sequence
from typing import Any

from allauth.account import views as allauth
from allauth.mfa.base.views import AuthenticateView
from allauth.mfa.models import Authenticator
from django import forms
from django.conf import settings
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, re_path, reverse, reverse_lazy
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from qms.accounts import services, setup_key
from qms.accounts.models import User
from qms.accounts.pages.passwords import new_password_fields, require_same_passwords
from qms.accounts.second_factor import record_recovery_code_used
from qms.core.errors import Invalid
from qms.core.pages import PUBLIC, Fieldset, FormPage, Values, allow, model_fields
from qms.core.pages.forms import style_widgets
from qms.factory.pages import factory_fields


class Entrance:
    """One of django-allauth's views, in the product's look and words."""

    roles = PUBLIC
    labels: Mapping[str, Any] = {}
    hints: Mapping[str, Any] = {}

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        context = super().get_context_data(**context)  # type: ignore[misc]
        form = context["form"]
        for position, (name, field) in enumerate(form.fields.items()):
            form[name].label, form[name].help_text = self.labels[name], self.hints.get(name, "")
            field.widget.attrs.pop("placeholder", None)
            field.widget.attrs |= {"autofocus": position == 0, "autocapitalize": "off"}
        style_widgets(form)
        return context


class SignIn(Entrance, allauth.LoginView):
    labels = {"login": _("User name"), "password": _("Password")}

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return super().dispatch(request, *args, **kwargs) if User.objects.exists() else redirect("set-up")


class AskForCode(Entrance, AuthenticateView):
    labels = {"code": pgettext_lazy("second factor", "Code")}

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.method == "POST" and "code" not in request.POST:  # allauth would take it for WebAuthn
            return redirect(request.path)
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponseBase:
        if form.authenticator.type == Authenticator.Type.RECOVERY_CODES:
            record_recovery_code_used(form.user)
        return super().form_valid(form)


class NewPassword(Entrance, allauth.PasswordResetFromKeyView):
    """Where the mailed link leads. It signs nobody in, so the second factor is still asked for."""

    labels = {"password1": _("New password"), "password2": _("New password again")}
    hints = {"password1": _("At least 10 characters.")}
    success_url = reverse_lazy("account_login")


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


urlpatterns = [
    path("sign-in/", SignIn.as_view(), name="account_login"),
    path("sign-out/", allow(PUBLIC)(allauth.logout), name="account_logout"),
    path("switched-off/", allow(PUBLIC)(allauth.account_inactive), name="account_inactive"),
    path("set-up/", SetUp.as_view(), name="set-up"),
    path("sign-in/code/", AskForCode.as_view(), name="mfa_authenticate"),
    re_path(
        r"^new-password/(?P<uidb36>[0-9a-z]+)-(?P<key>[0-9a-z-]+)/\Z",
        NewPassword.as_view(),
        name="account_reset_password_from_key",
    ),
]
