from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence, EvidenceQuerySet
from qms.core.actors import Actor, Role
from qms.files.models import StoredFile
from qms.projects.models import Project


class ImportQuerySet(EvidenceQuerySet["Import"]):
    def visible_to(self, actor: Actor) -> "ImportQuerySet":
        """A laboratory sees its own uploads, while it belongs to every project that they touch."""
        if actor.role == Role.LABORATORY:
            lost = Mention.objects.exclude(project__in=Project.objects.visible_to(actor))
            return self.filter(recorded_by_id=actor.user_id, role=actor.role).exclude(pk__in=lost.values("upload"))
        return super().visible_to(actor)

    def with_progress(self) -> "ImportQuerySet":
        bulky = (f"{stage}__{name}" for stage in ("preview", "result") for name in Reading.BULKY_FIELDS)
        return self.select_related("file", "report", "recorded_by", "preview", "confirmation", "result").defer(*bulky)


class Import(Evidence):
    """A spreadsheet. A worker adds its `preview`, the uploader a `confirmation`, and a worker the `result`."""

    class Kind(models.TextChoices):
        ORDERS = "orders", _("Orders")
        MADE = "made", _("Made isolators")
        BATCH_TESTS = "batch-tests", _("Batch tests")
        DIMENSIONS = "dimensions", _("Dimensions")
        TESTS = "tests", _("Typed test results")

    class Status(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        FAULTY = "faulty", _("Has faults")
        NOTHING_NEW = "nothing_new", _("Nothing new")
        READY = "ready", _("Ready to import")
        IMPORTING = "importing", _("Being imported")
        IMPORTED = "imported", _("Imported")
        OUTDATED = "outdated", _("Not imported")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    report = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    role = models.CharField(_("role"), max_length=20, choices=Role)  # in which it was uploaded
    language = models.CharField(max_length=20)  # of its messages

    objects: ClassVar[Any] = ImportQuerySet.as_manager()

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def reading(self) -> "Reading | None":
        """The newest."""
        return getattr(self, "result", None) or getattr(self, "preview", None)

    @property
    def status(self) -> "Import.Status":
        if hasattr(self, "result"):
            return self.Status.OUTDATED if self.result.fault_count else self.Status.IMPORTED
        if hasattr(self, "confirmation"):
            return self.Status.IMPORTING
        if not hasattr(self, "preview"):
            return self.Status.CHECKING
        if self.preview.fault_count:
            return self.Status.FAULTY
        return self.Status.READY if self.preview.new_count else self.Status.NOTHING_NEW


class Mention(Evidence):
    """Says that a file names isolators of a project."""

    upload = models.ForeignKey(Import, models.PROTECT, related_name="+")
    project = models.ForeignKey(Project, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.upload)


class Outcome(models.TextChoices):
    NEW = "new", _("New")
    RECORDED = "recorded", _("Already recorded")
    RETRACTED = "retracted", _("Recorded, and since voided or corrected")
    FAULTY = "faulty", _("Faulty")


class Reading(Evidence):
    """What each row of a file comes to."""

    BULKY_FIELDS = ("rows", "faults")

    rows = models.JSONField(blank=True)  # each with `sheet`, `row`, `outcome`, `values` and `record_url`
    faults = models.JSONField(blank=True)  # each with `sheet`, `row`, `column`, `typed` and `message`
    notes = models.JSONField(blank=True)
    new_count = models.PositiveIntegerField(_("new rows"))
    repeat_count = models.PositiveIntegerField(_("rows already recorded"))
    fault_count = models.PositiveIntegerField(_("faults"))

    class Meta:
        abstract = True


class Preview(Reading):
    upload = models.OneToOneField(Import, models.PROTECT, related_name="preview")

    def __str__(self) -> str:
        return str(self.upload)


class Confirmation(Evidence):
    upload = models.OneToOneField(Import, models.PROTECT, related_name="confirmation")

    def __str__(self) -> str:
        return str(self.upload)


class Result(Reading):
    """With any fault, nothing was imported."""

    upload = models.OneToOneField(Import, models.PROTECT, related_name="result")

    def __str__(self) -> str:
        return str(self.upload)
