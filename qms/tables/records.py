"""What the reader takes, gives and asks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from calcs.errors import InputError
from calcs.text import Text
from qms.tables.units import known_unit

Floats = NDArray[np.float64]
Head = tuple[tuple[str, ...], ...]
RigTest = Literal["shear", "compression"]

ROLES = ("displacement", "force", "time", "axial")
NO_COLUMN = "none"


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file; "" means detect. A column is its name or its position from 1; time and axial take "none"."""

    displacement: str = ""
    force: str = ""
    time: str = ""
    axial: str = ""
    displacement_unit: str = ""
    force_unit: str = ""
    axial_unit: str = ""
    time_unit: str = ""
    encoding: str = ""
    decimal: str = ""
    sheet: str = ""


@dataclass(frozen=True)
class Column:
    """A column as the file names it. A dead one has no numbers, or the same one throughout."""

    position: int
    name: str
    unit: str
    dead: bool = False

    @property
    def label(self) -> str:
        """
        >>> Column(2, "Load", "kN").label
        '2: Load (kN)'
        """
        title = f"{self.name} ({self.unit})".strip() if self.unit else self.name
        return f"{self.position}: {title}" if title else str(self.position)


@dataclass(frozen=True, eq=False)
class Recording:
    """A rig's channels as recorded, in mm, kN and s.

    `chosen` holds the roles that have a column. `head` is the cells of the first rows below the header. Reading the
    file again with `options` gives the same recording.
    """

    displacement_mm: Floats
    force_kn: Floats
    time_s: Floats | None
    axial_kn: Floats | None
    skipped_rows: int
    columns: tuple[Column, ...]
    chosen: Mapping[str, Column]
    options: ReadOptions
    head: Head
    warnings: tuple[Text, ...]

    @property
    def rows(self) -> int:
        return len(self.displacement_mm)

    @property
    def profile(self) -> ReadOptions:
        """The options for the rig's other files. A unit that this file states is left for each file to state."""
        stated = (
            f"{role}_unit"
            for role, column in self.chosen.items()
            if known_unit(column.unit) == getattr(self.options, f"{role}_unit")
        )
        return replace(self.options, **dict.fromkeys(stated, ""))


@dataclass(frozen=True)
class Candidate:
    value: str
    label: str


class Ambiguous(InputError):
    """A question: which candidate is the option `field`? `columns` and `head` are empty until a table is found."""

    columns: tuple[Column, ...] = ()
    head: Head = ()

    def __init__(self, message: Text, *, field: str, candidates: Iterable[Candidate]) -> None:
        super().__init__(message, field=field)
        self.candidates = tuple(candidates)
