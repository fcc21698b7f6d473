from collections.abc import Sequence
from datetime import datetime
from functools import cached_property, partial
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.urls import path
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.core.pages import Column, DetailPage, Fieldset, FormPage, Link, ListPage, Page, Values, badge, link_to
from qms.core.pages.export import MEDIA_TYPES
from qms.files.pages import FilePage, file_field
from qms.imports.kinds import IMPORTERS, UPLOADERS, VIEWERS
from qms.imports.kinds.base import MAX_NEW_ROWS, MAX_ROWS, Importer
from qms.imports.models import Import, Outcome
from qms.imports.services import MAX_FILE_MB, confirm_import, template_file, upload_import
from qms.tables.fields import Field, Holds

Status = Import.Status

TONES = {
    Status.CHECKING: "waiting",
    Status.FAULTY: "bad",
    Status.READY: "warning",
    Status.IMPORTING: "waiting",
    Status.IMPORTED: "good",
    Status.OUTDATED: "bad",
    Outcome.NEW: "made",
    Outcome.RETRACTED: "ended",
}
HINTS = {
    Holds.YES_NO: _("Yes or no."),
    Holds.DAY: _("A date, such as 2026-03-31."),
    Holds.MOMENT: _("A date and time at the factory, such as 2026-03-31 14:30."),
}
FIELD_COLUMNS = (
    Column(_("Column"), lambda field: field.heading(get_language())),
    Column(_("Required"), lambda field: field.is_required or None),
    Column(_("What to give"), lambda field: gettext(field.help) if field.help else HINTS.get(field.holds)),
)


def _badge(state: Any) -> SafeString:
    return badge(TONES.get(state, "neutral"), state.label)


class Imports(ListPage):
    template_name = "imports/imports.html"
    roles = VIEWERS
    section = "imports"
    model = Import
    search_fields = ("file__name",)
    lead = _("Records from CSV or Excel files. You see a preview first, and then all rows are imported or none.")
    empty_text = _("No file has been uploaded yet.")
    columns = (
        Column(_("File")),
        Column(_("Kind"), "kind"),
        Column(_("Status"), lambda upload: _badge(upload.status)),
        Column(_("New rows"), "reading.new_count", is_number=True),
        Column(_("Uploaded by"), "recorded_by"),
        Column(_("Uploaded"), "recorded_at"),
    )

    def get_queryset(self) -> QuerySet:
        return Import.objects.visible_to(self.actor).with_progress()

    def get_filters(self) -> dict[str, Filter]:
        return {"kind": ChoiceFilter(label=_("Kind"), choices=Import.Kind.choices)}

    def get_context(self) -> dict[str, Any]:
        kinds = (kind for kind in Import.Kind if self.actor.role in IMPORTERS[kind].roles)
        return {"kinds": [link_to(kind.label, "import-new", kind.value) for kind in kinds]}


class OfKind(Page):
    roles = UPLOADERS
    section = "imports"

    @cached_property
    def importer(self) -> type[Importer]:
        importer = IMPORTERS.get(self.kwargs["kind"])
        if importer is None or (self.actor.is_outsider and self.actor.role not in importer.roles):
            raise Http404
        self.actor.require(importer.roles)
        return importer


class Template(OfKind):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not self.importer or kwargs["file_type"] not in MEDIA_TYPES:
            raise Http404
        return template_file(kwargs["kind"], kwargs["file_type"])


class NewImport(OfKind, FormPage):
    template_name = "imports/upload.html"
    submit_label = _("Preview")
    success_message = _("The file has been uploaded.")

    def get_title(self) -> str:
        return gettext("Import: %(kind)s") % {"kind": Import.Kind(self.kwargs["kind"]).label}

    def get_actions(self) -> Sequence[Link]:
        labels = {"xlsx": _("Template for Excel"), "csv": _("Template as CSV")}
        return [link_to(label, "import-template", self.kwargs["kind"], each) for each, label in labels.items()]

    def get_context(self) -> dict[str, Any]:
        return {"lead": self.importer.lead, "fields": self.importer.fields, "columns": FIELD_COLUMNS}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        limits = gettext("CSV, xlsx or xls, up to %(size)d MB and %(rows)d rows, of which %(new)d may be new.")
        limits %= {"rows": MAX_ROWS, "new": MAX_NEW_ROWS, "size": MAX_FILE_MB}
        fields = {"file": forms.FileField(label=_("Spreadsheet"), help_text=limits)}
        if self.importer.takes_report:
            fields["report"] = file_field(_("Laboratory's report"), required=self.importer.needs_report)
        return [Fieldset(fields)]

    def save(self, values: Values) -> Import:
        return upload_import(actor=self.actor, kind=self.kwargs["kind"], **values)


