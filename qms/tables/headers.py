"""Finding the names and units of columns in the lines above the numbers."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, zip_longest

from qms.tables.lines import SPACES, Row, filled_width, printable, split_line, unwrapped
from qms.tables.numbers import is_number, is_reading
from qms.tables.records import Column
from qms.tables.units import known_unit, quantity_of_unit
from qms.tables.vocabulary import direction_named, quantities_named

# How far above its numbers a header may stand.
MAX_HEADER_ROWS = 100
_LONGEST_TITLE = 200

_BRACKETED = re.compile(r"[(\[{<【]([^()\[\]{}<>【】]*)[)\]}>】]")
_LAST_WORD = re.compile(r"(.*?)(?:\s+in\s+|[\s_/,:.-]+|(?<=[\u3040-\ud7ff])(?=[A-Za-z]))([^\W\d_]+)\.?")
_FACTOR = re.compile(r"(?:(?<![A-Za-z])[xX]|[×*/÷]) ?(?:10+|0[.,]0*1|1[eE][+-]?\d)(?!\d)\S*|10\^\S+")
_COMMENT_SIGN = re.compile(r"^\s*(?:#+|//|%(?=\s*\w))\s*")


def name_and_unit(title: str) -> tuple[str, str]:
    """
    >>> [name_and_unit(title) for title in ("Load (cell 2) [kN]", "位移/mm", "force_kn", "Strain mm/mm")]
    [('Load (cell 2)', 'kN'), ('位移', 'mm'), ('force', 'kn'), ('Strain mm/mm', '')]
    """
    title = " ".join(unicodedata.normalize("NFKC", printable(title[:_LONGEST_TITLE])).split())
    brackets = list(_BRACKETED.finditer(title))
    if known := [bracket for bracket in brackets if known_unit(bracket[1]) and bracket[1] != "H"]:
        name, unit = _without(title, known[-1])
        rivals = [b[1] for b in known if quantity_of_unit(b[1]) == quantity_of_unit(unit) and len(b[1]) > 1]
        return name, f"{rivals[0]} / {unit}" if rivals and known_unit(rivals[0]) != known_unit(unit) else unit
    if (last := _LAST_WORD.fullmatch(title)) and _is_unit_after(last[1], last[2]):
        return last[1], last[2]
    if brackets and brackets[-1].end() == len(title) and not _qualifies(brackets[-1][1]):
        return _without(title, brackets[-1])
    return ("", title) if len(title) > 1 and known_unit(title) else (title, "")


def _without(title: str, bracket: re.Match[str]) -> tuple[str, str]:
    return f"{title[: bracket.start()].rstrip(' _/,')} {title[bracket.end() :].lstrip()}".strip(), bracket[1].strip()


def _qualifies(words: str) -> bool:
    """Whether words in brackets belong to the name. V is volts as often as it is vertical."""
    return words != "V" and bool(direction_named(words) or words.isdigit())


def _is_unit_after(name: str, word: str) -> bool:
    """Without brackets, a word is a unit only where the rest of the name bears that out."""
    quantity, named = quantity_of_unit(word), quantities_named(name)
    before = re.split(r"[\s_/(\[]", name)[-1]
    if not quantity or (len(before) > 1 and quantity_of_unit(before) and not quantities_named(before)):
        return False
    if re.fullmatch(r"per|[x×*]?10+|.*10\^.*|k", before) or word in ("T", "M", "H"):
        return False
    if named:
        return quantity in named
    return word not in ("in", "min") and before != "N" and (len(word) > 1 or len(name) == 1)


def quantities_in(cells: Sequence[str]) -> set[str]:
    """The quantities that a row's cells name."""
    return {quantity for cell in cells for quantity in quantities_named(cell[:_LONGEST_TITLE])}


def find_header(above: Sequence[Row], cells: list[str], separator: str) -> tuple[tuple[Column, ...], int] | None:
    """The columns of the data row `cells`, and the header's last line, from the text rows `above` it."""
    numeric = [index for index, cell in enumerate(cells) if is_reading(cell)]
    block = _header_block(unwrapped(above, separator), cells, numeric, separator)
    units = [index for index, row in enumerate(block) if _is_units_row(row.cells)]
    names = [index for index, row in enumerate(block) if index not in units and _could_name(row.cells, numeric)]
    if not names:
        return (_columns([], block[units[-1]].cells), block[units[-1]].number) if units else None
    at = max(names, key=lambda index: (_meaning(block[index].cells), index + 1 in units, index))
    units_at = next((index for index in units if index > at), at - 1 if at - 1 in units else None)
    titles = _with_groups(block[at].cells, block[at - 1].cells if at else [])
    columns = _columns(titles, [] if units_at is None else block[units_at].cells)
    factors = [row.cells for row in block[at + 1 : (units_at or at) + 2] if any(map(_FACTOR.fullmatch, row.cells))]
    columns = tuple(_with_factor(column, factors[0] if factors else []) for column in columns)
    if any(column.unit or quantities_named(column.name) for column in columns[len(cells) :]):
        return None  # a channel is missing from the rows, and it need not be the last
    return columns, block[max(at, units_at or 0)].number


