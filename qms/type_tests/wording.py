"""How a record's values read, on pages and in reports alike."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from calcs.calculation.inputs import Verbatim
from calcs.design.keys import Key
from calcs.numbers import show
from calcs.text import Text, gettext_noop, text

SHOWN_DIGITS = 6
HIGHEST_TEMPERATURE = Key(
    "max_service_temperature_c",
    gettext_noop("Highest service temperature"),
    unit="°C",
    low=0,
    high=80,
    help=gettext_noop("The temperature series must reach it. If it is left out, 40 °C is taken."),
)
TERM_KEYS = (
    Key("tolerance_class", gettext_noop("Tolerance class"), "text"),
    Key("frequency_hz", gettext_noop("Isolation frequency"), unit="Hz"),
    Key("temperature_c", gettext_noop("Standard temperature"), unit="°C"),
    Key("condition_tolerance_percent", gettext_noop("Allowance on test conditions"), unit="%"),
    Key("min_service_temperature_c", gettext_noop("Lowest service temperature"), unit="°C"),
    HIGHEST_TEMPERATURE,
)


def cell_of(key: Key, value: Any) -> str | Text:
    if value is None:
        return "–"
    if key.type == "boolean":
        return text("Yes") if value else text("No")
    if key.type == "choice":
        return Text(dict(key.choices)[value])
    return Verbatim(value) if key.type == "text" else show(value, SHOWN_DIGITS)


def columns_in(keys: Iterable[Key], rows: Sequence[Mapping[str, Any]]) -> list[Key]:
    return [key for key in keys if any(row.get(key.name) is not None for row in rows)]
