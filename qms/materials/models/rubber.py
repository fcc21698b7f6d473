from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calcs import materials
from calcs.checks import Check, Verdict, overall
from calcs.corrections import Curve, parse_curves
from qms.audit.models import Evidence
from qms.core.validation import validate_code, validate_past
from qms.files.models import StoredFile


class Compound(Evidence):
    """A rubber recipe with its constants and declared limits. A changed recipe is a new compound."""

    code = models.CharField(_("code"), max_length=40, unique=True, validators=[validate_code])
    name = models.CharField(_("name"), max_length=200, blank=True)
    high_damping = models.BooleanField(_("high-damping rubber"), default=False)
    crystallises = models.BooleanField(
        _("may crystallise in service"), default=True, help_text=_("If so, it needs a low-temperature type test.")
    )
    rubber = models.JSONField()  # the [rubber] section of a design file
    limits = models.JSONField(default=dict, blank=True)  # the declared values of `calcs.materials.Compound`

    class Meta:
        constraints = [models.UniqueConstraint(Upper("code"), name="compound_code_in_any_case")]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("compound", args=[self.pk])

    def declared(self) -> materials.Compound:
        modulus = self.rubber["shear_modulus_mpa"]
        return materials.Compound(shear_modulus_mpa=modulus, high_damping=self.high_damping, **self.limits)


class CorrectionSet(Evidence):
    """A compound's temperature and frequency curves. A specification names the set that its tests use."""

    compound = models.ForeignKey(Compound, models.PROTECT, related_name="correction_sets")
    number = models.PositiveIntegerField(_("edition"))
    stored_curves = models.JSONField()
    source = models.CharField(_("source"), max_length=200, help_text=_("The test report that the curves come from."))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["compound", "number"], name="correction_set_number")]

    def __str__(self) -> str:
        return f"{self.compound} #{self.number}"

    @property
    def curves(self) -> tuple[Curve, ...]:
        return parse_curves(self.stored_curves)


class Batch(Evidence):
    compound = models.ForeignKey(Compound, models.PROTECT, verbose_name=_("compound"), related_name="batches")
    number = models.CharField(_("batch number"), max_length=60)
    supplier = models.CharField(_("supplier"), max_length=100, blank=True, help_text=_("Leave empty if mixed here."))
    mixed_on = models.DateField(_("mixed on"), validators=[validate_past])

    class Meta:
        constraints = [models.UniqueConstraint("compound", Upper("supplier"), Upper("number"), name="batch_number")]

    def __str__(self) -> str:
        return f"{self.number} ({self.supplier})" if self.supplier else self.number

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])


class BatchTest(Evidence):
    """A batch may go into any project, so its test is judged under every standard, as inner and as cover rubber."""

    BULKY_FIELDS = ("stored_checks",)

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="tests")
    tested_on = models.DateField(_("tested on"), validators=[validate_past])
    values = models.JSONField()
    report = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    stored_checks = models.JSONField()  # {standard: {use: checks}}
    product_version = models.CharField(max_length=20)

    def __str__(self) -> str:
        return str(self.batch)

    def checks_for(self, standard: str, use: str) -> list[Check]:
        return [Check.from_json(check) for check in self.stored_checks.get(standard, {}).get(use, ())]

    @property
    def has_failure(self) -> bool:
        return any(
            overall(self.checks_for(standard, use)) is Verdict.FAIL
            for standard, uses in self.stored_checks.items()
            for use in uses
        )
