"""Programmes, with their pieces, results, fits and reports."""

from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calcs.design.schema.product import GEOMETRY
from calcs.type_tests import ALL_ITEMS, Fit, describe_item
from qms.audit.api import EVIDENCE, STAMP, STANDING, Correctable, EvidenceOutput, Stamped
from qms.core.actors import FLOOR, QUALITY, READERS
from qms.core.api.fields import Number, Reference
from qms.core.api.filters import by_choice, by_id
from qms.core.api.inputs import Input, Reason, optional_text
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import Link, Output, texts
from qms.core.api.sections import keys_section
from qms.core.api.views import Collection
from qms.core.errors import Conflict, Refusal
from qms.files.responses import show_document
from qms.jobs.api import WorkedOn
from qms.projects.api import by_project
from qms.specifications.api.documents import TypeTestReportSerializer
from qms.specifications.models import Specification, TypeTestReport
from qms.type_tests.api.shapes import TypeTestFindingsSerializer, TypeTestFormSerializer, keyed
from qms.type_tests.models import Adoption, ItemResult, Piece, Programme, Report, ReportFile
from qms.type_tests.selectors import item_states, required_ids
from qms.type_tests.services import fits, programmes, reports

PieceGeometry = keys_section("PieceGeometry", GEOMETRY)


class TypeTestProgrammeSerializer(WorkedOn, Stamped):
    url = Link("type-test-programmes-detail")
    items_url = Link("type-test-programmes-items")

    class Meta:
        model = Programme
        fields = ("id", "url", "specification", "items_url", "job_url", *STAMP)


class ProgrammeItemSerializer(Output):
    id = serializers.CharField()
    title = serializers.CharField()
    is_required = serializers.BooleanField()
    status = serializers.CharField(help_text=_("A verdict, `missing` or `pending`."))
    result = serializers.IntegerField(allow_null=True, help_text=_("The one of `type-test-results` that counts."))
    form = TypeTestFormSerializer()


class ProgrammeItemsSerializer(Output):
    terms = serializers.DictField(help_text=_("What the items are judged by, besides the specification."))
    items = ProgrammeItemSerializer(many=True)


class NewTypeTestProgramme(Input):
    specification = Reference(Specification)
    max_service_temperature_c = Number(required=False, allow_null=True)


class TypeTestProgrammeChange(Reason):
    max_service_temperature_c = Number(allow_null=True)


class TypeTestProgrammes(Collection):
    """The type test of a design revision, for the loads and terms of one specification."""

    model = Programme
    serializer_class = TypeTestProgrammeSerializer
    readers = READERS
    filters = {"specification": by_id("specification"), **by_project("specification__project")}

    @writes(QUALITY, NewTypeTestProgramme, status=201)
    def create(self, **values: Any) -> Programme:
        return programmes.start_programme(actor=self.actor, **values)

    @writes(QUALITY, TypeTestProgrammeChange)
    def partial_update(self, programme: Programme, **values: Any) -> Programme:
        """Its records are judged again, and its reports withdrawn."""
        return programmes.change_programme(actor=self.actor, programme=programme, **values)

    @reads(READERS, ProgrammeItemsSerializer)
    def items(self, programme: Programme) -> dict[str, Any]:
        """Every item of the standard: whether it is required, where it stands, and what its records hold."""
        required = required_ids(programme)
        items = [
            {
                "id": item,
                "title": gettext(state.item.label),
                "is_required": item in required,
                "status": state.status,
                "result": state.result and state.result.pk,
                "form": describe_item(item, state.basis.subject),
            }
            for item, state in item_states(programme).items()
        ]
        return {"terms": programme.basis.terms, "items": items}


class TypeTestPieceSerializer(EvidenceOutput):
    url = Link("type-test-pieces-detail")
    isolator = serializers.CharField(source="isolator.serial", allow_null=True)
    piece = keyed(source="values")
    geometry = serializers.DictField(help_text=_("Empty, but for a scale model or a standard piece."))

    class Meta:
        model = Piece
        fields = ("id", "url", "programme", "isolator", "piece", "geometry", *EVIDENCE)


class NewTypeTestPiece(Correctable):
    corrects = Piece

    programme = Reference(Programme)
    piece = keyed()
    geometry = PieceGeometry(required=False, help_text=_("Of a scale model or a standard piece."))


