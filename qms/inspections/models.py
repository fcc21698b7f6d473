from typing import Any, ClassVar

from django.db import models
from django.db.models import Exists, F, OuterRef
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence, EvidenceQuerySet, Judged, is_retracted
from qms.core.validation import between, validate_past
from qms.files.models import StoredFile
from qms.orders.models import Isolator
from qms.production.models import Making


class InspectionQuerySet(EvidenceQuerySet["Inspection"]):
    def unjudged(self) -> "InspectionQuerySet":
        results = InspectionResult.objects.current().filter(inspection=OuterRef("pk"))
        return self.standing().filter(~Exists(results))


class Inspection(Evidence):
    """What was measured or seen. A worker adds the result."""

    class Kind(models.TextChoices):
        DIMENSIONS = "dimensions", _("Dimensions")
        APPEARANCE = "appearance", _("Appearance")

    PROJECT_PATH = "isolator__specification__project"

    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="inspections")
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    measured_at = models.DateTimeField(_("measured"), validators=[validate_past])
    temperature_c = models.FloatField(_("temperature (°C)"), null=True, blank=True, validators=between(-60, 100))
    readings = models.JSONField()
    first_recorded_at = models.DateTimeField(null=True, blank=True)  # of the record that this one corrects

    objects: ClassVar[Any] = InspectionQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.isolator}: {self.get_kind_display()}"

    def get_absolute_url(self) -> str:
        return reverse("inspection", args=[self.pk])


class Photograph(Evidence):
    """`file` is the upload as it came. `preview` is a smaller JPEG of it, which pages show."""

    PROJECT_PATH = "inspection__isolator__specification__project"

    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="photographs")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    preview = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.inspection}: {self.file}"


class InspectionResultQuerySet(EvidenceQuerySet["InspectionResult"]):
    def current(self) -> "InspectionResultQuerySet":
        """Those whose time of curing and standard temperature still hold."""
        return self.filter(_is_current())

    def with_currency(self) -> "InspectionResultQuerySet":
        """Sets `is_current` on each."""
        return self.annotate(is_current=models.ExpressionWrapper(_is_current(), models.BooleanField()))


def _is_current() -> models.Q:
    present = F("inspection__isolator__specification__project__standard_temperature_c")
    return models.Q(~is_retracted(Making, "making_id"), standard_temperature_c=present)


class InspectionResult(Judged):
    PROJECT_PATH = "inspection__isolator__specification__project"

    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="results")
    making = models.ForeignKey(Making, models.PROTECT, related_name="+")
    standard_temperature_c = models.FloatField()

    objects: ClassVar[Any] = InspectionResultQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["inspection", "making", "standard_temperature_c"], name="inspected_once")
        ]

    def __str__(self) -> str:
        return str(self.inspection)
