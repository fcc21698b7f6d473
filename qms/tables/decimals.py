"""Whether a table's decimal mark is a point or a comma."""

from collections.abc import Iterator, Sequence

from calcs.errors import InputError
from calcs.text import text
from qms.tables.finding import Table, begins_with_word
from qms.tables.lines import split_batch
from qms.tables.numbers import DECIMAL_MARKS, parse_number, possible_decimals
from qms.tables.records import Ambiguous, Candidate, Column

_ENOUGH_DOUBTS = 20_000


def choose_decimal(table: Table, columns: Sequence[Column], given: str) -> str:
    """The mark of the first unmistakable number. A later number with the other mark is refused when it is read."""
    if given in DECIMAL_MARKS:
        return given
    if given:
        raise InputError(text("The decimal mark is a point or a comma."), field="decimal")
    used = {column.position - 1 for column in columns}
    doubts: list[str] = []
    elsewhere: set[str] = set()
    for index, cell, is_quoted, may_be_cut in _marked_cells(table):
        if may_be_cut and doubts:
            break
        marks = possible_decimals(cell)
        if table.separator == "," and not is_quoted and "." in marks:
            marks = (".",)
        if len(marks) == 1 and index in used:
            return _checked(marks[0], table, columns)
        if len(marks) == 1:
            elsewhere.add(marks[0])
        elif marks and index in used:
            doubts.append(cell)
            if len(doubts) == _ENOUGH_DOUBTS:
                break
    if len(elsewhere) == 1:
        return _checked(elsewhere.pop(), table, columns)
    if doubts:
        raise _which_mark(doubts[0])
    return "."


def other_mark_refusal(cell: str, line: int, decimal: str) -> InputError:
    message = text(
        "Line %(line)s has the number %(number)s, but the decimal mark is “%(mark)s”.",
        line=line,
        number=cell,
        mark=decimal,
    )
    return InputError(message, field="decimal")


def _marked_cells(table: Table) -> Iterator[tuple[int, str, bool, bool]]:
    """Each cell that is more than digits: its column, its text, whether it is quoted, and whether it may be cut off."""
    for batch in table.batches(decimal=""):
        lines = "".join(batch.lines)
        if "." in lines or not lines.isascii() or ("," in lines and (table.separator != "," or '"' in lines)):
            for row in split_batch(batch, table.separator):
                if table.labelled or not begins_with_word(row.cells):
                    cells = ((index, cell) for index, cell in enumerate(row.cells) if not cell.isdigit())
                    yield from ((index, cell, f'"{cell}"' in row.line, batch.unterminated) for index, cell in cells)


def _checked(mark: str, table: Table, columns: Sequence[Column]) -> str:
    """One column's mark does not make thousands of another that is written like 1,150 throughout."""
    for column in columns:
        cells = [cell for cell in table.sample_of(column) if cell != "0"]
        in_doubt = cells and all(mark not in cell and len(possible_decimals(cell)) == 2 for cell in cells)
        if in_doubt and not table.source.sheet:
            raise _which_mark(cells[0])
    return mark


def _which_mark(cell: str) -> Ambiguous:
    message = text("The number %(number)s can be read in two ways. Which is the decimal mark?", number=cell)
    candidates = (Candidate(mark, f"{cell} = {parse_number(cell, mark):g}") for mark in DECIMAL_MARKS)
    return Ambiguous(message, field="decimal", candidates=candidates)
