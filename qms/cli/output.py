"""Tables and JSON for the terminal."""

import json
from collections.abc import Iterable, Sequence

from calcs.checks import Check, Verdict


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def print_checks(checks: Sequence[Check]) -> None:
    rows = ((c.verdict, c.title, c.shown_value, c.shown_limits, c.unit, c.clause) for c in checks)
    print_table(("Verdict", "Check", "Value", "Limits", "Unit", "Clause"), rows)
    for check in checks:
        if check.note:
            print(f"{check.title}: {check.note}")


def exit_code(verdict: Verdict) -> int:
    return 0 if verdict.is_acceptable else 1
