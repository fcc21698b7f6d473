from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence
from qms.core.models import Scoped
from qms.core.validation import between, validate_code, validate_past
from qms.files.models import StoredFile


class Instrument(Scoped):
    class Kind(models.TextChoices):
        GAUGE = "gauge", _("Gauge")
        RIG = "rig", _("Test rig")
        MATERIALS = "materials", _("Materials testing machine")

    FROZEN_COLUMNS = ("code", "kind")

    code = models.CharField(_("code"), max_length=40, unique=True, validators=[validate_code])
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    name = models.CharField(_("name"), max_length=150)
    friction_kn = models.FloatField(
        _("rig's friction (kN)"),
        default=0,
        validators=between(0, 10_000),
        help_text=_("Taken off the force of each shear test from now on, as is the inertia of the moving mass."),
    )
    moving_mass_kg = models.FloatField(_("rig's moving mass (kg)"), default=0, validators=between(0, 1_000_000))
    is_in_use = models.BooleanField(_("in use"), default=True)

    class Meta:
        constraints = [models.UniqueConstraint(Upper("code"), name="instrument_code_in_any_case")]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.pk])


class Calibration(Evidence):
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="calibrations")
    calibrated_on = models.DateField(_("calibrated on"), validators=[validate_past])
    valid_until = models.DateField(_("valid until"))
    certificate = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.instrument} {self.calibrated_on}"


class Fault(Evidence):
    """An instrument was found wrong, which ends its calibration. With `calibration`, only that one was retracted."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="faults")
    found_on = models.DateField(_("found on"), validators=[validate_past])
    wrong_since = models.DateField(_("may have been wrong since"), validators=[validate_past])
    description = models.TextField(_("what was wrong"))
    calibration = models.ForeignKey(Calibration, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.instrument} {self.found_on}"

    def get_absolute_url(self) -> str:
        return reverse("instrument-fault", args=[self.pk])

    @property
    def title(self) -> str:
        words = _("Calibration retracted on %(day)s") if self.calibration_id else _("Found wrong on %(day)s")
        return words % {"day": self.found_on}


class Use(Evidence):
    """Says that a record was measured with an instrument."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="uses")
    record_type = models.CharField(max_length=60)
    record_id = models.BigIntegerField()
    used_on = models.DateField()

    class Meta:
        indexes = [models.Index(fields=["instrument", "record_type", "used_on", "record_id"])]
        constraints = [models.UniqueConstraint(fields=["record_type", "record_id", "instrument"], name="used_once")]

    def __str__(self) -> str:
        return str(self.instrument)


class Doubt(Evidence):
    """A use that a fault touched. While the fault stands, the record can fail but cannot pass."""

    fault = models.ForeignKey(Fault, models.PROTECT, related_name="doubts")
    use = models.ForeignKey(Use, models.PROTECT, related_name="doubts")

    def __str__(self) -> str:
        return str(self.use)
