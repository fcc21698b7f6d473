"""One key of a design file: what it is called, and which values it takes."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from calcs.errors import InputError
from calcs.numbers import show
from calcs.text import Text, text

MAX_TEXT_LENGTH = 100
MAX_COEFFICIENTS = 7


@dataclass(frozen=True)
class Key:
    name: str
    label: str
    type: Literal["number", "integer", "choice", "text", "boolean", "numbers"] = "number"
    unit: str = ""
    required: bool = False
    choices: tuple[tuple[str, str], ...] = ()
    default: Any = None
    help: str = ""
    low: float = 1e-4  # a number outside low … high is refused
    high: float = 1e6
    usual: tuple[float, float] | None = None  # a number outside it suggests a wrong unit
    standards: tuple[str, ...] = ()  # the standards that use it; empty for all

    def applies_to(self, standard: str) -> bool:
        return not self.standards or standard in self.standards

    def read(self, value: object, field: str) -> Any:
        """The value in its Python type. None, blank text and an empty list count as not given."""
        if is_blank(value):
            if self.required:
                raise InputError(text("This value is required."), field=field)
            return self.default
        readers = {
            "number": self._number,
            "integer": self._integer,
            "choice": self._choice,
            "text": self._text,
            "boolean": self._boolean,
            "numbers": self._numbers,
        }
        return readers[self.type](value, field)

    def _number(self, value: object, field: str) -> float:
        if isinstance(value, Decimal) and value.is_finite():
            value = float(value)
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(text("Give a number, without quotes or a unit."), field=field)
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(text("Give a finite number."), field=field)
        if not self.low <= value <= self.high:
            raise InputError(self._range_message(value), field=field)
        return float(value)

    def _range_message(self, value: float) -> Text:
        if value > self.high:
            return text("It must be at most %(limit)s.", limit=f"{show(self.high)} {self.unit}".strip())
        if value <= 0 < self.low < 1:
            return text("It must be above zero.")
        return text("It must be at least %(limit)s.", limit=f"{show(self.low)} {self.unit}".strip())

    def _integer(self, value: object, field: str) -> int:
        number = self._number(value, field)
        if not number.is_integer():
            raise InputError(text("Give a whole number."), field=field)
        return int(number)

    def _numbers(self, value: object, field: str) -> tuple[float, ...]:
        if not isinstance(value, list | tuple) or len(value) > MAX_COEFFICIENTS:
            raise InputError(text("Give a list of at most %(most)s numbers.", most=MAX_COEFFICIENTS), field=field)
        return tuple(self._number(item, field) for item in value)

    def _choice(self, value: object, field: str) -> str:
        allowed = [choice for choice, _ in self.choices]
        if not isinstance(value, str) or value not in allowed:
            raise InputError(text("Choose one of %(choices)s.", choices=", ".join(allowed)), field=field)
        return value

    def _text(self, value: object, field: str) -> str:
        if not isinstance(value, str):
            raise InputError(text("Give text, in quotes."), field=field)
        words = " ".join(value.split())
        if len(words) > MAX_TEXT_LENGTH or not words.isprintable():
            raise InputError(text("Give at most %(most)s printable characters.", most=MAX_TEXT_LENGTH), field=field)
        return words

    def _boolean(self, value: object, field: str) -> bool:
        if not isinstance(value, bool):
            raise InputError(text("Give true or false, without quotes."), field=field)
        return value


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, list | tuple) and not value)
