from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check
from qms.audit.models import Evidence, EvidenceQuerySet
from qms.orders.models import Isolator


class NonconformanceQuerySet(EvidenceQuerySet["Nonconformance"]):
    def open(self) -> "NonconformanceQuerySet":
        return self.filter(disposition=None)

    def opened_by(self, record: Evidence) -> "NonconformanceQuerySet":
        return self.filter(record_type=record._meta.label_lower, record_id=record.pk)


class Nonconformance(Evidence):
    """Open until it has a disposition."""

    class Source(models.TextChoices):
        INSPECTION = "inspection", _("Inspection")
        TEST = "test", _("Test")

    PROJECT_PATH = "isolator__specification__project"
    BULKY_FIELDS = ("failed_checks",)

    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="nonconformances")
    source = models.CharField(_("found by"), max_length=20, choices=Source)
    record_type = models.CharField(max_length=60)
    record_id = models.BigIntegerField()
    failed_checks = models.JSONField()

    objects: ClassVar[Any] = NonconformanceQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record_type", "record_id"], name="one_for_each_record")]

    def __str__(self) -> str:
        return f"NC-{self.pk:05d}"

    def get_absolute_url(self) -> str:
        return reverse("nonconformance", args=[self.pk])

    @property
    def checks(self) -> list[Check]:
        return [Check.from_json(check) for check in self.failed_checks]

    @property
    def is_open(self) -> bool:
        return not hasattr(self, "disposition")

    @property
    def can_be_reworked(self) -> bool:
        return self.source == self.Source.INSPECTION


class Disposition(Evidence):
    class Action(models.TextChoices):
        SCRAPPED = "scrapped", _("Scrapped")
        REWORKED = "reworked", _("Reworked, to be inspected again")
        RECORD_VOIDED = "record_voided", _("The record was voided as invalid")

    PROJECT_PATH = "nonconformance__isolator__specification__project"

    nonconformance = models.OneToOneField(Nonconformance, models.PROTECT, related_name="disposition")
    action = models.CharField(_("disposition"), max_length=20, choices=Action)
    reason = models.TextField(_("reason"))

    def __str__(self) -> str:
        return str(self.nonconformance)


class Scrapping(Evidence):
    PROJECT_PATH = "isolator__specification__project"

    isolator = models.OneToOneField(Isolator, models.PROTECT, related_name="scrapping")
    reason = models.TextField(_("reason"))

    def __str__(self) -> str:
        return str(self.isolator)


class UnrelatedCause(Evidence):
    """A second person's word that a unit was scrapped for a cause that says nothing about its lot."""

    PROJECT_PATH = "scrapping__isolator__specification__project"

    scrapping = models.OneToOneField(Scrapping, models.PROTECT, related_name="unrelated_cause")
    cause = models.TextField(_("cause"))

    def __str__(self) -> str:
        return str(self.scrapping)
