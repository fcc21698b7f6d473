"""QR codes as images that a page or a PDF can embed."""

import segno

from calcs.errors import InputError
from calcs import text as sentences

QUIET_ZONE_MODULES = 4


def qr_data_url(text: str) -> str:
    """An SVG `data:` URL with its white quiet zone. It has no size of its own, so give the image one.

    >>> qr_data_url("https://qms.example.com/v/abc").startswith("data:image/svg+xml")
    True
    """
    try:
        code = segno.make_qr(text, error="m", encoding="utf-8")
    except segno.DataOverflowError as error:
        raise InputError(sentences.text("The text is too long for a QR code.")) from error
    return code.svg_data_uri(border=QUIET_ZONE_MODULES, light="#fff", omitsize=True)
