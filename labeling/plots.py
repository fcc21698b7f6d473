"""The base of every plot. The same SVG serves pages and documents."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from io import StringIO
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

INK, GRID, FAINT, ACCENT, CONTRAST = "#1a2730", "#e7ebee", "#9aa9b3", "#0b5d7a", "#b45309"
STYLE: Any = {
    "svg.fonttype": "none",  # the reader's fonts draw the text, whatever its language
    "svg.hashsalt": "plots",  # the same data gives the same bytes
    "font.size": 10,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": FAINT,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
}

LATIN_FONT, CHINESE_FONT = "DejaVu Sans", "Noto Sans CJK SC"
READERS_FONTS = f"'{LATIN_FONT}', '{CHINESE_FONT}', sans-serif"
_FONT_FAMILY = re.compile(rf"""(style="[^"<>]*?)'{LATIN_FONT}'(?:, '[\w ]+')?""")

_LOCK = threading.Lock()  # matplotlib's settings are global


@contextmanager
def new_figure(width_inches: float, height_inches: float) -> Iterator["Figure"]:
    """Draw, and call `svg_of`, inside the block."""
    with _LOCK:
        from matplotlib import rc_context
        from matplotlib.figure import Figure

        with rc_context(STYLE | {"font.family": _measuring_fonts()}):
            yield Figure(figsize=(width_inches, height_inches))


@cache
def _measuring_fonts() -> list[str]:
    """Text is laid out by these. An older matplotlib finds only the Japanese face of the font, which is as wide."""
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    return [LATIN_FONT, *[name for name in (CHINESE_FONT, "Noto Sans CJK JP") if name in installed][:1]]


def add_graph(figure: "Figure", place: tuple[float, float, float, float], x_label: str, y_label: str) -> "Axes":
    """`place` is the left, bottom, width and height, as shares of the figure."""
    axes = figure.add_axes(place, xlabel=x_label, ylabel=y_label)
    axes.grid(color=GRID)
    return axes


def svg_of(figure: "Figure") -> str:
    svg = StringIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return _FONT_FAMILY.sub(rf"\1{READERS_FONTS}", svg.getvalue())
