from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import QUALITY
from qms.core.pages import Fieldset, FormPage, Values, reason_field
from qms.nonconformances import services
from qms.nonconformances.pages.dispositions import analysis, returned_field
from qms.orders.models import MAX_SERIAL_LENGTH, Isolator
from qms.production.pages.bases import IsolatorPage


class Scrap(IsolatorPage, FormPage):
    template_name = "nonconformances/scrap.html"
    roles = QUALITY
    lead = _("This cannot be undone, and the serial is never used again. Its own open nonconformances are closed.")
    submit_label = _("Scrap the isolator")
    is_destructive = True
    success_message = _("The isolator has been scrapped. Its order line has room for a replacement.")

    def get_title(self) -> str:
        return gettext("Scrap %(serial)s") % {"serial": self.object}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        returned = returned_field(int(self.object.status == Isolator.Status.SHIPPED))
        closes = self.object.nonconformances.open().exists()
        return [Fieldset({"reason": reason_field(), **returned}), *([analysis()] if closes else [])]

    def save(self, values: Values) -> Isolator:
        return services.scrap_isolator(actor=self.actor, isolator=self.object, **values).isolator


class Replace(IsolatorPage, FormPage):
    roles = QUALITY
    lead = _("The replacement joins the same order line, and needs all of its own proof.")
    submit_label = _("Add the replacement")
    success_message = _("The replacement has joined the order.")
    field_aliases = {"serials": "serial"}

    def get_title(self) -> str:
        return gettext("Replace %(serial)s") % {"serial": self.object}

    def get_initial(self) -> Mapping[str, Any]:
        return {"serial": f"{self.object.serial[: MAX_SERIAL_LENGTH - 2]}-R"}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        hint = _("A new serial, or one that the order line has been given since the scrapping.")
        return [Fieldset({"serial": forms.CharField(label=_("Serial"), max_length=MAX_SERIAL_LENGTH, help_text=hint)})]

    def save(self, values: Values) -> Isolator:
        return services.replace_isolator(actor=self.actor, isolator=self.object, **values).isolator


class UnrelatedCause(IsolatorPage, FormPage):
    roles = QUALITY
    title = submit_label = _("Record an unrelated cause")
    lead = _(
        "A drawn isolator that is scrapped without a verdict counts as failed. If the cause says nothing about its "
        "lot, such as a fall from a crane, the next in the draw replaces it. "
        "It takes someone other than the person who scrapped it."
    )
    success_message = _("The cause has been recorded.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"cause": reason_field(label=_("Cause"))})]

    def save(self, values: Values) -> Isolator:
        services.record_unrelated_cause(actor=self.actor, isolator=self.object, **values)
        return self.object


urlpatterns = [
    path("scrap/<str:serial>/", Scrap.as_view(), name="scrap"),
    path("replace/<str:serial>/", Replace.as_view(), name="replace"),
    path("unrelated-cause/<str:serial>/", UnrelatedCause.as_view(), name="unrelated-cause"),
]
