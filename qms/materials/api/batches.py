from collections.abc import Iterator, Sequence
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.checks import overall
from calcs.materials import BATCH_VALUES, USES
from calcs.standards import STANDARDS
from qms.audit.api import EVIDENCE, RECORDED, STANDING, Correctable, EvidenceOutput
from qms.core.actors import FLOOR, QUALITY, STAFF
from qms.core.api.fields import Day, Reference
from qms.core.api.filters import by_code, by_id
from qms.core.api.inputs import ModelInput, Reason
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import VERDICTS, CheckSerializer, Link, Output
from qms.core.api.sections import readings_section
from qms.core.api.views import Collection
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.instruments.api import MEASURED, Measured, instruments_named
from qms.materials.models import Batch, BatchTest, Compound
from qms.materials.selectors import MaterialVerdicts, counting_checks
from qms.materials.services import rubber as services

BatchValues = readings_section("BatchValues", BATCH_VALUES)
MACHINES_HELP = _("The testing machines. A test needs one, or else a `report`, to pass.")


class BatchVerdictSerializer(Output):
    """A batch may go into any project, so it is judged under every standard, as inner and as cover rubber."""

    standard = serializers.ChoiceField(list(STANDARDS))
    use = serializers.ChoiceField(USES)
    verdict = serializers.ChoiceField(VERDICTS)


class BatchTestVerdictSerializer(BatchVerdictSerializer):
    checks = CheckSerializer(many=True)


def _cases() -> Iterator[dict[str, str]]:
    return ({"standard": standard, "use": use} for standard in STANDARDS for use in USES)


class BatchSerializer(EvidenceOutput):
    url = Link("batches-detail")
    verdicts = serializers.SerializerMethodField(help_text=_("From all its tests that stand."))

    class Meta:
        model = Batch
        fields = ("id", "url", "compound", "number", "supplier", "mixed_on", "verdicts", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.judged = MaterialVerdicts(batch_ids=[batch.pk for batch in rows])

    @extend_schema_field(BatchVerdictSerializer(many=True))
    def get_verdicts(self, batch: Batch) -> list[dict[str, str]]:
        return [case | {"verdict": self.judged.of_batch(batch.pk, **case).value} for case in _cases()]


class NewBatch(ModelInput):
    compound = Reference(Compound)
    values = BatchValues(required=False, help_text=_("Its routine test, if that is done."))
    tested_on = Day(required=False, help_text=_("If left out, the day it was mixed."))
    report = Upload(required=False)
    instruments = instruments_named(MACHINES_HELP)

    class Meta:
        model = Batch
        fields = ("compound", "number", "supplier", "mixed_on", "values", "tested_on", "report", "instruments")


class Batches(Collection):
    """Mixed rubber of one compound."""

    model = Batch
    serializer_class = BatchSerializer
    readers = STAFF
    filters = {"compound": by_id("compound"), "number": by_code("number"), **RECORDED}

    @writes(FLOOR, NewBatch, status=201)
    def create(self, **values: Any) -> Batch:
        return services.log_batch(actor=self.actor, **values)


class BatchTestSerializer(Measured, EvidenceOutput):
    url = Link("batch-tests-detail")
    values = BatchValues()
    report = FileSerializer(allow_null=True)
    report_url = Link("batch-tests-report", unless_empty="report_id")
    verdicts = serializers.SerializerMethodField()

    class Meta:
        model = BatchTest
        fields = (
            *("id", "url", "batch", "tested_on", "values", "report", "report_url"),
            *(*MEASURED, "verdicts", "product_version", *EVIDENCE),
        )

    @extend_schema_field(BatchTestVerdictSerializer(many=True))
    def get_verdicts(self, test: BatchTest) -> Any:
        judged = ((case, counting_checks(test, self.faults.get(test.pk), **case)) for case in _cases())
        verdicts = [{**case, "verdict": overall(checks).value, "checks": checks} for case, checks in judged]
        return self.nested(BatchTestVerdictSerializer, verdicts)


class NewBatchTest(Correctable, ModelInput):
    corrects = BatchTest

    batch = Reference(Batch)
    values = BatchValues()
    report = Upload(required=False)
    instruments = instruments_named(MACHINES_HELP)

    class Meta:
        model = BatchTest
        fields = ("batch", "tested_on", "values", "report", "instruments")


class BatchTests(Collection):
    """A batch's routine tests. A later pass never outweighs a failure."""

    model = BatchTest
    related = ("report",)
    serializer_class = BatchTestSerializer
    readers = STAFF
    filters = {"batch": by_id("batch"), **STANDING, **RECORDED}

    @writes(FLOOR, NewBatchTest, status=201)
    def create(self, **values: Any) -> BatchTest:
        return services.record_batch_test(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, test: BatchTest, reason: str) -> BatchTest:
        """Void a test as invalid. It takes someone other than its recorder."""
        services.void_batch_test(actor=self.actor, test=test, reason=reason)
        return test

    @downloads(STAFF)
    def report(self, test: BatchTest) -> FileResponse:
        """The attached report."""
        return download_if_attached(test.report)
