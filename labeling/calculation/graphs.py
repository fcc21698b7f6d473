"""The ultimate property diagram, the bilinear loop and the shim stresses."""

import math
from collections.abc import Sequence
from itertools import cycle

from calcs.design.figures import BilinearLoop, UltimateDiagram
from calcs.numbers import show
from calcs.shim_fields import ShimAnalysis, Solution
from calcs.text import Translate, text
from labeling.plots import ACCENT, CONTRAST, FAINT, INK, add_graph, new_figure, svg_of

SIZE_INCHES = (6.4, 4)
PLACE = (0.13, 0.13, 0.84, 0.71)


def diagram_svg(diagram: UltimateDiagram, translate: Translate) -> str:
    _ = translate
    with new_figure(*SIZE_INCHES) as figure:
        axes = add_graph(figure, PLACE, _("Shear strain (%)"), _("Compressive stress (MPa)"))
        axes.axhline(0, color=FAINT, linewidth=0.8)
        if diagram.boundary:
            axes.fill_between(*_in_percent(diagram.boundary), color="#e1f0f6", linewidth=0, zorder=0)
            axes.plot(*_in_percent(diagram.boundary), color=ACCENT, linewidth=2, label=_("Buckling"))
        if diagram.roll_out:
            axes.plot(*_in_percent(diagram.roll_out), "--", color=ACCENT, label=_("Roll-out"))
        if diagram.tested:
            axes.plot(*_in_percent(diagram.tested), "x", color=INK, markersize=8, label=_("Tested ultimate strain"))
        for point, marker in zip(diagram.design_points, cycle("o^v")):
            place = (100 * point.strain, point.stress_mpa)
            axes.plot(*place, marker, color=CONTRAST, markersize=8, label=_(point.label), clip_on=False)
        axes.set_xlim(left=0)
        axes.legend(loc="lower left", bbox_to_anchor=(-0.02, 1), ncols=3)
        return svg_of(figure)


def _in_percent(points: Sequence[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [100 * strain for strain, _stress in points], [stress for _strain, stress in points]


def loop_svg(loop: BilinearLoop, translate: Translate) -> str:
    _ = translate
    amplitude, peak = loop.points[0]
    secant = text(
        "Secant: %(force)s kN at %(amplitude)s mm, %(stiffness)s kN/mm",
        force=show(peak),
        amplitude=show(amplitude),
        stiffness=show(peak / amplitude),
    )
    with new_figure(*SIZE_INCHES) as figure:
        axes = add_graph(figure, PLACE, _("Displacement (mm)"), _("Force (kN)"))
        axes.axhline(0, color=FAINT, linewidth=0.8)
        axes.axvline(0, color=FAINT, linewidth=0.8)
        if not loop.is_linear:
            axes.plot(*zip(*loop.points, strict=True), color=ACCENT, linewidth=2, label=_("Bilinear loop"))
        axes.plot((-amplitude, amplitude), (-peak, peak), "--o", color=CONTRAST, label=secant.render(_))
        axes.legend(loc="lower left", bbox_to_anchor=(-0.02, 1))
        return svg_of(figure)


def shims_svg(shims: ShimAnalysis, translate: Translate) -> str:
    """Each load case on compressible rubber, with the other solutions' von Mises stress beside it."""
    _ = translate
    others = {"incompressible": (":", _("Von Mises, incompressible")), "holed": ("-.", _("Von Mises, with the hole"))}
    titles = {"design": _("Design force"), "maximum": _("Maximum force and moment")}
    with new_figure(*SIZE_INCHES) as figure:
        first = None
        for case, left in zip(shims.cases, (0.11, 0.56), strict=True):
            axes = add_graph(figure, (left, 0.13, 0.42, 0.59), _("From the centre (mm)"), "")
            axes.set_title(titles[case.id], fontsize=10)
            axes.axhline(0, color=FAINT, linewidth=0.8)
            main, *rest = case.solutions
            profile = main.profile
            axes.plot(profile.position_mm, profile.von_mises_mpa, color=INK, linewidth=2, label=_("Von Mises"))
            for solution in rest:
                dashes, label = others[solution.id]
                axes.plot(*_around_hole(solution), dashes, color=INK, linewidth=1, label=label)
            axes.plot(profile.position_mm, profile.sigma_r_mpa, color=ACCENT, label=_("Radial"))
            axes.plot(profile.position_mm, profile.sigma_theta_mpa, "--", color=CONTRAST, label=_("Hoop"))
            axes.plot(profile.position_mm, profile.tau_r_theta_across_mpa, color=FAINT, label=_("Shear, crosswise"))
            if first:
                axes.sharey(first)
                axes.autoscale(axis="y")
                axes.tick_params(labelleft=False)
            else:
                first = axes
                axes.set_ylabel(_("Stress (MPa)"))
                figure.legend(loc="upper center", ncols=2)
        return svg_of(figure)


def _around_hole(solution: Solution) -> tuple[list[float], list[float]]:
    positions, stresses = list(solution.profile.position_mm), list(solution.profile.von_mises_mpa)
    if solution.hole_radius_mm:
        middle = len(positions) // 2
        positions.insert(middle, 0)
        stresses.insert(middle, math.nan)
    return positions, stresses