class ImportDetail(DetailPage):
    template_name = "imports/import.html"
    roles = VIEWERS
    section = "imports"
    model = Import
    title = _("Import")

    def get_queryset(self) -> QuerySet:
        return Import.objects.visible_to(self.actor).with_progress()

    def get_actions(self) -> Sequence[Link]:
        upload = self.object
        if self.actor.role not in IMPORTERS[upload.kind].roles:
            return ()
        is_next = upload.status in (Status.FAULTY, Status.OUTDATED)
        return [link_to(_("Upload another file"), "import-new", upload.kind, is_primary=is_next)]

    def get_context(self) -> dict[str, Any]:
        upload, reading = self.object, self.object.reading
        rows, faults = (reading.rows, reading.faults) if reading else ([], [])
        has_sheets = len({each["sheet"] for each in (*rows, *faults)}) > 1
        place = [*([_column(_("Sheet"), "sheet")] if has_sheets else []), _column(_("Row"), "row")]
        filled = {key for row in rows for key in row["values"]}
        fields = [field for field in IMPORTERS[upload.kind].fields if field.key in filled]
        return {
            "badge": _badge(upload.status),
            "reading": reading,
            "is_own": upload.recorded_by_id == self.actor.user_id,
            "fault_columns": [
                *place,
                _column(_("Column"), "column"),
                _column(_("The cell holds"), "typed"),
                _column(_("What is wrong"), "message"),
            ],
            "row_columns": [
                *place,
                Column(_("Status"), partial(_outcome, upload.status == Status.IMPORTED)),
                *(Column(f.heading(get_language()), partial(_value, f), f.holds is Holds.NUMBER) for f in fields),
                Column("", lambda row: row["record_url"] and Link(_("Show"), row["record_url"])),
            ],
        }


def _column(label: Any, key: str) -> Column:
    return Column(label, lambda row: row[key])


def _outcome(is_imported: bool, row: dict[str, Any]) -> SafeString:
    return _badge(Status.IMPORTED if is_imported and row["outcome"] == Outcome.NEW else Outcome(row["outcome"]))


def _value(field: Field, row: dict[str, Any]) -> Any:
    value = row["values"].get(field.key)
    if value and field.holds in (Holds.CODE, Holds.CODES):
        return [
            format_html('<span class="text-nowrap">{}</span>', code)
            for code in ([value] if isinstance(value, str) else value)
        ]
    return timezone.localtime(datetime.fromisoformat(value)) if value and field.holds is Holds.MOMENT else value


class ConfirmImport(FormPage):
    roles = UPLOADERS
    section = "imports"
    model = Import
    title = submit_label = _("Import the new rows")
    success_message = _("The import has been started.")

    def save(self, values: Values) -> Import:
        return confirm_import(actor=self.actor, upload=self.object)


class ImportFile(FilePage):
    roles = VIEWERS
    model = Import


urlpatterns = [
    path("imports/", Imports.as_view(), name="imports"),
    path("imports/new/<str:kind>/", NewImport.as_view(), name="import-new"),
    path("imports/new/<str:kind>/template.<str:file_type>", Template.as_view(), name="import-template"),
    path("imports/<int:pk>/", ImportDetail.as_view(), name="import"),
    path("imports/<int:pk>/confirm/", ConfirmImport.as_view(), name="import-confirm"),
    path("imports/<int:pk>/file/", ImportFile.as_view(), name="import-file"),
    path("imports/<int:pk>/report/", ImportFile.as_view(field="report"), name="import-report"),
]
