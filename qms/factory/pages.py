from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.forms import model_to_dict
from django.urls import path, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from labeling import emblems
from qms.core.actors import ADMIN
from qms.core.pages import Fieldset, FormPage, Link, Values, link_to, model_fields
from qms.factory.models import Emblem, Factory, time_zones
from qms.factory.services import remove_emblem, save_settings, set_emblem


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

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Emblem on labels"), "emblem")]

    def get_initial(self) -> Mapping[str, Any]:
        return model_to_dict(self.request.factory)

    def save(self, values: Values) -> Factory:
        return save_settings(actor=self.actor, **values)


class SetEmblem(FormPage):
    template_name = "factory/emblem.html"
    roles = ADMIN
    section = "factory"
    title = _("Emblem on labels")
    lead = _("New labels carry it at their left, in black and white, within a square of 24 mm.")
    submit_label = _("Upload")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        limits = {"limit": emblems.MAX_MB, "least": emblems.MIN_PIXELS, "most": emblems.MAX_PIXELS}
        hint = gettext("PNG or JPEG, up to %(limit)d MB, with %(least)d to %(most)d pixels on its longer side.")
        widget = forms.FileInput({"accept": "image/png,image/jpeg"})
        return [Fieldset({"file": forms.FileField(label=_("Image"), help_text=hint % limits, widget=widget)})]

    def get_context(self) -> dict[str, Any]:
        return {"emblem": Emblem.current()}

    def save(self, values: Values) -> Emblem:
        return set_emblem(actor=self.actor, **values)

    def get_success_url(self, result: Any) -> str:
        return reverse("emblem")


class RemoveEmblem(FormPage):
    roles = ADMIN
    section = "factory"
    title = submit_label = _("Remove the emblem")
    success_message = _("New labels will have no emblem.")

    def save(self, values: Values) -> None:
        remove_emblem(actor=self.actor)


urlpatterns = [
    path("settings/", Settings.as_view(), name="factory"),
    path("settings/emblem/", SetEmblem.as_view(), name="emblem"),
    path("settings/emblem/remove/", RemoveEmblem.as_view(), name="emblem-remove"),
]
