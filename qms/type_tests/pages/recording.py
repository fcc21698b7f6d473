"""Recording, correcting and voiding one piece's test."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import FLOOR
from qms.core.errors import Refusal
from qms.core.pages import Fieldset, FormPage, Link, Values, VoidPage, key_fields, model_fields, reason_field
from qms.core.pages.forms import Form
from qms.core.sections import without_blanks
from qms.instruments.pages.display import InstrumentsField
from qms.laboratory.pages.fields import FROM_FILE, TYPED
from qms.laboratory.pages.kept_uploads import keep_upload, kept_upload, upload_fields
from qms.laboratory.rig_files import AmbiguousFile
from qms.type_tests.models import Record, Recording
from qms.type_tests.pages import fields
from qms.type_tests.pages.bases import ItemPage
from qms.type_tests.pages.display import SECTION, key_label
from qms.type_tests.pages.items import IN_PROGRAMME, OF_COMPOUND
from qms.type_tests.pages.records import parents_of
from qms.type_tests.reading import MOST_FILES, RigFile
from qms.type_tests.scopes import Scope, scope_of
from qms.type_tests.services import records

PREVIEW_ROWS = 5
MORE_ROWS, MOST_ROWS = 5, 100  # a request holds at most 1,000 fields


class RecordForm(FormPage):
    template_name = "type_tests/record_form.html"
    roles = FLOOR
    section = SECTION

    scope: Any
    address: Any
    earlier: Any = None

    @cached_property
    def recordings(self) -> list[Recording]:
        return list(self.earlier.recordings.select_related("file").defer("stored_plot")) if self.earlier else []

    @cached_property
    def row_count(self) -> int:
        form, typed = self.scope.form, self.earlier.points if self.earlier and not self.recordings else ()
        least = max(len(form.planned_points) + 2, len(typed))
        return min(self._counted("rows", least, MORE_ROWS, max(MOST_ROWS, least)), form.most_points)

    @cached_property
    def file_count(self) -> int:
        most = min(MOST_FILES, self.scope.form.most_points) if self.scope.form.reads_recordings else 0
        return self._counted("slots", max(1, len(self.recordings)), 1, most)

    def _counted(self, name: str, least: int, step: int, most: int) -> int:
        """The form carries its size, which the button `more` raises."""
        sent = self.request.POST.get(name, "")
        count = max(least, int(sent) if sent.isdecimal() and len(sent) < 5 else 0)
        return min(count + step * (self.request.POST.get("more") == name), most)

    def get_fieldsets(self) -> Sequence[Fieldset]:
        form = self.scope.form
        sources = [(FROM_FILE, _("Rig files")), (TYPED, _("Typed values"))]
        first = {**self._piece_fields(), **model_fields(Record, "tested_on")}
        if self.file_count:
            first["source"] = forms.ChoiceField(label=_("Results come from"), choices=sources, widget=forms.RadioSelect)
        when = ("source", TYPED) if self.file_count else ()
        return [
            Fieldset(first),
            Fieldset(fields.condition_fields(form), _("Conditions")),
            *(fields.file_fieldsets(form, self.file_count, self.recordings) if self.file_count else ()),
            Fieldset(fields.point_fields(form, self.row_count), _("Results, as measured"), when=when),
            self._origin_fieldset(),
        ]

    def _piece_fields(self) -> dict[str, forms.Field]:
        if self.scope.programme is None:
            keys = [key for key in self.scope.form.piece if self.file_count or key.type != "number"]
            return key_fields([replace(key, required=key.type != "number") for key in keys], "specimen")
        pieces = self.scope.programme.pieces.standing().order_by("name")
        hint = "" if pieces else _("Add a piece on the programme's page first.")
        return {"piece": forms.ModelChoiceField(pieces, label=_("Piece"), help_text=hint)}

    def _origin_fieldset(self) -> Fieldset:
        machines = InstrumentsField(
            self.actor, Record, records.MACHINES, self.earlier, label=_("Rig or testing machine")
        )
        kept = {"name": self.earlier.report} if self.earlier and self.earlier.report else {}
        hint = gettext("%(name)s is kept. Choose a file only to replace it.") % kept if kept else ""
        origin = {"instruments": machines, **model_fields(Record, "laboratory")}
        origin |= upload_fields("report", _("Its report"), hint) | model_fields(Record, "note")
        how = _("A test needs a calibrated machine, or an outside laboratory's report.")
        return Fieldset(origin, _("Where it was tested"), how)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "more" not in request.POST:
            return super().post(request, *args, **kwargs)
        form = self.get_form(request.POST, request.FILES)
        form.errors.clear()
        return self.show(form)

    def save(self, values: Values) -> Record:
        kept, options = values.pop("kept"), values.pop("read_options", {})
        uploads = {name: values.pop(name) for name in kept}
        slots, typed = values.pop("files", {}), fields.numbered(values.pop("points"))
        from_files = values.pop("source", TYPED) == FROM_FILE
        with ExitStack() as opened:
            for name, upload in uploads.items():
                if not upload and (file := kept_upload(self.actor, kept[name], name)):
                    uploads[name] = opened.enter_context(file)
            if from_files:
                used = [n for n in range(self.file_count) if uploads[f"file_{n}"] or n < len(self.recordings)] or [0]
                values["files"] = [self._rig_file(n, uploads[f"file_{n}"], options, slots) for n in used]
            else:
                used = [row for row, point in typed if without_blanks(point)]
                values["points"] = [point for row, point in typed if row in used]
            values["report"] = uploads["report"]
            try:
                return records.record_item(actor=self.actor, supersedes=self.earlier, **self.address, **values)
            except Refusal as refusal:
                refusal.errors = [(_place(name, used, from_files), message) for name, message in refusal.errors]
                raise

    def _rig_file(self, slot: int, file: Any, options: Values, slots: Values) -> RigFile:
        given = slots.get(str(slot), {})
        if slot < len(self.recordings):  # what this form has no field for stays
            given |= {"added": self.recordings[slot].added | given.get("added", {})}
        return RigFile(file, options, **given)

    def show(self, form: Form, **context: Any) -> HttpResponse:
        for name in ("report", *(f"file_{n}" for n in range(self.file_count))) if form.is_bound else ():
            keep_upload(self.actor, form, name)
        if isinstance(refusal := context.get("refusal"), AmbiguousFile):
            question = refusal.question
            choices = [(each.value, each.label) for each in question.candidates]
            form.fields[f"read_options.{question.field}"].widget = forms.RadioSelect(choices=choices)
            context |= {"columns": question.columns, "head": question.head[:PREVIEW_ROWS]}
        if (item := self.scope.form).most_points > 1:
            rows = [[form[f"points.{row}.{key.name}"] for key in item.points] for row in range(self.row_count)]
            context |= {"point_rows": rows, "point_headings": [key_label(key) for key in item.points]}
        can_add_file = self.file_count < min(MOST_FILES, item.most_points)
        return super().show(form, can_add_file=can_add_file, can_add_rows=self.row_count < MOST_ROWS, **context)


def _place(name: str, used: Sequence[int], from_files: bool) -> str:
    """The form's field for a service's, which counts neither empty rows nor empty slots."""
    part, number, rest = (*name.split(".", 2), "", "")[:3]
    if part not in ("points", "files"):
        return name
    if not number or (part == "points" and from_files):
        return ""
    index = used[int(number)]
    if part == "files" and rest.startswith("read_options."):
        return rest
    return f"file_{index}" if (part, rest) == ("files", "file") else f"{part}.{index}.{rest}"


class NewRecord(ItemPage, RecordForm):
    title = _("Record a test")
    success_message = _("The test has been recorded.")

    def get_initial(self) -> Mapping[str, Any]:
        return {"source": TYPED if self.scope.compound else FROM_FILE, "tested_on": timezone.localdate()}

    def get_success_url(self, result: Any) -> str:
        return self.item_url()


class CorrectRecord(RecordForm):
    model = Record
    title = _("Correct the record")
    lead = _("For a slip in the record. Both stay in view. Only a second person, in quality, can correct a failure.")
    submit_label = _("Save the correction")
    success_message = _("The correction has been recorded.")

    @property
    def earlier(self) -> Record:
        return self.object

    @property
    def address(self) -> dict[str, Any]:
        record = self.object
        of_compound = {"compound": record.compound, "standard": record.standard}
        return {"item": record.item} | (of_compound if record.compound else {"programme": record.programme})

    @cached_property
    def scope(self) -> Scope:
        return scope_of(**self.address)

    def get_parents(self) -> Sequence[Any]:
        return [*parents_of(self.object), Link(self.object.piece_name, self.object.get_absolute_url())]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*super().get_fieldsets(), Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        record = self.object
        initial = {
            name: getattr(record, name) for name in ("specimen", "tested_on", "conditions", "laboratory", "note")
        }
        if record.piece:
            initial["piece"] = record.programme.pieces.standing().get(name=record.piece.name)
        if not self.recordings:
            return initial | {"source": TYPED, "points": dict(enumerate(record.points))}
        added = ({name: getattr(r, name) for name in ("added", "in_tension", "double_shear")} for r in self.recordings)
        return initial | {"source": FROM_FILE, "files": dict(enumerate(added))}


class VoidRecord(VoidPage):
    section = SECTION
    model = Record
    lead = _(
        "Only for a test that was invalid, as through a fault of the rig. It stays in view with your reason, "
        "and any report that rests on it is withdrawn. This cannot be undone."
    )

    def get_parents(self) -> Sequence[Any]:
        return [*parents_of(self.object), Link(self.object.piece_name, self.object.get_absolute_url())]

    def save(self, values: Values) -> None:
        records.void_record(actor=self.actor, record=self.object, **values)


urlpatterns = [
    path(f"{IN_PROGRAMME}record/", NewRecord.as_view(), name="type-item-record"),
    path(f"{OF_COMPOUND}record/", NewRecord.as_view(), name="compound-type-item-record"),
    path("type-testing/records/<int:pk>/correct/", CorrectRecord.as_view(), name="type-record-correct"),
    path("type-testing/records/<int:pk>/void/", VoidRecord.as_view(), name="type-record-void"),
]
