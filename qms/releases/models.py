from typing import Any, ClassVar

from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence, EvidenceQuerySet
from qms.core.validation import validate_past
from qms.files.models import StoredFile
from qms.orders.models import Isolator
from qms.projects.models import Project


class ReleaseQuerySet(EvidenceQuerySet["Release"]):
    def in_force(self) -> "ReleaseQuerySet":
        return self.filter(withdrawal=None)


class Release(Evidence):
    """Says that an isolator passed the gate, and on what. An isolator has at most one in force."""

    PROJECT_PATH = "isolator__specification__project"

    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="releases")
    proof = models.JSONField()  # the ids of the evidence, by what it is
    particulars = models.JSONField()  # names and counts that can change, as they were on the day

    objects: ClassVar[Any] = ReleaseQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.isolator)

    def get_absolute_url(self) -> str:
        return self.isolator.get_absolute_url()

    @property
    def certificate_number(self) -> str:
        return f"C-{self.pk:06d}"


class Withdrawal(Evidence):
    """Ends a release, and with it the certificate."""

    PROJECT_PATH = "release__isolator__specification__project"

    release = models.OneToOneField(Release, models.PROTECT, related_name="withdrawal")
    reason = models.TextField(_("reason"))

    def __str__(self) -> str:
        return str(self.release)


class Certificate(Evidence):
    PROJECT_PATH = "release__isolator__specification__project"

    release = models.OneToOneField(Release, models.PROTECT, related_name="certificate")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    chain_head = models.CharField(max_length=64)  # as printed on it

    def __str__(self) -> str:
        return self.release.certificate_number


class Shipment(Evidence):
    PROJECT_PATH = "project"

    project = models.ForeignKey(Project, models.PROTECT, verbose_name=_("project"), related_name="shipments")
    number = models.CharField(_("delivery note"), max_length=60)
    external_id = models.CharField(_("ERP id"), max_length=200, blank=True)
    shipped_on = models.DateField(_("shipped on"), validators=[validate_past])
    destination = models.CharField(_("destination"), max_length=200, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("project", Upper("number"), name="shipment_number"),
            models.UniqueConstraint(
                fields=["external_id"], condition=~models.Q(external_id=""), name="shipment_erp_id"
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("shipment", args=[self.pk])


class ShipmentItem(Evidence):
    PROJECT_PATH = "shipment__project"

    shipment = models.ForeignKey(Shipment, models.PROTECT, related_name="items")
    isolator = models.OneToOneField(Isolator, models.PROTECT, related_name="shipment_item")
    release = models.ForeignKey(Release, models.PROTECT, related_name="+")  # in force when it left

    def __str__(self) -> str:
        return str(self.isolator)
