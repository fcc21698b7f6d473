"""Declared ranges, and the records of tests."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from django.db.models import Prefetch, prefetch_related_objects
from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.type_tests import Form
from calcs.type_tests.form import MOST_POINTS
from qms.audit.api import EVIDENCE, RECORDED, STANDING, Correctable, EvidenceOutput
from qms.core.actors import FLOOR, QUALITY, READERS
from qms.core.api.fields import Boolean, Day, Id, ListOf, Reference
from qms.core.api.inputs import Input, Reason, optional_text
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import Link, ModelOutput
from qms.core.api.views import Collection
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.instruments.models import Instrument, Use
from qms.instruments.uses import MAX_INSTRUMENTS, as_it_counts, doubted_ids
from qms.jobs.api import WorkedOn
from qms.laboratory.api.routine_tests import ReadOptions
from qms.type_tests.api.shapes import (
    BY_OWNER,
    OWNER,
    ItemAddress,
    TypeTestFindingsSerializer,
    TypeTestFormSerializer,
    Words,
    keyed,
)
from qms.type_tests.models import Declaration, Piece, Record, Recording
from qms.type_tests.reading import MOST_FILES, RigFile
from qms.type_tests.scopes import scope_of
from qms.type_tests.selectors import own_results
from qms.type_tests.services import programmes, records


class TypeTestRangesSerializer(EvidenceOutput):
    url = Link("type-test-ranges-detail")
    values = keyed()

    class Meta:
        model = Declaration
        fields = ("id", "url", *OWNER, "values", *EVIDENCE)


class NewTypeTestRanges(ItemAddress):
    values = keyed()
    reason = optional_text(_("Needed to declare them again."))


class TypeTestRanges(Collection):
    """The ranges that the standard leaves to the manufacturer."""

    model = Declaration
    serializer_class = TypeTestRangesSerializer
    readers = READERS
    filters = {**BY_OWNER, **STANDING}

    @writes(QUALITY, NewTypeTestRanges, status=201)
    def create(self, **values: Any) -> Declaration:
        """Before the test. They are frozen while a record of the item stands."""
        return programmes.declare_ranges(actor=self.actor, **values)


class TypeTestRecordingSerializer(ModelOutput):
    file = FileSerializer()
    read_options = ReadOptions()
    added = keyed()
    warnings = serializers.ListField(child=Words())

    class Meta:
        model = Recording
        fields = (
            *("file", "read_options", "added", "in_tension", "double_shear", "friction_kn", "moving_mass_kg"),
            *("rows", "skipped_rows", "warnings"),
        )


class TypeTestRecordSerializer(WorkedOn, EvidenceOutput):
    url = Link("type-test-records-detail")
    specimen = keyed()
    ranges = serializers.IntegerField(source="declaration_id", allow_null=True)
    conditions = keyed()
    points = serializers.ListField(child=keyed())
    recordings = TypeTestRecordingSerializer(many=True)
    report = FileSerializer(allow_null=True)
    report_url = Link("type-test-records-report", unless_empty="report_id")
    instruments = serializers.SerializerMethodField()
    is_doubted = serializers.SerializerMethodField(help_text=_("An instrument has since been found wrong."))
    result = serializers.SerializerMethodField(help_text=_("On its own. Null until a worker has judged it."))

    class Meta:
        model = Record
        fields = (
            *("id", "url", *OWNER, "piece", "specimen", "ranges", "tested_on", "conditions", "points", "recordings"),
            *("instruments", "is_doubted", "laboratory", "report", "report_url", "note", "generated", "result"),
            *("job_url", *EVIDENCE),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        ids = [row.pk for row in rows]
        prefetch_related_objects(rows, Prefetch("recordings", Recording.objects.select_related("file")))
        self.doubted, results = doubted_ids(Record, ids), own_results(rows, in_full=True)
        counting = {pk: as_it_counts(result, self.doubted.get(pk)) for pk, result in results.items()}
        self.results = self.nested_by_key(TypeTestFindingsSerializer, counting)
        self.uses = list(Use.objects.filter(record_type=Record._meta.label_lower, record_id__in=ids).order_by("pk"))

    def get_instruments(self, record: Record) -> list[int]:
        return [use.instrument_id for use in self.uses if use.record_id == record.pk]

    def get_is_doubted(self, record: Record) -> bool:
        return record.pk in self.doubted

    @extend_schema_field(TypeTestFindingsSerializer(allow_null=True))
    def get_result(self, record: Record) -> Any:
        return self.results.get(record.pk)


class TypeTestReading(Input):
    read_options = ReadOptions(required=False)
    added = keyed(required=False, help_text=_("What no channel shows, for each point of the file."))
    in_tension = Boolean(required=False, help_text=_("Its axial load was a tension."))
    double_shear = Boolean(required=False)


class NewTypeTestRecord(Correctable, ItemAddress):
    corrects = Record

    piece = Reference(Piece, required=False, help_text=_("For an isolator's item."))
    specimen = keyed(required=False, help_text=_("For a rubber item, by the `piece` keys of its `form`."))
    tested_on = Day(required=False, help_text=_("If left out, today, or the day of the record that it corrects."))
    conditions = keyed(required=False)
    points = ListOf(keyed(), max_length=MOST_POINTS, required=False, help_text=_("Typed, instead of `files`."))
    files = ListOf(
        Upload(required=False), max_length=MOST_FILES, required=False, help_text=_("Rig files, as they were written.")
    )
    readings = ListOf(TypeTestReading(), max_length=MOST_FILES, required=False, help_text=_("One for each file."))
    instruments = ListOf(Reference(Instrument), max_length=MAX_INSTRUMENTS, required=False)
    laboratory = optional_text(_("An outside one. Needed with `report`."), max_length=150)
    report = Upload(required=False)
    note = optional_text()


class FileNumber(Input):
    number = Id(required=False, help_text=_("Its place in `recordings`, from 1. If left out, the first."))


class TypeTestRecords(Collection):
    """One piece's test of one item."""

    model = Record
    related = ("report",)
    serializer_class = TypeTestRecordSerializer
    readers = READERS
    filters = {**BY_OWNER, **STANDING, **RECORDED}

    @reads(FLOOR, TypeTestFormSerializer, query=ItemAddress, detail=False)
    def form(self, **address: Any) -> Form:
        """What a record of an item holds."""
        return scope_of(**address).form

    @writes(FLOOR, NewTypeTestRecord, status=202)
    def create(self, files: Sequence[Any] = (), readings: Sequence[Any] = (), **values: Any) -> Record:
        """The files are read at once. A worker then judges the record, and its item in each programme."""
        given = [RigFile(file, **(reading or {})) for file, reading in zip_longest(files, readings)]
        return records.record_item(actor=self.actor, files=given, **values)

    @writes(QUALITY, Reason)
    def void(self, record: Record, reason: str) -> Record:
        """Void a test as invalid. It takes someone other than its recorder."""
        records.void_record(actor=self.actor, record=record, reason=reason)
        return record

    @downloads(READERS, query=FileNumber)
    def file(self, record: Record, number: int = 1) -> FileResponse:
        """A rig's file, as it was sent."""
        return download_if_attached(record.rig_file(number))

    @downloads(READERS)
    def report(self, record: Record) -> FileResponse:
        """The outside laboratory's report."""
        return download_if_attached(record.report)
