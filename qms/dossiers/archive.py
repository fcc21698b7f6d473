"""The ZIP: the names of its files, and writing it."""

import hashlib
import re
import unicodedata
import zipfile
from collections.abc import Iterable
from datetime import datetime
from typing import IO

from qms.files.models import StoredFile

CHECKSUMS = "SHA256SUMS"
MOST_NAME_BYTES = 60  # of each folder or stem, so that a whole path fits where 260 characters is the limit
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|\Z)", re.IGNORECASE)
_EXTENSION = re.compile(r"\.[A-Za-z0-9]{1,5}\Z")


def safe_name(words: object) -> str:
    """One part of a path that means the same on Linux, macOS and Windows."""
    name = re.sub(r"[^\w.]+", "-", unicodedata.normalize("NFKC", str(words)))
    name = name.encode()[:MOST_NAME_BYTES].decode(errors="ignore").strip("-.") or "file"
    return f"_{name}" if _DEVICES.match(name) else name


class Enclosures:
    """The stored files that go into the ZIP, by path. Only the extension of an uploaded name is kept."""

    def __init__(self) -> None:
        self.files: dict[str, StoredFile] = {}
        self._taken: set[str] = set()  # in one letter case, as some systems compare paths

    def add(self, file: StoredFile, *parts: object) -> str:
        stem = "/".join(map(safe_name, parts))
        extension = found[0].lower() if (found := _EXTENSION.search(file.name)) else ""
        path, number = stem + extension, 1
        while path.casefold() in self._taken and self.files.get(path) != file:
            number += 1
            path = f"{stem}-{number}{extension}"
        self.files[path] = file
        self._taken.add(path.casefold())
        return path


class Archive:
    """Writes each file in pieces into one folder, and lastly the list of their hashes."""

    def __init__(self, target: IO[bytes], folder: str, moment: datetime) -> None:
        self.zip, self.folder, self.moment = zipfile.ZipFile(target, "w"), folder, moment
        self.sums: list[str] = []

    def add(self, path: str, chunks: Iterable[bytes], size_bytes: int) -> None:
        entry, digest = zipfile.ZipInfo(f"{self.folder}/{path}", self.moment.timetuple()[:6]), hashlib.sha256()
        entry.compress_type, entry.file_size, entry.external_attr = zipfile.ZIP_DEFLATED, size_bytes, 0o100644 << 16
        with self.zip.open(entry, "w") as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.sums.append(f"{digest.hexdigest()}  {path}\n")

    def add_checksums(self) -> None:
        listed = "".join(self.sums).encode()
        self.add(CHECKSUMS, [listed], len(listed))

    def close(self) -> None:
        self.zip.close()
