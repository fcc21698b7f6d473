"""Files have no routes of their own: each is sent with, and fetched through, the record that owns it."""

from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.api.fields import FilePart
from qms.core.api.outputs import ModelOutput
from qms.core.errors import NotFound
from qms.files.models import StoredFile
from qms.files.responses import download
from qms.files.services import MAX_FILE_BYTES


class Upload(FilePart):
    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", _("Only in a multipart body."))
        super().__init__(max_bytes=MAX_FILE_BYTES, **options)


class FileSerializer(ModelOutput):
    class Meta:
        model = StoredFile
        fields = ("name", "size_bytes", "sha256")


def download_if_attached(stored: StoredFile | None) -> FileResponse:
    if stored is None:
        raise NotFound(gettext("This record has no such file."))
    return download(stored)
