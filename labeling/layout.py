"""What a label says and where, in millimetres. Nothing here depends on the output format."""

import math
import unicodedata
from dataclasses import dataclass

from calcs.errors import InputError
from calcs.text import Text, text

HEIGHT_MM = 30
MIN_LENGTH_MM = 100
LENGTH_STEP_MM = 10
CELL_MM = 5.57
LINE_MM = 13
TEXT_LEFT_MM = 3
TEXT_TOP_MM = 2
QR_MM = 28  # with its quiet zone
QR_MARGIN_MM = 1
GAP_CELLS = 2

# The longest lines that these allow make a label of 300 mm.
MAX_CELLS = {"maker": 40, "kind": 5, "serial": 32, "size_code": 13}
# The longest address whose QR code has modules of about four dots at 203 dpi.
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


@dataclass(frozen=True)
class Layout:
    """Lines of equal length in cells, and the room for them. The QR code's square starts where that room ends."""

    lines: tuple[str, ...]
    text_mm: int
    length_mm: int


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
    _check_printable(label.url, "url")
    if len(label.url.encode()) > MAX_URL_BYTES:
        raise InputError(
            text("The QR code's address may have at most %(limit)s bytes.", limit=MAX_URL_BYTES), field="url"
        )


def lay_out(label: Label) -> Layout:
    """Maker and type above, serial and size below, and the QR code at the right."""
    check_fits(label)
    pairs = ((label.maker, label.kind), (label.serial, label.size_code))
    line_cells = GAP_CELLS + max(cells(first + last) for first, last in pairs)
    lines = tuple(_composed(first + " " * (line_cells - cells(first + last)) + last) for first, last in pairs)
    other_mm = TEXT_LEFT_MM + QR_MM + QR_MARGIN_MM
    length_mm = max(MIN_LENGTH_MM, LENGTH_STEP_MM * math.ceil((line_cells * CELL_MM + other_mm) / LENGTH_STEP_MM))
    return Layout(lines, text_mm=length_mm - other_mm, length_mm=length_mm)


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
