from collections.abc import Sequence
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.corrections import VARIABLES
from calcs.routine import PROPERTIES, Property
from calcs.text import gettext_noop
from qms.audit.api import EVIDENCE, JUDGED, RECORDED, STANDING, Correctable, EvidenceOutput
from qms.core.actors import EVERYONE, QUALITY
from qms.core.api.fields import Boolean, Day, Integer, Number, Reference, Text
from qms.core.api.filters import by_choice, by_flag
from qms.core.api.inputs import ModelInput, Reason, optional_text
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import CheckSerializer, Link, ModelOutput, Output
from qms.core.api.sections import Section, quantities_section, section
from qms.core.api.views import Collection
from qms.core.errors import NotFound
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.instruments.models import Instrument
from qms.instruments.uses import instruments_by_id
from qms.jobs.api import WorkedOn
from qms.laboratory import services
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.rig_files import MAX_OPTION_LENGTH, OPTION_NAMES
from qms.laboratory.selectors import trial_of, trials_of
from qms.laboratory.shown import sees_rigs, shown_result
from qms.orders.api import IsolatorReference, by_isolator, serial_of
from qms.orders.models import Isolator
from qms.projects.api import by_project
from qms.specifications.api.specifications import TestedProperties

TEST = (
    *("isolator", "kind", "tested_on", "file", "read_options", "values", "laboratory", "report"),
    *("temperature_c", "frequency_hz", "axial_force_kn", "scragged", "damaged", "residual_offset_mm", "note"),
    *("rig", "partner"),
)
OF_RIG = ("rig", "friction_kn", "moving_mass_kg", "instrument_fault")

TypedValues = quantities_section(
    "TypedValues", PROPERTIES | {"amplitude_mm": Property(gettext_noop("Amplitude"), "X", "mm")}
)
ReadOptions = section("ReadOptions", {name: optional_text(max_length=MAX_OPTION_LENGTH) for name in OPTION_NAMES})
Factors = section("Factors", {variable: Number(required=False) for variable in VARIABLES})
CorrectionFactors = section("CorrectionFactors", {key: Factors(required=False) for key in PROPERTIES})
CYCLE_VALUES = ("amplitude_mm", "amplitude_kn", "frequency_hz", "energy_kn_mm", "mean_force_kn", *PROPERTIES)
Cycle = section(
    "Cycle", {"number": Integer(), "step": Integer(), **{name: Number(required=False) for name in CYCLE_VALUES}}
)


def rig_reference() -> Reference:
    help_text = _("The instrument. Without it, a pass needs an outside `laboratory` and its `report`.")
    return Reference(Instrument, required=False, allow_null=True, help_text=help_text)


def previewed_digest() -> serializers.Field:
    return Text(required=False, max_length=64, help_text=_("A preview's `digest`. Any other reading is refused."))


def saves_profile() -> Boolean:
    return Boolean(required=False, help_text=_("False keeps `read_options` from becoming the rig's profile."))


class FileReading(Section):
    """How the rig's file was read. Empty for typed values."""

    rows = Integer(required=False)
    skipped_rows = Integer(required=False)
    columns = serializers.DictField(child=serializers.CharField(), required=False)


class RoutineResultSerializer(ModelOutput):
    approval = serializers.IntegerField(source="basis_id", help_text=_("The approval whose limits it was judged by."))
    checks = CheckSerializer(many=True)
    measured = TestedProperties()
    factors = CorrectionFactors()
    corrected = TestedProperties()
    cycles = Cycle(many=True)
    reading = FileReading()
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = RoutineResult
        fields = (
            *(*JUDGED, "approval", "judged_cycle", "measured", "factors", "corrected"),
            *("cycles", "reading", "warnings", "recorded_at"),
        )

    def get_warnings(self, result: RoutineResult) -> list[str]:
        return [warning.render(gettext) for warning in result.warnings]


