"""What the pages that take or show a secret share."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.errors import Invalid
from qms.core.pages import FormPage, Values
from qms.core.pages.once import Outcome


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


class ShowsSecret(FormPage):
    """Shows what `save` returns in this response alone, so that it is in no session, cookie or cache."""

    secret_template: str

    def respond(self, result: Any, outcome: Outcome) -> HttpResponse:
        context = {"title": self.get_title(), "section": self.section, "result": result, "next_url": outcome[0]}
        response = render(self.request, self.secret_template, context)
        add_never_cache_headers(response)
        return response
