from typing import Any

from django.utils.translation import gettext_lazy as _

from calcs.corrections import CURVE_PROPERTIES, FORMS, MOST_COEFFICIENTS, VARIABLES
from calcs.materials import proposed_limits
from qms.audit.api import EVIDENCE, EvidenceOutput
from qms.core.actors import QUALITY, STAFF
from qms.core.api.fields import Boolean, Choice, ListOf, Number, Reference
from qms.core.api.filters import by_code, by_id
from qms.core.api.inputs import Input, ModelInput
from qms.core.api.operations import reads, writes
from qms.core.api.outputs import Link, Output
from qms.core.api.sections import Section, design_section, keys_section
from qms.core.api.views import Collection
from qms.materials.limits import LIMIT_KEYS
from qms.materials.models import Compound, CorrectionSet
from qms.materials.services import rubber as services

Rubber = design_section("rubber")
CompoundLimits = keys_section("CompoundLimits", LIMIT_KEYS)
COMPOUND = ("code", "name", "high_damping", "crystallises", "rubber", "limits")


class CompoundSerializer(EvidenceOutput):
    url = Link("compounds-detail")
    rubber = Rubber()
    limits = CompoundLimits()

    class Meta:
        model = Compound
        fields = ("id", "url", *COMPOUND, *EVIDENCE)


class NewCompound(ModelInput):
    rubber = Rubber()
    limits = CompoundLimits(required=False)

    class Meta:
        model = Compound
        fields = COMPOUND


class LimitsQuery(Input):
    shear_modulus_mpa = Number(min_value=0.01, max_value=50)
    high_damping = Boolean(required=False)


class ProposedLimitsSerializer(Output):
    limits = CompoundLimits()


class Compounds(Collection):
    """A rubber recipe with its constants and declared limits. A changed recipe is a new compound."""

    model = Compound
    serializer_class = CompoundSerializer
    readers = STAFF
    filters = {"code": by_code("code")}

    @writes(QUALITY, NewCompound, status=201)
    def create(self, **values: Any) -> Compound:
        return services.create_compound(actor=self.actor, **values)

    @reads(QUALITY, ProposedLimitsSerializer, query=LimitsQuery, detail=False)
    def proposed_limits(self, shear_modulus_mpa: float, high_damping: bool = False) -> dict[str, Any]:
        """For inner rubber, from ISO 22762-3 Annex C and GB 20688.3 Annex B."""
        return {"limits": proposed_limits(shear_modulus_mpa, high_damping=high_damping)}


class Curve(Section):
    """How a property varies with temperature in °C or frequency in Hz, to any scale."""

    property = Choice(CURVE_PROPERTIES)
    variable = Choice(VARIABLES)
    form = Choice(FORMS, help_text=_("`independent` declares that the property does not vary."))
    coefficients = ListOf(
        Number(),
        max_length=MOST_COEFFICIENTS,
        required=False,
        help_text=_("Ascending for a polynomial; b, then a, for b + a·log₁₀ f."),
    )
    low = Number(required=False, allow_null=True, help_text=_("Where the measured range starts."))
    high = Number(required=False, allow_null=True, help_text=_("Where the measured range ends."))


class CorrectionSetSerializer(EvidenceOutput):
    url = Link("correction-sets-detail")
    curves = Curve(many=True, source="stored_curves")

    class Meta:
        model = CorrectionSet
        fields = ("id", "url", "compound", "number", "source", "curves", *EVIDENCE)


class NewCorrectionSet(ModelInput):
    compound = Reference(Compound)
    curves = ListOf(Curve(), min_length=1, max_length=len(CURVE_PROPERTIES) * len(VARIABLES))

    class Meta:
        model = CorrectionSet
        fields = ("compound", "source", "curves")


class CorrectionSets(Collection):
    """A compound's temperature and frequency curves. A specification names the set that its tests use."""

    model = CorrectionSet
    serializer_class = CorrectionSetSerializer
    readers = STAFF
    filters = {"compound": by_id("compound")}

    @writes(QUALITY, NewCorrectionSet, status=201)
    def create(self, **values: Any) -> CorrectionSet:
        return services.add_correction_set(actor=self.actor, **values)
