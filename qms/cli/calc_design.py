"""`qms calc design`: verify a design file."""

import argparse
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from calcs import design
from calcs.checks import Check, Verdict, overall
from calcs.design import PROPERTIES
from calcs.design.constants import FittedConstants
from calcs.design.toml_file import MAX_FILE_BYTES
from calcs.errors import InputError
from calcs.numbers import show
from calcs.shim_fields import ShimAnalysis, analyse
from calcs.standards import STANDARDS, Standard, get_standard
from calcs.text import text
from qms.cli.output import exit_code, print_checks, print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a design file, in TOML")
    parser.add_argument("--standard", choices=list(STANDARDS), help="verify under this standard instead of the file's")
    parser.add_argument("--working", action="store_true", help="print each formula with its numbers")
    parser.add_argument("--piece", nargs=2, metavar=("A|B", "FILE"), help="check the [geometry] of a scaled test piece")
    parser.add_argument(
        "--measured",
        nargs=2,
        metavar=("FILE", "KV"),
        action="append",
        default=[],
        help="a [geometry] and its measured K_v in kN/mm; give two or more to fit the compound's constants",
    )


def run(arguments: argparse.Namespace) -> int:
    specification = design.parse_specification(_read(arguments.file))
    standard = get_standard(arguments.standard or specification.standard)
    specification, rules = replace(specification, standard=standard.id), standard.design
    piece_checks: tuple[Check, ...] = ()
    if arguments.piece:
        name, path = arguments.piece
        piece_checks = design.check_scale_model(specification.design.geometry, _geometry(path), name, rules)
    report = _Report(
        code=specification.design.code,
        standard=standard,
        verification=design.verify(specification, rules),
        shims=analyse(specification),
        scale_models={name: design.propose_scale_model(specification, name, rules) for name in rules.scale_classes},
        piece_checks=piece_checks,
        fit=_fit(specification.design.rubber, arguments.measured) if arguments.measured else None,
    )
    if arguments.json:
        print_json(report.describe())
    else:
        report.print(with_working=arguments.working)
    return exit_code(report.verdict)


def _read(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            return design.from_toml(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(text("Cannot read %(path)s: %(cause)s.", path=str(path), cause=str(error.strerror))) from None


def _geometry(path: str) -> design.Geometry:
    try:
        return design.parse_section("geometry", _read(Path(path)).get("geometry"))
    except InputError as error:
        raise InputError(error.message, field=f"{path}: {error.field}" if error.field else path) from None


def _fit(rubber: design.Rubber, measured: Iterable[tuple[str, str]]) -> FittedConstants:
    pieces = []
    for path, typed in measured:
        try:
            stiffness = float(typed)
        except ValueError:
            raise InputError(text("%(given)s is not a number.", given=typed), field="--measured") from None
        pieces.append(design.measured_stiffness(_geometry(path), stiffness))
    return design.fit_constants(pieces, kappa=design.rubber_constants(rubber).kappa)


@dataclass(frozen=True)
class _Report:
    code: str
    standard: Standard
    verification: design.Verification
    shims: ShimAnalysis | None
    scale_models: Mapping[str, design.ScaleModel]
    piece_checks: tuple[Check, ...]
    fit: FittedConstants | None

    @property
    def verdict(self) -> Verdict:
        return overall(self.verification.checks + self.piece_checks)

    def describe(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "standard": self.standard.id,
            **self.verification.describe(),
            "verdict": self.verdict.value,
            "shim_fields": list(_shim_rows(self.shims)) if self.shims else [],
            "scale_models": {name: model.describe() for name, model in self.scale_models.items()},
            "piece_checks": [check.describe() for check in self.piece_checks],
            "fit": asdict(self.fit) if self.fit else None,
        }

    def print(self, *, with_working: bool) -> None:
        print(f"{self.code} under {self.standard.name}\n")
        _print_verification(self.verification, self.standard.design)
        if self.shims:
            _print_shims(self.shims)
        _print_scale_models(self.scale_models)
        if self.piece_checks:
            print("\nThe given test piece")
            print_checks(self.piece_checks)
        if self.fit:
            _print_fit(self.fit)
        if with_working:
            self._print_working()
        print(f"\nVerdict: {self.verdict}")

    def _print_working(self) -> None:
        checks = self.verification.checks + self.piece_checks
        for title, lines in (
            *((PROPERTIES[key].label, lines) for key, lines in self.verification.workings.items()),
            *((f"Check: {check.title}", check.working) for check in checks),
            *((f"{case.title}. {case.derivation}", case.working) for case in (self.shims.cases if self.shims else ())),
        ):
            print(f"\n{title}", *lines, sep="\n  ")


def _print_verification(verification: design.Verification, rules: design.DesignRules) -> None:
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


def _shim_rows(shims: ShimAnalysis) -> Iterable[dict[str, Any]]:
    for case in shims.cases:
        for solution in case.solutions:
            compression = solution.greatest_compression
            yield {
                "case": case.id,
                "solution": solution.id,
                "moment_kn_m": case.moment_kn_m,
                "peak_von_mises_mpa": solution.peak_von_mises.stress_mpa,
                "greatest_compression_mpa": compression.stress_mpa if compression else None,
            }


def _print_shims(shims: ShimAnalysis) -> None:
    print(f"\nStress fields in the shim (λR = {show(shims.lambda_r)})")
    rows = ([_cell(value) for value in row.values()] for row in _shim_rows(shims))
    print_table(("Load", "Solution", "Moment, kN·m", "Peak von Mises, MPa", "Compression, MPa"), rows)
    print(*shims.notes, sep="\n")


def _cell(value: str | float | None) -> str:
    return value if isinstance(value, str) else "none" if value is None else show(value)


def _print_scale_models(models: Mapping[str, design.ScaleModel]) -> None:
    print("\nThe smallest test pieces")
    rows = []
    for name, model in models.items():
        piece = model.geometry
        sizes = (piece.hole_diameter_mm, piece.layer_thickness_mm, piece.shim_thickness_mm)
        stiffnesses = (model.properties["kv_kn_per_mm"], model.properties["kh_kn_per_mm"])
        rows.append((name, show(model.scale), " × ".join(map(show, piece.plan_mm)), *map(show, sizes + stiffnesses)))
    print_table(("Class", "Scale", "Plan, mm", "Hole, mm", "Layer, mm", "Shim, mm", "K_v, kN/mm", "K_h, kN/mm"), rows)


def _print_fit(fit: FittedConstants) -> None:
    print("\nConstants fitted to the measured stiffnesses, for [rubber]")
    for name in ("youngs_modulus_mpa", "bulk_modulus_mpa", "kappa"):
        print(f"  {name} = {show(getattr(fit.constants, name))}")
    print("  Fitted against measured:", ", ".join(f"{deviation:+.1f} %" for deviation in fit.deviations_percent))
