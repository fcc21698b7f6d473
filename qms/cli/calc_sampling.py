"""`qms calc sampling`: the rounds of testing for a lot."""

import argparse
import re
from collections.abc import Sequence

from calcs.errors import InputError
from calcs.sampling import IMPORTANCES, plan_rounds
from calcs.text import text
from qms.cli.output import print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--importance", required=True, choices=IMPORTANCES, help="the building's importance")
    parser.add_argument("counts", nargs="+", metavar="DESIGN=COUNT", help="the lot's isolators, such as A=120 B=8")
    parser.add_argument(
        "--earlier",
        action="append",
        default=[],
        metavar="DESIGN=COUNT",
        help="isolators drawn in the project's earlier lots; give it once for each design",
    )


def run(arguments: argparse.Namespace) -> int:
    counts = _read_counts(arguments.counts)
    rounds = plan_rounds(arguments.importance, counts, _read_counts(arguments.earlier))
    if arguments.json:
        print_json({"rounds": rounds})
    else:
        rows = ([number, *drawn.values(), sum(drawn.values())] for number, drawn in enumerate(rounds, start=1))
        print_table(["Round", *counts, "Total"], rows)
        if len(rounds) > 1:
            print("A round is drawn only if the one before it fails.")
    return 0


def _read_counts(pairs: Sequence[str]) -> dict[str, int]:
    counts = {}
    for pair in pairs:
        match = re.fullmatch(r"\s*(\S.*?)\s*=\s*([0-9]{1,18})\s*", pair)
        if not match:
            raise InputError(text("%(given)s is not a design with a whole number, such as A=120.", given=pair))
        if match[1] in counts:
            raise InputError(text("%(design)s is given twice.", design=match[1]))
        counts[match[1]] = int(match[2])
    return counts
