"""Draws a run of labels from pieces that are laid out once: each name, each emblem, and the characters of the codes."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from html import escape
from itertools import groupby
from typing import Any
from unicodedata import east_asian_width

from calcs.errors import InputError
from calcs.text import text
from labeling import layout
from labeling.layout import Label, Layout
from labeling.pdf import FONT_STACK, Sheet, render_pdf

POINTS_PER_MM = 72 / 25.4
_PIXELS_PER_MM = 96 / 25.4

# At this size the font fills a cell, with capitals of 6.74 mm and small letters of 5.06 mm.
_FONT = "DejaVu Sans Mono"
_FONT_MM = 9.25
_BASELINE_MM = 3.3  # above the bottom of a line

_STYLE = f"""
@page {{ margin: 0; size: 1000mm {layout.LINE_MM}mm }}
@page emblem {{ size: {layout.EMBLEM_MM}mm }}
body {{ margin: 0; font: bold {_FONT_MM}mm/{layout.LINE_MM}mm "{_FONT}", {FONT_STACK}; white-space: pre }}
div {{ break-before: page; height: 0 }}
span {{ line-height: 0 }} /* so that a taller font does not move the baseline */
.emblem {{ page: emblem }}
img {{ display: block; width: {layout.EMBLEM_MM}mm; height: {layout.EMBLEM_MM}mm; object-fit: contain }}
.wide {{ letter-spacing: {2 * layout.CELL_MM - _FONT_MM:.2f}mm }}
.cell {{ display: inline-block; min-width: {layout.CELL_MM}mm; text-align: center }}
"""


def typeset(
    labels: Sequence[Label], plans: Sequence[Layout], arrange: Callable[[Iterable[str]], Iterable[Sheet]]
) -> bytes:
    """`arrange` gets the PDF operators of each label, but for its QR code, and puts them on sheets."""
    makers = list(dict.fromkeys(plan.maker.content for plan in plans))
    emblems = list(dict.fromkeys(label.emblem for label in labels if label.emblem))
    characters = sorted({character for plan in plans for code in plan.codes for character in code.content})
    pages = [
        *(f"<div><span id='maker{number}'>{_markup(maker)}</span></div>" for number, maker in enumerate(makers)),
        *(f"<div class='emblem'><img src='data:image/png;base64,{b64encode(png).decode()}'></div>" for png in emblems),
        f"<div>{escape(' '.join(characters))}</div>",
    ]

    def compose(document: Any, drawn: list[str]) -> Iterable[Sheet]:
        for number, maker in enumerate(makers):
            _check_width(maker, document.pages[number].anchors[f"maker{number}"][2] / _PIXELS_PER_MM)
        pieces = dict(zip([*makers, *emblems], drawn[:-1], strict=True))
        write = _writer(document, characters)
        edge_mm = (layout.HEIGHT_MM - layout.EMBLEM_MM) / 2
        return arrange(
            (placed(pieces[label.emblem], layout.MARGIN_MM, edge_mm) if label.emblem else "")
            + placed(pieces[plan.maker.content], plan.maker.left_mm, plan.maker.bottom_mm)
            + "".join(placed(write(code.content), code.left_mm, code.bottom_mm + _BASELINE_MM) for code in plan.codes)
            for label, plan in zip(labels, plans, strict=True)
        )

    return render_pdf(f"<!doctype html><style>{_STYLE}</style><body>{''.join(pages)}", compose=compose)


def placed(operators: str, left_mm: float, bottom_mm: float, scale: float = 1) -> str:
    left, bottom = left_mm * POINTS_PER_MM, bottom_mm * POINTS_PER_MM
    return f"q {scale:.3f} 0 0 {scale:.3f} {left:.3f} {bottom:.3f} cm\n{operators}\nQ\n"


def _writer(document: Any, characters: Sequence[str]) -> Callable[[str], str]:
    """The font is of fixed width, so its characters need no layout."""
    font = next(font for font in document.fonts.values() if font.family == _FONT)
    embedded = {character: glyph for glyph, character in font.to_unicode.items()}
    glyphs = {ord(character): f"{embedded[character]:04x}" for character in characters}
    return lambda content: f"BT /{font.hash} {_FONT_MM * POINTS_PER_MM:.3f} Tf <{content.translate(glyphs)}> Tj ET"


def _check_width(maker: str, width_mm: float) -> None:
    """A name may take one cell of the gap after it."""
    if width_mm > (layout.cells(maker) + 1) * layout.CELL_MM:
        raise InputError(text("Some of these characters are too wide for the label."), field="maker")


def _markup(maker: str) -> str:
    """Escaped text. Chinese characters are spaced to two cells; a capital from a proportional font gets a full one."""
    parts = []
    for wide, run in groupby(maker, key=lambda character: east_asian_width(character) in "WF"):
        characters = "".join(map(_character, run))
        parts.append(f"<span class='wide'>{characters}</span>" if wide else characters)
    return "".join(parts)


def _character(character: str) -> str:
    if character.isupper() and not layout.is_fixed_width(character):
        return f"<span class='cell'>{character}</span>"
    return escape(character)
