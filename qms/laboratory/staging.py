"""Uploads that wait for a preview or a review. They are scratch, with no write lock and no audit event."""

import hashlib
import re
import secrets
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import timedelta
from itertools import accumulate

from django.core.files import File
from django.core.files.storage import default_storage
from django.utils import timezone
from django.utils.translation import gettext as _

from qms.core.actors import Actor
from qms.core.errors import Invalid
from qms.files.services import MAX_FILE_BYTES, MAX_FILE_MB, StoreUnavailable
from qms.laboratory.models import StagedFile
from qms.laboratory.services import TESTERS

KEPT_HOURS = 24
MAX_DROP_FILES = 100
# For one uploader. Beyond either, the oldest files go.
MAX_KEPT_FILES = 500
MAX_KEPT_BYTES = 5 * MAX_FILE_BYTES


def stage_files(*, actor: Actor, files: Sequence[File], field: str = "files") -> list[StagedFile]:
    """All or none, as one drop."""
    actor.require(TESTERS)
    require_within_limits([file.size for file in files], field)
    shared = {"drop": secrets.token_hex(16), "expires_at": timezone.now() + timedelta(hours=KEPT_HOURS)}
    rows: list[StagedFile] = []
    try:
        for file in files:
            rows.append(StagedFile(owner_id=actor.user_id or 0, **shared, **_put(file)))
    except OSError as error:
        _delete_bytes(rows)
        message = _("The file could not be stored, so nothing was saved: %(cause)s") % {"cause": error.strerror}
        raise StoreUnavailable(message, field=field) from error
    StagedFile.objects.bulk_create(rows)
    discard([*StagedFile.objects.filter(expires_at__lte=timezone.now()), *_surplus(actor)])
    return rows


def require_within_limits(sizes: Sequence[int], field: str = "files") -> None:
    if not 0 < len(sizes) <= MAX_DROP_FILES:
        raise Invalid(_("Give from 1 to %(most)d files.") % {"most": MAX_DROP_FILES}, field=field)
    if sum(sizes) > MAX_FILE_BYTES:
        message = _("Together, the files are larger than %(limit)d MB.")
        if len(sizes) == 1:
            message = _("The file is larger than %(limit)d MB.")
        raise Invalid(message % {"limit": MAX_FILE_MB}, field=field, code="too_large")


def open_staged(actor: Actor, staged_id: int, field: str = "file") -> File:
    """The caller closes it."""
    with suppress(OSError):
        if staged := StagedFile.objects.visible_to(actor).filter(pk=staged_id).first():
            return staged.open()
    raise Invalid(_("The file is no longer kept. Choose it again."), field=field, code="file_expired")


def discard(files: Iterable[StagedFile]) -> None:
    rows = list(files)
    _delete_bytes(rows)
    StagedFile.objects.filter(pk__in=[row.pk for row in rows]).delete()


def _put(file: File) -> dict[str, object]:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    name = re.sub("[\x00-\x1f\x7f\ud800-\udfff]", "", re.split(r"[/\\]", file.name or "")[-1])[-200:]
    path = default_storage.save(f"staged/{secrets.token_hex(16)}", file)
    return {"path": path, "name": name or digest.hexdigest(), "sha256": digest.hexdigest(), "size_bytes": file.size}


def _surplus(actor: Actor) -> list[StagedFile]:
    rows = list(StagedFile.objects.visible_to(actor).order_by("-pk"))
    totals = accumulate(row.size_bytes for row in rows)
    return [row for n, row in enumerate(rows) if next(totals) > MAX_KEPT_BYTES or n >= MAX_KEPT_FILES]


def _delete_bytes(rows: Iterable[StagedFile]) -> None:
    for row in rows:
        with suppress(OSError):
            default_storage.delete(row.path)
