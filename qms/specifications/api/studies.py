"""Calculations on a specification that save nothing."""

from dataclasses import asdict
from typing import Any

from django.core.files import File
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calcs.calculation import Calculation, Comparison, by_utilisation, compare_standards
from calcs.checks import overall
from calcs.design import from_toml
from calcs.design.measured import MEASURED_KEYS
from calcs.design.schema import SECTIONS
from calcs.design.toml_file import MAX_FILE_BYTES
from qms.core.actors import READERS
from qms.core.api.fields import FilePart, Id, ListOf, Number, Text
from qms.core.api.inputs import Input
from qms.core.api.operations import reads, writes
from qms.core.api.outputs import VERDICTS, CheckSerializer, Output
from qms.core.api.sections import key_field, keys_section
from qms.core.api.views import View
from qms.core.errors import Invalid
from qms.designs.api import OWN_SECTIONS
from qms.materials.api.compounds import Rubber
from qms.specifications import studies
from qms.specifications.api.calculations import (
    AssumedDefaultSerializer,
    CalculationSerializer,
    Geometry,
    ScaleModelSerializer,
    named_models,
)
from qms.specifications.api.specifications import Declared, DesignProperties, Limits, Loads, TestedProperties
from qms.specifications.models import Specification

MeasuredIsolator = keys_section("MeasuredIsolator", MEASURED_KEYS)


class Trial(Input):
    """A key or a whole section replaces the specification's, or the file's. Null removes a section."""

    design_file = FilePart(max_bytes=MAX_FILE_BYTES, required=False)

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields() | {key.name: key_field(key) for key in SECTIONS[""]}
        for field in fields.values():
            field.required = False
        sections = OWN_SECTIONS | {"rubber": Rubber, "loads": Loads, "limits": Limits, "declared": Declared}
        return fields | {name: shape(required=False, allow_null=True) for name, shape in sections.items()}


class OtherRevision(Input):
    revision = Id(help_text=_("For an engineer, one that their own projects specify."))


class ComparedDesignSerializer(Output):
    name = serializers.CharField()
    standard = serializers.CharField(source="definition.standard")
    verdict = serializers.ChoiceField(VERDICTS, source="verification.verdict")
    checks = CheckSerializer(many=True, source="verification.checks")
    properties = DesignProperties(source="verification.properties")
    design_values = TestedProperties(source="verification.design_values")
    assumed_defaults = AssumedDefaultSerializer(many=True, source="verification.assumed_defaults")
    definition = serializers.DictField()


class ComparisonSerializer(Output):
    sides = ComparedDesignSerializer(many=True)


class Scale(Input):
    scale = Number(required=False, help_text=_("If left out, the smallest that the standard allows."))


class ScaleModelsSerializer(Output):
    scale_models = ScaleModelSerializer(many=True)


class TestPiece(Input):
    scale_class = Text(max_length=1, help_text=_("A or B."))
    geometry = Geometry()


class PieceChecksSerializer(Output):
    verdict = serializers.ChoiceField(VERDICTS)
    checks = CheckSerializer(many=True)


class Measurements(Input):
    measured = ListOf(MeasuredIsolator(), max_length=studies.MAX_MEASURED)
    kappa = Number(required=False, help_text=_("If left out, the compound's."))


class FittedConstantsSerializer(Output):
    youngs_modulus_mpa = serializers.FloatField()
    bulk_modulus_mpa = serializers.FloatField()
    kappa = serializers.FloatField()
    deviations_percent = serializers.ListField(
        child=serializers.FloatField(), help_text=_("Of the fitted stiffness from each measured one.")
    )


class SpecificationStudies(View):
    model = Specification
    related = ("project", "revision")

    @writes(READERS, Trial, answer=CalculationSerializer)
    def trial(self, specification: Specification, design_file: File | None = None, **changes: Any) -> Calculation:
        """Calculate with changed values, or with an uploaded design file. Nothing is saved."""
        if design_file:
            with studies.refusing():
                changes = studies.replacements(from_toml(design_file.read(MAX_FILE_BYTES + 1))) | changes
        return studies.try_values(specification, changes)

    @reads(READERS, ComparisonSerializer, query=OtherRevision)
    def comparison(self, specification: Specification, revision: int) -> Comparison:
        """This revision and another, both under this specification's standard, loads and limits."""
        if (other := studies.comparable_revisions(self.actor).filter(pk=revision).first()) is None:
            raise Invalid(gettext("There is none with the id %(id)d.") % {"id": revision}, field="revision")
        return studies.compare_revision(specification, other)

    @reads(READERS, ComparisonSerializer)
    def standards(self, specification: Specification) -> Comparison:
        """The same values under each standard."""
        return compare_standards(specification.definition())

    @reads(READERS, ScaleModelsSerializer, query=Scale)
    def scale_models(self, specification: Specification, scale: float | None = None) -> dict[str, Any]:
        """Proposed test pieces of class A and B."""
        return {"scale_models": named_models(studies.scale_models(specification, scale))}

    @writes(READERS, TestPiece, answer=PieceChecksSerializer)
    def test_piece(self, specification: Specification, **piece: Any) -> dict[str, Any]:
        """Check a piece against the standard's minimums and against exact scale. Nothing is saved."""
        checks = studies.check_piece(specification, **piece)
        return {"verdict": overall(checks), "checks": by_utilisation(checks)}

    @writes(READERS, Measurements, answer=FittedConstantsSerializer)
    def fit(self, specification: Specification, measured: list[Any], kappa: float | None = None) -> dict[str, Any]:
        """Fit E₀ and E∞ to the measured stiffness of isolators of one compound. Nothing is saved."""
        _pieces, fit = studies.fit_constants(specification, dict(enumerate(measured)), kappa)
        return asdict(fit.constants) | {"deviations_percent": fit.deviations_percent}
