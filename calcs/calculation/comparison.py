"""Designs side by side: two revisions, a trial beside what is saved, or one design under each standard."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calcs.calculation.inputs import Verbatim, inputs_of
from calcs.calculation.record import by_utilisation
from calcs.calculation.tables import NOTHING, Cell, Table, quantity
from calcs.design import PROPERTIES, Verification, parse_specification, verify
from calcs.standards import STANDARDS, get_standard
from calcs.text import Text, text


@dataclass(frozen=True)
class Side:
    name: str
    definition: Mapping[str, Any]
    verification: Verification


@dataclass(frozen=True)
class Comparison:
    sides: tuple[Side, ...]

    def tables(self) -> list[Table]:
        tables = (self._summary(), self._differing_inputs(), self._checks(), self._properties())
        return [table for table in tables if table.rows]

    def _table(self, title: Text, first: Text, rows: Iterable[Sequence[Cell]], *notes: Text) -> Table:
        return Table(title, (first, *(Verbatim(side.name) for side in self.sides)), list(rows), notes)

    def _summary(self) -> Table:
        found = [side.verification for side in self.sides]
        rows: list[Sequence[Cell]] = [(text("Verdict"), *(each.verdict for each in found))]
        if any(each.ultimate_class for each in found):
            rows.append((text("Ultimate class"), *map(_ultimate_class, found)))
        defaults = [{default.field: default for default in each.assumed_defaults} for each in found]
        for field, default in _merged(defaults).items():
            values = (quantity(each[field].value, default.unit) if field in each else NOTHING for each in defaults)
            rows.append((text("%(label)s †", label=Text(default.label)), *values))
        note = text("† A default. Confirm it against your copy of the standard.")
        return self._table(text("Summary"), text("Result"), rows, *([note] if any(defaults) else []))

    def _differing_inputs(self) -> Table:
        inputs = [{each.field: each for each in inputs_of(side.definition)} for side in self.sides]
        rows = []
        for field, first in _merged(inputs).items():
            cells = [each[field].shown if field in each else NOTHING for each in inputs]
            if field != "standard" and any(cell != cells[0] for cell in cells):
                rows.append((first.label, *cells))
        return self._table(text("Inputs that differ"), text("Input"), rows)

    def _checks(self) -> Table:
        checks: list[dict[str, Any]] = [{check.id: check for check in side.verification.checks} for side in self.sides]
        ordered = by_utilisation(check for each in checks for check in each.values())
        rows: Iterable[Sequence[Cell]] = (
            (_merged(checks)[id].title, *(each.get(id, NOTHING) for each in checks))
            for id in dict.fromkeys(check.id for check in ordered)
        )
        return self._table(text("Checks"), text("Check"), rows)

    def _properties(self) -> Table:
        found = [side.verification.properties for side in self.sides]
        rows: Iterable[Sequence[Cell]] = (
            (
                text("%(label)s, %(symbol)s", label=Text(shown.label), symbol=shown.symbol),
                *(quantity(each.get(key), shown.unit) for each in found),
            )
            for key, shown in PROPERTIES.items()
            if any(key in each for each in found)
        )
        return self._table(text("Properties"), text("Property"), rows)


def compare(*named: tuple[str, Mapping[str, Any]]) -> Comparison:
    """Design files with their names, each under the standard that it names."""
    parsed = ((name, definition, parse_specification(definition)) for name, definition in named)
    return Comparison(tuple(Side(name, file, verify(p, get_standard(p.standard).design)) for name, file, p in parsed))


def compare_standards(definition: Mapping[str, Any]) -> Comparison:
    return compare(*((standard.name, {**definition, "standard": id}) for id, standard in STANDARDS.items()))


def _ultimate_class(verification: Verification) -> Cell:
    if (ultimate := verification.ultimate_class) is None:
        return NOTHING
    return text("%(mark)s, estimated", mark=ultimate.mark) if ultimate.estimated else ultimate.mark


def _merged(mappings: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Every key, with its first value."""
    merged: dict[str, Any] = {}
    for mapping in mappings:
        merged |= {key: value for key, value in mapping.items() if key not in merged}
    return merged
