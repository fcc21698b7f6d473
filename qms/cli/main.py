"""The `qms` program."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from qms import __version__
from qms.cli.errors import CannotRun

EXIT_CANNOT_RUN = 2
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141

# Each is a module of this package with `run(argv) -> exit code`. It is loaded only when named.
COMMANDS = {
    "serve": "run the service",
    "demo": "run a sample factory, in a folder of its own",
    "audit": "verify the audit chain, the evidence and the stored files",
    "calc": "check a design or a substitution, reduce a rig file or plan a sample, with no database",
    "changepassword": "set an account's password, as when the admin's is lost",
}


def main() -> None:
    try:
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        code = EXIT_INTERRUPTED
    except BrokenPipeError:  # as in `qms calc ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = EXIT_BROKEN_PIPE
    sys.exit(code)


def run(argv: Sequence[str]) -> int:
    name = argv[0] if argv else "--help"
    if name in ("--help", "-h"):
        print(_usage())
        return 0
    if name == "--version":
        print(f"qms {__version__}")
        return 0
    try:
        if name in COMMANDS:
            return int(import_module(f"qms.cli.{name}").run(argv[1:]))
        return int(import_module("qms.cli.django_commands").run(argv))
    except CannotRun as error:
        print(f"qms {name}: {error}", file=sys.stderr)
        return EXIT_CANNOT_RUN


def _usage() -> str:
    return "\n".join(
        [
            "usage: qms COMMAND [OPTIONS]",
            "",
            "Quality management for factories that make elastomeric seismic isolators.",
            "",
            *(f"  {name:<15} {summary}" for name, summary in COMMANDS.items()),
            f"  {'--version':<15} print the version",
            "",
            "`qms COMMAND --help` shows a command's options. `qms help` lists Django's commands, such as `migrate`.",
        ]
    )
