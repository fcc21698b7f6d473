"""The stress that a plate may take, from its grade and from the engineer."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcs.checks import Check, Verdict
from calcs.design.rules import SteelTable
from calcs.design.sheet import Sheet, needs
from calcs.numbers import show
from calcs.text import Text, text


@dataclass(frozen=True)
class Plate:
    grade: str | None
    thickness_mm: float
    allowable_mpa: float | None
    allowable_field: str

    def tabled_mpa(self, table: SteelTable | None) -> float | None:
        return table.strength_mpa(self.grade, self.thickness_mm) if table and self.grade else None

    def limit(self, table: SteelTable | None) -> tuple[float | None, Text | None]:
        """The lower of the table's strength and the allowable stress, with a note on where it is from."""
        tabled, given = self.tabled_mpa(table), self.allowable_mpa
        binds = table is not None and table.holds_design_strengths
        if table and tabled and (binds if given is None else tabled < given):
            return tabled, text(
                "The limit is that of %(grade)s in %(table)s.", grade=str(self.grade), table=table.clause
            )
        if given is None:
            return None, needs(self.allowable_field)
        if table and binds and not tabled:
            return given, text(
                "No grade of %(table)s applies, so %(field)s stands for the design strength f_t.",
                table=table.clause,
                field=self.allowable_field,
            )
        return given, None


def grade_check(sheet: Sheet, id: str, title: Text, plate: Plate) -> Iterator[Check]:
    """Steel outside the standard's table needs the engineer's approval."""
    table, tabled = sheet.rules.steel, plate.tabled_mpa(sheet.rules.steel)
    if table is None:
        return
    working = (f"t = {show(plate.thickness_mm)} mm",)
    if tabled:
        yield Check(id, title, table.clause, Verdict.PASS, value=tabled, unit="MPa", working=working)
    elif plate.grade:
        note = text(
            "The table has no %(grade)s of this thickness. It needs the engineer's approval.", grade=plate.grade
        )
        yield Check(id, title, table.clause, Verdict.WARNING, note=note, working=working)
    elif (plate.allowable_mpa or 0) > max(table.strength_mpa(name, plate.thickness_mm) or 0 for name in table.grades):
        note = text("No steel in the table allows this stress at this thickness. It needs the engineer's approval.")
        yield Check(
            id, title, table.clause, Verdict.WARNING, plate.allowable_mpa, unit="MPa", note=note, working=working
        )
