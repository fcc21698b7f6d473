"""Which column is the displacement, the force, the time and the axial load, and in which units."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from calcs.errors import InputError
from calcs.text import Text, gettext_noop, text
from qms.tables import vocabulary
from qms.tables.finding import Table
from qms.tables.headers import name_and_unit
from qms.tables.records import NO_COLUMN, ROLES, Ambiguous, Candidate, Column, ReadOptions, RigTest
from qms.tables.units import CLOCK, UNITS, known_unit, quantity_of_unit
from qms.tables.vocabulary import direction_named, quantities_named, says

ROLE_NAMES = {
    "displacement": Text(gettext_noop("displacement")),
    "force": Text(gettext_noop("force")),
    "time": Text(gettext_noop("time")),
    "axial": Text(gettext_noop("axial load")),
}
_OPTIONAL = ("time", "axial")
_DIRECTIONS = {"shear": "horizontal", "compression": "vertical"}


@dataclass(frozen=True)
class Channel:
    column: Column
    unit: str

    @property
    def index(self) -> int:
        return self.column.position - 1


def choose_channels(table: Table, options: ReadOptions, test: RigTest) -> dict[str, Channel]:
    """A channel for each role that the file fills. Raises `Ambiguous` rather than guess."""
    given = {role: getattr(options, role).strip() for role in ROLES}
    chosen = {
        role: _given_column(table, role, value)
        for role, value in given.items()
        if value and not (role in _OPTIONAL and value.casefold() == NO_COLUMN)
    }
    if len(set(chosen.values())) < len(chosen):
        role = next(role for role in reversed(chosen) if list(chosen.values()).count(chosen[role]) > 1)
        raise _which_column(table, role, text("Column %(column)s is chosen twice.", column=chosen[role].label))
    for role in ROLES:
        if not given[role] and (column := _detect(table, role, test, chosen, options)):
            chosen[role] = column
    return {role: Channel(chosen[role], _unit(table, role, chosen[role], options)) for role in ROLES if role in chosen}


def option_for(column: Column, columns: Sequence[Column]) -> str:
    """The option that picks a column: its name where that is enough, since a name survives a change of order."""
    name = _comparable(column.name)
    usable = name and name != NO_COLUMN and not name.isdigit() and _named(columns, column.name) == [column]
    return column.name if usable else str(column.position)


def channel_warnings(table: Table, channels: Mapping[str, Channel], test: RigTest) -> Iterator[Text]:
    """What is worth a second look in a choice, whoever made it."""
    used = [channel.column for channel in channels.values()]
    for role, channel in channels.items():
        column, name = channel.column, ROLE_NAMES[role]
        if column.unit and known_unit(column.unit) != channel.unit != CLOCK:
            yield text("Column %(column)s is read in %(unit)s.", column=column.label, unit=channel.unit)
        if role not in _OPTIONAL and direction_named(column.name) not in ("", _DIRECTIONS[test]):
            yield text(
                "Column %(column)s is used as the %(role)s, but is named for the other direction of loading.",
                column=column.label,
                role=name,
            )
        others = [
            other
            for other in _candidates(table, role)
            if other not in used
            and (_is_named(other, role) or role == "force")
            and not table.holds_clock_times(other)
            and direction_named(other.name) in ("", direction_named(column.name))
        ]
        if others:
            yield text(
                "Column %(column)s is used as the %(role)s, and not %(others)s.",
                column=column.label,
                role=name,
                others=labels(others),
            )
    if "time" not in channels and (
        unused := [c for c in table.columns if c not in used and _is_unreadable_time(table, c)]
    ):
        yield text(
            "Column %(column)s is not used as the time: it has no numbers in a known unit.", column=unused[0].label
        )


def _is_unreadable_time(table: Table, column: Column) -> bool:
    is_counted = quantity_of_unit(column.unit) == "time" and table.holds_numbers(column)
    return _is_named(column, "time") and not is_counted and not table.holds_clock_times(column)


def labels(columns: Iterable[Column]) -> str:
    return "; ".join(column.label for column in columns)


def _comparable(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _named(columns: Sequence[Column], value: str) -> list[Column]:
    """The columns of that name, which may be given with its unit."""
    name, unit = map(_comparable, name_and_unit(value))
    return [column for column in columns if _comparable(column.name) == _comparable(value)] or [
        column for column in columns if (_comparable(column.name), _comparable(column.unit)) == (name, unit)
    ]


def _given_column(table: Table, role: str, value: str) -> Column:
    matches = [column for column in table.columns if str(column.position) == value] or _named(table.columns, value)
    if len(matches) > 1:
        raise _which_column(table, role, text("Several columns are called %(name)s.", name=value), matches)
    if not matches:
        raise _which_column(table, role, text("The table has no column %(name)s.", name=value))
    return matches[0]


def _quantity(role: str) -> str:
    return "force" if role == "axial" else role


def _is_named(column: Column, role: str) -> bool:
    return _quantity(role) in quantities_named(column.name)


def _candidates(table: Table, role: str) -> list[Column]:
    """The measured channels of the role's quantity."""

    def fits(column: Column) -> bool:
        if role == "time" and table.holds_clock_times(column):
            return True
        if says(f"{column.name} {'' if known_unit(column.unit) else column.unit}", vocabulary.NOT_MEASURED):
            return False
        if role in _OPTIONAL and not table.holds_numbers(column):
            return False
        if quantity := quantity_of_unit(column.unit):
            return quantity == _quantity(role) and (_is_named(column, role) or not quantities_named(column.name))
        is_ratio = "%" in column.unit or "/" in column.unit.replace(" / ", "")  # spaced, two units disagree
        return _is_named(column, role) and not is_ratio and not says(column.name, vocabulary.OTHER_QUANTITY)

    return [column for column in table.columns if fits(column)]


