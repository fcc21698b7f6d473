"""Binding PDFs into one long document, with bookmarks, links and a running head. No page is laid out again."""

import io
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.errors import PyPdfError
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    Fit,
    IndirectObject,
    NameObject,
    TextStringObject,
)

from calcs.text import text
from labeling.errors import RenderError
from labeling.pdf import Bookmark

PAGE_LINK = "page:"  # <a href="page:12"> leads to page 12 of the bound document


def count_pages(pdf: bytes, name: str) -> int:
    try:
        return len(PdfReader(io.BytesIO(pdf)).pages)
    except PyPdfError as error:
        raise RenderError(text("%(name)s is not a readable PDF.", name=name)) from error


def bind(
    parts: Iterable[bytes],
    target: IO[bytes],
    *,
    stamps: Iterable[bytes],
    bookmarks: Sequence[Bookmark],
    metadata: Mapping[str, str],
    language: str,
) -> None:
    """The pages of `stamps` are painted over those of `parts`, one for one, from the top left corner."""
    book = PdfWriter()
    book.pdf_header = "%PDF-1.7"
    pages = [book.add_page(page) for page in _pages(parts)]
    for page, stamp in zip(pages, _pages(stamps), strict=True):
        _paint_over(book, page, stamp)
        _point_links(page, pages)
    _add_bookmarks(book, pages, bookmarks)
    book.page_mode = "/UseOutlines"
    book.root_object[NameObject("/Lang")] = TextStringObject(language)
    book.add_metadata({f"/{name}": value for name, value in metadata.items()})
    book.write(target)


def _pages(pdfs: Iterable[bytes]) -> Iterable[PageObject]:
    return (page for pdf in pdfs for page in PdfReader(io.BytesIO(pdf)).pages)


def _paint_over(book: PdfWriter, page: Any, stamp: Any) -> None:
    """As a form, since merging the two would parse the page's whole content."""
    name = NameObject(f"/Stamp{page.indirect_reference.idnum}")  # a part's pages share their resources
    entries = {
        "/Type": NameObject("/XObject"),
        "/Subtype": NameObject("/Form"),
        "/BBox": stamp.mediabox,
        "/Resources": stamp.raw_get("/Resources").clone(book),
    }
    form = _stream(book, stamp["/Contents"].get_data(), entries)
    page["/Resources"].setdefault(NameObject("/XObject"), DictionaryObject()).get_object()[name] = form
    lift = page.mediabox.height - stamp.mediabox.height
    own = page["/Contents"] if isinstance(page["/Contents"], list) else [page.raw_get("/Contents")]
    painting = f"\nQ q 1 0 0 1 0 {lift:.2f} cm {name} Do Q".encode()
    page[NameObject("/Contents")] = ArrayObject([_stream(book, b"q\n", {}), *own, _stream(book, painting, {})])


def _stream(book: PdfWriter, data: bytes, entries: Mapping[str, Any]) -> IndirectObject:
    stream = DecodedStreamObject()
    stream.set_data(data)
    stream.update({NameObject(key): value for key, value in entries.items()})
    return book._add_object(stream.flate_encode())


def _point_links(page: Any, pages: Sequence[PageObject]) -> None:
    for link in (each.get_object() for each in page.annotations or ()):
        if (address := link.get("/A", {}).get("/URI", "")).startswith(PAGE_LINK):
            leads_to = pages[int(address.removeprefix(PAGE_LINK)) - 1]
            link[NameObject("/Dest")] = ArrayObject([leads_to.indirect_reference, NameObject("/Fit")])
            del link["/A"]


def _add_bookmarks(book: PdfWriter, pages: Sequence[PageObject], bookmarks: Sequence[Bookmark]) -> None:
    above: list[tuple[int, IndirectObject]] = []
    for mark in bookmarks:
        above = [each for each in above if each[0] < mark.level]
        parent, fit = above[-1][1] if above else None, Fit.xyz(top=mark.top_pt)
        item = book.add_outline_item(
            title=mark.title, page_number=pages[mark.page], parent=parent, fit=fit, is_open=False
        )
        above.append((mark.level, item))
