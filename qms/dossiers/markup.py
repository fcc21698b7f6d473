"""The blocks that a dossier's pages are made of. Every value is escaped here."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from html import escape
from itertools import zip_longest
from typing import Any
from unicodedata import east_asian_width

from django.utils.translation import gettext as _

from calcs.checks import Check
from qms.audit.models import Evidence
from qms.core.pages.display import VERDICT_LABELS, as_text

SIGNS = {"pass": "✓", "warning": "⚠", "incomplete": "?", "fail": "✗"}
LINE_LENGTH = 120  # characters of `pre` that fit the page
WIDE = 1.66  # a Chinese character, in those
LEDGER_WIDTHS = (48, 10, 20, 7, 22)
# Controls, and marks that would turn the text around them backwards.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def words(value: Any) -> str:
    return escape(_UNPRINTABLE.sub(" ", str(as_text(value))), quote=False)


def tag(name: str, value: Any, kind: str = "") -> str:
    return f'<{name} class="{kind}">{words(value)}</{name}>' if kind else f"<{name}>{words(value)}</{name}>"


def sentences(*parts: Any, kind: str = "") -> str:
    """A paragraph of the parts that are not empty, or nothing."""
    said = " ".join(str(as_text(part)) for part in parts if part)
    return tag("p", said, kind) if said else ""


def verdict(name: Any) -> str:
    return f"{SIGNS[str(name)]} {VERDICT_LABELS[str(name)]}"


def recorded(record: Evidence) -> str:
    return f"{as_text(record.recorded_at)}, {record.recorded_by or _('Automatic')}"


def facts(*pairs: tuple[Any, Any]) -> str:
    rows = (f"<tr>{tag('th', label)}{tag('td', value)}</tr>" for label, value in pairs if value not in (None, ""))
    return f'<table class="facts">{"".join(rows)}</table>'


def table(columns: Sequence[tuple[Any, int]], rows: Iterable[Sequence[Any]]) -> str:
    """Each column is a heading and its width in mm, or 0 for a share of the rest."""
    head = "".join(f'<th style="width: {f"{mm}mm" if mm else "auto"}">{words(label)}</th>' for label, mm in columns)
    body = "".join(f"<tr>{''.join(tag('td', cell) for cell in row)}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead>{body}</table>" if body else ""


def preformatted(lines: Iterable[str], kind: str = "") -> str:
    return tag("pre", joined, kind) if (joined := "\n".join(lines)) else ""


def listing(head: Sequence[Any], rows: Iterable[Sequence[Any]], widths: Sequence[int]) -> str:
    """A table as lines of fixed width, which cost the renderer a fraction of cells. The last column takes the rest."""
    lines = [line for row in rows for line in _lines_of(row, widths)]
    return preformatted(_lines_of(head, widths), "head") + preformatted(lines) if lines else ""


def _lines_of(cells: Sequence[Any], widths: Sequence[int]) -> list[str]:
    widths = (*widths, LINE_LENGTH + 1 - sum(widths))
    wrapped = [_wrap(str(cell), width - 1) for cell, width in zip(cells, widths, strict=True)]
    return [
        "".join(part.ljust(width - _overhang(part)) for part, width in zip(line, widths, strict=True)).rstrip()
        for line in zip_longest(*wrapped, fillvalue="")
    ]


def _wrap(cell: str, width: int) -> list[str]:
    if len(cell) + _overhang(cell) <= width and cell.isprintable():
        return [cell]
    return textwrap.wrap(cell, int(width / WIDE) if _overhang(cell) else width)


def _overhang(cell: str) -> int:
    """The places that wide characters take beyond one each."""
    return 0 if cell.isascii() else round((WIDE - 1) * sum(east_asian_width(each) in "WF" for each in cell))


def whole(*blocks: str) -> str:
    """Kept on one page, if it fits one."""
    return f'<div class="whole">{"".join(blocks)}</div>'


def ledger(checks: Sequence[Check]) -> str:
    """Each value beside its limits, its clause and its verdict."""
    head, rows = (_("Check"), _("Value"), _("Limits"), _("Unit"), _("Clause"), _("Verdict")), []
    for check in checks:
        title = as_text(check.title)
        if check.note and (check.value is None or check.verdict != "pass" or "†" in check.note.template):
            title = f"{title}: {as_text(check.note)}"
        rows.append((title, check.shown_value, check.shown_limits, check.unit, check.clause, verdict(check.verdict)))
    return listing(head, rows, LEDGER_WIDTHS)
