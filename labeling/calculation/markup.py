"""The HTML of a report's parts. Every word passes through `Markup.words`, which escapes it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from calcs.calculation import Cell, Table
from calcs.calculation.inputs import Verbatim
from calcs.checks import Check, Verdict
from calcs.text import Text, Translate, text
from labeling.calculation.figures import Figure
from labeling.symbols import symbols_html

VERDICTS = {
    Verdict.PASS: ("✓", text("Pass")),
    Verdict.WARNING: ("⚠", text("Warning")),
    Verdict.INCOMPLETE: ("?", text("Incomplete")),
    Verdict.FAIL: ("✗", text("Fail")),
}


def element(name: str, *content: str, kind: str = "") -> str:
    """`content` is HTML."""
    attribute = f' class="{kind}"' if kind else ""
    return f"<{name}{attribute}>{''.join(content)}</{name}>"


@dataclass(frozen=True)
class Markup:
    translate: Translate

    def words(self, cell: Cell) -> str:
        if isinstance(cell, Verdict):
            sign, label = VERDICTS[cell]
            return f"{sign} {self.words(label)}"
        if isinstance(cell, Check):
            limits = f" ({cell.shown_limits})" if cell.shown_limits else ""
            value = f"{cell.shown_value or '–'} {cell.unit}".strip() if cell.shown_value or limits else ""
            return f"{escape(value + limits)} {self.words(cell.verdict)}"
        if isinstance(cell, Verbatim):
            return escape(cell)
        return symbols_html(cell.render(self.translate) if isinstance(cell, Text) else cell)

    def tag(self, name: str, cell: Cell, kind: str = "") -> str:
        return element(name, self.words(cell), kind=kind)

    def grid(self, headings: Sequence[Cell], rows: Iterable[Sequence[Cell]], kind: str) -> str:
        head = element("thead", element("tr", *(self.tag("th", each) for each in headings))) if headings else ""
        body = (element("tr", *(self.tag("td", cell) for cell in row)) for row in rows)
        return element("table", head, *body, kind=kind)

    def table(self, table: Table, kind: str = "", level: str = "h2") -> str:
        notes = (self.tag("p", note, "note") for note in table.notes)
        grid = self.grid(table.headings, table.rows, kind)
        return element("section", self.tag(level, table.title), grid, *notes, kind="whole")

    def step(self, title: Cell, clause: str, lines: Iterable[str], *closing: str) -> str:
        """A formula's title and clause, beside its lines of working. `closing` is HTML."""
        name = element("td", self.words(title), self.tag("span", clause, "hash"))
        return element("tr", name, element("td", *(self.tag("p", line) for line in lines), *closing))

    def figure(self, figure: Figure) -> str:
        image = f'<img src="{figure.data_url(self.translate)}" alt="">'
        return element("figure", self.tag("h3", figure.title), image, self.tag("p", figure.caption, "note"))
