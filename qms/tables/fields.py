"""The columns that a table of records may have, and the names that people give them."""

import re
from dataclasses import dataclass
from enum import StrEnum

from qms.tables.cells import folded


class Holds(StrEnum):
    TEXT = "text"
    CODE = "code"
    CODES = "codes"  # several, with semicolons between them
    NEW_CODES = "new codes"  # as CODES, where no record could show that zeros have been lost
    NUMBER = "number"
    COUNT = "count"
    YES_NO = "yes or no"
    DAY = "day"
    MOMENT = "moment"


@dataclass(frozen=True)
class Field:
    """Its names are part of the file format, so both languages are read whatever the user's own."""

    key: str
    english: str
    chinese: str
    holds: Holds = Holds.NUMBER
    unit: str = ""
    is_required: bool = False
    help: str = ""  # translated where it is shown
    also: tuple[str, ...] = ()

    def heading(self, language: str | None) -> str:
        name = self.chinese if language and language.startswith("zh") else self.english
        return f"{name} ({self.unit})" if self.unit else name

    def spellings(self) -> set[str]:
        """As `name_key` gives them. A name with another unit is none of them."""
        names = (self.english, self.chinese, self.english + self.chinese, self.chinese + self.english, *self.also)
        return {name_key(name + unit) for name in (*names, self.key.rpartition(".")[2]) for unit in ("", self.unit)}


def name_key(heading: object) -> str:
    """
    >>> name_key(" Temperature\\n（℃）*"), name_key("Compression_set [%]")
    ('temperaturec', 'compressionset%')
    """
    return re.sub(r"[^\w%]|_", "", folded(heading).casefold())


def column_letter(index: int) -> str:
    """
    >>> [column_letter(index) for index in (0, 25, 26)]
    ['A', 'Z', 'AA']
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
