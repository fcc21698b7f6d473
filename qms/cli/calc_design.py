"""`qms calc design`: verify a design file."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from calcs import design
from calcs.calculation import Calculation, Comparison, calculate, compare, compare_standards
from calcs.checks import Check, worst
from calcs.design.toml_file import MAX_FILE_BYTES
from calcs.errors import InputError
from calcs.standards import STANDARDS, get_standard
from calcs.text import text
from labeling.calculation.figures import NAMES, figures_of
from labeling.calculation.report import Particulars, render_report
from labeling.errors import RenderError
from qms import __version__
from qms.cli.design_output import Fit, Study, describe_comparison, print_tables
from qms.cli.output import exit_code, print_json

_STUDY_OPTIONS = ("working", "scale", "piece", "measured")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a design file, in TOML")
    parser.add_argument("--standard", choices=list(STANDARDS), help="verify under this standard instead of the file's")
    parser.add_argument("--working", action="store_true", help="print each formula with its numbers")
    parser.add_argument("--scale", type=float, help="propose test pieces at this scale instead of the smallest")
    parser.add_argument("--piece", nargs=2, metavar=("A|B", "FILE"), help="check the [geometry] of a scaled test piece")
    parser.add_argument(
        "--measured",
        nargs=2,
        metavar=("FILE", "KV"),
        action="append",
        help="a [geometry] and its measured K_v in kN/mm; give two or more to fit the compound's constants",
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--all-standards", action="store_true", help="show the design under each standard")
    instead.add_argument("--compare", type=Path, metavar="FILE", help="show another design file beside it")
    instead.add_argument("--report", action="store_true", help="print the calculation report as PDF; redirect it")
    instead.add_argument("--figure", choices=NAMES, help="print a figure as SVG")


def run(arguments: argparse.Namespace) -> int:
    definition = _definition(arguments.file, arguments.standard)
    if arguments.all_standards or arguments.compare:
        _refuse(arguments, *_STUDY_OPTIONS)
        return _print_comparison(_comparison(arguments, definition), as_json=arguments.json)
    calculation = calculate(definition)
    if arguments.report or arguments.figure:
        _refuse(arguments, "json", *_STUDY_OPTIONS)
        sys.stdout.buffer.write(_report(calculation) if arguments.report else _figure(calculation, arguments.figure))
        return exit_code(calculation.verdict)
    study = _study(arguments, calculation)
    if arguments.json:
        print_json(study.describe())
    else:
        study.print(with_working=arguments.working)
    return exit_code(study.verdict)


def _refuse(arguments: argparse.Namespace, *options: str) -> None:
    for option in options:
        if (value := getattr(arguments, option)) is not None and value is not False:
            raise InputError(text("It does not go with a comparison, a report or a figure."), field=f"--{option}")


def _read(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            return design.from_toml(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(text("Cannot read %(path)s: %(cause)s.", path=str(path), cause=str(error.strerror))) from None


def _definition(path: Path, standard: str | None) -> dict[str, Any]:
    file = _read(path)
    return file | {"standard": standard or design.parse_specification(file).standard}


def _in_file(path: Path | str, error: InputError) -> InputError:
    return InputError(error.message, field=f"{path}: {error.field}" if error.field else str(path))


def _geometry(path: str) -> design.Geometry:
    try:
        return design.parse_section("geometry", _read(Path(path)).get("geometry"))
    except InputError as error:
        raise _in_file(path, error) from None


def _comparison(arguments: argparse.Namespace, definition: dict[str, Any]) -> Comparison:
    if arguments.all_standards:
        return compare_standards(definition)
    try:
        other = _definition(arguments.compare, arguments.standard)
        design.parse_specification(other)
    except InputError as error:
        raise _in_file(arguments.compare, error) from None
    return compare((str(arguments.file), definition), (str(arguments.compare), other))


def _print_comparison(comparison: Comparison, *, as_json: bool) -> int:
    verdict = worst(side.verification.verdict for side in comparison.sides)
    if as_json:
        print_json({"verdict": verdict.value, "sides": describe_comparison(comparison)})
    else:
        print_tables(comparison.tables())
        print(f"\nWorst verdict: {verdict}")
    return exit_code(verdict)


def _report(calculation: Calculation) -> bytes:
    if sys.stdout.isatty():
        raise InputError(text("Send the PDF to a file, with > report.pdf."), field="--report")
    notice = text("Calculated from a design file. This is no record of a project.")
    try:
        return render_report(calculation, Particulars(calculation.definition["code"], __version__, notice=notice))
    except RenderError as error:
        raise InputError(error.message, field="--report") from None


def _figure(calculation: Calculation, name: str) -> bytes:
    if (figure := figures_of(calculation).get(name)) is None:
        raise InputError(text("This design has no such figure."), field="--figure")
    return figure.svg(str).encode()


def _study(arguments: argparse.Namespace, calculation: Calculation) -> Study:
    specification = design.parse_specification(calculation.definition)
    rules, models = get_standard(specification.standard).design, calculation.scale_models
    if arguments.scale is not None:
        models = {name: design.propose_scale_model(specification, name, rules, arguments.scale) for name in models}
    piece_checks: tuple[Check, ...] = ()
    if arguments.piece:
        name, path = arguments.piece
        piece_checks = design.check_scale_model(specification.design.geometry, _geometry(path), name, rules)
    fit = _fit(specification.design.rubber, arguments.measured) if arguments.measured else None
    return Study(calculation, models, piece_checks, fit)


def _fit(rubber: design.Rubber, measured: Iterable[tuple[str, str]]) -> Fit:
    pieces = []
    for path, typed in measured:
        try:
            stiffness = float(typed)
        except ValueError:
            raise InputError(text("%(given)s is not a number.", given=typed), field="--measured") from None
        pieces.append(design.measured_stiffness(_geometry(path), stiffness))
    return pieces, design.fit_constants(pieces, kappa=design.rubber_constants(rubber).kappa)
