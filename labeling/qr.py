"""QR codes, as images for pages and documents and as paths for labels."""

import re
from collections.abc import Sequence

import segno

from calcs import text as sentences
from calcs.errors import InputError

QUIET_ZONE_MODULES = 4
# Readers take any of the eight masks. Scoring them all would take most of the time of a run of labels.
_MASK = 2
_DARK_RUN = re.compile(b"\x01+")


def qr_data_url(text: str) -> str:
    """An SVG `data:` URL with its white quiet zone. It has no size of its own, so give the image one.

    >>> qr_data_url("https://qms.example.com/v/abc").startswith("data:image/svg+xml")
    True
    """
    return _encode(text).svg_data_uri(border=QUIET_ZONE_MODULES, light="#fff", omitsize=True)


def qr_pdf_path(text: str) -> str:
    """PDF operators that paint the code, with room for its quiet zone, in the unit square."""
    rows = qr_modules(text)
    side = len(rows) + 2 * QUIET_ZONE_MODULES
    runs = " ".join(
        f"{run.start() + QUIET_ZONE_MODULES} {y} {len(run[0])} 1 re"
        for y, row in enumerate(reversed(rows), start=QUIET_ZONE_MODULES)
        for run in _DARK_RUN.finditer(row)
    )
    return f"{1 / side:.6f} 0 0 {1 / side:.6f} 0 0 cm {runs} f"


def qr_modules(text: str) -> Sequence[bytearray]:
    """The rows from the top, with 1 for a dark module and no quiet zone."""
    return _encode(text).matrix


def _encode(text: str) -> segno.QRCode:
    try:
        return segno.make_qr(text, error="m", encoding="utf-8", mask=_MASK)
    except segno.DataOverflowError as error:
        raise InputError(sentences.text("The text is too long for a QR code.")) from error
