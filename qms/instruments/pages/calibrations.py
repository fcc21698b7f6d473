from collections.abc import Mapping, Sequence
from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.core.actors import QUALITY, STAFF
from qms.core.pages import Fieldset, FormPage, Values, VoidPage, model_fields, reason_field
from qms.files.pages import FilePage, file_field
from qms.instruments.models import Calibration, Instrument
from qms.instruments.services import record_calibration, void_calibration

DAYS = ("calibrated_on", "valid_until")


class NewCalibration(FormPage):
    roles = QUALITY
    section = "instruments"
    model = Instrument
    title = _("Record a calibration")
    lead = _("Both days count as valid. If the instrument came in out of tolerance, first record it as found wrong.")
    success_message = _("The calibration has been recorded.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset(model_fields(Calibration, *DAYS) | {"certificate": file_field(_("Certificate"))})]

    def save(self, values: Values) -> Calibration:
        return record_calibration(actor=self.actor, instrument=self.object, **values)


class CorrectCalibration(FormPage):
    roles = QUALITY
    section = "instruments"
    model = Calibration
    title = _("Correct a calibration")
    lead = _("Both records stay in view. Results from days that are no longer covered come into doubt.")
    submit_label = _("Save the correction")
    success_message = _("The calibration has been corrected.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.instrument]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        certificate = file_field(_("Another certificate"), required=False)
        return [Fieldset(model_fields(Calibration, *DAYS) | {"certificate": certificate, "reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return {name: getattr(self.object, name) for name in DAYS}

    def save(self, values: Values) -> Calibration:
        earlier = self.object
        return record_calibration(actor=self.actor, instrument=earlier.instrument, supersedes=earlier, **values)


class VoidCalibration(VoidPage):
    section = "instruments"
    model = Calibration
    title = _("Void a calibration")
    lead = _("Results that only this calibration covers come into doubt, and hold their isolators. It is for good.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.instrument]

    def save(self, values: Values) -> None:
        void_calibration(actor=self.actor, calibration=self.object, **values)


class CalibrationCertificate(FilePage):
    roles = STAFF
    model = Calibration
    field = "certificate"


urlpatterns = [
    path("instruments/<int:pk>/calibrate/", NewCalibration.as_view(), name="calibration-new"),
    path("calibrations/<int:pk>/correct/", CorrectCalibration.as_view(), name="calibration-correct"),
    path("calibrations/<int:pk>/void/", VoidCalibration.as_view(), name="calibration-void"),
    path("calibrations/<int:pk>/certificate/", CalibrationCertificate.as_view(), name="calibration-certificate"),
]
