"""Labels as PDFs (ISO 22762-3 clause 9, GB 20688.3 clause 10)."""

from collections.abc import Sequence
from html import escape

from labeling.layout import (
    CELL_MM,
    HEIGHT_MM,
    LINE_MM,
    QR_MARGIN_MM,
    QR_MM,
    Label,
    Layout,
    check_fits,
    is_fixed_width,
    lay_out,
)
from labeling.pdf import FONT_STACK, render_pdf, split_pdf
from labeling.qr import qr_data_url

__all__ = ["Label", "check_fits", "render_labels"]

# At this size DejaVu Sans Mono Bold has cells of 5.57 mm, capitals of 6.74 mm and small letters of 5.06 mm.
FONT_MM = 9.25

_STYLE = f"""
@page {{ margin: 0 }}
body {{ margin: 0; font: bold {FONT_MM}mm/{LINE_MM}mm "DejaVu Sans Mono", {FONT_STACK}; font-variant-ligatures: none }}
section {{ height: 1mm; break-before: page }}
div {{ position: absolute; white-space: pre }}
span {{ display: inline-block; min-width: {CELL_MM}mm; text-align: center }}
img {{ position: absolute; top: {QR_MARGIN_MM}mm; width: {QR_MM}mm; height: {QR_MM}mm }}
"""


def render_labels(labels: Sequence[Label]) -> list[bytes]:
    """A one-page PDF for each label, in order. They are laid out as one document, which is much quicker."""
    if not labels:
        return []
    layouts = [lay_out(label) for label in labels]
    lengths = sorted({layout.length_mm for layout in layouts})
    pages = "".join(f"@page length-{length} {{ size: {length}mm {HEIGHT_MM}mm }}" for length in lengths)
    body = "".join(_section(layout, label.url) for layout, label in zip(layouts, labels, strict=True))
    return split_pdf(render_pdf(f"<!doctype html><html lang='en'><style>{_STYLE}{pages}</style><body>{body}"))


def _section(layout: Layout, url: str) -> str:
    fields = "".join(
        f"<div style='left: {field.left_mm:.2f}mm; top: {field.top_mm}mm'>{_markup(field.content)}</div>"
        for field in layout.fields
    )
    code = f'<img style="left: {layout.qr_left_mm}mm" src="{escape(qr_data_url(url))}">'
    return f"<section style='page: length-{layout.length_mm}'>{fields}{code}</section>"


def _markup(content: str) -> str:
    """Escaped text. A capital that may come from a proportional font is given a full cell."""
    return "".join(f"<span>{c}</span>" if c.isupper() and not is_fixed_width(c) else escape(c) for c in content)
