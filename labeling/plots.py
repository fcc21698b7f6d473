"""The base of every plot. The same SVG serves pages and documents."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from io import StringIO
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

INK, GRID, FAINT, ACCENT, CONTRAST = "#1a2730", "#e7ebee", "#9aa9b3", "#0b5d7a", "#b45309"
STYLE: Any = {
    "svg.fonttype": "none",  # the reader's fonts draw the text, whatever its language
    "svg.hashsalt": "plots",  # the same data gives the same bytes
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],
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

_LOCK = threading.Lock()  # matplotlib's settings are global


@contextmanager
def new_figure(width_inches: float, height_inches: float) -> Iterator["Figure"]:
    """Draw, and call `svg_of`, inside the block."""
    with _LOCK:
        from matplotlib import rc_context
        from matplotlib.figure import Figure

        with rc_context(STYLE):
            yield Figure(figsize=(width_inches, height_inches))


def add_graph(figure: "Figure", place: tuple[float, float, float, float], x_label: str, y_label: str) -> "Axes":
    """`place` is the left, bottom, width and height, as shares of the figure."""
    axes = figure.add_axes(place, xlabel=x_label, ylabel=y_label)
    axes.grid(color=GRID)
    return axes


def svg_of(figure: "Figure") -> str:
    svg = StringIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()