def _header_block(above: Sequence[Row], cells: list[str], numeric: list[int], separator: str) -> list[Row]:
    """The nearest unbroken run of rows that are as wide as the numbers."""
    block: list[Row] = []
    for row in reversed(above):
        line = _COMMENT_SIGN.sub("", row.line) if row.cells[0] not in ("#", "%") or separator == SPACES else row.line
        titles = _spaced_titles(line, len(cells)) if separator == SPACES else split_line(line, separator)
        if len(titles) > max(numeric, default=0):
            block.insert(0, row._replace(cells=titles))
        elif block:
            break
    return block


def _spaced_titles(line: str, width: int) -> list[str]:
    """Where spaces separate the columns, they may stand within a title too."""
    readings = (
        split_line(line, SPACES),
        re.split(r"\s{2,}|\t", line.strip()),
        re.split(r"\s+(?![\s(\[])", line.strip()),
        re.split(r"(?<=[)\]])\s+", line.strip()),
    )
    return next((titles for titles in readings if len(titles) == width), [])


def _bare(unit: str) -> str:
    bracketed = _BRACKETED.fullmatch(unit := unicodedata.normalize("NFKC", printable(unit[:_LONGEST_TITLE])))
    return bracketed[1].strip() if bracketed else unit


def _is_units_row(cells: list[str]) -> bool:
    others = [cell for cell in cells if cell and not known_unit(_bare(cell))]
    known = [cell for cell in cells if known_unit(_bare(cell))]
    if quantities_in(others) or any(map(is_number, others)):
        return False
    # Symbols such as t, s, N and F make a row of names.
    if all(len(cell) == 1 and cell.isascii() for cell in known) and any(map(str.isalnum, others)):
        return False
    if {"F", "P", "Q", "X", "x", "d", "u"} & set(others) and "force" not in map(quantity_of_unit, known):
        return False
    return len(known) > 1 or (len(known) == 1 and all(len(_bare(cell)) <= 5 for cell in others))


def _could_name(cells: list[str], numeric: list[int]) -> bool:
    words = {cells[index] for index in numeric if re.search(r"[^\W\d_]", cells[index]) and not is_reading(cells[index])}
    return len(words) >= 2 or (len(words) == 1 and len(quantities_in(cells)) >= 2)


def _meaning(cells: list[str]) -> int:
    """How many quantities a row speaks of, by name or by unit."""
    return len((quantities_in(cells) | {quantity_of_unit(name_and_unit(cell)[1]) for cell in cells}) - {""})


def _with_groups(titles: list[str], above: list[str]) -> list[str]:
    """Join titles to a row that groups them as horizontal and vertical, perhaps in merged cells."""
    groups = [cell if direction_named(cell) and not quantities_named(cell) else "" for cell in above]
    if sum(map(bool, groups)) < 2 or any(map(is_number, above)):
        return titles
    spread: Iterator[str] = accumulate(above, lambda left, cell: cell or left)
    return [f"{group} {title}".strip() for group, title in zip_longest(spread, titles, fillvalue="")]


def _with_factor(column: Column, factors: list[str]) -> Column:
    """A unit with a factor, as in "Force ×10 (kN)", is no known unit."""
    below = "".join(factors[column.position - 1 : column.position])
    factor = _FACTOR.search(column.name) or _FACTOR.fullmatch(below)
    return replace(column, unit=f"{factor[0]} {column.unit}") if factor and known_unit(column.unit) else column


def _columns(titles: list[str], units: list[str]) -> tuple[Column, ...]:
    columns = []
    cells = zip_longest(titles[: filled_width(titles)], units[: filled_width(units)], fillvalue="")
    for position, (title, below) in enumerate(cells, 1):
        name, unit = name_and_unit(title)
        below = "" if unit and not _bare(below).strip("-") else _bare(below)
        if below and known_unit(unit) and known_unit(unit) != known_unit(below):
            unit = f"{unit} / {below}"  # they disagree, so neither counts
        elif below:
            name, unit = name if known_unit(unit) or not unit else printable(title[:_LONGEST_TITLE]), below
        columns.append(Column(position, name, unit))
    return tuple(columns)
