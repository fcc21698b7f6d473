"""What `qms calc design` prints."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from calcs.calculation import Calculation, Cell, Comparison, Table, by_utilisation, tables
from calcs.checks import Check, Verdict, overall
from calcs.design import MeasuredStiffness, ScaleModel
from calcs.design.constants import FittedConstants
from calcs.numbers import show
from calcs.standards import get_standard
from qms.cli.output import print_checks, print_table

Fit = tuple[list[MeasuredStiffness], FittedConstants]


@dataclass(frozen=True)
class Study:
    calculation: Calculation
    scale_models: Mapping[str, ScaleModel]
    piece_checks: tuple[Check, ...]
    fit: Fit | None

    @property
    def verdict(self) -> Verdict:
        return overall(self.calculation.checks + self.piece_checks)

    def describe(self) -> dict[str, Any]:
        calculation, findings = self.calculation, self.calculation.findings()
        return {
            "code": calculation.definition["code"],
            "standard": calculation.definition["standard"],
            "verdict": self.verdict.value,
            "checks": [check.describe() for check in calculation.checks],
            "properties": calculation.properties,
            "workings": calculation.workings,
            "design_values": calculation.design_values,
            **{name: findings[name] for name in ("assumed_defaults", "ultimate_class", "diagram", "loop")},
            "unconfirmed_formulas": [result.key for result in calculation.unconfirmed_formulas],
            "shim_fields": list(self._shim_rows()),
            "scale_models": {name: model.describe() for name, model in self.scale_models.items()},
            "piece_checks": [check.describe() for check in self.piece_checks],
            "fit": asdict(self.fit[1]) if self.fit else None,
        }

    def _shim_rows(self) -> Iterator[dict[str, Any]]:
        for case in self.calculation.shims.cases if self.calculation.shims else ():
            for solution in case.solutions:
                compression = solution.greatest_compression
                yield {
                    "case": case.id,
                    "solution": solution.id,
                    "moment_kn_m": case.moment_kn_m,
                    "peak_von_mises_mpa": solution.peak_von_mises.stress_mpa,
                    "greatest_compression_mpa": compression.stress_mpa if compression else None,
                    "profile": asdict(solution.profile),
                }

    def print(self, *, with_working: bool) -> None:
        calculation = self.calculation
        print(f"{calculation.definition['code']} under {get_standard(calculation.definition['standard']).name}\n")
        rows = ((each.label, each.symbol, show(each.value), each.unit, each.clause) for each in calculation.results)
        print_table(("Property", "Symbol", "Value", "Unit", "Clause"), rows)
        print()
        print_checks(by_utilisation(calculation.checks))
        found = (tables.design_values_table, tables.defaults_table, tables.shim_table)
        print_tables([*filter(None, (table(calculation) for table in found)), tables.scale_table(self.scale_models)])
        if self.piece_checks:
            print("\nThe given test piece")
            print_checks(self.piece_checks)
        if self.fit:
            print_tables(tables.fit_tables(*self.fit))
        if with_working:
            self._print_working()
        print(f"\nVerdict: {self.verdict}")

    def _print_working(self) -> None:
        calculation, shims = self.calculation, self.calculation.shims
        for title, lines in (
            *((result.label, result.working) for result in calculation.results),
            *((f"Check: {check.title}", check.working) for check in calculation.checks + self.piece_checks),
            *([("The rubber's compressibility", shims.working)] if shims else ()),
            *((f"{case.title}. {case.derivation}", case.working) for case in (shims.cases if shims else ())),
        ):
            print(f"\n{title}", *lines, sep="\n  ")


def describe_comparison(comparison: Comparison) -> list[dict[str, Any]]:
    return [
        {"name": side.name, "standard": side.definition["standard"], **side.verification.describe()}
        for side in comparison.sides
    ]


def print_tables(shown: Iterable[Table]) -> None:
    for table in shown:
        print(f"\n{table.title}")
        print_table([str(heading) for heading in table.headings], (list(map(_cell, row)) for row in table.rows))
        for note in table.notes:
            print(note)


def _cell(cell: Cell) -> str:
    if not isinstance(cell, Check):
        return str(cell)
    limits = f"({cell.shown_limits})" if cell.shown_limits else ""
    return " ".join(filter(None, (cell.verdict, cell.shown_value, limits, cell.unit)))
