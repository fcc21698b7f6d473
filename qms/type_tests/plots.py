"""A plot of `calcs.type_tests` as SVG, for pages and reports alike."""

from itertools import cycle
from math import ceil
from typing import Any

from django.utils.translation import gettext as _

from calcs.type_tests import Plot
from labeling.plots import ACCENT, CONTRAST, FAINT, INK, add_graph, new_figure, svg_of

SIZE_INCHES = (6, 3.9)
MOST_MARKED = 60
LEGEND_ROW = 0.05  # of the figure's height
LOOKS = ((ACCENT, "o"), (CONTRAST, "s"), (INK, "^"), ("#5a3d91", "D"), ("#17603a", "v"))


def plot_svg(plot: Plot) -> str:
    with new_figure(*SIZE_INCHES) as figure:
        height = 0.82 - LEGEND_ROW * ceil(len(plot.series) / 2)
        axes = add_graph(figure, (0.13, 0.13, 0.82, height), plot.x_label.render(_), plot.y_label.render(_))
        looks, dashes = cycle(LOOKS), cycle(("--", ":", "-."))
        for series in (each for each in plot.series if each.points):
            if series.style == "limit":
                style: dict[str, Any] = {"color": FAINT, "linestyle": next(dashes)}
            else:
                colour, marker = next(looks)
                is_marked = series.style == "points" or (
                    series.style == "measured" and len(series.points) < MOST_MARKED
                )
                style = {"color": colour, "marker": marker if is_marked else "", "markersize": 5}
                style["linestyle"] = "" if series.style == "points" else "-"
            axes.plot(*zip(*series.points, strict=True), label=series.label.render(_), linewidth=1.2, **style)
        for is_logarithmic, set_scale, axis in (
            (plot.log_x, axes.set_xscale, axes.xaxis),
            (plot.log_y, axes.set_yscale, axes.yaxis),
        ):
            if is_logarithmic and axes.lines:
                set_scale("log")
                _label_plainly(axis)
        if axes.lines:
            axes.legend(loc="lower left", bbox_to_anchor=(-0.1, 1), ncols=2, fontsize=9)
        return svg_of(figure)


def _label_plainly(axis: Any) -> None:
    """Matplotlib's own labels on a logarithmic axis are formulas, which the house style does not set."""
    from matplotlib.ticker import LogLocator, NullFormatter

    low, high = axis.get_data_interval()
    if high < 200 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())
