"""Which figures a calculation has, with their captions."""

from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from calcs.calculation import Calculation
from calcs.design.figures import Section
from calcs.text import Text, Translate, text
from labeling.calculation.graphs import diagram_svg, loop_svg, shims_svg
from labeling.calculation.section import section_svg

NAMES = ("section", "diagram", "loop", "shims")


@dataclass(frozen=True)
class Figure:
    title: Text
    caption: Text
    svg: Callable[[Translate], str]

    def data_url(self, translate: Translate) -> str:
        return "data:image/svg+xml;base64," + b64encode(self.svg(translate).encode()).decode()


def figures_of(calculation: Calculation) -> dict[str, Figure]:
    """By name. Nothing is drawn until `svg` is called."""
    section, loop, shims = calculation.section, calculation.loop, calculation.shims
    figures = {
        "section": Figure(text("Section"), _section_caption(section), partial(section_svg, section)),
        "diagram": Figure(
            text("Ultimate property diagram"),
            text(
                "Stresses are forces over the loaded area. The shaded region is stable against buckling. The lines"
                " include none of the engineer's safety factors."
            ),
            partial(diagram_svg, calculation.diagram),
        ),
    }
    if loop:
        caption = text("Calculated at the routine test's amplitude.")
        if loop.is_linear:
            caption = text("Calculated at the routine test's amplitude. The design gives no loop, only its secant.")
        figures["loop"] = Figure(text("Force and displacement"), caption, partial(loop_svg, loop))
    if shims:
        caption = text(
            "Along the displacement, with the pressed edge on the left; shear is along the diameter at right angles."
            " Tension is positive, and the rubber is compressible unless marked."
        )
        figures["shims"] = Figure(text("Shim stresses"), caption, partial(shims_svg, shims))
    return figures


def _section_caption(section: Section) -> Text:
    cut = text("To scale, through the centre.") if section.is_circular else text("To scale, along the shorter side.")
    if section.hole_count > 1:
        return text("%(cut)s The design does not place its holes, so one is drawn at the centre.", cut=cut)
    return cut
