"""Where each reading is taken, as marks on a view from above and one from the side. Neither is to scale."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from calcs.design import Design
from calcs.inspection import Reading

Point = tuple[int, int]
Shape = tuple[str, Point]  # an SVG path, and where its number stands


def _across(left: int, right: int, y: int, number_x: int = 100) -> Shape:
    return f"M{left} {y}H{right}M{left} {y - 5}v10M{right} {y - 5}v10", (number_x, y)


def _down(x: int, top: int, bottom: int, number: Point | None = None) -> Shape:
    return f"M{x} {top}V{bottom}M{x - 5} {top}h10M{x - 5} {bottom}h10", number or (x, (top + bottom) // 2)


def _points(*points: Point) -> list[Shape]:
    return [("", point) for point in points]


_TOP_FLANGE, _BOTTOM_FLANGE = _across(22, 178, 10), _across(22, 178, 120)
_HOLE: Shape = ("M159 100a9 9 0 1 0 18 0a9 9 0 1 0 -18 0", (188, 100))
_LEAN = "M152 30h12v70M152 65h12"

# By reading, a shape for each of its boxes.
ABOVE = {
    "diameters_mm": [_across(48, 152, 100, 72), _down(100, 48, 152, (100, 72))],
    "lengths_mm": [_across(48, 152, 84, 100), _across(48, 152, 116, 100)],
    "widths_mm": [_down(72, 64, 136), _down(128, 64, 136)],
    "heights_mm": _points((63, 63), (137, 63), (137, 137), (63, 137)),
    "offsets_mm": [("M100 100h84l-7 -5m7 5l-7 5", (126, 100)), ("M100 100v84l-5 -7m5 7l5 -7", (100, 122))],
    "flange_sides_mm": [_TOP_FLANGE, _down(190, 22, 178)] * 2,
    "bolt_position_errors_mm": [_HOLE] * 2,
}
CORNERS = _points((48, 64), (152, 64), (152, 136), (48, 136))
SIDE = {
    "heights_mm": [_down(x, 22, 108) for x in (34, 166, 122, 78)],
    "offsets_mm": [(_LEAN, (178, 65))] * 2,
    "flange_diameters_mm": [_TOP_FLANGE, _BOTTOM_FLANGE],
    "flange_sides_mm": [_TOP_FLANGE, _TOP_FLANGE, _BOTTOM_FLANGE, _BOTTOM_FLANGE],
    "flange_thicknesses_mm": [_down(186, 22, 30, (186, 44)), _down(186, 100, 108, (186, 86))],
    "bolt_position_errors_mm": [("M168 18v16", (168, 45)), ("M168 96v16", (168, 85))],
}
WITHOUT_FLANGES = {"heights_mm": [_down(x, 30, 100) for x in (56, 144, 115, 85)]}


@dataclass(frozen=True)
class Mark:
    reading: str
    place: int  # from 0, as in the name of its box
    path: str
    at: Point


def sketch_of(design: Design, readings: Iterable[Reading]) -> dict[str, Any]:
    names, is_round, connection = [each.name for each in readings], design.geometry.is_circular, design.connection
    return {
        "is_round": is_round,
        "flange": connection and ("square" if connection.flange_diameter_mm is None else "round"),
        "above": _marks(ABOVE if is_round else ABOVE | {"heights_mm": CORNERS}, names),
        "side": _marks(SIDE if connection else SIDE | WITHOUT_FLANGES, names),
    }


def _marks(shapes: dict[str, list[Shape]], names: list[str]) -> list[Mark]:
    return [Mark(name, place, *shape) for name in names for place, shape in enumerate(shapes.get(name, ()))]
