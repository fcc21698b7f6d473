"""The value in one cell of a table that people fill in. What could mean two things is refused."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

from calcs.errors import InputError
from calcs.text import text
from qms.tables.numbers import parse_number, possible_decimals

_EXACT_DIGITS = 15  # that a spreadsheet keeps of a number
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_ERROR = re.compile(r"#(?:N/A|NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|SPILL!|CALC!|##+)", re.IGNORECASE)
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]+")
_YES = ("yes", "y", "true", "1", "是", "有")
_NO = ("no", "n", "false", "0", "否", "无")
_MONTHS = ("january", "february", "march", "april", "may", "june", "july")
_MONTHS_BY_NAME = {
    spelling: number
    for number, name in enumerate((*_MONTHS, "august", "september", "october", "november", "december"), 1)
    for spelling in (name, name[:3])
}
_YEAR_FIRST = re.compile(
    r"([0-9]{4}) ?[-/.年] ?([0-9]{1,2}) ?[-/.月] ?([0-9]{1,2}) ?日?|([0-9]{4})([0-9]{2})([0-9]{2})"
)
_YEAR_LAST = re.compile(r"([0-9]{1,2}|[a-z]+)[-/. ]+([0-9]{1,2}|[a-z]+)[-/., ]+([0-9]{4})")
_TIME = re.compile(
    r"(?:[ t,]+|(?<=日))(上午|下午)? ?([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,][0-9]+)?)? ?([ap]m)? ?"
    r"(z|utc|[+-][0-9]{2}:?[0-9]{2})?$"
)


@dataclass(frozen=True)
class Percentage:
    """A number that a sheet shows as per cent. It stores 0.25 for 25 %."""

    percent: float

    def __str__(self) -> str:
        return f"{self.percent:g}%"


def spelled(cell: object) -> str:
    """A cell as trimmed text."""
    if isinstance(cell, float):
        return f"{cell:.{_EXACT_DIGITS}g}"
    return _INVISIBLE.sub("", str(cell)).strip()


def folded(cell: object) -> str:
    """With full-width letters, digits and signs as ordinary ones."""
    return unicodedata.normalize("NFKC", spelled(cell)).replace("−", "-")


def refuse_error(cell: object) -> None:
    if _ERROR.fullmatch(spelled(cell)):
        raise InputError(text("This cell holds the spreadsheet's error %(error)s.", error=spelled(cell)))


def read_code(cell: object) -> str:
    """A serial or the like, which a spreadsheet may have taken for a number or a date.

    >>> read_code(1001.0), read_code("Ｈ．００７")
    ('1001', 'H.007')
    """
    is_rounded = abs(cell) >= 10**_EXACT_DIGITS if isinstance(cell, int | float) else _ROUNDED.fullmatch(folded(cell))
    if is_rounded or isinstance(cell, date | time | timedelta | Percentage):
        message = text(
            "The spreadsheet has turned this into %(value)s. Format the column as text, and type it again.",
            value=spelled(cell),
        )
        raise InputError(message)
    return folded(cell)


def read_yes_no(cell: object) -> bool:
    if (word := folded(cell).casefold().rstrip(".。")) not in (*_YES, *_NO):
        raise InputError(text("Write yes or no."))
    return word in _YES


def read_number(cell: object, *, unit: str = "", decimal: str = ".") -> float:
    """`decimal` is the mark that the file's other numbers show, or "" if they leave it in doubt.

    >>> read_number("１，５"), read_number("1.150"), read_number("1,150", decimal=","), read_number("25%", unit="%")
    (1.5, 1.15, 1.15, 25.0)
    """
    if isinstance(cell, Percentage):
        cell = f"{spelled(cell.percent)}%"
        decimal = "."
    is_stored = isinstance(cell, int | float) and not isinstance(cell, bool)
    typed = folded(cell).replace("。", ".")
    if typed.endswith("%") and unit == "%":
        typed = typed[:-1].strip()
    marks = (".",) if is_stored else possible_decimals(typed) or (".",)
    if len(marks) > 1:
        if not decimal or decimal not in typed:
            whole, fraction = re.sub("[.,]", "", typed), typed.replace(",", ".") + "0"
            message = text(
                "%(typed)s could mean two things. Type %(whole)s or %(decimal)s.",
                typed=typed,
                whole=whole,
                decimal=fraction,
            )
            raise InputError(message)
        marks = (decimal,)
    has_footnote = any(unicodedata.category(each) == "No" for each in spelled(cell))  # ¹ and ① fold to digits
    if has_footnote or (number := parse_number(typed, marks[0])) is None:
        raise InputError(text("Give a number, without a unit."))
    return number


def read_day(cell: object) -> date:
    """
    >>> read_day("2026年2月1日"), read_day("13/02/2026")
    (datetime.date(2026, 2, 1), datetime.date(2026, 2, 13))
    """
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    typed = _TIME.sub("", folded(cell).casefold())
    orders = []
    if found := _YEAR_FIRST.fullmatch(typed):
        orders = [[part for part in found.groups() if part]]
    elif found := _YEAR_LAST.fullmatch(typed):
        orders = [[found[3], found[1], found[2]], [found[3], found[2], found[1]]]
    days = set()
    for year, month, day in orders:
        with suppress(ValueError):
            days.add(date(int(year), _MONTHS_BY_NAME.get(month) or int(month), int(day)))
    if len(days) > 1:
        first, second = map(str, sorted(days))
        message = text(
            "%(typed)s could mean two days. Type %(first)s or %(second)s.", typed=typed, first=first, second=second
        )
        raise InputError(message)
    if not days:
        raise InputError(text("Give a date with the year first, such as 2026-03-31."))
    return days.pop()


def read_moment(cell: object, zone: tzinfo) -> datetime:
    """To the second. One that names no offset is in `zone`."""
    moment = cell if isinstance(cell, datetime) else _typed_moment(cell)
    if not 1900 < moment.year < 9000:
        raise InputError(text("Give a date with the year first, such as 2026-03-31."))
    moment = (moment + timedelta(seconds=0.5)).replace(microsecond=0)
    if moment.tzinfo:
        return moment
    if zone.utcoffset(moment) != zone.utcoffset(moment.replace(fold=1)):
        raise InputError(text("The clocks changed at this hour. Add the offset, as in 2026-10-25 02:30+01:00."))
    return moment.replace(tzinfo=zone)


def _typed_moment(cell: object) -> datetime:
    day = read_day(cell)
    if clock := _TIME.search(folded(cell).casefold()):
        hour, offset = int(clock[2]), (clock[6] or "").replace("utc", "z").upper()
        if (half := clock[1] or clock[5]) and hour <= 12:
            hour = hour % 12 + 12 * (half in ("pm", "下午"))
        with suppress(ValueError):
            return datetime.fromisoformat(f"{day}T{hour:02d}:{clock[3]}:{clock[4] or '00'}{offset}")
    raise InputError(text("Give the time of day too, as in 2026-03-31 14:30. For midnight, give 00:01."))
