from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.forms import model_to_dict
from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.core.actors import ADMIN
from qms.core.pages import Fieldset, FormPage, Values, model_fields
from qms.factory.models import Factory, time_zones
from qms.factory.services import save_settings


def factory_fields() -> dict[str, forms.Field]:
    zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=[(name, name) for name in time_zones()],
        initial="UTC",
        help_text=_("Pages and documents give dates in this zone."),
    )
    return {**model_fields(Factory, "name"), "time_zone": zone, **model_fields(Factory, "public_url")}


class Settings(FormPage):
    roles = ADMIN
    section = "factory"
    lead = _("Labels and certificates that have been issued keep what they say.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [
            Fieldset(factory_fields()),
            Fieldset(model_fields(Factory, "second_factor_required_of"), _("Signing in")),
        ]

    def get_initial(self) -> Mapping[str, Any]:
        return model_to_dict(self.request.factory)

    def save(self, values: Values) -> Factory:
        return save_settings(actor=self.actor, **values)


urlpatterns = [path("settings/", Settings.as_view(), name="factory")]
