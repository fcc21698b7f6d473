"""Where labels stand on A4 sheets."""

from dataclasses import dataclass

from calcs.errors import InputError
from calcs.text import text
from labeling.layout import HEIGHT_MM

A4_MM = (210, 297)
MARGIN_MM = 5  # which office printers cannot reach


@dataclass(frozen=True)
class Grid:
    """Places of one size in the middle of a sheet, numbered across and then down."""

    width_mm: int
    height_mm: int
    length_mm: int  # of a place

    @property
    def columns(self) -> int:
        return (self.width_mm - 2 * MARGIN_MM) // self.length_mm

    @property
    def rows(self) -> int:
        return (self.height_mm - 2 * MARGIN_MM) // HEIGHT_MM

    @property
    def places(self) -> int:
        return self.columns * self.rows

    def corner_mm(self, place: int) -> tuple[float, float]:
        """The bottom left corner of a place, which counts from 0."""
        row, column = divmod(place, self.columns)
        left = (self.width_mm - self.columns * self.length_mm) / 2
        top = (self.height_mm + self.rows * HEIGHT_MM) / 2
        return left + column * self.length_mm, top - (row + 1) * HEIGHT_MM


def grid_for(length_mm: int, start_position: int = 1) -> Grid:
    """Upright or sideways, whichever holds more.

    >>> [grid_for(length_mm).places for length_mm in (100, 140, 150, 280)]
    [18, 12, 9, 6]
    """
    short, long = A4_MM
    grid = max(Grid(short, long, length_mm), Grid(long, short, length_mm), key=lambda each: each.places)
    if not grid.places:
        message = text("A label of %(length)s mm does not fit on A4. Choose two lines, or a roll.", length=length_mm)
        raise InputError(message, field="format")
    if not 1 <= start_position <= grid.places:
        message = text("A sheet of these labels has the places 1 to %(places)s.", places=grid.places)
        raise InputError(message, field="start_position")
    return grid
