"""Laying out a draft part by part, and binding the parts under one numbering."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import IO

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from labeling.binding import bind, count_pages
from labeling.pdf import Bookmark, Rendered, render_evidence
from labeling.styles import style_sheet
from qms import __version__
from qms.dossiers import front
from qms.dossiers.draft import Draft, Inset, in_groups, into_parts
from qms.dossiers.markup import tag, words
from qms.files.services import checked_chunks

STAMPS_AT_ONCE = 200
CLOSING_STEPS = 4  # contents, index, stamps and binding
UNIT_LEVEL = 3
LONGEST_HEAD = 80


class Typesetter:
    def __init__(self, draft: Draft, imprint: front.Imprint, cover: str, step: Callable[[], None]) -> None:
        self.draft, self.imprint, self.cover, self.step = draft, imprint, cover, step
        self.language = get_language() or "en"
        self.pdfs: list[bytes] = []
        self.bookmarks: list[Bookmark] = []
        self.page_count = 0

    def write(self, target: IO[bytes]) -> int:
        """Returns the number of pages."""
        for part in self.draft.parts:
            self._append(self._inset(part) if isinstance(part, Inset) else self._set(part))
            self.step()
        title = _("Index of isolators")
        self._put_front([*self.bookmarks, Bookmark(1, title, self.page_count)])
        self.step()
        pages = {each.title: each.page + 1 for each in self.bookmarks if each.level == UNIT_LEVEL}
        for part in into_parts(title, front.index(self.draft, pages)):
            self._append(self._set(part))
        self.step()
        stamps = list(self._stamps())
        self.step()
        dossier, moment = self.draft.scope.dossier, self.imprint.read_at
        metadata = {
            "Title": f"{_('Quality dossier')} {dossier}: {dossier.subject}",
            "Author": self.imprint.factory.name,
            "Creator": f"Isolator QMS {__version__}",
            "CreationDate": f"D:{moment:%Y%m%d%H%M%S}Z",
        }
        bind(self.pdfs, target, stamps=stamps, bookmarks=self.bookmarks, metadata=metadata, language=self.language)
        self.step()
        return self.page_count

    def _append(self, part: Rendered) -> None:
        self.pdfs.append(part.pdf)
        self.bookmarks += _moved(part.bookmarks, self.page_count)
        self.page_count += part.page_count

    def _put_front(self, entries: list[Bookmark]) -> None:
        """The contents' own length moves every page that it names."""
        length = 2
        while (part := self._set(self.cover + front.contents(_moved(entries, length)))).page_count != length:
            length = part.page_count
        self.pdfs.insert(0, part.pdf)
        self.bookmarks = part.bookmarks + _moved(self.bookmarks, length)
        self.page_count += length

    def _inset(self, inset: Inset) -> Rendered:
        pdf = b"".join(checked_chunks(inset.file, inset.path))
        return Rendered(pdf, count_pages(pdf, inset.path), [Bookmark(2, inset.title, 0)])

    def _set(self, body: str) -> Rendered:
        footer = " · ".join(filter(None, [self.imprint.footer, self.imprint.notice]))
        return self._render(tag("footer", footer) + body)

    def _stamps(self) -> Iterator[bytes]:
        dossier = self.draft.scope.dossier
        starts, section, heads = {each.page: each.title for each in self.bookmarks if each.level == 1}, "", []
        for page in range(self.page_count):
            section = starts.get(page, section)
            number = _("Page %(page)d of %(pages)d") % {"page": page + 1, "pages": self.page_count}
            head = f"{dossier} · {dossier.subject[:LONGEST_HEAD]} · {section}"
            heads.append(f'<div class="stamp">{tag("b", number)}{words(head)}</div>')
        for some in in_groups(heads, STAMPS_AT_ONCE):
            yield self._render("".join(some), "@page { margin-top: 8mm; }").pdf

    def _render(self, body: str, style: str = "") -> Rendered:
        head = f'<meta charset="utf-8"><style>{style_sheet("document", "dossier")}{style}</style>'
        html = f'<!doctype html><html lang="{self.language}"><head>{head}</head><body>{body}</body></html>'
        return render_evidence(html)


def _moved(bookmarks: list[Bookmark], pages: int) -> list[Bookmark]:
    return [replace(each, page=each.page + pages) for each in bookmarks]
