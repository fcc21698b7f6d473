from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from calcs import design as calculations
from calcs.calculation import Calculation
from qms.audit.models import Evidence, Judged
from qms.core.hashing import content_hash
from qms.core.models import Scoped
from qms.core.validation import validate_past
from qms.designs.models import Revision
from qms.files.models import StoredFile
from qms.materials.models import CorrectionSet
from qms.projects.models import Project


class Specification(Scoped):
    """A design revision in a project. `loads`, `limits` and `declared` are those sections of a design file."""

    PROJECT_PATH = "project"
    FROZEN_COLUMNS = ("project_id", "revision_id")

    project = models.ForeignKey(Project, models.PROTECT, verbose_name=_("project"), related_name="specifications")
    revision = models.ForeignKey(Revision, models.PROTECT, verbose_name=_("design"), related_name="specifications")
    loads = models.JSONField()
    limits = models.JSONField(default=dict, blank=True)
    declared = models.JSONField(default=dict, blank=True)
    correction_set = models.ForeignKey(
        CorrectionSet, models.PROTECT, verbose_name=_("correction curves"), null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(_("created"), default=timezone.now, editable=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "revision"], name="revision_once_in_project")]

    def __str__(self) -> str:
        return str(self.revision)

    def get_absolute_url(self) -> str:
        return reverse("specification", args=[self.pk])

    def definition(self) -> dict[str, Any]:
        """The whole design file."""
        sections = {"loads": self.loads, "limits": self.limits, "declared": self.declared}
        return {"standard": self.project.standard, **self.revision.definition, **sections}

    @property
    def declared_before_testing(self) -> dict[str, Any]:
        """Under EN the specification takes some values from the type test, which is not judged by them."""
        return {name: value for name, value in self.declared.items() if not name.startswith("type_test_")}

    def definition_hash(self) -> str:
        return content_hash(self.definition())

    def parse(self) -> calculations.Specification:
        return calculations.parse_specification(self.definition())

    @property
    def size_code(self) -> str:
        return self.revision.size_code(self.project.rules)


class Verification(Judged):
    PROJECT_PATH = "specification__project"
    BULKY_FIELDS = ("stored_checks", "definition", "findings")

    specification = models.ForeignKey(Specification, models.PROTECT, related_name="verifications")
    definition = models.JSONField()
    definition_hash = models.CharField(max_length=64)
    properties = models.JSONField(blank=True)
    findings = models.JSONField()  # the rest of what its page and report show
    design_values = models.JSONField(blank=True)  # what routine tests are judged against
    amplitude_mm = models.FloatField()  # of the routine shear test

    class Meta:
        constraints = [models.UniqueConstraint(fields=["specification", "definition_hash"], name="verified_once")]

    def __str__(self) -> str:
        return str(self.specification)

    def get_absolute_url(self) -> str:
        return reverse("verification", args=[self.pk])

    @cached_property
    def calculation(self) -> Calculation:
        return Calculation.from_stored(self.definition, self.checks, self.design_values, self.findings)

    @property
    def workings(self) -> dict[str, tuple[str, ...]]:
        return self.calculation.workings


class CalculationReport(Evidence):
    PROJECT_PATH = "verification__specification__project"

    verification = models.OneToOneField(Verification, models.PROTECT, related_name="report")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.verification)


class TypeTestReport(Evidence):
    """An outside laboratory's report, with the items of `calcs.type_tests` that it covers."""

    PROJECT_PATH = "specification__project"

    specification = models.ForeignKey(Specification, models.PROTECT, related_name="type_test_reports")
    laboratory = models.CharField(_("laboratory"), max_length=150)
    number = models.CharField(_("report number"), max_length=60)
    issued_on = models.DateField(_("issued on"), validators=[validate_past])
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    passed_items = models.JSONField(default=list, blank=True)
    failed_items = models.JSONField(default=list, blank=True)
    stored_warnings = models.JSONField(default=list, blank=True)  # for the engineer to acknowledge

    def __str__(self) -> str:
        return f"{self.number} ({self.specification})"

    @property
    def is_from_programme(self) -> bool:
        """Then it is the copy of a report that the factory's own programme made, and falls with its records."""
        return hasattr(self, "submission")

    @property
    def failed_compound_ids(self) -> set[int]:
        """The compounds that failed whatever the project, so not in an item that goes by its climate."""
        revision = self.specification.revision
        by_subject = {"inner": revision.compound_id, "cover": revision.cover_compound_id}
        failed = (item.partition(".") for item in self.failed_items)
        return {
            by_subject[s]
            for s, _dot, name in failed
            if s in by_subject and name not in ("brittleness", "crystallisation")
        }

    def get_absolute_url(self) -> str:
        return reverse("type-test", args=[self.pk])


class QualityProgramme(Evidence):
    PROJECT_PATH = "project"

    project = models.ForeignKey(Project, models.PROTECT, related_name="quality_programmes")
    title = models.CharField(_("title and edition"), max_length=200)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.title
