"""A test's loops as SVG, for pages and documents alike."""

import threading
from collections.abc import Mapping, Sequence
from io import StringIO
from typing import Any

from django.utils.translation import gettext as _

SIZE_INCHES = (8, 4.6)
INK, GRID, RECORD, JUDGED = "#1a2730", "#e7ebee", "#9aa9b3", "#0b5d7a"
STYLE: Any = {
    "svg.fonttype": "none",  # the reader's fonts draw the text, whatever its language
    "svg.hashsalt": "loops",  # the same trace gives the same bytes
    "font.family": "sans-serif",
    "font.size": 10,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": RECORD,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
}

_LOCK = threading.Lock()  # matplotlib's settings are global


def loops_svg(trace: Mapping[str, Sequence[Sequence[float]]], judged_cycle: int | None) -> str:
    """`trace` is a result's: the points of the whole record, and those of the part that was judged."""
    judged = _("Cycle %(number)d, judged") % {"number": judged_cycle} if judged_cycle else _("Judged")
    lines = (("all", _("Whole record"), RECORD, 0.7), ("judged", judged, JUDGED, 2.2))
    svg = StringIO()
    with _LOCK:
        from matplotlib import rc_context
        from matplotlib.figure import Figure

        with rc_context(STYLE):
            figure = Figure(figsize=SIZE_INCHES)
            axes = figure.add_axes((0.1, 0.11, 0.88, 0.8), xlabel=_("Displacement (mm)"), ylabel=_("Force (kN)"))
            axes.grid(color=GRID)
            for name, label, colour, width in lines:
                if points := trace.get(name):
                    axes.plot(*zip(*points, strict=True), label=label, color=colour, linewidth=width, gid=name)
            if axes.lines:
                axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False)
            figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()
