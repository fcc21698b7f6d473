"""Files that wait for a preview or a review, and the rigs' profiles."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.files import File
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from qms.core.actors import FLOOR, STAFF
from qms.core.api.fields import Boolean, Choice, Day, ListOf, Number, Reference
from qms.core.api.filters import by_choice, by_id
from qms.core.api.inputs import Input, ModelInput, optional_text
from qms.core.api.operations import writes
from qms.core.api.outputs import Link, ModelOutput, Output, texts
from qms.core.api.views import Collection
from qms.core.errors import Refusal
from qms.files.api import Upload
from qms.instruments.models import Instrument
from qms.laboratory import drops, services, staging
from qms.laboratory.api.routine_tests import (
    ReadOptions,
    RoutineTestSerializer,
    points,
    previewed_digest,
    rig_reference,
    saves_profile,
)
from qms.laboratory.models import RigProfile, RoutineTest, StagedFile
from qms.laboratory.previews import Options, Preview
from qms.laboratory.profiles import forget_profile
from qms.laboratory.services import TESTERS
from qms.orders.models import MAX_SERIAL_LENGTH

KINDS = RoutineTest.Kind.choices


class StagedFileSerializer(ModelOutput):
    url = Link("rig-files-detail")

    class Meta:
        model = StagedFile
        fields = ("id", "url", "name", "size_bytes", "sha256", "expires_at")


class NewStagedFile(Input):
    file = Upload()


class AnswerSerializer(Output):
    value = serializers.CharField()
    label: Any = serializers.CharField()


class FileProblemSerializer(Output):
    """A question has the `candidates` for the option that `field` names."""

    code = serializers.CharField()
    field = serializers.CharField()
    detail = serializers.CharField()
    candidates = AnswerSerializer(many=True)

    def to_representation(self, instance: Refusal) -> dict[str, Any]:
        field, detail = instance.errors[0]
        candidates = instance.extra.get("candidates", [])
        return {"code": instance.code, "field": field or "file", "detail": detail, "candidates": candidates}


class FileColumnSerializer(Output):
    position = serializers.IntegerField()
    name = serializers.CharField()
    unit = serializers.CharField()
    dead = serializers.BooleanField(help_text=_("Its value never changes."))


class FileChannelSerializer(Output):
    """`least` and `greatest` are in mm, kN or s."""

    role = serializers.CharField()
    position = serializers.IntegerField()
    least = serializers.FloatField()
    greatest = serializers.FloatField()


class FilePreviewSerializer(Output):
    """With a `problem`, it holds only what was found before the reader stopped."""

    problem = FileProblemSerializer(source="refusal", allow_null=True)
    read_options = ReadOptions(source="options", help_text=_("Every choice, made or detected."))
    profile = serializers.IntegerField(source="profile.pk", allow_null=True, help_text=_("The one that was applied."))
    rows = serializers.IntegerField()
    skipped_rows = serializers.IntegerField()
    columns = FileColumnSerializer(many=True)
    channels = serializers.SerializerMethodField()
    first_rows = serializers.ListField(child=texts(), source="head")
    warnings = serializers.SerializerMethodField()
    digest = serializers.CharField(help_text=_("Send it as `previewed`, to save only what reads exactly like this."))

    @extend_schema_field(FileChannelSerializer(many=True))
    def get_channels(self, preview: Preview) -> list[dict[str, Any]]:
        return [
            {"role": role, "position": preview.chosen[role].position, "least": least, "greatest": greatest}
            for role, (least, greatest) in preview.extremes.items()
        ]

    def get_warnings(self, preview: Preview) -> list[str]:
        return [warning.render(gettext) for warning in preview.warnings]


class PlottedPreviewSerializer(FilePreviewSerializer):
    all_mm_kn = points("trace")


class FileReadingChoice(Input):
    kind = Choice(KINDS)
    rig = rig_reference()
    read_options = ReadOptions(required=False)


class DroppedFile(Input):
    file = Reference(StagedFile)
    isolator = optional_text(_("A serial. If left out, the one in the file's name."), max_length=MAX_SERIAL_LENGTH)
    kind = Choice(KINDS, required=False, help_text=_("If left out, the one in the file's name."))
    partner = optional_text(_("The other serial of a double-shear pair."), max_length=MAX_SERIAL_LENGTH)
    read_options = ReadOptions(required=False)


class TestedFile(DroppedFile):
    previewed = previewed_digest()
    damaged = Boolean()
    residual_offset_mm = Number(required=False, allow_null=True)
    partner_damaged = Boolean(required=False)
    partner_residual_offset_mm = Number(required=False, allow_null=True)


class Drop(Input):
    files = ListOf(DroppedFile(), max_length=staging.MAX_DROP_FILES)
    kind = Choice(KINDS, required=False, help_text=_("For the files whose name gives none."))
    rig = rig_reference()


class TestedDrop(Drop, ModelInput):
    files = ListOf(TestedFile(), max_length=staging.MAX_DROP_FILES)
    tested_on = Day(required=False, help_text=_("If left out, today."))
    report = Upload(required=False, help_text=_("An outside laboratory's. Only in a multipart body."))
    save_profile = saves_profile()

    class Meta:
        model = RoutineTest
        fields = ("files", "kind", *drops.SHARED, "report", "save_profile")


class ReviewedFileSerializer(Output):
    file = serializers.IntegerField(source="entry.file.pk")
    name = serializers.CharField(source="entry.file.name")
    serials_in_name = texts(source="named")
    isolator = serializers.CharField(allow_null=True)
    partner = serializers.CharField(allow_null=True)
    kind = serializers.CharField(help_text=_("Empty if it is not known."))
    problems = FileProblemSerializer(many=True)
    preview = FilePreviewSerializer(allow_null=True)


class DropReviewSerializer(Output):
    files = ReviewedFileSerializer(many=True)


class RecordedDropSerializer(Output):
    tests = serializers.SerializerMethodField()

    @extend_schema_field(RoutineTestSerializer(many=True))
    def get_tests(self, tests: Sequence[RoutineTest]) -> Any:
        return self.nested(RoutineTestSerializer, tests)


class StagedFiles(Collection):
    """The caller's own uploads that are not recorded yet. Each is kept for 24 hours."""

    model = StagedFile
    serializer_class = StagedFileSerializer
    readers = TESTERS

    @writes(TESTERS, NewStagedFile, status=201)
    def create(self, file: File) -> StagedFile:
        return staging.stage_files(actor=self.actor, files=[file], field="file")[0]

    @writes(TESTERS, status=204)
    def destroy(self, staged: StagedFile) -> None:
        staging.discard([staged])

    @writes(TESTERS, FileReadingChoice, answer=PlottedPreviewSerializer)
    def preview(
        self, staged: StagedFile, kind: str, rig: Instrument | None = None, read_options: Options | None = None
    ) -> Preview | None:
        """How the file reads. It saves nothing."""
        services.require_rig(self.actor, rig)
        with staging.open_staged(self.actor, staged.pk) as file:
            return services.preview_test(kind, rig, file, read_options or {})

    @writes(TESTERS, Drop, answer=DropReviewSerializer, detail=False)
    def review(self, files: Sequence[Mapping[str, Any]], **shared: Any) -> dict[str, Any]:
        """Each file's match, reading and problems. It saves nothing."""
        return {"files": drops.review_drop(actor=self.actor, entries=[drops.Entry(**each) for each in files], **shared)}

    @writes(TESTERS, TestedDrop, status=201, answer=RecordedDropSerializer, detail=False)
    def record(self, files: Sequence[Mapping[str, Any]], **shared: Any) -> list[RoutineTest]:
        """Record a test from every file, or none. Each test has the job that judges it."""
        return drops.record_drop(actor=self.actor, entries=[drops.Entry(**each) for each in files], **shared)


class RigProfileSerializer(ModelOutput):
    url = Link("rig-profiles-detail")
    read_options = ReadOptions(source="options")
    column_names = texts()
    saved_by = serializers.CharField(source="saved_by.username", allow_null=True)

    class Meta:
        model = RigProfile
        fields = ("id", "url", "rig", "kind", "read_options", "column_names", "file_name", "saved_at", "saved_by")


class RigProfiles(Collection):
    """The choices for one of a rig's files, applied to its later files of that kind if their columns match."""

    model = RigProfile
    related = ("saved_by",)
    serializer_class = RigProfileSerializer
    readers = STAFF
    filters = {"rig": by_id("rig_id"), "kind": by_choice("kind", KINDS)}

    @writes(FLOOR, status=204)
    def destroy(self, profile: RigProfile) -> None:
        """Forget it. Recorded tests stay as they were read."""
        forget_profile(actor=self.actor, profile=profile)
