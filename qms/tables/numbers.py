"""Numbers and clock times as files spell them."""

import re
import unicodedata
from datetime import date

DECIMAL_MARKS = (".", ",")
# Instruments write 9.9e37 and the like for an overload.
OVERLOAD = 1e30

_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
_PLAIN = {
    ".": re.compile(rf"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}"),
    ",": re.compile(rf"[+-]?(?:[0-9]+(?:,[0-9]+)?|,[0-9]+){_EXPONENT}"),
}
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}([, '’])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]+)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}([. '’])[0-9]{3}(?:\1[0-9]{3})*(?:,[0-9]+)?"),
}
_NO_VALUE = re.compile(
    r"[+-]?(?:nan|inf|infinity|∞|1[.,]#\w+|over|overflow|overload|ovf|err|error)|n/?a|null|none|#[\w/]+[!?]?|-+|\*+",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(?<![0-9:])([0-9]{1,3}):([0-5][0-9]):([0-5][0-9])(?:[.,_:]([0-9]+))?\s*([AP]M)?", re.IGNORECASE)
# What a spreadsheet leaves of a time of day. Without its fraction it could be hours and minutes.
_MINUTES = re.compile(r"([0-9]{1,3}):([0-5][0-9])[.,_]([0-9]+)")
_DATE = re.compile(r"\s*([0-9]{4})[-/._]([0-9]{1,2})[-/._]([0-9]{1,2})[ T_-]")
DAY_S = 86_400


def parse_number(cell: str, decimal: str) -> float | None:
    """The finite number in a trimmed cell, or None.

    >>> parse_number("-.5e-002", "."), parse_number("1.150,5", ","), parse_number("1,5", "."), parse_number("NaN", ".")
    (-0.005, 1150.5, None, None)
    """
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if not _PLAIN[decimal].fullmatch(cell):
        if not (grouped := _GROUPED[decimal].fullmatch(cell)):
            return None
        cell = cell.replace(grouped[1], "")
    value = float(cell.replace(",", "."))
    return value if abs(value) < OVERLOAD else None


def is_number(cell: str) -> bool:
    return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None


def is_reading(cell: str) -> bool:
    """Whether a cell is a number, or what a rig writes in place of one."""
    return is_number(cell) or bool(_NO_VALUE.fullmatch(cell) or _PLAIN["."].fullmatch(cell))


def possible_decimals(cell: str) -> tuple[str, ...]:
    """The decimal marks with which a cell is a number; none if the mark makes no difference.

    >>> possible_decimals("0,150"), possible_decimals("1,150"), possible_decimals("1150")
    ((',',), ('.', ','), ())
    """
    values = {mark: parse_number(cell, mark) for mark in DECIMAL_MARKS}
    return () if values["."] == values[","] else tuple(mark for mark, value in values.items() if value is not None)


def parse_clock(cell: str) -> float | None:
    """Seconds in a time of day or a duration. A date before it counts if its year comes first.

    >>> parse_clock("01.03.2024 01:00:02,5"), parse_clock("12:00:01 AM"), parse_clock("02:03.5")
    (3602.5, 1.0, 123.5)
    """
    if minutes := _MINUTES.fullmatch(cell.strip()):
        return int(minutes[1]) * 60 + float(f"{minutes[2]}.{minutes[3]}")
    if not (clock := _CLOCK.search(cell)):
        return None
    hours = int(clock[1])
    if clock[5]:
        hours = hours % 12 + (12 if clock[5].upper() == "PM" else 0)
    seconds = hours * 3600 + int(clock[2]) * 60 + int(clock[3]) + float(f"0.{clock[4] or 0}")
    if not (day := _DATE.match(cell)):
        return seconds
    try:
        return (date(*map(int, day.groups())) - date(2000, 1, 1)).days * DAY_S + seconds
    except ValueError:
        return None