class TypeTestPieces(Collection):
    """A test piece of a programme. One whose name is a serial is that isolator."""

    model = Piece
    related = ("isolator",)
    serializer_class = TypeTestPieceSerializer
    readers = READERS
    filters = {"programme": by_id("programme"), **STANDING}

    @writes(FLOOR, NewTypeTestPiece, status=201)
    def create(self, **values: Any) -> Piece:
        """Only quality can correct one."""
        return programmes.add_piece(actor=self.actor, **values)


class TypeTestResultSerializer(TypeTestFindingsSerializer, Stamped):
    url = Link("type-test-results-detail")
    programme = serializers.IntegerField(source="basis.programme_id")
    records = serializers.ListField(child=serializers.IntegerField(), source="record_ids")

    class Meta:
        model = ItemResult
        fields = (
            *("id", "url", "programme", "item", "records", "verdict", "checks", "values", "plots"),
            *("standard", "product_version", "recorded_at"),
        )


class TypeTestFitSerializer(Output):
    curves = serializers.SerializerMethodField(help_text=_("As a correction set holds them."))
    rubber = serializers.DictField(help_text=_("Keys of a compound's `rubber`."))
    quality = TypeTestFindingsSerializer()

    def get_curves(self, fit: Fit) -> list[dict[str, Any]]:
        return [curve.to_json() for curve in fit.curves]


class TypeTestAdoptionSerializer(Stamped):
    class Meta:
        model = Adoption
        fields = ("id", "result", "correction_set", "revision", *STAMP)


class NewTypeTestAdoption(Input):
    compound_code = optional_text(_("For the new compound that a fit by strain makes."), max_length=40)


class TypeTestResults(Collection):
    """An item's records, judged together. A programme's `items` names the results that count now."""

    model = ItemResult
    related = ("basis",)
    serializer_class = TypeTestResultSerializer
    readers = READERS
    filters = {"programme": by_id("basis__programme"), "item": by_choice("item", list(ALL_ITEMS))}

    @reads(QUALITY, TypeTestFitSerializer)
    def fit(self, result: ItemResult) -> Fit:
        """The curves that fit a series by frequency or temperature, or an HDR's by strain. Nothing is saved."""
        return fits.fit_of(result)

    @writes(QUALITY, NewTypeTestAdoption, status=201, answer=TypeTestAdoptionSerializer)
    def adopt(self, result: ItemResult, **values: str) -> Adoption:
        """Make the fit a correction set, or by strain a new compound and revision."""
        try:
            return fits.adopt_fit(actor=self.actor, result=result, **values)
        except Refusal as refusal:
            refusal.errors = [("compound_code" if name == "code" else name, why) for name, why in refusal.errors]
            raise


class ProgrammeReportSerializer(WorkedOn, EvidenceOutput):
    url = Link("type-test-programme-reports-detail")
    file_url = Link("type-test-programme-reports-file", unless_empty="document")
    attached = serializers.IntegerField(
        source="submission.attached_id", allow_null=True, help_text=_("Once submitted, its `type-test-reports` id.")
    )
    passed_items = texts()
    failed_items = texts()
    missing_items = texts()

    class Meta:
        model = Report
        fields = (
            *("id", "url", "programme", "number", "passed_items", "failed_items", "missing_items"),
            *("file_url", "attached", "job_url", *EVIDENCE),
        )


class NewProgrammeReport(Input):
    programme = Reference(Programme)


class ProgrammeReports(Collection):
    """A programme's report. It is withdrawn when what it rests on no longer counts."""

    model = Report
    related = ("document", "submission")
    serializer_class = ProgrammeReportSerializer
    readers = READERS
    filters = {"programme": by_id("programme"), **STANDING}

    @writes(QUALITY, NewProgrammeReport, status=202)
    def create(self, programme: Programme) -> Report:
        """Of the items that have passed or failed. A worker then makes the PDF."""
        return reports.make_report(actor=self.actor, programme=programme)

    @downloads(READERS, "application/pdf")
    def file(self, report: Report) -> FileResponse:
        """The report as a PDF."""
        if (document := ReportFile.objects.filter(report=report).first()) is None:
            raise Conflict(gettext("The report is still being made."), code="documents_not_ready")
        return show_document(document.file)

    @writes(QUALITY, status=201, answer=TypeTestReportSerializer)
    def submit(self, report: Report) -> TypeTestReport:
        """Attach it to the specification. With no failed item it goes straight to the engineer."""
        return reports.submit_report(actor=self.actor, report=report)
