"""What a record of one item holds, and the reading of one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calcs.design import Geometry, parse_section
from calcs.design.keys import MAX_TEXT_LENGTH, Key, is_blank
from calcs.errors import InputError
from calcs.text import text
from calcs.type_tests.items import Item
from calcs.type_tests.pieces import WITH_GEOMETRY

Row = dict[str, Any]
MOST_POINTS = 1000
PARTS = ("piece", "geometry", "declared", "conditions", "points", "generated")
_GENERATED = Key("generated", "", "boolean", default=False)


@dataclass(frozen=True)
class Form:
    """`piece`, `geometry`, `declared` and `conditions` are the keys of a record's parts, `points` those of its rows."""

    item: Item
    clause: str
    piece: tuple[Key, ...]
    geometry: tuple[Key, ...]  # for a scale model or a standard piece only
    declared: tuple[Key, ...]
    conditions: tuple[Key, ...]
    points: tuple[Key, ...]
    most_points: int
    planned_conditions: Row
    planned_points: tuple[Row, ...]  # the least that the standard and the project's loads call for
    pieces: tuple[str, ...]  # the classes that are allowed
    recommended_pieces: int | None
    uses_up_piece: bool
    reads_recordings: bool
    is_axial: bool  # a rig file's vertical channels are read, not its horizontal ones


@dataclass(frozen=True)
class Trial:
    """One piece's record, validated. Every key of the form is there, with None for what was left out."""

    piece: Row
    geometry: Geometry | None
    declared: Row
    conditions: Row
    points: tuple[Row, ...]
    generated: bool

    @property
    def rows(self) -> list[Row]:
        """The points, each with the conditions that it does not give itself."""
        return [
            self.conditions | point | {name: v for name, v in self.conditions.items() if point.get(name) is None}
            for point in self.points
        ]

    def to_json(self) -> dict[str, Any]:
        geometry = dict(vars(self.geometry)) if self.geometry else None
        return vars(self) | {"geometry": geometry, "points": list(self.points)}


def read_trial(form: Form, record: object) -> Trial:
    parts = _table(record, PARTS, "")
    piece, geometry = read_piece(form, parts)
    points = [] if parts.get("points") is None else parts["points"]
    if not isinstance(points, list | tuple) or len(points) > form.most_points:
        raise InputError(text("Give a list of at most %(most)s points.", most=form.most_points), field="points")
    rows = tuple(read_keys(form.points, point, f"points.{index}") for index, point in enumerate(points))
    for index, row in enumerate(rows):
        if all(value is None for value in row.values()):
            raise InputError(text("No value was given."), field=f"points.{index}")
    return Trial(
        piece,
        geometry,
        read_declared(form, parts.get("declared")),
        read_keys(form.conditions, parts.get("conditions"), "conditions"),
        rows,
        _GENERATED.read(parts.get("generated"), "generated"),
    )


def read_piece(form: Form, record: object) -> tuple[Row, Geometry | None]:
    parts = _table(record, PARTS, "")
    piece = read_keys(form.piece, parts.get("piece"), "piece")
    sizes = _table(parts.get("geometry"), [key.name for key in form.geometry], "geometry")
    if piece.get("piece_class") in WITH_GEOMETRY:
        return piece, parse_section("geometry", sizes)
    if not all(map(is_blank, sizes.values())):
        raise InputError(text("Only a scale model or a standard piece has a geometry of its own."), field="geometry")
    return piece, None


def read_declared(form: Form, given: object) -> Row:
    declared = read_keys(form.declared, given, "declared")
    for name, low in declared.items():
        upper = f"max_{name.removeprefix('min_')}"
        if low is not None and declared.get(upper) is not None and low > declared[upper]:
            raise InputError(text("The range must end above its start."), field=f"declared.{upper}")
    return declared


def read_keys(keys: Sequence[Key], given: object, field: str) -> Row:
    table = _table(given, [key.name for key in keys], field)
    return {key.name: key.read(table.get(key.name), f"{field}.{key.name}") for key in keys}


def _table(given: object, names: Sequence[str], field: str) -> Mapping[str, Any]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise InputError(text("Give the values by name."), field=field)
    for name in given:
        if name not in names:
            shown = ascii(name).strip("'")[:MAX_TEXT_LENGTH]
            raise InputError(text("Unknown key."), field=f"{field}.{shown}" if field else shown)
    return given
