"""A mould is a name that is typed with each run."""

import unicodedata
from dataclasses import dataclass

from django.db import connection

from qms.production.models import Run

# One step along the index for each spelling, where DISTINCT would read every run.
_SPELLINGS = """
    WITH RECURSIVE typed(mould) AS (
        SELECT MIN(mould) FROM production_run
        UNION ALL
        SELECT (SELECT MIN(mould) FROM production_run WHERE mould > typed.mould) FROM typed WHERE mould IS NOT NULL
    )
    SELECT mould FROM typed WHERE mould IS NOT NULL
"""


def mould_key(typed: str) -> str:
    """The same whatever the letter case, spacing or width of the characters. A spreadsheet turns 07 into 7."""
    key = "".join(unicodedata.normalize("NFKC", typed).split()).casefold()
    return key.lstrip("0") or "0" if key.isdecimal() else key


@dataclass(frozen=True)
class Mould:
    spellings: tuple[str, ...]

    def __str__(self) -> str:
        return self.spellings[0]

    def first_run_id(self) -> int:
        return Run.objects.filter(mould=self.spellings[0]).values_list("pk", flat=True).earliest("pk")


def all_moulds() -> dict[str, Mould]:
    """By key."""
    with connection.cursor() as cursor:
        cursor.execute(_SPELLINGS)
        typed = sorted(name for (name,) in cursor.fetchall())
    spellings: dict[str, list[str]] = {}
    for name in typed:
        spellings.setdefault(mould_key(name), []).append(name)
    return {key: Mould(tuple(names)) for key, names in spellings.items() if key}


def find_mould(typed: str) -> Mould | None:
    return all_moulds().get(mould_key(typed))
