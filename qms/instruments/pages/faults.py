"""A fault's own page is in `overview`, since it lists isolators."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from qms.core.actors import QUALITY
from qms.core.pages import Fieldset, FormPage, Values, VoidPage, model_fields
from qms.instruments.models import Fault, Instrument
from qms.instruments.services import record_fault, void_fault


class NewFault(FormPage):
    roles = QUALITY
    section = "instruments"
    model = Instrument
    title = _("Record it as found wrong")
    lead = _(
        "This ends its calibration. The isolators that rest on its results are held until they are measured again, "
        "and the certificates of those that have shipped are suspended."
    )
    submit_label = _("Record it as found wrong")
    is_destructive = True
    success_message = _("The instrument has been recorded as found wrong.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        fields = model_fields(Fault, "found_on", "wrong_since", "description")
        fields["wrong_since"].required = False
        fields["wrong_since"].help_text = _(
            "If you do not know, leave it empty: the doubt goes back to its calibration."
        )
        return [Fieldset(fields)]

    def get_initial(self) -> Mapping[str, Any]:
        return {"found_on": timezone.localdate()}

    def save(self, values: Values) -> Fault:
        return record_fault(actor=self.actor, instrument=self.object, **values)


class VoidFault(VoidPage):
    section = "instruments"
    model = Fault
    title = _("Void the finding")
    lead = _("For an instrument that was right after all. Its results count again, but releases must be made anew.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.instrument, self.object]

    def save(self, values: Values) -> None:
        void_fault(actor=self.actor, fault=self.object, **values)


urlpatterns = [
    path("instruments/<int:pk>/found-wrong/", NewFault.as_view(), name="instrument-fault-new"),
    path("instrument-faults/<int:pk>/void/", VoidFault.as_view(), name="instrument-fault-void"),
]
