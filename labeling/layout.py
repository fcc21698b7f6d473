"""What a label says and where, in millimetres. Nothing here depends on the output format."""

import math
import unicodedata
from dataclasses import dataclass

from calcs.errors import InputError
from calcs.text import Text, text

HEIGHT_MM = 30
MIN_LENGTH_MM = 100
MAX_LENGTH_MM = 400
LENGTH_STEP_MM = 10
CELL_MM = 5.57
LINE_MM = 13
MARGIN_MM = 3
EMBLEM_MM = 24
QR_MM = 28  # with its quiet zone
QR_MARGIN_MM = 1
GAP_CELLS = 2

# On two lines, the longest that these allow make a label of 300 mm, or 330 mm with an emblem.
MAX_CELLS = {"maker": 40, "kind": 5, "serial": 32, "size_code": 13}
# The longest address whose QR code has modules of three whole dots at 203 dpi.
MAX_URL_BYTES = 150

# Latin, Greek and Cyrillic letters and the punctuation that the label's fixed-width font is known to hold.
_FIXED_WIDTH = ((0x20, 0x17F), (0x218, 0x21B), (0x386, 0x3CE), (0x400, 0x45F), (0x2010, 0x2026))


@dataclass(frozen=True)
class Label:
    maker: str
    kind: str
    serial: str
    size_code: str
    url: str
    emblem: bytes = b""  # as `emblems.prepare_emblem` gives it
    is_one_line: bool = False


@dataclass(frozen=True)
class Words:
    """Text in a box of `LINE_MM` and a whole number of cells, placed from the label's bottom left corner."""

    content: str
    left_mm: float
    bottom_mm: float


@dataclass(frozen=True)
class Layout:
    maker: Words
    codes: tuple[Words, ...]  # type, serial and size
    length_mm: int

    @property
    def qr_left_mm(self) -> int:
        return self.length_mm - QR_MARGIN_MM - QR_MM


def is_fixed_width(character: str) -> bool:
    return any(first <= ord(character) <= last for first, last in _FIXED_WIDTH)


def cells(content: str) -> int:
    """The room that text is given: a cell for a fixed-width character, and two for any other.

    >>> cells("Çağ Kauçuk"), cells("隔震")
    (10, 4)
    """
    return sum(1 if is_fixed_width(character) else 2 for character in _composed(content))


def check_fits(label: Label) -> None:
    """Raise `InputError`, naming the field, unless all of the label can be printed at full size."""
    for field, limit in MAX_CELLS.items():
        content = getattr(label, field)
        _check_printable(content, field)
        if cells(content) > limit:
            raise InputError(_too_long(content, limit), field=field)
        if field != "maker" and not content.replace("×", "x").isascii():
            raise InputError(text("Only unaccented Latin letters, digits and signs can stand here."), field=field)
    _check_printable(label.url, "url")
    if len(label.url.encode()) > MAX_URL_BYTES:
        raise InputError(
            text("The QR code's address may have at most %(limit)s bytes.", limit=MAX_URL_BYTES), field="url"
        )


def lay_out(label: Label) -> Layout:
    """Emblem, text and QR code from the left. On two lines, maker and type stand above serial and size."""
    check_fits(label)
    fields = (_composed(label.maker), label.kind, label.serial, label.size_code)
    lines = (fields,) if label.is_one_line else (fields[:2], fields[2:])
    line_cells = max(cells("".join(line)) + GAP_CELLS * (len(line) - 1) for line in lines)
    left_mm = MARGIN_MM + (EMBLEM_MM + MARGIN_MM if label.emblem else 0)
    needed_mm = left_mm + line_cells * CELL_MM + QR_MM + QR_MARGIN_MM
    length_mm = max(MIN_LENGTH_MM, LENGTH_STEP_MM * math.ceil(needed_mm / LENGTH_STEP_MM))
    if length_mm > MAX_LENGTH_MM:
        message = text(
            "On one line the label of %(serial)s would be %(length)s mm long, and the limit is %(limit)s mm."
            " Choose two lines.",
            serial=label.serial,
            length=length_mm,
            limit=MAX_LENGTH_MM,
        )
        raise InputError(message, field="layout")
    words = []
    for number, (*leading, last) in enumerate(lines, start=1):
        bottom_mm, start = (HEIGHT_MM + len(lines) * LINE_MM) / 2 - number * LINE_MM, 0
        for content in leading:
            words.append(Words(content, left_mm + start * CELL_MM, bottom_mm))
            start += cells(content) + GAP_CELLS
        words.append(Words(last, left_mm + (line_cells - cells(last)) * CELL_MM, bottom_mm))
    return Layout(words[0], tuple(words[1:]), length_mm)


def _composed(content: str) -> str:
    return unicodedata.normalize("NFC", content)


def _too_long(content: str, limit: int) -> Text:
    return text(
        "This needs %(cells)s character cells on the label, which has room for %(limit)s."
        " A Chinese character takes two.",
        cells=cells(content),
        limit=limit,
    )


def _check_printable(content: str, field: str) -> None:
    if not content.strip():
        raise InputError(text("The label cannot be printed without this."), field=field)
    for character in content:
        if not character.isprintable() and unicodedata.category(character) != "Zs":
            code = f"U+{ord(character):04X}"
            raise InputError(text("The character %(code)s cannot be printed on a label.", code=code), field=field)
