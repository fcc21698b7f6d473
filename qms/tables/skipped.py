"""The account of the rows that were left out, and how many of them a file may have."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from calcs.errors import InputError
from calcs.text import Text, gettext_noop, text
from qms.tables import limits

_MAX_LOST_SHARE = 0.1
# With so many rows lost, the rest of the file is not waited for.
_CONCLUSIVE_ROWS = 20_000


@dataclass
class Tally:
    rows: int = 0
    first_line: int = 0

    def add(self, line: int, rows: int = 1) -> None:
        if rows:
            self.first_line = min(self.first_line or line, line)
            self.rows += rows


@dataclass
class Skipped:
    damaged: Tally = field(default_factory=Tally)
    remarks: Tally = field(default_factory=Tally)
    foreign: Tally = field(default_factory=Tally)
    # Those of the remarks that hold a displacement and a force, and those of the foreign rows that may.
    labelled: Tally = field(default_factory=Tally)
    rival: Tally = field(default_factory=Tally)
    # The option that chose the column of the first damaged value.
    first_fault: str = "file"

    @property
    def rows(self) -> int:
        return self.damaged.rows + self.remarks.rows + self.foreign.rows

    def warnings(self) -> Iterator[Text]:
        for tally, template in (
            (
                self.damaged,
                gettext_noop(
                    "Rows skipped as incomplete, or for a value that is no number: %(rows)s, "
                    "the first at line %(line)s."
                ),
            ),
            (
                self.remarks,
                gettext_noop("Remarks and summaries skipped among the rows: %(rows)s, the first at line %(line)s."),
            ),
            (
                self.foreign,
                gettext_noop("Rows skipped under a header with other columns: %(rows)s, the first at line %(line)s."),
            ),
        ):
            if tally.rows:
                yield Text(template, {"rows": tally.rows, "line": tally.first_line})

    def check_so_far(self, rows_read: int) -> None:
        limits.check_rows(rows_read + self.rows)
        if self.damaged.rows + self.labelled.rows > max(_CONCLUSIVE_ROWS, rows_read):
            self.check(rows_read, self.damaged.first_line)

    def check(self, rows_read: int, first_line: int) -> None:
        """Refuse a table of which too little was read."""
        limits.check_rows(rows_read + self.rows)
        lost = self.damaged.rows
        if self.labelled.rows > max(_MAX_LOST_SHARE * (rows_read + self.labelled.rows), 20):
            message = text(
                "Many rows begin with a word where the first rows do not. See line %(line)s.",
                line=self.labelled.first_line,
            )
            raise InputError(message, field="file")
        if rows_read < 2 or lost > max(_MAX_LOST_SHARE * (rows_read + lost), 2):
            message = text(
                "Only %(rows)s of %(all)s rows are complete and hold numbers. See line %(line)s.",
                rows=rows_read,
                all=rows_read + self.rows,
                line=self.damaged.first_line or first_line,
            )
            raise InputError(message, field=self.first_fault)
        if self.rival.rows > rows_read:
            message = text(
                "A longer table with other columns begins at line %(line)s. Export one test to a file.",
                line=self.rival.first_line,
            )
            raise InputError(message, field="file")
