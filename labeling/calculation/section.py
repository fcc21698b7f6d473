"""The isolator's section, to scale."""

from typing import TYPE_CHECKING

from calcs.design.figures import Section
from calcs.numbers import show
from calcs.text import Translate, gettext_noop, text
from labeling.plots import FAINT, INK, new_figure, svg_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

RUBBER, STEEL, LEAD, OPEN = "#2f3a42", "#c3ced6", "#d9a441", "#ffffff"
FILLINGS = {"none": OPEN, "rubber": RUBBER, "lead": LEAD}
MATERIALS = {RUBBER: gettext_noop("Rubber"), STEEL: gettext_noop("Steel"), LEAD: gettext_noop("Lead")}

Block = tuple[float, float, float, float, str]  # centre, bottom, width, height, colour


def blocks_of(section: Section) -> list[Block]:
    """Back to front. What the stack and the flanges leave of the height is drawn as end plates."""
    size, height, flange = section.size_mm, section.height_mm, section.flange_thickness_mm
    end = (height - section.stack_mm) / 2
    blocks = [(0.0, flange, size + 2 * section.cover_mm, height - 2 * flange, RUBBER)]
    blocks += [(0, bottom, size, end - flange, STEEL) for bottom in (flange, height - end) if end > flange]
    pitch = section.layer_mm + section.shim_mm
    blocks += [(0, end + n * pitch - section.shim_mm, size, section.shim_mm, STEEL) for n in range(1, section.layers)]
    if section.hole_count:
        blocks.append((0, flange, section.hole_mm, height - 2 * flange, FILLINGS[section.hole_filling]))
    for bottom in (0, height - flange) if flange else ():
        blocks.append((0, bottom, section.flange_mm, flange, STEEL))
        if section.bolt_circle_mm + section.bolt_hole_mm < section.flange_mm:
            bolts = (side * section.bolt_circle_mm / 2 for side in (-1, 1))
            blocks += [(centre, bottom, section.bolt_hole_mm, flange, OPEN) for centre in bolts]
    return blocks


def section_svg(section: Section, translate: Translate) -> str:
    width, height = max(section.flange_mm, section.size_mm + 2 * section.cover_mm), section.height_mm
    step, blocks = 0.05 * max(width, 2 * height), blocks_of(section)
    with new_figure(6.4, 4) as figure:
        from matplotlib.patches import Patch, Rectangle

        axes = figure.add_axes((0.02, 0.17, 0.96, 0.81), aspect="equal")
        axes.set(xlim=(-width / 2 - step, width / 2 + 1.5 * step), ylim=(-1.5 * step, height + 2 * step))
        axes.set_axis_off()
        for centre, bottom, wide, high, colour in blocks:
            is_flange = high == section.flange_thickness_mm and bottom in (0, height - high)
            edge = {"edgecolor": INK, "linewidth": 0.5 if is_flange else 0}
            axes.add_artist(Rectangle((centre - wide / 2, bottom), wide, high, facecolor=colour, **edge))  # type: ignore[arg-type]
        _width(axes, section.size_mm, height, height + step)
        if section.flange_mm:
            _width(axes, section.flange_mm, 0, -1.3 * step)
        x = width / 2 + 1.2 * step
        _dimension(axes, (x, x), (0, height), "_")
        axes.text(x - step / 8, height / 2, f"{show(height)} mm", rotation=90, ha="right", va="center")
        used = {block[4] for block in blocks}
        keys = [Patch(color=colour, label=translate(name)) for colour, name in MATERIALS.items() if colour in used]
        figure.legend(handles=keys, loc="lower center", bbox_to_anchor=(0.5, 0.06), ncols=3)
        figure.text(0.5, 0.025, _stack(section, translate), ha="center")
        return svg_of(figure)


def _width(axes: "Axes", size_mm: float, edge: float, level: float) -> None:
    ends = (-size_mm / 2, size_mm / 2)
    axes.vlines(ends, edge, level, color=FAINT, linewidth=0.5)
    _dimension(axes, ends, (level, level), "|")
    axes.annotate(f"{show(size_mm)} mm", (0, level), (0, 4), textcoords="offset points", ha="center")


def _dimension(axes: "Axes", xs: tuple[float, float], ys: tuple[float, float], tick: str) -> None:
    axes.plot(xs, ys, color=INK, linewidth=0.7, marker=tick, markersize=7, markeredgewidth=0.7)


def _stack(section: Section, translate: Translate) -> str:
    layers = text("Layers %(count)s × %(size)s mm", count=section.layers, size=show(section.layer_mm))
    shims = text("shims %(count)s × %(size)s mm", count=section.layers - 1, size=show(section.shim_mm))
    holes = text("holes %(count)s × Ø%(size)s mm", count=section.hole_count, size=show(section.hole_mm))
    return ", ".join(part.render(translate) for part in (layers, shims, *([holes] if section.hole_count else [])))
