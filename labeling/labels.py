"""Labels as PDFs (ISO 22762-3 clause 9, GB 20688.3 clause 10)."""

from collections.abc import Sequence
from html import escape
from itertools import groupby
from unicodedata import east_asian_width

from calcs.errors import InputError
from calcs.text import text
from labeling import layout
from labeling.layout import Label, Layout, check_fits
from labeling.pdf import FONT_STACK, render_pdf, split_pdf
from labeling.qr import qr_pdf_path

__all__ = ["Label", "check_fits", "render_labels"]

# At this size DejaVu Sans Mono Bold fills a cell, with capitals of 6.74 mm and small letters of 5.06 mm.
FONT_MM = 9.25
POINTS_PER_MM = 72 / 25.4

# A page holds two lines. A line that is too long wraps and so adds a page, which shows that it did not fit.
_STYLE = f"""
@page {{ margin: {layout.TEXT_TOP_MM}mm {layout.QR_MM + layout.QR_MARGIN_MM}mm 0 {layout.TEXT_LEFT_MM}mm }}
body {{
    margin: 0; font: bold {FONT_MM}mm/{layout.LINE_MM}mm "DejaVu Sans Mono", {FONT_STACK};
    white-space: pre-wrap; overflow-wrap: anywhere; orphans: 1; widows: 1;
}}
div {{ break-before: page }}
.wide {{ letter-spacing: {2 * layout.CELL_MM - FONT_MM:.2f}mm }}
.cell {{ display: inline-block; min-width: {layout.CELL_MM}mm; text-align: center }}
"""


def render_labels(labels: Sequence[Label]) -> list[bytes]:
    """A one-page PDF for each label, in order. They are laid out as one document, which is much quicker."""
    if not labels:
        return []
    plans = [layout.lay_out(label) for label in labels]
    codes = [_qr_code(plan, label.url) for plan, label in zip(plans, labels, strict=True)]
    pages = split_pdf(render_pdf(_document(plans), drawings=codes))
    if len(pages) != len(labels):
        raise InputError(text("Some of these characters are too wide for the label."), field="maker")
    return pages


def _document(plans: Sequence[Layout]) -> str:
    sizes = "".join(
        f"@page mm{length} {{ size: {length}mm {layout.HEIGHT_MM}mm }} .mm{length} {{ page: mm{length} }}"
        for length in sorted({plan.length_mm for plan in plans})
    )
    pages = "".join(f"<div class='mm{plan.length_mm}'>{_markup(plan.lines)}</div>" for plan in plans)
    return f"<!doctype html><style>{_STYLE}{sizes}</style><body>{pages}"


def _markup(lines: Sequence[str]) -> str:
    """Escaped text. Chinese characters are spaced to two cells; a capital from a proportional font gets a full one."""
    parts = []
    for wide, run in groupby("\n".join(lines), key=lambda character: east_asian_width(character) in "WF"):
        characters = "".join(map(_character, run))
        parts.append(f"<span class='wide'>{characters}</span>" if wide else characters)
    return "".join(parts)


def _character(character: str) -> str:
    if character.isupper() and not layout.is_fixed_width(character):
        return f"<span class='cell'>{character}</span>"
    return escape(character)


def _qr_code(plan: Layout, url: str) -> str:
    side, left, bottom = (
        mm * POINTS_PER_MM
        for mm in (layout.QR_MM, layout.TEXT_LEFT_MM + plan.text_mm, (layout.HEIGHT_MM - layout.QR_MM) / 2)
    )
    return f"{side:.3f} 0 0 {side:.3f} {left:.3f} {bottom:.3f} cm {qr_pdf_path(url)}"
