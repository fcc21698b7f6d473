from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence
from qms.core.validation import validate_past
from qms.files.models import StoredFile
from qms.materials.models import Batch, Heat
from qms.orders.models import Isolator
from qms.specifications.models import Specification


class Run(Evidence):
    """Isolators of one specification, made from the same materials."""

    PROJECT_PATH = "specification__project"

    specification = models.ForeignKey(Specification, models.PROTECT, related_name="runs")
    cured_at = models.DateTimeField(_("curing ended"), validators=[validate_past])
    mould = models.CharField(_("mould"), max_length=60, blank=True)

    def __str__(self) -> str:
        return f"{self.specification} #{self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])


class Material(Evidence):
    class Use(models.TextChoices):
        INNER = "inner", _("Inner rubber")
        COVER = "cover", _("Cover rubber")
        SHIM = "shim", _("Shims")
        FLANGE = "flange", _("Flanges")

    PROJECT_PATH = "run__specification__project"

    run = models.ForeignKey(Run, models.PROTECT, related_name="materials")
    use = models.CharField(max_length=10, choices=Use)
    batch = models.ForeignKey(Batch, models.PROTECT, null=True, blank=True, related_name="uses")
    heat = models.ForeignKey(Heat, models.PROTECT, null=True, blank=True, related_name="uses")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(use__in=["inner", "cover"], batch__isnull=False, heat=None)
                | models.Q(use__in=["shim", "flange"], heat__isnull=False, batch=None),
                name="rubber_or_steel",
            )
        ]

    def __str__(self) -> str:
        return str(self.source)

    @property
    def source(self) -> Batch | Heat:
        source = self.batch or self.heat
        assert source is not None
        return source


class Making(Evidence):
    """Says that an isolator was made in a run. An isolator has one that stands."""

    PROJECT_PATH = "isolator__specification__project"

    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="makings")
    run = models.ForeignKey(Run, models.PROTECT, related_name="makings")

    def __str__(self) -> str:
        return str(self.isolator)


class Label(Evidence):
    """An isolator's newest label is the one that is printed."""

    PROJECT_PATH = "isolator__specification__project"

    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="labels")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    content_hash = models.CharField(max_length=64)  # of the text and address on it

    def __str__(self) -> str:
        return str(self.isolator)
