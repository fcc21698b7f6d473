"""The rest of a stored verification: its calculation in full, its figures and its report."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from django.http import FileResponse, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.calculation import Calculation, by_utilisation
from calcs.checks import overall
from calcs.design import ScaleModel
from labeling.calculation.figures import NAMES
from qms.core.actors import READERS
from qms.core.api.operations import downloads, reads
from qms.core.api.outputs import VERDICTS, CheckSerializer, Output, texts
from qms.core.api.views import View
from qms.core.errors import NotFound
from qms.designs.api import OWN_SECTIONS
from qms.files.responses import show_document
from qms.specifications.api.specifications import DesignProperties, Loads, TestedProperties
from qms.specifications.figures import SVG, figure_response
from qms.specifications.models import Verification

Geometry = OWN_SECTIONS["geometry"]


class Sentence(serializers.CharField):
    """A `Text` or a label, in the request's language."""

    def to_representation(self, value: Any) -> str:
        return gettext(value) if isinstance(value, str) else value.render(gettext)


def numbers() -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField())


def points(help_text: Any) -> serializers.ListField:
    return serializers.ListField(child=numbers(), help_text=help_text)


class DesignResultSerializer(Output):
    key = serializers.CharField()
    label = Sentence()  # type: ignore[assignment]
    symbol = serializers.CharField()
    value = serializers.FloatField()
    unit = serializers.CharField()
    clause = serializers.CharField(help_text=_("It ends in † if the formula is to be confirmed against the standard."))
    working = texts()


class AssumedDefaultSerializer(Output):
    """A † default that was used. Confirm it against your copy of the standard."""

    field = serializers.CharField()
    label = Sentence()  # type: ignore[assignment]
    value = serializers.FloatField()
    unit = serializers.CharField()


class UltimateClassSerializer(Output):
    mark = serializers.CharField()
    estimated = serializers.BooleanField(help_text=_("From the buckling formula, and not from tests."))


class DesignPointSerializer(Output):
    label = Sentence()  # type: ignore[assignment]
    strain = serializers.FloatField()
    stress_mpa = serializers.FloatField()


class UltimateDiagramSerializer(Output):
    """Each point is a shear strain and a compressive stress in MPa."""

    boundary = points(_("Of buckling."))
    roll_out = points(_("For construction III."))
    tested = points(_("The declared ultimate strains."))
    design_points = DesignPointSerializer(many=True)


class BilinearLoopSerializer(Output):
    points = points(_("Each is a displacement in mm and a force in kN."))
    is_linear = serializers.BooleanField(help_text=_("The design gives no loop, only its secant."))


class ShimExtremeSerializer(Output):
    stress_mpa = serializers.FloatField()
    radius_mm = serializers.FloatField()
    angle_deg = serializers.FloatField()


class ShimProfileSerializer(Output):
    """Along the displacement, from the pressed edge. Tension is positive."""

    position_mm = numbers()
    sigma_r_mpa = numbers()
    sigma_theta_mpa = numbers()
    von_mises_mpa = numbers()
    tau_r_theta_across_mpa = numbers()


class ShimSolutionSerializer(Output):
    id = serializers.CharField()
    title = Sentence()
    peak_von_mises = ShimExtremeSerializer()
    greatest_compression = ShimExtremeSerializer(allow_null=True)
    profile = ShimProfileSerializer()


class ShimLoadSerializer(Output):
    id = serializers.CharField()
    title = Sentence()
    force_kn = serializers.FloatField()
    moment_kn_m = serializers.FloatField()
    derivation = Sentence()
    working = texts()
    solutions = ShimSolutionSerializer(many=True)


class ShimAnalysisSerializer(Output):
    """Kelly and Konstantinidis' stress fields. They never change a verdict."""

    lambda_r = serializers.FloatField()
    working = texts()
    cases = ShimLoadSerializer(many=True)
    notes = serializers.ListField(child=Sentence())


class ScaleModelSerializer(Output):
    scale_class = serializers.CharField()
    scale = serializers.FloatField()
    geometry = Geometry()
    loads = Loads(help_text=_("They give the piece the design's stresses and strains."))
    properties = DesignProperties()
    verdict = serializers.ChoiceField(VERDICTS)
    checks = CheckSerializer(many=True)


def named_models(models: Any) -> list[dict[str, Any]]:
    def named(name: str, model: ScaleModel) -> dict[str, Any]:
        return asdict(model) | {"scale_class": name, "checks": model.checks, "verdict": overall(model.checks)}

    return [named(name, model) for name, model in models.items()]


class CalculationSerializer(Output):
    definition = serializers.DictField(help_text=_("The design file that was calculated."))
    verdict = serializers.ChoiceField(VERDICTS)
    checks = serializers.SerializerMethodField(help_text=_("The worst verdict first, then the most utilised."))
    results = DesignResultSerializer(many=True, help_text=_("In the order of calculation."))
    design_values = TestedProperties()
    assumed_defaults = AssumedDefaultSerializer(many=True)
    ultimate_class = UltimateClassSerializer(allow_null=True)
    diagram = UltimateDiagramSerializer()
    loop = BilinearLoopSerializer(allow_null=True)
    shims = ShimAnalysisSerializer(allow_null=True)
    scale_models = serializers.SerializerMethodField()

    @extend_schema_field(CheckSerializer(many=True))
    def get_checks(self, calculation: Calculation) -> Any:
        return self.nested(CheckSerializer, by_utilisation(calculation.checks))

    @extend_schema_field(ScaleModelSerializer(many=True))
    def get_scale_models(self, calculation: Calculation) -> Any:
        return self.nested(ScaleModelSerializer, named_models(calculation.scale_models))


def _figure(name: str) -> Callable[..., HttpResponse]:
    def figure(view: View, verification: Verification) -> HttpResponse:
        """A figure of the calculation. A design that is not circular has none of its shims."""
        return figure_response(verification, name)

    figure.__name__ = name
    return downloads(READERS, SVG, url_path=f"figures/{name}")(figure)


class VerificationParts(View):
    model = Verification

    section, diagram, loop, shims = map(_figure, NAMES)

    @reads(READERS, CalculationSerializer)
    def calculation(self, verification: Verification) -> Calculation:
        """All that the verification's page and report show, as it was stored."""
        return verification.calculation

    @downloads(READERS, "application/pdf")
    def report(self, verification: Verification) -> FileResponse:
        """The calculation report. A job makes it a few seconds after the verification."""
        if not hasattr(verification, "report"):
            raise NotFound(gettext("This verification's report has not been made yet."))
        return show_document(verification.report.file)