class RoutineTestSerializer(WorkedOn, EvidenceOutput):
    url = Link("routine-tests-detail")
    isolator = serial_of()
    file = FileSerializer(allow_null=True)
    file_url = Link("routine-tests-file", unless_empty="file_id")
    read_options = ReadOptions()
    values = TypedValues()
    report = FileSerializer(allow_null=True)
    report_url = Link("routine-tests-report", unless_empty="report_id")
    result = serializers.SerializerMethodField(help_text=_("The one that counts. Null until a worker has judged it."))
    rig = serializers.SerializerMethodField(help_text=_("A laboratory gets null for it and for all that it declares."))
    friction_kn = serializers.FloatField(allow_null=True)
    moving_mass_kg = serializers.FloatField(allow_null=True)
    instrument_fault = serializers.SerializerMethodField(
        help_text=_("The finding that its rig was wrong. While there is one, the test cannot pass.")
    )
    is_double_shear = serializers.SerializerMethodField()
    partner = serializers.SerializerMethodField(help_text=_("The pair's other serial, if the caller can see it."))

    class Meta:
        model = RoutineTest
        fields = (
            *("id", "url", *TEST, "friction_kn", "moving_mass_kg", "instrument_fault", "is_typed", "is_double_shear"),
            *("is_site", "file_url", "report_url", "result", "job_url", *EVIDENCE),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.actor, ids = self.context["request"].auth, [row.pk for row in rows]
        self.trials = {trial.test.pk: trial for trial in trials_of(RoutineTest.objects.filter(pk__in=ids))}
        results = RoutineResult.objects.filter(pk__in=[t.result.pk for t in self.trials.values() if t.result])
        shown = {r.test_id: shown_result(r, self.trials[r.test_id], self.actor) for r in results.defer("trace")}
        self.results = self.nested_by_key(RoutineResultSerializer, shown)
        self.rigs = instruments_by_id(RoutineTest, ids)
        partners = Isolator.objects.visible_to(self.actor).filter(pk__in=[r.partner_id for r in rows if r.partner_id])
        self.serials = dict(partners.values_list("pk", "serial"))

    def to_representation(self, instance: RoutineTest) -> dict[str, Any]:
        return super().to_representation(instance) | ({} if sees_rigs(self.actor) else dict.fromkeys(OF_RIG))

    def get_rig(self, test: RoutineTest) -> int | None:
        return next((rig.pk for rig in self.rigs[test.pk]), None)

    def get_instrument_fault(self, test: RoutineTest) -> int | None:
        return self.trials[test.pk].fault_id

    def get_is_double_shear(self, test: RoutineTest) -> bool:
        return test.partner_id is not None

    def get_partner(self, test: RoutineTest) -> str | None:
        return self.serials.get(test.partner_id or 0)

    @extend_schema_field(RoutineResultSerializer(allow_null=True))
    def get_result(self, test: RoutineTest) -> Any:
        return self.results.get(test.pk)


def points(source: str) -> serializers.ListField:
    point = serializers.ListField(child=serializers.FloatField(), min_length=2, max_length=2)
    return serializers.ListField(child=point, source=source)


class TraceSerializer(Output):
    """The recording, thinned for a plot. Each point is a displacement in mm and a force in kN."""

    all_mm_kn = points("all")
    judged_mm_kn = points("judged")


class NewRoutineTest(Correctable, ModelInput):
    corrects = RoutineTest

    isolator = IsolatorReference()
    tested_on = Day(required=False, help_text=_("If left out, today."))
    file = Upload(required=False, help_text=_("The rig's file, as the machine wrote it. Only in a multipart body."))
    read_options = ReadOptions(
        required=False, help_text=_("What is left out is detected. A column is its name or its position from 1.")
    )
    values = TypedValues(required=False, help_text=_("Instead of `file`. They need `laboratory` and `report`."))
    report = Upload(required=False)
    damaged = Boolean(help_text=_("The isolator's state afterwards. Damage is a failure."))
    rig = rig_reference()
    previewed = previewed_digest()
    save_profile = saves_profile()
    partner = IsolatorReference(required=False, help_text=_("The other serial of a double-shear pair."))
    partner_damaged = Boolean(required=False, help_text=_("Needed with `partner`."))
    partner_residual_offset_mm = Number(required=False, allow_null=True)

    class Meta:
        model = RoutineTest
        fields = (*TEST, "previewed", "save_profile", "partner_damaged", "partner_residual_offset_mm")


class RoutineTests(Collection):
    """A compression, shear or ramp test of one isolator. A laboratory sees those of the units that are drawn."""

    model = RoutineTest
    related = ("isolator", "file", "report")
    serializer_class = RoutineTestSerializer
    readers = EVERYONE
    filters = {
        **by_project("isolator__specification__project"),
        **by_isolator(),
        "kind": by_choice("kind", RoutineTest.Kind.choices),
        "is_site": by_flag("is_site"),
        **STANDING,
        **RECORDED,
    }

    @writes(services.TESTERS, NewRoutineTest, status=202)
    def create(self, **values: Any) -> RoutineTest:
        """A worker then finds the cycles, reduces the third, corrects it and judges it.

        A laboratory's test of an isolator in a site lot is a site test.
        """
        return services.record_test(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, test: RoutineTest, reason: str) -> RoutineTest:
        """Void an invalid test. It takes someone other than its recorder. A pair is voided as one."""
        services.void_test(actor=self.actor, test=test, reason=reason)
        return test

    @reads(EVERYONE, TraceSerializer)
    def trace(self, test: RoutineTest) -> Any:
        """The loops, and the judged one among them."""
        if (result := trial_of(test).result) is None:
            raise NotFound(gettext("This test has not been judged yet."))
        return result.trace

    @downloads(EVERYONE)
    def file(self, test: RoutineTest) -> FileResponse:
        """The rig's file, as it was sent."""
        return download_if_attached(test.file)

    @downloads(EVERYONE)
    def report(self, test: RoutineTest) -> FileResponse:
        """The attached report."""
        return download_if_attached(test.report)
