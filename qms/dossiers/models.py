from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence, EvidenceQuerySet
from qms.core.actors import READERS, Actor
from qms.files.models import StoredFile
from qms.projects.models import Project
from qms.releases.models import Shipment


class DossierQuerySet(EvidenceQuerySet["Dossier"]):
    def visible_to(self, actor: Actor) -> "DossierQuerySet":
        return super().visible_to(actor) if actor.role in READERS else self.none()


class Dossier(Evidence):
    """Asks for the handover of a project, or of one of its shipments. A worker adds its `issue`."""

    PROJECT_PATH = "project"

    project = models.ForeignKey(Project, models.PROTECT, verbose_name=_("project"), related_name="dossiers")
    shipment = models.ForeignKey(
        Shipment, models.PROTECT, verbose_name=_("shipment"), null=True, blank=True, related_name="dossiers"
    )

    objects: ClassVar[Any] = DossierQuerySet.as_manager()

    def __str__(self) -> str:
        return f"D-{self.pk:06d}"

    def get_absolute_url(self) -> str:
        return reverse("dossier", args=[self.pk])

    @property
    def subject(self) -> str:
        named = {"project": self.project, "shipment": self.shipment}
        words = (
            gettext("Project %(project)s, shipment %(shipment)s") if self.shipment else gettext("Project %(project)s")
        )
        return words % named


class Issue(Evidence):
    """A dossier's two files, and the state of the records that they show."""

    PROJECT_PATH = "dossier__project"

    dossier = models.OneToOneField(Dossier, models.PROTECT, related_name="issue")
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    archive = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    page_count = models.PositiveIntegerField(_("pages"))
    file_count = models.PositiveIntegerField(_("files in the ZIP"))
    isolator_count = models.PositiveIntegerField(_("isolators"))
    reservations = models.JSONField(blank=True)  # the sentences on the first page that say what is not in order
    read_at = models.DateTimeField(_("records as of"))
    chain_sequence = models.BigIntegerField(_("last audit event"))
    chain_head = models.CharField(_("its hash"), max_length=64)
    fingerprints = models.JSONField()  # by subject

    def __str__(self) -> str:
        return str(self.dossier)
