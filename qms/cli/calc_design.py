"""`qms calc design`: verify a design file."""

import argparse
from pathlib import Path

from calcs.design import PROPERTIES, DesignRules, Specification, Verification, from_toml, parse_specification, verify
from calcs.design.toml_file import MAX_FILE_BYTES
from calcs.errors import InputError
from calcs.numbers import show
from calcs.standards import STANDARDS, get_standard
from calcs.text import text
from qms.cli.output import exit_code, print_checks, print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a design file, in TOML")
    parser.add_argument("--standard", choices=list(STANDARDS), help="verify under this standard instead of the file's")
    parser.add_argument("--working", action="store_true", help="print each formula with its numbers")


def read_specification(path: Path) -> Specification:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(text("Cannot read %(path)s: %(cause)s.", path=str(path), cause=str(error.strerror))) from None
    return parse_specification(from_toml(content))


def run(arguments: argparse.Namespace) -> int:
    specification = read_specification(arguments.file)
    standard = get_standard(arguments.standard or specification.standard)
    verification = verify(specification, standard.design)
    if arguments.json:
        print_json({"code": specification.design.code, "standard": standard.id} | verification.describe())
    else:
        print(f"{specification.design.code} under {standard.name}\n")
        _print_verification(verification, standard.design)
        if arguments.working:
            _print_working(verification)
        print(f"\nVerdict: {verification.verdict}")
    return exit_code(verification.verdict)


def _print_verification(verification: Verification, rules: DesignRules) -> None:
    rows = (
        (PROPERTIES[key].label, PROPERTIES[key].symbol, show(value), PROPERTIES[key].unit, rules.clauses[key])
        for key, value in verification.properties.items()
    )
    print_table(("Property", "Symbol", "Value", "Unit", "Clause"), rows)
    print()
    print_checks(verification.checks)
    if ultimate := verification.ultimate_class:
        source = "estimated from buckling alone; a test must confirm it" if ultimate.estimated else "from the tests"
        print(f"\nUltimate class: {ultimate.mark} ({source})")
    if verification.assumed_defaults:
        print("\nDefaults used. Confirm them against your own copy of the standard:")
        for default in verification.assumed_defaults:
            print(f"  {default.field} = {show(default.value)} ({default.label})")


def _print_working(verification: Verification) -> None:
    properties = ((PROPERTIES[key].label, lines) for key, lines in verification.workings.items())
    for title, lines in (*properties, *((str(check.title), check.working) for check in verification.checks)):
        print(f"\n{title}", *lines, sep="\n  ")
