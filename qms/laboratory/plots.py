"""A test's loops as SVG, for pages and documents alike."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from labeling.plots import ACCENT, FAINT, add_graph, new_figure, svg_of

SIZE_INCHES = (8, 4.6)
PREVIEW_INCHES = (8, 3.4)


def loops_svg(trace: Mapping[str, Sequence[Sequence[float]]], judged_cycle: int | None) -> str:
    """`trace` is a result's: the points of the whole record, and those of the part that was judged."""
    judged = _("Cycle %(number)d, judged") % {"number": judged_cycle} if judged_cycle else _("Judged")
    lines = (("all", _("Whole record"), FAINT, 0.7), ("judged", judged, ACCENT, 2.2))
    with new_figure(*SIZE_INCHES) as figure:
        axes = add_graph(figure, (0.1, 0.11, 0.88, 0.8), _("Displacement (mm)"), _("Force (kN)"))
        for name, label, colour, width in lines:
            if points := trace.get(name):
                axes.plot(*zip(*points, strict=True), label=label, color=colour, linewidth=width, gid=name)
        if axes.lines:
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
        return svg_of(figure)


def record_svg(points: Sequence[Sequence[float]]) -> str:
    """A file as it was read, before anything is judged."""
    with new_figure(*PREVIEW_INCHES) as figure:
        axes = add_graph(figure, (0.1, 0.15, 0.88, 0.82), _("Displacement (mm)"), _("Force (kN)"))
        axes.plot(*zip(*points, strict=True), color=ACCENT, linewidth=0.9, gid="all")
        return svg_of(figure)
