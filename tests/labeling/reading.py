"""Read PDFs back as a printer and a scanner would see them."""

from dataclasses import dataclass

import pypdfium2
import zxingcpp

MM_PER_POINT = 25.4 / 72


@dataclass(frozen=True)
class Glyph:
    character: str
    left_mm: float
    bottom_mm: float
    right_mm: float
    top_mm: float
    cell_mm: float


def page_sizes_mm(pdf):
    return [tuple(round(side * MM_PER_POINT, 1) for side in page.get_size()) for page in pypdfium2.PdfDocument(pdf)]


def page_texts(pdf):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]


def glyphs(pdf):
    """The ink box and the advance of each visible character on the first page."""
    page = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    found = []
    for index in range(page.count_chars()):
        if (character := page.get_text_range(index, 1)).strip():
            left, _, right, _ = page.get_charbox(index, loose=True)
            found.append(Glyph(character, *(pt * MM_PER_POINT for pt in (*page.get_charbox(index), right - left))))
    return found


def scan(pdf, dpi=203):
    """The QR codes on each page, printed in pure black and white."""
    images = (page.render(scale=dpi / 72, grayscale=True).to_pil() for page in pypdfium2.PdfDocument(pdf))
    printed = (image.point(lambda grey: 255 * (grey > 127)) for image in images)
    return [[code.text for code in zxingcpp.read_barcodes(image, zxingcpp.BarcodeFormat.QRCode)] for image in printed]
