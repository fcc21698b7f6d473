"""What the kinds of import share: finding what a row names, and telling a repeat from a conflict."""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from django.core.files import File
from django.db.models import Model, QuerySet

from calcs.errors import InputError
from calcs.text import Text, text
from qms.audit.models import Evidence
from qms.audit.retractions import attach_retractions
from qms.core.actors import Actor, Roles
from qms.core.errors import Refusal
from qms.core.pages.display import as_text
from qms.files.models import StoredFile
from qms.imports.models import Outcome
from qms.instruments.models import Instrument
from qms.orders.models import Isolator
from qms.tables.cells import folded
from qms.tables.entries import Entry
from qms.tables.fields import Field

# The write lock is held for the whole file. A row that is already recorded costs about a tenth of a new one.
MAX_ROWS = 1_000
MAX_NEW_ROWS = 250

_FRACTION = re.compile(r"[0-9]+\.[0-9]+")

M = TypeVar("M", bound=Model)
E = TypeVar("E", bound=Evidence)


@dataclass
class Row:
    """`found` has the records that its cells name, by the cells' keys."""

    entry: Entry
    found: dict[str, Any]
    outcome: Outcome = Outcome.NEW
    record: Any = None

    @property
    def given(self) -> dict[str, Any]:
        return self.entry.values | self.found

    def only(self, *keys: str) -> dict[str, Any]:
        return {key: value for key, value in self.given.items() if key in keys}

    def group(self, name: str) -> dict[str, Any]:
        """The values whose keys begin with `name.`, with a reading's numbered columns as one list."""
        values: dict[str, Any] = {}
        for key, value in self.entry.values.items():
            group, _dot, rest = key.partition(".")
            reading, _mark, place = rest.partition("#")
            if group == name and place:
                series = values.setdefault(reading, [])
                series += [None] * (int(place) - len(series))
                series[int(place) - 1] = value
            elif group == name:
                values[reading] = value
        return values


class Importer:
    """One pass over a file's rows, inside a write."""

    fields: ClassVar[Sequence[Field]]
    roles: ClassVar[Roles]
    lead: ClassVar[Any]
    takes_report: ClassVar[bool] = False
    needs_report: ClassVar[bool] = False
    aliases: ClassVar[Mapping[str, str]] = {}  # from the service's name for a field to the column's key

    def __init__(self, actor: Actor, rows: Sequence[Row], report: StoredFile | None, opened: File | None) -> None:
        self.actor, self.rows, self.report, self.opened_report = actor, rows, report, opened

    def find(self, row: Row) -> None:
        """Look up what the row names. Some of its cells may be faulty."""
        raise NotImplementedError

    def identity(self, row: Row) -> Hashable:
        """Equal for two rows about the same thing."""
        raise NotImplementedError

    def take(self, row: Row) -> None:
        """Call the services, unless the row is a repeat or a conflict."""
        raise NotImplementedError

    def finish(self) -> None:
        """For what `take` has gathered."""

    def run(self) -> None:
        """Raises `InputError` for too many new rows."""
        seen: dict[Hashable, Entry] = {}
        new_count = 0
        for row in self.rows:
            self.find(row)
            if row.entry.faults:
                continue
            if (first := seen.setdefault(self.identity(row), row.entry)) is not row.entry:
                place = f"{first.sheet}!{first.row}" if first.sheet != row.entry.sheet else first.row
                row.entry.refuse(text("Row %(row)s is about the same thing. A file can give it only once.", row=place))
                continue
            with self.refusals_to(row):
                self.take(row)
            new_count += row.outcome == Outcome.NEW
            if new_count > MAX_NEW_ROWS:
                message = text(
                    "One import takes %(most)s new rows. Leave row %(row)s and those after it for the next.",
                    most=MAX_NEW_ROWS,
                    row=row.entry.row,
                )
                raise InputError(message)
        self.finish()

    @contextmanager
    def refusals_to(self, *rows: Row) -> Iterator[None]:
        """A service's refusal becomes a fault of the cell that it names, or else of the row."""
        try:
            yield
        except Refusal as refusal:
            for row in rows:
                for name, message in refusal.errors:
                    key = self.aliases.get(name, name)
                    series = [each for each in row.entry.values if each.partition("#")[0] == key]
                    heading = next((f.english for f in self.fields if f.key == key), "")
                    is_absent = heading and key not in row.entry.columns
                    sentence = Text("%(words)s", {"words": f"{heading}: {message}" if is_absent else message})
                    row.entry.refuse(sentence, series[0] if series else key)

    def named(self, row: Row, key: str, among: "Names", unknown: Text, fits: Callable[[Any], bool] = bool) -> None:
        """Find the record, or the list of them, that a cell names. `fits` decides among several of one name."""
        if (typed := row.entry.values.get(key)) is None:
            return
        found = []
        for name in typed if isinstance(typed, list) else [typed]:
            records = among.called(name)
            if lost := among.lost_zeros(name, row.entry, key):
                row.entry.refuse(lost, key)
            elif len(records := [record for record in records if fits(record)] or records) == 1:
                found += records
            elif records:
                choices = "; ".join(map(str, records))
                row.entry.refuse(
                    text("%(name)s could be: %(choices)s. Write one in full.", name=name, choices=choices), key
                )
            else:
                row.entry.refuse(Text(unknown.template, {"name": name[:80]}), key)
        if found:
            row.found[key] = found if isinstance(typed, list) else found[0]

    def typed(self, *keys: str) -> set[str]:
        """Every name that the file gives in these columns."""
        cells = (row.entry.values.get(key, []) for row in self.rows for key in keys)
        return {name for cell in cells for name in (cell if isinstance(cell, list) else [cell])}

    def find_isolator(self, row: Row) -> None:
        self.named(row, "serial", self._isolators, text("No isolator has the serial %(name)s."))

    def find_instruments(self, row: Row) -> None:
        self.named(row, "instruments", self._instruments, text("No instrument has the code %(name)s."))

    @cached_property
    def _isolators(self) -> "Names":
        keys = [name.upper() for name in with_zeros(self.typed("serial"))]
        units = Isolator.objects.visible_to(self.actor).filter(serial_key__in=keys)
        return Names(units.prefetch_related("specification__project", "specification__revision"))

    @cached_property
    def _instruments(self) -> "Names":
        return Names(Instrument.objects.visible_to(self.actor))


