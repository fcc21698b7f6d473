"""A dossier's content, read from the database and waiting to be laid out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from qms.audit.models import Evidence
from qms.dossiers import markup
from qms.dossiers.archive import Enclosures
from qms.dossiers.scope import Scope
from qms.dossiers.standing import standings_of
from qms.dossiers.withholding import Withholder
from qms.files.models import StoredFile

T = TypeVar("T")

PART_CHARACTERS = 150_000  # of HTML in one part, which bounds the renderer's memory
TAG_CHARACTERS = 40  # what an element weighs beside its text
ROWS = 100  # read or set at a time


class NotMadeYet(Exception):
    """A document that the dossier needs, and that another job makes."""

    def __init__(self, name: object) -> None:
        super().__init__(_("This has not been made yet: %(name)s. Try its job again first.") % {"name": name})


@dataclass(frozen=True)
class Inset:
    """A PDF that the product made earlier, which is bound in as it is."""

    title: str
    file: StoredFile
    path: str


def in_groups(rows: Sequence[T], size: int = ROWS) -> Iterator[Sequence[T]]:
    return (rows[start : start + size] for start in range(0, len(rows), size))


def into_parts(title: str, blocks: Iterable[str]) -> Iterator[str]:
    """A section as pieces of HTML that are laid out one at a time. A piece ends only between blocks."""
    part, weight = [markup.tag("h1", title)], 0
    for block in filter(None, blocks):
        if weight > PART_CHARACTERS:
            yield "".join(part)
            part, weight = [], 0
        part.append(block)
        weight += len(block) + TAG_CHARACTERS * block.count("<")
    yield "".join(part) + ("" if weight else markup.sentences(_("There are none.")))


class Draft:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.enclosures, self.said = scope, Enclosures(), Withholder(scope.project)
        self.standings = standings_of(scope)
        self.parts: list[str | Inset] = []
        self._insets: list[Inset] = []

    def add_section(self, title: str, blocks: Iterable[str]) -> None:
        """It starts a page, and its insets follow its last."""
        self.parts += into_parts(title, blocks)
        self.parts += self._insets
        self._insets = []

    def enclose(self, file: StoredFile | None, *path: object, of: Evidence | None = None, inset: str = "") -> str:
        """Put a file in the ZIP, and give the lines that cite it. With a title as `inset`, it is bound in as well."""
        if file is None:
            return ""
        *folders, name = path
        found = self.enclosures.add(file, *folders, f"{of.retraction.kind}-{name}" if of and of.retraction else name)
        if inset:
            self._insets.append(Inset(inset, file, found))
        return markup.preformatted([f"{found}  SHA-256\u00a0{file.sha256}"], "files")

    def retracted(self, record: Any) -> str:
        """Says so if a record no longer counts."""
        if (retraction := record.retraction) is None:
            return ""
        named = {"kind": retraction.get_kind_display(), "when": markup.recorded(retraction)}
        said = _("%(kind)s (%(when)s), so it does not count. Reason:") % named
        return markup.sentences(said, self.said(retraction.reason), kind="alert")
