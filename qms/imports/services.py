from django.core.files import File
from django.http import FileResponse
from django.utils import translation
from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import Actor
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.core.pages import export
from qms.files.models import StoredFile
from qms.files.services import store
from qms.imports.kinds import IMPORTERS
from qms.imports.models import Confirmation, Import
from qms.imports.tasks import commit_import, preview_import
from qms.jobs.services import enqueue
from qms.tables.fields import Holds

MAX_FILE_MB = 5
_FORMATS = {Holds.DAY: export.DAY_FORMAT, Holds.MOMENT: export.MOMENT_FORMAT, Holds.NUMBER: "", Holds.COUNT: ""}


def template_file(kind: str, file_type: str) -> FileResponse:
    """Only a header, so that no example can be imported by mistake."""
    fields = IMPORTERS[kind].fields
    headings = [field.heading(translation.get_language()) for field in fields]
    formats = [_FORMATS.get(field.holds, export.TEXT_FORMAT) for field in fields]
    return export.table_file(f"{kind}-template", file_type, headings, (), formats)


def upload_import(*, actor: Actor, kind: str, file: File, report: File | None = None) -> Import:
    """Keep the file, and have a worker preview it."""
    importer = IMPORTERS[kind]
    actor.require(importer.roles)
    if file.size > MAX_FILE_MB << 20:
        message = _("The file is larger than %(limit)d MB.") % {"limit": MAX_FILE_MB}
        raise Invalid(message, field="file", code="too_large")
    if report and not importer.takes_report:
        raise Invalid(_("This kind of import takes no report."), field="report")
    if importer.needs_report and not report:
        raise Invalid(_("Typed values need the laboratory's report."), field="report")
    stored, stored_report = store(file), store(report, field="report") if report else None
    if stored_report and stored_report.sha256 == stored.sha256:
        raise Invalid(_("The spreadsheet cannot be its own report."), field="report")
    return _add_import(actor, kind, stored, stored_report)


@write
def _add_import(actor: Actor, kind: str, file: StoredFile, report: StoredFile | None) -> Import:
    for stored in filter(None, (file, report)):
        trail.add("file.stored", actor, stored)
    upload = Import(
        kind=str(kind), file=file, report=report, role=actor.role, language=translation.get_language() or "en"
    )
    trail.add("import.uploaded", actor, upload)
    enqueue(preview_import, actor, upload)
    return upload


@write
def confirm_import(*, actor: Actor, upload: Import) -> Import:
    """Have a worker import what was previewed. The records will be the uploader's, so nobody else can ask for it."""
    upload = Import.objects.with_progress().get(pk=upload.pk)
    actor.require(IMPORTERS[upload.kind].roles)
    if upload.recorded_by_id != actor.user_id:
        raise Forbidden(_("Only the account that uploaded a file can import it."))
    if upload.status != Import.Status.READY:
        message = _("This file is not ready to import. Its status is: %(status)s.") % {"status": upload.status.label}
        raise Conflict(message, code="wrong_status")
    trail.add("import.confirmed", actor, Confirmation(upload=upload))
    enqueue(commit_import, actor, upload, token_name=actor.token_name)
    return upload
