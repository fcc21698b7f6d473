"""`qms audit verify`: has any event, record or stored file been changed?"""

import argparse
import re
from collections.abc import Sequence

from qms.cli import installation

EXIT_BROKEN = 1


def run(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="qms audit", description="The audit chain.")
    summary = "check every event, record of evidence, trigger and stored file"
    verify = parser.add_subparsers(dest="action", required=True).add_parser("verify", help=summary, description=summary)
    verify.add_argument(
        "--head",
        type=_hash,
        metavar="HASH",
        help="a hash that the chain must hold, from a certificate or an earlier run",
    )
    arguments = parser.parse_args(argv)
    installation.start_django()
    with installation.using_database():
        installation.require_installation()
        return _verify(arguments.head or "")


def _hash(text: str) -> str:
    digits = "".join(text.split())  # a hash copied from a PDF may be broken over lines
    if not re.fullmatch("[0-9a-fA-F]{64}", digits):
        raise argparse.ArgumentTypeError("give all 64 characters of the hash (0-9, a-f)")
    return digits


def _verify(head: str) -> int:
    from qms.audit.verification import verify_chain
    from qms.files.services import damaged_files

    report = verify_chain(printed_head=head)
    faults = [*report.faults, *damaged_files()]
    if faults:
        print(f"BROKEN. First broken link: {faults[0]}")
        for fault in faults[1:]:
            print(f"Also: {fault}")
        return EXIT_BROKEN
    print(f"Intact: {report.events} events, {report.records} records of evidence, their triggers and stored files.")
    print(f"Head: {report.head}")
    if head:
        print("The chain holds the given hash, so nothing up to it has been rewritten.")
    return 0
