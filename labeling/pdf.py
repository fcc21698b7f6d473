"""The one PDF renderer. It makes a whole document or raises `RenderError`, and it reads nothing but its input."""

import io
import logging
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cache, partial
from types import ModuleType
from typing import Any

from calcs.text import text
from labeling.errors import RenderError

FONT_STACK = '"DejaVu Sans", "Noto Sans CJK SC", sans-serif'

_QUOTED_CHARACTERS = 120
_POINTS_PER_PIXEL = 0.75

# WeasyPrint reports faults through a logger that all threads share, and PDFium is not thread-safe.
_WEASYPRINT_LOCK = threading.Lock()
_PDFIUM_LOCK = threading.Lock()


@dataclass(frozen=True)
class Bookmark:
    level: int  # from 1
    title: str
    page: int  # from 0
    top_pt: float | None = None  # above the page's bottom edge


@dataclass(frozen=True)
class Rendered:
    pdf: bytes
    page_count: int
    bookmarks: list[Bookmark]


@dataclass(frozen=True)
class Sheet:
    """A page that is drawn with PDF operators, in points from its bottom left corner."""

    width_pt: float
    height_pt: float
    operators: str


# Takes WeasyPrint's document and the operators of each of its pages.
Composer = Callable[[Any, list[str]], Iterable[Sheet]]


class MissingGlyphs(RenderError):
    def __init__(self, characters: Sequence[str]) -> None:
        super().__init__(
            text(
                "No installed font has the character %(character)s (%(code)s): install fonts-noto-cjk for Chinese,"
                " Japanese and Korean, or fonts-noto-core for other scripts.",
                character=repr(characters[0]),
                code=f"U+{ord(characters[0]):04X}",
            )
        )
        self.characters = characters


def render_pdf(html: str, *, compose: Composer | None = None) -> bytes:
    """Lay out an HTML document. Its images and style sheets must be inline or `data:` URLs.

    The sheets of `compose` replace its pages, and may use their fonts and images. So what many pages share is laid
    out once.
    """
    return render_part(html, compose=compose).pdf


def render_part(html: str, *, compose: Composer | None = None) -> Rendered:
    """As `render_pdf`, with what it takes to bind the pages into a longer document."""
    with _WEASYPRINT_LOCK:
        weasyprint = _load_weasyprint()
        refused: list[str] = []
        with _logged_errors() as errors:
            # With a base URL, relative references reach the fetcher instead of being dropped.
            source = weasyprint.HTML(string=html, base_url="about:blank", url_fetcher=_fetcher(weasyprint, refused))
            document = source.render()
            pdf: bytes = document.write_pdf(finisher=compose and partial(_replace_pages, compose))
    if refused:
        raise RenderError(text("A PDF may hold only embedded resources, not %(url)s.", url=_one_line(refused[0])))
    if errors:
        raise RenderError(text("Part of the PDF could not be drawn: %(cause)s", cause=_one_line(errors[0])))
    if missing := [chr(code_point) for font in document.fonts.values() for code_point in font.missing]:
        raise MissingGlyphs(missing)
    bookmarks = [
        Bookmark(level, title, index, (page.height - y) * _POINTS_PER_PIXEL)
        for index, page in enumerate(document.pages)
        for level, title, (_x, y), _state in page.bookmarks
    ]
    return Rendered(pdf, len(document.pages), bookmarks)


def render_evidence(html: str) -> Rendered:
    """For words that cannot be retyped: a stray sign that no font has is spelt out, as in `[U+1F641]`.

    A missing Chinese font is for the admin to mend, so that still raises.
    """
    try:
        return render_part(html)
    except MissingGlyphs as error:
        if any("\u4e00" <= each <= "\u9fa5" for each in error.characters):
            raise
        return render_part(html.translate({ord(each): f"[U+{ord(each):04X}]" for each in error.characters}))


def split_pdf(pdf: bytes) -> list[bytes]:
    """One PDF for each page."""
    import pypdfium2

    pages = []
    with _PDFIUM_LOCK, closing(pypdfium2.PdfDocument(pdf)) as source:
        for index in range(len(source)):
            with closing(pypdfium2.PdfDocument.new()) as page:
                page.import_pages(source, [index])
                pages.append(_saved(page))
    return pages


