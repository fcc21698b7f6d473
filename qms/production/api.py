from collections.abc import Sequence
from typing import Any

from django.db.models import Prefetch, prefetch_related_objects
from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from qms.audit.api import EVIDENCE, RECORDED, EvidenceOutput
from qms.core.actors import FLOOR, QUALITY, READERS, STAFF
from qms.core.api.fields import ListOf, Reference, Text
from qms.core.api.filters import by_id
from qms.core.api.inputs import ModelInput
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import Link, ModelOutput
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.jobs.api import WorkedOn
from qms.materials.models import Batch, Heat
from qms.orders.api import Serials, by_isolator, serial_of
from qms.production import services
from qms.production.models import LabelPrint, Making, Material, PrintedLabel, Run
from qms.production.printing import print_file, print_labels
from qms.production.selectors import serials_to_label
from qms.projects.api import by_project, project_code

MAX_MATERIALS = 100  # for one use
PRINT_FIELDS = ("format", "layout", "start_position", "reason")


class MaterialSerializer(ModelOutput):
    name = serializers.CharField(source="source")

    class Meta:
        model = Material
        fields = ("use", "batch", "heat", "name")


class CorrectedMakingSerializer(EvidenceOutput):
    isolator = serial_of()

    class Meta:
        model = Making
        fields = ("isolator", *EVIDENCE)


class RunSerializer(WorkedOn, EvidenceOutput):
    url = Link("runs-detail")
    project = project_code("specification.project")
    materials = MaterialSerializer(many=True)
    serials = serializers.SerializerMethodField()
    corrected = serializers.SerializerMethodField(help_text=_("Isolators that a correction moved to another run."))

    class Meta:
        model = Run
        fields = (
            *("id", "url", "project", "specification", "cured_at", "mould", "materials"),
            *("serials", "corrected", "job_url", *EVIDENCE),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        makings = Making.objects.select_related("isolator").order_by("pk")
        prefetch_related_objects(rows, Prefetch("materials", Material.objects.select_related("batch", "heat")))
        prefetch_related_objects(rows, Prefetch("makings", makings))
        self.standing = set(Making.objects.standing().filter(run__in=rows).values_list("pk", flat=True))

    def get_serials(self, run: Run) -> list[str]:
        return [making.isolator.serial for making in run.makings.all() if making.pk in self.standing]

    @extend_schema_field(CorrectedMakingSerializer(many=True))
    def get_corrected(self, run: Run) -> Any:
        return self.nested(CorrectedMakingSerializer, [m for m in run.makings.all() if m.pk not in self.standing])


def materials(model: Any, **options: Any) -> ListOf:
    return ListOf(Reference(model), max_length=MAX_MATERIALS, **options)


class NewRun(Serials, ModelInput):
    inner_batches = materials(Batch)
    cover_batches = materials(Batch)
    shim_heats = materials(Heat)
    flange_heats = materials(Heat, required=False, help_text=_("Needed if the design has flanges."))

    class Meta:
        model = Run
        fields: tuple[str, ...] = ("cured_at", "mould", *services.FIELDS.values())


class RunCorrection(NewRun):
    reason = Text()

    class Meta(NewRun.Meta):
        fields = (*NewRun.Meta.fields, "reason")


class Runs(Collection):
    """Isolators of one specification that were made from the same batches and heats."""

    model = Run
    related = ("specification__project",)
    serializer_class = RunSerializer
    readers = READERS
    filters = {
        **by_project("specification__project"),
        "specification": by_id("specification"),
        **by_isolator("makings__isolator"),
        "batch": by_id(lambda runs, pk: runs.filter(materials__batch=pk).distinct()),
        "heat": by_id(lambda runs, pk: runs.filter(materials__heat=pk).distinct()),
        **RECORDED,
    }

    @writes(FLOOR, NewRun, status=202)
    def create(self, **values: Any) -> Run:
        """Log planned isolators as made. A worker then makes their labels."""
        return services.log_made(actor=self.actor, **values)

    @writes(QUALITY, RunCorrection, status=202, detail=False)
    def correct(self, **values: Any) -> Run:
        """Move made isolators to a new run with the right details. It takes someone other than who logged them."""
        return services.correct_making(actor=self.actor, **values)

    @writes(FLOOR, status=202)
    def remake_labels(self, run: Run) -> Run:
        """For when the manufacturer's name, emblem or public address has changed."""
        services.remake_labels(actor=self.actor, run=run)
        return run


class PrintedLabelSerializer(ModelOutput):
    isolator = serial_of("label.isolator")

    class Meta:
        model = PrintedLabel
        fields = ("isolator", "is_reprint")


class LabelPrintSerializer(WorkedOn, EvidenceOutput):
    url = Link("label-prints-detail")
    labels = PrintedLabelSerializer(source="items", many=True)
    file_url = Link("label-prints-file", unless_empty="made")

    class Meta:
        model = LabelPrint
        fields = ("id", "url", *PRINT_FIELDS, "labels", "file_url", "job_url", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, Prefetch("items", PrintedLabel.objects.select_related("label__isolator")))


class NewLabelPrint(Serials, ModelInput):
    needs_serials = False
    run = Reference(Run, required=False, help_text=_("Instead of serials: all of a run that are not scrapped."))

    class Meta:
        model = LabelPrint
        fields = ("run", *PRINT_FIELDS)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        attrs = super().validate(attrs)
        if ("run" in attrs) == ("serials" in attrs):
            raise serializers.ValidationError({"serials": gettext("Give one of serials, serial_range and run.")})
        if "run" in attrs:
            attrs["serials"] = serials_to_label(attrs.pop("run"))
        return attrs


class LabelPrints(Collection):
    """Labels that were asked for to print, with who asked and why."""

    model = LabelPrint
    related = ("made",)
    serializer_class = LabelPrintSerializer
    readers = STAFF
    filters = {**by_isolator("items__label__isolator"), **RECORDED}

    @writes(FLOOR, NewLabelPrint, status=202)
    def create(self, **values: Any) -> LabelPrint:
        """Up to 1,000 labels. A worker makes the file, and a reprint needs a `reason`."""
        return print_labels(actor=self.actor, **values)

    @downloads(FLOOR)
    def file(self, asked: LabelPrint) -> FileResponse:
        """The PDF or ZPL, for an hour after it was made, and only while none of its isolators is scrapped."""
        response = print_file(asked)
        response["Content-Type"] = "application/octet-stream"
        return response


ROUTES = [Route("runs", Runs), Route("label-prints", LabelPrints)]