class Names:
    """Records by their names, in any letter case and character width."""

    def __init__(self, records: Iterable[M], *names: Callable[[M], str]) -> None:
        self._namings: Sequence[Callable[[Any], str]] = (str, *names)
        self._by_name: dict[str, list[Any]] = {}
        self._with_zeros: dict[str, str] = {}
        for record in records:
            self.add(record)

    def add(self, record: M) -> M:
        for name in {name_of(naming(record)) for naming in self._namings}:
            self._by_name.setdefault(name, []).append(record)
            if _without_zeros(name) != name:
                self._with_zeros[_without_zeros(name)] = name
        return record

    def called(self, name: str) -> list[Any]:
        return self._by_name.get(name_of(name), [])

    def lost_zeros(self, name: str, entry: Entry, key: str) -> Text | None:
        """Why a name in this cell may be what a spreadsheet left of another."""
        if (full := self._with_zeros.get(name)) is None:
            return None
        if not self.called(name):
            return text(
                "There is no %(name)s, but there is %(full)s. A spreadsheet drops such zeros unless the cell is text.",
                name=name,
                full=full,
            )
        if entry.is_surely_text(key):
            return None
        return text(
            "This could be %(name)s or %(full)s, as a spreadsheet drops such zeros. Give it as text in an xlsx file.",
            name=name,
            full=full,
        )


def name_of(name: str) -> str:
    return " ".join(folded(name).upper().split())


def _without_zeros(name: str) -> str:
    """What a spreadsheet leaves of a name that it takes for a number."""
    if _FRACTION.fullmatch(name):
        return name.rstrip("0").rstrip(".")
    return name.lstrip("0") if name.isdecimal() else name


def with_zeros(names: Collection[str]) -> set[str]:
    """The names, and what each number may have been before it lost its zeros."""
    whole = {"0" * zeros + name for name in names if name.isdecimal() for zeros in range(9)}
    return {*names, *whole, *(name + "0" * zeros for name in filter(_FRACTION.fullmatch, names) for zeros in range(4))}


def numbered(records: QuerySet, names: Iterable[str]) -> QuerySet:
    """Those whose `number` may be among the names, which can have more in brackets. SQL cannot fold as cells are."""
    folded_names = set(map(name_of, names))
    numbers = folded_names | {name[: bracket.start()] for name in folded_names for bracket in re.finditer(r" \(", name)}
    keys = set(map(_without_zeros, numbers))
    stored = records.values_list("pk", "number").iterator()
    return records.filter(pk__in=[pk for pk, number in stored if _without_zeros(name_of(number)) in keys])


def minute(moment: datetime) -> datetime:
    """A spreadsheet drops the seconds when it saves as CSV."""
    return moment.replace(second=0, microsecond=0)


def is_new(row: Row, records: Iterable[E], differences: Callable[[E], Mapping[str, Any]]) -> bool:
    """Compare a row with the records of the same thing. A voided one is not brought back, and is no conflict."""
    compared = [(record, differences(record)) for record in attach_retractions(records)]
    compared.sort(key=lambda pair: pair[0].retraction is not None)
    if same := next((record for record, different in compared if not different), None):
        row.outcome, row.record = Outcome.RETRACTED if same.retraction else Outcome.RECORDED, same
    elif compared and not compared[0][0].retraction:
        refuse_conflict(row, *compared[0])
    else:
        return True
    return False


def refuse_conflict(row: Row, record: Model, recorded: Mapping[str, Any]) -> None:
    row.record = record
    for key, value in recorded.items():
        shown = "; ".join(sorted(map(str, value))) if isinstance(value, set) else value
        message = text(
            "This is already recorded, with %(value)s here. An import changes no record: correct it on its own page.",
            value=str(as_text(shown)),
        )
        row.entry.refuse(message, key)


def differing(row: Row, recorded: Mapping[str, Any]) -> dict[str, Any]:
    """The recorded values that the row does not have. Lists of records are sets."""
    given = row.given

    def comparable(value: Any) -> Any:
        if isinstance(value, list | set):
            return set(value) or None
        if isinstance(value, str):
            return name_of(value) or None
        return minute(value) if isinstance(value, datetime) else value

    return {key: value for key, value in recorded.items() if comparable(value) != comparable(given.get(key))}


def flattened(row: Row, group: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """A record's values by the keys of columns, with None for those that only the row has."""
    flat = dict.fromkeys(key for key in row.entry.values if key.startswith(f"{group}."))
    for name, value in values.items():
        places = {f"#{place}": item for place, item in enumerate(value, 1)} if isinstance(value, list) else {"": value}
        flat |= {f"{group}.{name}{place}": item for place, item in places.items()}
    return flat
