from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calcs.substitution import Condition, Rule, all_rules
from qms.audit.models import Judged
from qms.files.models import StoredFile
from qms.specifications.models import Specification, TypeTestReport


class Substitution(Judged):
    """An earlier type test in place of a specification's own, with the comparison as it was made.

    `report` may be another customer's. Only `reference`, `copy` and the JSON fields tell an outsider of it.
    """

    PROJECT_PATH = "specification__project"
    BULKY_FIELDS = ("stored_checks", "stored_conditions", "basis", "left_out")

    specification = models.ForeignKey(Specification, models.PROTECT, related_name="substitutions")
    report = models.ForeignKey(TypeTestReport, models.PROTECT, related_name="+")
    rule = models.CharField(_("rule"), max_length=30)
    reason = models.TextField(_("reason"))
    reference = models.CharField(_("earlier type test"), max_length=220)
    copy = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    basis = models.JSONField()  # both sides, as `cases.Case.basis` gave them
    stored_conditions = models.JSONField()
    items = models.JSONField()  # the required items that it covers
    left_out = models.JSONField(blank=True)  # by required item, why it is not covered

    def __str__(self) -> str:
        return f"{self.specification} ({self.reference})"

    def get_absolute_url(self) -> str:
        return reverse("substitution", args=[self.pk])

    @property
    def rules(self) -> Rule:
        return all_rules()[self.rule]

    @property
    def conditions(self) -> list[Condition]:
        return [Condition.from_json(each) for each in self.stored_conditions]

    @property
    def is_borrowed(self) -> bool:
        """From another project."""
        return self.report.specification.project_id != self.specification.project_id

    @property
    def file(self) -> StoredFile | None:
        """The report as this project's engineer may read it."""
        return self.copy or (None if self.is_borrowed else self.report.file)
