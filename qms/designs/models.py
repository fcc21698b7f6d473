from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from calcs import design as calculations
from calcs.standards import Standard
from labeling.size_codes import size_code
from qms.audit.models import Evidence
from qms.core.validation import validate_code
from qms.materials.models import Compound


class Design(Evidence):
    """A product. What it is made of is in its revisions."""

    code = models.CharField(_("code"), max_length=40, unique=True, validators=[validate_code])

    class Meta:
        constraints = [models.UniqueConstraint(Upper("code"), name="design_code_in_any_case")]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("design", args=[self.pk])


class Revision(Evidence):
    design = models.ForeignKey(Design, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField(_("revision"))
    compound = models.ForeignKey(Compound, models.PROTECT, verbose_name=_("inner rubber"), related_name="+")
    cover_compound = models.ForeignKey(Compound, models.PROTECT, verbose_name=_("cover rubber"), related_name="+")
    definition = models.JSONField()  # a design file without its standard, loads, limits and declared values
    note = models.TextField(_("what changed"), blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["design", "number"], name="revision_number")]

    def __str__(self) -> str:
        return f"{self.definition['code']} r{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    @cached_property
    def parsed(self) -> calculations.Design:
        return calculations.parse_design(self.definition)

    @property
    def kind(self) -> str:
        return self.definition["kind"]

    def size_code(self, standard: Standard) -> str:
        geometry = self.parsed.geometry
        return size_code(
            diameter_mm=geometry.diameter_mm,
            length_mm=geometry.length_mm,
            width_mm=geometry.width_mm,
            square_prefix=standard.square_prefix,
        )
