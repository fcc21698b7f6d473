import sys

from qms.cli import calc


def main() -> None:
    sys.exit(calc.run(sys.argv[2:]))