def page_dots(pdf: bytes, dots_per_mm: float) -> Generator[Any, None, None]:
    """Each page as rows of dots, in an array that is true where they are black. Close it when done: it holds a lock."""
    import pypdfium2

    # PDFium rounds sizes up, so a page of a whole number of dots must not come out a hair larger.
    scale = dots_per_mm * 25.4 / 72 * (1 - 1e-6)
    with _PDFIUM_LOCK, closing(pypdfium2.PdfDocument(pdf)) as source:
        for index in range(len(source)):
            with closing(source[index]) as page, closing(page.render(scale=scale, grayscale=True)) as bitmap:
                yield bitmap.to_numpy().reshape(bitmap.height, bitmap.width) < 128


def _replace_pages(compose: Composer, document: Any, pdf: Any) -> None:
    import pydyf  # type: ignore[import-untyped]

    pages = [item for item in pdf.objects if isinstance(item, dict) and item.get("Type") == "/Page"]
    streams = (pdf.objects[int(page["Contents"].split()[0])].stream for page in pages)
    drawn = ["\n".join(each.decode() if isinstance(each, bytes) else each for each in stream) for stream in streams]
    pdf.pages.update(Kids=pydyf.Array(), Count=0)
    for sheet in compose(document, drawn):
        contents = pydyf.Stream([sheet.operators], compress=True)
        pdf.add_object(contents)
        size = pydyf.Array([0, 0, sheet.width_pt, sheet.height_pt])
        shared = {key: pages[0][key] for key in ("Type", "Parent", "Resources")}
        pdf.add_page(pydyf.Dictionary(shared | {"MediaBox": size, "Contents": contents.reference}))


def _saved(document: Any) -> bytes:
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


@cache
def _load_weasyprint() -> ModuleType:
    try:
        import weasyprint
    except OSError as error:
        raise RenderError(
            text("PDFs need the Pango libraries: install libpango-1.0-0, libpangoft2-1.0-0 and libharfbuzz-subset0.")
        ) from error
    # Pango crashes the process if it is asked to draw with no font at all, so that is asked first.
    if not (_has_any_font() and _has_dejavu(weasyprint)):
        raise RenderError(text("PDFs need the DejaVu fonts: install fonts-dejavu-core."))
    return weasyprint


def _has_any_font() -> bool:
    from weasyprint.text.ffi import ffi, fontconfig

    config = ffi.gc(fontconfig.FcInitLoadConfigAndFonts(), fontconfig.FcConfigDestroy)
    fonts = fontconfig.FcConfigGetFonts(config, fontconfig.FcSetSystem)
    return bool(fonts and fonts.nfont)


def _has_dejavu(weasyprint: ModuleType) -> bool:
    """False if another font would stand in, which would change the size of a label's characters."""
    faces = {(family, weight) for family in ("DejaVu Sans", "DejaVu Sans Mono") for weight in (400, 700)}
    sample = "".join(f"<p style='font: {weight} 1em {family}'>A</p>" for family, weight in faces)
    document = weasyprint.HTML(string=sample).render()
    document.write_pdf()
    return faces <= {(font.family, font.weight) for font in document.fonts.values()}


def _fetcher(weasyprint: ModuleType, refused: list[str]) -> Any:
    """A fetcher that notes what it refuses, because WeasyPrint carries on without the resource."""

    class EmbeddedOnly(weasyprint.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not url.lower().startswith("data:"):
                refused.append(url)
                raise ValueError("not a data: URL")
            return super().fetch(url, headers)

    return EmbeddedOnly()


class _ErrorLog(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextmanager
def _logged_errors() -> Iterator[list[str]]:
    """What WeasyPrint logs as errors, such as an unreadable image, even where its logger is turned off."""
    logger, log = logging.getLogger("weasyprint"), _ErrorLog()
    level, disabled = logger.level, logger.disabled
    logger.setLevel(min(logger.getEffectiveLevel(), logging.ERROR))
    logger.disabled = False
    logger.addHandler(log)
    try:
        yield log.messages
    finally:
        logger.removeHandler(log)
        logger.setLevel(level)
        logger.disabled = disabled


def _one_line(words: str) -> str:
    line = " ".join(words.split())
    return line if len(line) <= _QUOTED_CHARACTERS else line[:_QUOTED_CHARACTERS] + "…"
