"""`qms calc substitution`: whether one design's type test may stand for another's."""

import argparse
from pathlib import Path

from calcs import design
from calcs.checks import overall
from calcs.design.toml_file import MAX_FILE_BYTES
from calcs.errors import InputError
from calcs.standards import get_standard
from calcs.substitution import all_rules, compare
from calcs.text import text
from qms.cli.output import exit_code, print_json, print_table

COLUMNS = {
    "verdict": "Verdict",
    "title": "Condition",
    "tested": "Tested",
    "new": "New",
    "shown_limits": "Limits",
    "shown_margin": "Margin",
    "unit": "Unit",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tested", type=Path, help="the tested design's file, whose loads are the tested conditions")
    parser.add_argument("new", type=Path, help="the new design's file")
    parser.add_argument("--rule", choices=list(all_rules()), help="if left out, that of the new file's standard")


def run(arguments: argparse.Namespace) -> int:
    tested, new = _read(arguments.tested), _read(arguments.new)
    rule = all_rules().get(arguments.rule) or get_standard(new.standard).substitution.own
    if rule is None:
        raise InputError(text("The new design's standard has no rule of its own. Name one."), field="--rule")
    conditions = compare(tested, new, rule)
    verdict, checks = overall(each.check for each in conditions), [each.describe() for each in conditions]
    if arguments.json:
        print_json({"rule": rule.id, "verdict": verdict.value, "checks": checks})
    else:
        print(f"The type test of {tested.design.code} for {new.design.code}, under {rule.clause}\n")
        print_table(list(COLUMNS.values()), ([check[name] for name in COLUMNS] for check in checks))
        print(*(f"{check['title']}: {check['note']}\n" for check in checks if check["note"]), sep="")
        print(f"Verdict: {verdict}")
    return exit_code(verdict)


def _read(path: Path) -> design.Specification:
    try:
        with path.open("rb") as file:
            return design.parse_specification(design.from_toml(file.read(MAX_FILE_BYTES + 1)))
    except OSError as error:
        raise InputError(text("Cannot read %(path)s: %(cause)s.", path=str(path), cause=str(error.strerror))) from None
    except InputError as error:
        raise InputError(error.message, field=f"{path}: {error.field}" if error.field else str(path)) from None
