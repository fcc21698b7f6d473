"""A preview and an import do the same work through the same services. The preview then takes it all back."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, replace
from typing import Any, TypeVar

from django.core.files import File
from django.db import transaction
from django.db.models import Q
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.errors import InputError
from calcs.text import text
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER, Actor
from qms.core.hashing import plain
from qms.core.reviews import owing_reviews, review_isolators
from qms.files.services import checked_chunks, stores_uploads
from qms.imports.kinds import IMPORTERS
from qms.imports.kinds.base import MAX_ROWS, Row
from qms.imports.models import Import, Mention, Outcome, Preview, Reading, Result
from qms.jobs.celery import CALCULATIONS
from qms.jobs.kinds import job
from qms.orders.models import Isolator
from qms.tables.entries import Entries, Fault, read_entries

R = TypeVar("R", bound=Reading)


@job("import.preview", _("Check a spreadsheet"), queue=CALCULATIONS)
def preview_import(import_id: int) -> None:
    with _opened(import_id) as (upload, read, report):
        _preview(upload, read, report=report)


@job("import.commit", _("Import a spreadsheet"), queue=CALCULATIONS)
def commit_import(import_id: int, token_name: str) -> None:
    with _opened(import_id) as (upload, read, report):
        _commit(upload, read, token_name, report=report)


@contextmanager
def _opened(import_id: int) -> Iterator[tuple[Import, Entries, File | None]]:
    """The files are read before the write begins."""
    upload = Import.objects.select_related("file", "report").get(pk=import_id)
    with translation.override(upload.language), ExitStack() as opened:
        for stored in filter(None, (upload.file, upload.report)):
            for _chunk in checked_chunks(stored, stored.name):
                pass
        file: Any = opened.enter_context(upload.file.open())
        try:
            zone = timezone.get_current_timezone()
            read = read_entries(file, IMPORTERS[upload.kind].fields, zone=zone, max_rows=MAX_ROWS)
        except InputError as error:
            read = Entries(faults=[Fault(error.message)])
        report = File(opened.enter_context(upload.report.open()), upload.report.name) if upload.report else None
        yield upload, read, report


@stores_uploads("report")
@write
def _preview(upload: Import, read: Entries, *, report: File | None) -> None:
    if Preview.objects.filter(upload=upload).exists():
        return
    with transaction.atomic(), owing_reviews():
        rows = _take_rows(upload, read, _actor_of(upload), report)
        transaction.set_rollback(True)
    trail.add("import.previewed", WORKER, _reading(Preview, upload, read, rows))
    projects = {row.found["serial"].specification.project for row in rows if "serial" in row.found}
    mentions = [Mention(upload=upload, project=project) for project in projects]
    named = {"projects": sorted(project.code for project in projects)}
    trail.add_many("import.projects_named", WORKER, mentions, subject=upload, after=named)


@stores_uploads("report")
@write
def _commit(upload: Import, read: Entries, token_name: str, *, report: File | None) -> None:
    if Result.objects.filter(upload=upload).exists():
        return
    actor = replace(_actor_of(upload), token_name=token_name)
    with transaction.atomic():
        with owing_reviews() as owed:
            rows = _take_rows(upload, read, actor, report)
        for row, shown in zip(rows, upload.preview.rows, strict=False):
            if not row.entry.faults and (row.outcome, plain(row.entry.values)) != (shown["outcome"], shown["values"]):
                row.entry.refuse(text("The records or settings have changed since the preview of this row."))
        if is_refused := bool(read.faults) or any(row.entry.faults for row in rows):
            transaction.set_rollback(True)
        else:
            _review(actor, owed)
    result = _reading(Result, upload, read, rows, is_kept=not is_refused)
    trail.add("import.refused" if is_refused else "import.committed", actor, result)


def _actor_of(upload: Import) -> Actor:
    """The uploader's account as it is now."""
    upload.refresh_from_db(fields=["recorded_by"])
    assert upload.recorded_by is not None
    actor = upload.recorded_by.as_actor()
    return actor if upload.recorded_by.is_active else replace(actor, role="")


def _take_rows(upload: Import, read: Entries, actor: Actor, report: File | None) -> list[Row]:
    importer = IMPORTERS[upload.kind]
    if actor.role != upload.role:
        read.faults.append(Fault(text("The account that uploaded this file no longer has the same role.")))
        return []
    required = {field.key for field in importer.fields if field.is_required}
    rows = [Row(entry, {}) for entry in read.entries if required <= entry.columns.keys()]
    try:
        importer(actor, rows, upload.report, report).run()
    except InputError as error:
        read.faults.append(Fault(error.message))
        return []
    return rows


def _review(actor: Actor, owed: Sequence[tuple[Q, bool]]) -> None:
    """Once for the whole file. No row depends on a review: none tells a held isolator from a made or released one."""
    ids = {pk for which, _keeps in owed for pk in Isolator.objects.filter(which).values_list("pk", flat=True)}
    if ids:
        review_isolators(actor, Q(pk__in=ids), keeps_status=all(keeps for _which, keeps in owed))


def _reading(model: type[R], upload: Import, read: Entries, rows: Sequence[Row], *, is_kept: bool = False) -> R:
    faults = [*read.faults, *(fault for entry in read.entries for fault in sorted(entry.faults, key=_by_column))]
    described = [_described(row, is_kept) for row in rows]
    outcomes = [row["outcome"] for row in described]
    return model(
        upload=upload,
        rows=described,
        faults=[asdict(fault) | {"message": fault.message.render(gettext)} for fault in faults],
        notes=[note.render(gettext) for note in read.notes],
        new_count=outcomes.count(Outcome.NEW),
        repeat_count=outcomes.count(Outcome.RECORDED) + outcomes.count(Outcome.RETRACTED),
        fault_count=len(faults),
    )


def _by_column(fault: Fault) -> tuple[int, str]:
    return len(fault.column), fault.column


def _described(row: Row, is_kept: bool) -> dict[str, Any]:
    """A row names its record only if that is still there."""
    entry, record = row.entry, row.record
    exists = record is not None and (is_kept or type(record).objects.filter(pk=record.pk).exists())
    return {
        "sheet": entry.sheet,
        "row": entry.row,
        "outcome": (Outcome.FAULTY if entry.faults else row.outcome).value,
        "values": plain(entry.values),
        "record_url": record.get_absolute_url() if exists else None,
    }
