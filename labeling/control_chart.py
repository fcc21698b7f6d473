"""Individual values above their moving ranges. Shapes and dashes, not colours alone, tell things apart."""

from collections.abc import Mapping, Sequence
from math import nan
from typing import Any

from calcs.control_charts import Chart
from labeling.plots import ACCENT, CONTRAST, FAINT, INK, add_graph, new_figure, svg_of
from labeling.tolerance_band import BAND, FAILED, MOST_LARGE_MARKS

SIZE_INCHES = (10, 5.6)


def control_chart_svg(chart: Chart, failed: Sequence[bool], words: Mapping[str, str]) -> str:
    """`words` names the axes `x`, `y` and `range`, and in the legend `band`, `mean`, `limits`, `signal` and `fail`."""
    places = range(1, len(chart.samples) + 1)
    size = 4 if len(places) <= MOST_LARGE_MARKS else 2
    values = [each.value for each in chart.samples]
    with new_figure(*SIZE_INCHES) as figure:
        top = add_graph(figure, (0.09, 0.38, 0.89, 0.54), "", words["y"])
        bottom = add_graph(figure, (0.09, 0.09, 0.89, 0.22), words["x"], words["range"])
        edges = [place + side for place in places for side in (-0.5, 0.5)]
        lows = [each.low or 0 for each in chart.samples for _side in range(2)]
        highs = [each.high for each in chart.samples for _side in range(2)]
        top.fill_between(edges, lows, highs, facecolor=BAND, edgecolor=FAINT, label=words["band"], gid="band")
        line: dict[str, Any] = {"color": ACCENT, "marker": "o", "markersize": size, "linewidth": 0.8}
        top.plot(places, values, gid="values", **line)
        bottom.plot(places, [nan if each is None else each for each in chart.ranges], gid="ranges", **line)
        if limits := chart.limits:
            solid: dict[str, Any] = {"color": INK, "linewidth": 0.8}
            dashed: dict[str, Any] = {"color": CONTRAST, "linewidth": 1.2, "linestyle": "--"}
            top.axhline(limits.mean, label=words["mean"], **solid)
            top.axhline(limits.low, label=words["limits"], gid="limits", **dashed)
            top.axhline(limits.high, **dashed)
            bottom.axhline(limits.mean_range, **solid)
            bottom.axhline(limits.range_high, **dashed)
        for name, chosen, marker, colour in (("signal", chart.signals, "D", CONTRAST), ("fail", failed, "s", FAILED)):
            if found := [place for place, is_chosen in zip(places, chosen, strict=True) if is_chosen]:
                look: dict[str, Any] = {"color": colour, "markerfacecolor": "none", "markersize": size + 6}
                top.plot(found, [values[place - 1] for place in found], marker, label=words[name], gid=name, **look)
        for axes in (top, bottom):
            axes.set_xlim(0.5, max(len(places), 1) + 0.5)
            axes.locator_params(axis="x", integer=True, min_n_ticks=1)
        bottom.set_ylim(bottom=0)
        top.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5, columnspacing=1.2, handletextpad=0.5)
        return svg_of(figure)
