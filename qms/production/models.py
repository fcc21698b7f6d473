from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence
from qms.core.validation import validate_past
from qms.factory.models import Emblem
from qms.files.models import StoredFile
from qms.materials.models import Batch, Heat
from qms.orders.models import Isolator
from qms.specifications.models import Specification


class Run(Evidence):
    """Isolators of one specification, made from the same materials."""

    PROJECT_PATH = "specification__project"

    specification = models.ForeignKey(Specification, models.PROTECT, related_name="runs")
    cured_at = models.DateTimeField(_("curing ended"), validators=[validate_past])
    mould = models.CharField(_("mould"), max_length=60, blank=True, db_index=True)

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
    content = models.JSONField()  # its text and address
    emblem = models.ForeignKey(Emblem, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)

    def __str__(self) -> str:
        return str(self.isolator)


class LabelPrint(Evidence):
    """Somebody asked for labels to print. It may span projects, so it is for staff alone."""

    class Format(models.TextChoices):
        PDF = "pdf", _("Single labels (PDF)")
        A4 = "a4", _("A4 sheets (PDF)")
        ZPL_203 = "zpl_203", _("ZPL, 203 dpi")
        ZPL_300 = "zpl_300", _("ZPL, 300 dpi")

    class Layout(models.TextChoices):
        TWO_LINES = "two_lines", _("Two lines")
        ONE_LINE = "one_line", _("One line")

    format = models.CharField(_("format"), max_length=10, choices=Format, default=Format.PDF)
    layout = models.CharField(_("layout"), max_length=10, choices=Layout, default=Layout.TWO_LINES)
    start_position = models.IntegerField(
        _("start at place"), default=1, help_text=_("On a part-used A4 sheet. Count across, then down.")
    )
    reason = models.TextField(_("reason"), blank=True, help_text=_("Needed if any of them has been printed before."))

    def __str__(self) -> str:
        return f"#{self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("label-print", args=[self.pk])


class PrintedLabel(Evidence):
    label_print = models.ForeignKey(LabelPrint, models.PROTECT, related_name="items")
    label = models.ForeignKey(Label, models.PROTECT, related_name="prints")
    is_reprint = models.BooleanField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.label)


class PrintFile(Evidence):
    label_print = models.OneToOneField(LabelPrint, models.PROTECT, related_name="made")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.file)
