"""Values typed at a bench: what a form asks for, and what it accepts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from calcs.checks import Check, Verdict
from calcs.errors import InputError
from calcs.numbers import exact, is_number, show
from calcs.text import Text, text

Readings = Mapping[str, Any]


@dataclass(frozen=True)
class Reading:
    """With a `count` above 1 the value is a list. `label` and `help` are translated where they are shown."""

    name: str
    label: str
    unit: str = ""
    count: int = 1
    type: str = "number"  # number, integer or boolean
    nominal: float | None = None
    low: float | None = None  # `low` and `high` are tolerances to show; a value outside them is still recorded
    high: float | None = None
    help: str = ""
    least: float = 0  # a value outside `least` and `most` is a mistake, and is refused
    most: float = 100_000
    is_judged_by_mean: bool = False
    counted_by: str = ""  # the reading that makes this one needless when it is 0

    def accepts(self, value: Any) -> bool:
        if self.type == "boolean":
            return isinstance(value, bool)
        return is_number(value) and self.least <= value <= self.most and (self.type == "number" or value % 1 == 0)

    def numbers_in(self, readings: Readings) -> list[Fraction]:
        """The usable numbers given for this reading. A list that is too long has none."""
        given = readings.get(self.name)
        values: Sequence[Any] = given if isinstance(given, list | tuple) else [given]
        return [exact(value) for value in values if self.accepts(value)] if len(values) <= self.count else []

    def number_in(self, readings: Readings) -> Fraction | None:
        given: Any = readings.get(self.name)
        return exact(given) if self.accepts(given) else None


def validate(readings: object, asked: Iterable[Reading], *, field: str) -> None:
    """Refuse what cannot be a measurement. A value may be left out or null, as long as one is given."""
    if not isinstance(readings, Mapping):
        raise InputError(text("Give the values by name."), field=field)
    by_name = {reading.name: reading for reading in asked}
    given = []
    for name, value in readings.items():
        if name not in by_name:
            message = text("%(given)s is not one of %(choices)s.", given=str(name), choices=", ".join(by_name))
            raise InputError(message, field=f"{field}.{name}")
        if value is not None:
            given += _validated(value, by_name[name], f"{field}.{name}")
    if not given:
        raise InputError(text("No value was given."), field=field)


def _validated(value: object, reading: Reading, field: str) -> list[object]:
    if reading.count == 1:
        values = [value]
    elif isinstance(value, list | tuple) and len(value) <= reading.count:
        values = [item for item in value if item is not None]
    else:
        raise InputError(text("Give a list of at most %(count)s numbers.", count=reading.count), field=field)
    if all(map(reading.accepts, values)):
        return values
    least, most = show(reading.least), show(reading.most)
    messages = {
        "boolean": text("Give true or false."),
        "integer": text("Give a whole number from %(least)s to %(most)s.", least=least, most=most),
        "number": text("Give a number from %(least)s to %(most)s.", least=least, most=most),
    }
    raise InputError(messages[reading.type], field=field)


def check_absent(reading: Reading, readings: Readings, *, clause: str, otherwise: Verdict = Verdict.FAIL) -> Check:
    """A yes-or-no reading of a defect that is not allowed at all."""
    found = readings.get(reading.name)
    if found is True:
        verdict, note = otherwise, text("Found, and there should be none.")
    elif found is False:
        verdict, note = Verdict.PASS, text("None found.")
    else:
        verdict, note = Verdict.INCOMPLETE, text("No value was given.")
    return Check(reading.name, Text(reading.label), clause, verdict, note=note)
