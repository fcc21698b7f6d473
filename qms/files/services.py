import hashlib
import re
from collections.abc import Callable, Iterator
from copy import copy
from functools import wraps
from typing import ParamSpec, TypeVar, overload
from weakref import WeakKeyDictionary

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from qms.audit import trail
from qms.core.actors import Actor
from qms.core.errors import Invalid, Refusal
from qms.files.models import StoredFile, storage_path

MAX_FILE_MB = 200
MAX_FILE_BYTES = MAX_FILE_MB * 1024 * 1024

P = ParamSpec("P")
R = TypeVar("R")

_stored: WeakKeyDictionary[File, StoredFile] = WeakKeyDictionary()


class StoreUnavailable(Refusal):
    status = 503
    code = "file_store_unavailable"


class DamagedFile(Exception):
    """The store no longer holds what was put in it."""


def stores_uploads(*names: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Put a service's uploaded files in the store before its write begins, so that no write waits for a disk."""

    def decorate(service: Callable[P, R]) -> Callable[P, R]:
        @wraps(service)
        def storing(*args: P.args, **kwargs: P.kwargs) -> R:
            for name in names:
                if isinstance(file := kwargs.get(name), File) and file not in _stored:
                    _stored[file] = store(file, field=name)
            return service(*args, **kwargs)

        return storing

    return decorate


@overload
def attach(actor: Actor, file: File) -> StoredFile: ...
@overload
def attach(actor: Actor, file: None) -> None: ...
def attach(actor: Actor, file: File | None) -> StoredFile | None:
    """Add the row of a file that `stores_uploads` has stored."""
    return None if file is None else trail.add("file.stored", actor, copy(_stored[file]))


def store(file: File, *, field: str = "file") -> StoredFile:
    """Put the bytes in the store. A write then adds the returned row."""
    if not file.size:
        raise Invalid(_("The file is empty."), field=field)
    if file.size > MAX_FILE_BYTES:
        raise Invalid(
            _("The file is larger than %(limit)d MB.") % {"limit": MAX_FILE_MB}, field=field, code="too_large"
        )
    return store_document(file)


def store_document(file: File) -> StoredFile:
    """As `store`, for what the product made. It may be of any size, and is read in pieces."""
    sha256 = _sha256(file)
    try:
        if _stored_sha256(sha256) != sha256:
            default_storage.save(storage_path(sha256), file)
    except OSError as error:
        message = _("The file could not be stored, so nothing was saved: %(cause)s") % {"cause": error.strerror}
        raise StoreUnavailable(message) from error
    name = re.sub("[\x00-\x1f\x7f\ud800-\udfff]", "", re.split(r"[/\\]", file.name or "")[-1])[-200:]
    return StoredFile(sha256=sha256, name=name or sha256, size_bytes=file.size)


def store_bytes(content: bytes, name: str) -> StoredFile:
    return store(ContentFile(content, name=name))


def checked_chunks(stored: StoredFile, name: str) -> Iterator[bytes]:
    """A file's bytes in pieces. By their end it raises `DamagedFile`, with `name`, unless they were the right ones."""
    digest, named = hashlib.sha256(), {"name": name, "hash": stored.sha256}
    try:
        with stored.open() as file:
            for chunk in file.chunks():
                digest.update(chunk)
                yield chunk
    except OSError as error:
        raise DamagedFile(_("%(name)s is missing from the file store (SHA-256 %(hash)s).") % named) from error
    if digest.hexdigest() != stored.sha256:
        raise DamagedFile(_("%(name)s has been changed in the file store (SHA-256 %(hash)s).") % named)


def damaged_files() -> Iterator[str]:
    """A sentence for each stored file that is missing or no longer has its hash."""
    for sha256 in StoredFile.objects.order_by("sha256").values_list("sha256", flat=True).distinct().iterator():
        found = _stored_sha256(sha256)
        if found is None:
            yield _("The stored file %(hash)s is missing.") % {"hash": sha256}
        elif found != sha256:
            yield _("The stored file %(hash)s has been changed.") % {"hash": sha256}


def _stored_sha256(sha256: str) -> str | None:
    """The hash of what the store holds under this one, if it can be read."""
    try:
        with default_storage.open(storage_path(sha256)) as file:
            return _sha256(file)
    except OSError:
        return None


def _sha256(file: File) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()
