"""Results of one property against their limits. A shape, not a colour alone, tells each kind of result apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import nan

from labeling.plots import ACCENT, CONTRAST, FAINT, add_graph, new_figure, svg_of

SIZE_INCHES = (6, 3.2)
BAND, FAILED = "#e3f1e6", "#a01d1d"
MOST_LARGE_MARKS = 150


@dataclass(frozen=True)
class Point:
    value: float
    low: float | None
    high: float | None
    verdict: str  # pass, fail or incomplete
    is_site: bool = False


def band_svg(points: Sequence[Point], *, x_label: str, y_label: str, legend: Mapping[str, str]) -> str:
    """Each point lies in the band of its own limits. `legend` names `band`, `factory`, `site`, `fail`, `incomplete`."""
    places = range(1, len(points) + 1)
    size = 6 if len(points) <= MOST_LARGE_MARKS else 3
    with new_figure(*SIZE_INCHES) as figure:
        axes = add_graph(figure, (0.14, 0.15, 0.84, 0.72), x_label, y_label)
        edges = [place + side for place in places for side in (-0.5, 0.5)]
        lows = [nan if point.low is None else point.low for point in points for _side in range(2)]
        highs = [nan if point.high is None else point.high for point in points for _side in range(2)]
        axes.fill_between(edges, lows, highs, facecolor=BAND, edgecolor=FAINT, label=legend["band"], gid="band")

        def mark(name: str, chosen: Sequence[bool], marker: str, colour: str, face: str, size: float) -> None:
            if found := [(x, p.value) for x, p, is_chosen in zip(places, points, chosen, strict=True) if is_chosen]:
                look = {"marker": marker, "color": colour, "markerfacecolor": face, "markersize": size}
                axes.plot(*zip(*found, strict=True), linestyle="", label=legend[name], gid=name, **look)  # type: ignore[arg-type]

        mark("factory", [not point.is_site for point in points], "o", ACCENT, ACCENT, size)
        mark("site", [point.is_site for point in points], "^", CONTRAST, CONTRAST, size + 1)
        mark("fail", [point.verdict == "fail" for point in points], "s", FAILED, "none", size + 7)
        mark("incomplete", [point.verdict == "incomplete" for point in points], "D", FAINT, "none", size + 6)
        axes.set_xlim(0.5, max(len(points), 1) + 0.5)
        axes.margins(y=0.12)
        axes.locator_params(axis="x", integer=True, min_n_ticks=1)
        axes.legend(loc="lower left", bbox_to_anchor=(-0.12, 1), ncols=5, columnspacing=1, handletextpad=0.4)
        return svg_of(figure)
