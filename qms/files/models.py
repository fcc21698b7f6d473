from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models

from qms.audit.models import Evidence


def storage_path(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


class StoredFile(Evidence):
    """One upload or issued document. Equal contents share their place in the store."""

    sha256 = models.CharField(max_length=64, db_index=True)
    name = models.CharField(max_length=200)
    size_bytes = models.BigIntegerField()

    def __str__(self) -> str:
        return self.name

    def open(self) -> File:
        return default_storage.open(storage_path(self.sha256))

    def describe(self) -> dict[str, str]:
        return {"name": self.name, "sha256": self.sha256}
