from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence, Judged
from qms.core.validation import between
from qms.files.models import StoredFile
from qms.projects.models import Project

STRENGTH_MPA = between(50, 2_500)
THICKNESS_MM = between(0, 500)


class GradeLimit(Evidence):
    """What a mill certificate must show, for a grade that ISO 22762-3 Table 10 does not list."""

    grade = models.CharField(_("grade"), max_length=30)
    over_mm = models.FloatField(_("thicker than (mm)"), default=0, validators=THICKNESS_MM)
    up_to_mm = models.FloatField(_("up to (mm)"), validators=THICKNESS_MM)
    min_yield_mpa = models.FloatField(_("least yield stress (MPa)"), validators=STRENGTH_MPA)
    min_tensile_mpa = models.FloatField(_("least tensile strength (MPa)"), validators=STRENGTH_MPA)
    max_tensile_mpa = models.FloatField(
        _("greatest tensile strength (MPa)"), null=True, blank=True, validators=STRENGTH_MPA
    )
    source = models.CharField(_("source"), max_length=100, help_text=_("The steel standard that gives these limits."))

    def __str__(self) -> str:
        return f"{self.grade} {self.over_mm:g}–{self.up_to_mm:g} mm"

    def covers(self, heat: "Heat") -> bool:
        return heat.grade == self.grade and self.over_mm < heat.thickness_mm <= self.up_to_mm


class OtherSteel(Evidence):
    """A declared grade that is proposed for a project whose standard does not list it. The engineer approves it."""

    PROJECT_PATH = "project"

    project = models.ForeignKey(Project, models.PROTECT, related_name="other_steels")
    limit = models.ForeignKey(GradeLimit, models.PROTECT, related_name="proposals")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "limit"], name="steel_proposed_once")]

    def __str__(self) -> str:
        return str(self.limit)


class Heat(Evidence):
    """Plate of one thickness from one heat."""

    supplier = models.CharField(_("mill"), max_length=100)
    number = models.CharField(_("heat number"), max_length=60)
    grade = models.CharField(_("grade"), max_length=30)
    thickness_mm = models.FloatField(_("thickness (mm)"), validators=between(0.1, 500))

    class Meta:
        constraints = [
            models.UniqueConstraint(Upper("supplier"), Upper("number"), "grade", "thickness_mm", name="heat_number")
        ]

    def __str__(self) -> str:
        return f"{self.number} ({self.supplier}, {self.grade}, {self.thickness_mm:g} mm)"

    def get_absolute_url(self) -> str:
        return reverse("heat", args=[self.pk])


class HeatTest(Judged):
    """The strengths on a mill certificate."""

    heat = models.ForeignKey(Heat, models.PROTECT, related_name="tests")
    yield_mpa = models.FloatField(_("yield stress (MPa)"), validators=STRENGTH_MPA)
    tensile_mpa = models.FloatField(_("tensile strength (MPa)"), validators=STRENGTH_MPA)
    certificate = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return str(self.heat)
