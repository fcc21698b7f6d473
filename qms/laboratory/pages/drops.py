"""Many rig files at once: the drop, and its review."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from qms.core.errors import Refusal
from qms.core.pages import Fieldset, FormPage, Link, Values, link_to, model_fields
from qms.core.pages.fields import FilesField
from qms.core.pages.forms import Form
from qms.files.services import MAX_FILE_MB
from qms.laboratory import drops, staging
from qms.laboratory.double_shear import allows_double_shear
from qms.laboratory.drops import Entry, Line
from qms.laboratory.models import RoutineTest, StagedFile
from qms.laboratory.pages import fields
from qms.laboratory.pages.kept_uploads import keep_upload, kept_upload, put
from qms.laboratory.pages.reading import PreviewingPage, option_fields, preview_context
from qms.laboratory.services import TESTERS
from qms.orders.models import MAX_SERIAL_LENGTH

Kind = RoutineTest.Kind
UNIT_FIELDS = ("isolator", "kind", "damaged", "residual_offset_mm")
PARTNER_FIELDS = ("partner", "partner_damaged", "partner_residual_offset_mm")


class DropFiles(FormPage):
    template_name = "laboratory/drop.html"
    roles = TESTERS
    section = "routine-tests"
    title = _("Upload rig files")
    lead = _("Each file is matched to an isolator by the serial in its name. You review the matches before saving.")
    submit_label = _("Review the files")
    success_message = _("The files are uploaded. No test is recorded until you save.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        limits = {"count": staging.MAX_DROP_FILES, "size": MAX_FILE_MB}
        hint = gettext("Drop or choose up to %(count)d files, of %(size)d MB together. Name them like A-017 shear.csv.")
        files = FilesField(label=gettext("Rig files"), help_text=hint % limits, allow_empty_file=True)
        return [Fieldset({"files": fields.limited(files, staging.MAX_DROP_FILES)})]

    def save(self, values: Values) -> StagedFile:
        return staging.stage_files(actor=self.actor, files=values["files"])[0]

    def get_success_url(self, result: StagedFile) -> str:
        return reverse("rig-files-review", args=[result.drop])


class ReviewDrop(PreviewingPage):
    template_name = "laboratory/review.html"
    section = "routine-tests"
    title = _("Review the files")
    lead = _("All the tests are saved, or none. Put each problem right, or leave its file out.")
    submit_label = _("Save the tests")

    @cached_property
    def files(self) -> list[StagedFile]:
        if files := list(StagedFile.objects.visible_to(self.actor).filter(drop=self.kwargs["drop"]).order_by("pk")):
            return sorted(files, key=lambda file: file.name.casefold())
        raise Http404

    def get_parents(self) -> Sequence[Link]:
        return [link_to(_("Upload rig files"), "rig-files-drop")]

    def get_initial(self) -> Mapping[str, Any]:
        return {"tested_on": timezone.localdate(), "rig": fields.usual_rig(self.actor), "save_profile": True}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        conditions = ("tested_on", "temperature_c", "axial_force_kn", "frequency_hz", "scragged", "note")
        shared = {
            **fields.rig_fields(self.actor),
            "kind": _kind_field(gettext("Kind, where a name gives none"), ""),
            **model_fields(RoutineTest, *conditions),
            **fields.profile_fields(self.actor),
        }
        rows = {name: field for file in self.files for name, field in _row_fields(f"files.{file.pk}.").items()}
        return [
            Fieldset(shared, gettext("Conditions of all the tests")),
            fields.laboratory_fieldset(self.actor, is_folded=not self.actor.is_outsider),
            Fieldset(rows),
        ]

    def entries(self) -> list[Entry]:
        rows = ((file, dict(self.sent.get("files", {}).get(str(file.pk), {}))) for file in self.files)
        return [Entry(file, **row) for file, row in rows if not row.pop("is_left_out", False)]

    def save(self, values: Values) -> list[RoutineTest]:
        entries = self.entries()
        given = {name: values[name] for name in (*drops.SHARED, "kind", "save_profile") if name in values}
        with ExitStack() as opened:
            kept = None if values["report"] else kept_upload(self.actor, values["kept"]["report"], "report")
            report = opened.enter_context(kept) if kept else values["report"]
            try:
                return drops.record_drop(actor=self.actor, entries=entries, report=report, **given)
            except Refusal as refusal:
                refusal.errors = [(_field_on_page(name, entries), message) for name, message in refusal.errors]
                raise

    def get_success_url(self, result: Any) -> str:
        return reverse("routine-tests")

    def get_success_message(self, result: list[RoutineTest]) -> str:
        count = len(result)
        return ngettext("%(count)d test has been recorded.", "%(count)d tests have been recorded.", count) % {
            "count": count
        }

    def show(self, form: Form, **context: Any) -> HttpResponse:
        if form.is_bound:
            keep_upload(self.actor, form, "report")
        shared = {"rig": self.sent.get("rig"), "kind": self.sent.get("kind", "")}
        entries = self.entries()
        lines = drops.review_drop(actor=self.actor, entries=entries, **shared) if entries else []
        by_file = {line.entry.file: line for line in lines}
        projects = {isolator.specification.project for line in lines for isolator in _isolators(line)}
        paired = {project for project in projects if allows_double_shear(project)}
        rows = [self._row(form, file, by_file.get(file), paired) for file in self.files]
        form.fieldsets = form.fieldsets[:-1]
        problems = sum(bool(line.problems) for line in lines)
        return super().show(form, rows=rows, problems=problems, ready=len(lines) - problems, **context)

    def _row(self, form: Form, file: StagedFile, line: Line | None, paired: set[Any]) -> dict[str, Any]:
        prefix, preview = f"files.{file.pk}.", line and line.preview
        if line and not form.is_bound:
            put(form, f"{prefix}isolator", line.isolator.serial if line.isolator else "")
            put(form, f"{prefix}kind", line.kind)
        put(form, f"{prefix}previewed", preview.digest if preview else "")
        is_open = self.request.POST.get("preview") == str(file.pk)
        reading = preview_context(self.actor, form, preview, prefix) if preview and is_open else None
        options = [form[name] for name in option_fields(prefix) if not form[name].is_hidden]
        partner = [form[prefix + name] for name in PARTNER_FIELDS]
        may_pair = (
            line and line.kind != Kind.COMPRESSION and {i.specification.project for i in _isolators(line)} & paired
        )
        return {
            "file": file,
            "line": line,
            "problems": [each.errors[0][1] for each in line.problems] if line else [],
            "fields": [form[prefix + name] for name in UNIT_FIELDS],
            "partner_fields": partner,
            "is_pair": any(bound.value() for bound in partner) or bool(may_pair and line and len(line.named) > 1),
            "may_pair": may_pair,
            "left_out": form[f"{prefix}is_left_out"],
            "reading": reading,
            "choices": [] if reading else [bound for bound in options if bound.value()],
        }


def _isolators(line: Line) -> list[Any]:
    return [line.isolator] if line.isolator else line.named


def _kind_field(label: str, blank: str) -> forms.Field:
    return forms.ChoiceField(label=label, choices=[("", blank), *Kind.choices], required=False)


def _row_fields(prefix: str) -> dict[str, forms.Field]:
    offset = model_fields(RoutineTest, "residual_offset_mm")["residual_offset_mm"]
    offset.help_text = ""
    row = {
        "isolator": forms.CharField(label=gettext("Isolator"), required=False, max_length=MAX_SERIAL_LENGTH),
        "kind": _kind_field(gettext("Kind"), ""),
        "damaged": fields.state_field(gettext("State afterwards")),
        "residual_offset_mm": offset,
        **fields.partner_fields(),
        "is_left_out": forms.BooleanField(label=gettext("Leave out"), required=False),
    }
    return {prefix + name: field for name, field in row.items()} | option_fields(prefix)


def _field_on_page(name: str, entries: Sequence[Entry]) -> str:
    """The service counts files from 0, and the form names them by id."""
    if not name.startswith("files."):
        return name
    _files, place, field = name.split(".", 2)
    return f"files.{entries[int(place)].file.pk}.{field}" if field in (*UNIT_FIELDS, *PARTNER_FIELDS) else ""


urlpatterns = [
    path("tests/upload/", DropFiles.as_view(), name="rig-files-drop"),
    path("tests/upload/<slug:drop>/", ReviewDrop.as_view(), name="rig-files-review"),
]
