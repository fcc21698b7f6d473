"""Correction curves as the factors that they would put on a test result."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from django.utils.translation import gettext as _

from calcs.corrections import Curve
from labeling.plots import ACCENT, CONTRAST, FAINT, INK, add_graph, new_figure, svg_of

SYMBOLS = {"kv_kn_per_mm": "Kv", "kh_kn_per_mm": "Kh", "heq": "heq", "kd_kn_per_mm": "Kd", "qd_kn": "Qd"}
LOOKS = ((ACCENT, "-"), (CONTRAST, "--"), (INK, "-."), ("#5a3d91", ":"), ("#17603a", (0, (6, 1, 1, 1, 1, 1))))
POINTS = 60


def factor_points(curve: Curve, reference: float) -> list[tuple[float, float]]:
    """Over its measured range."""
    if curve.low is None or curve.high is None:
        return []
    spaced = np.geomspace if curve.variable == "frequency" else np.linspace
    factors = ((x, curve.factor(test=x, reference=reference)) for x in spaced(curve.low, curve.high, POINTS).tolist())
    return [(x, factor) for x, factor in factors if factor is not None]


def factors_svg(curves: Sequence[Curve], reference: float) -> str:
    """Of curves that share their variable."""
    is_frequency = curves[0].variable == "frequency"
    with new_figure(6.4, 4) as figure:
        x_label = _("Frequency of the test (Hz)") if is_frequency else _("Temperature of the test (°C)")
        axes = add_graph(figure, (0.12, 0.13, 0.84, 0.76), x_label, _("Factor on the result"))
        for curve, (colour, dashes) in zip(curves, cycle(LOOKS)):
            points = np.array(factor_points(curve, reference)).reshape(-1, 2)
            axes.plot(*points.T, label=SYMBOLS[curve.property], color=colour, linestyle=dashes)
        axes.plot([reference], [1], "o", color=FAINT, label=_("Reference"))
        if is_frequency:
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter("{x:g}")
            axes.xaxis.set_minor_formatter(lambda *_tick: "")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=6, fontsize=9)
        return svg_of(figure)