def _best(columns: list[Column], role: str) -> list[Column]:
    """A channel that is called by its quantity comes before a machine's position, and both before a bare unit."""

    def rank(column: Column) -> tuple[bool, ...]:
        return (
            _is_named(column, role),
            role == "displacement" and says(column.name, vocabulary.DISPLACEMENT),
            not says(column.name, vocabulary.DERIVED),
        )

    best = max(map(rank, columns), default=())
    return [column for column in columns if rank(column) == best]


def _facing(columns: Iterable[Column], direction: str) -> list[Column]:
    return [column for column in columns if direction_named(column.name) == direction]


def _detect(
    table: Table, role: str, test: RigTest, chosen: Mapping[str, Column], options: ReadOptions
) -> Column | None:
    free = [column for column in _candidates(table, role) if column not in chosen.values()]
    if role == "time":
        counted = [column for column in free if known_unit(column.unit) or options.time_unit]
        clocks = [column for column in free if table.holds_clock_times(column)]
        return next(iter(_best([c for c in counted if c not in clocks], role) or _best(clocks, role)), None)
    if role == "axial":
        crosswise = test == "shear" and direction_named(chosen["force"].name) != "vertical"
        best = _best(_facing(free, "vertical"), role) if crosswise else []
        if not best:
            return None
    else:
        best = _best(_along_test(table, free, test), role)
    if len(best) == 1:
        return best[0]
    if best:
        raise _which_column(table, role, text("Several columns could be the %(role)s.", role=ROLE_NAMES[role]), best)
    raise _which_column(table, role, text("The file does not say which column is the %(role)s.", role=ROLE_NAMES[role]))


def _along_test(table: Table, columns: list[Column], test: RigTest) -> list[Column]:
    """Those of the columns that can lie in the direction of the test."""
    if along := _facing(columns, _DIRECTIONS[test]):
        return along
    displacements, forces = _candidates(table, "displacement"), _candidates(table, "force")
    if test == "compression":
        # Beside a vertical channel, a plain pair is the horizontal one.
        plain_pair = _facing(displacements, "") and _facing(forces, "")
        return [] if plain_pair and _facing(displacements + forces, "vertical") else _facing(columns, "")
    # A machine with one axis calls it axial, whatever the test.
    named = [c for c in displacements + forces if quantities_named(c.name)]
    return _facing(columns, "vertical" if named and _facing(named, "vertical") == named else "")


def _which_column(table: Table, role: str, message: Text, columns: Sequence[Column] = ()) -> Ambiguous:
    columns = columns or [column for column in table.columns if table.sample_of(column)]
    candidates = [Candidate(str(column.position), column.label) for column in columns]
    if role in _OPTIONAL:
        candidates.append(Candidate(NO_COLUMN, NO_COLUMN))
    return Ambiguous(message, field=role, candidates=candidates)


def _unit(table: Table, role: str, column: Column, options: ReadOptions) -> str:
    field = f"{role}_unit"
    given = getattr(options, field).strip()
    if not given and role == "time" and table.holds_clock_times(column):
        return CLOCK
    if (unit := known_unit(given or column.unit)) in UNITS[role]:
        return unit
    if given:
        message = text(
            "%(unit)s is not a unit of %(role)s. Use one of: %(units)s.",
            unit=given,
            role=ROLE_NAMES[role],
            units=", ".join(UNITS[role]),
        )
        raise InputError(message, field=field)
    message = text("Column %(column)s has no known unit of %(role)s.", column=column.label, role=ROLE_NAMES[role])
    raise Ambiguous(message, field=field, candidates=(Candidate(unit, unit) for unit in UNITS[role]))
