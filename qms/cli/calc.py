"""`qms calc`: engineering from the command line, with no database and no file written."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from calcs.errors import InputError

EXIT_UNUSABLE_INPUT = 2

# Each is a module `calc_NAME` with `add_arguments(parser)` and `run(arguments) -> exit code`.
CALCULATIONS = {
    "design": "check a design file",
    "loop": "read a rig file and reduce its cycles",
    "sampling": "plan a lot's rounds of testing",
    "substitution": "compare a new design with one that has been type-tested",
}


def run(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="qms calc", description="Calculations that need no database.")
    commands = parser.add_subparsers(dest="calculation", required=True)
    for name, summary in CALCULATIONS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("--json", action="store_true", help="print JSON instead of a table")
        if name in argv[:1]:  # the others' libraries are slow to load
            module = import_module(f"qms.cli.calc_{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        print(f"qms calc {arguments.calculation}: {error}", file=sys.stderr)
        return EXIT_UNUSABLE_INPUT
