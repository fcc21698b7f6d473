"""A calculation's tables. Pages, the report and the terminal each lay out the same ones."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from calcs.calculation.inputs import SYMBOLS, inputs_of
from calcs.calculation.record import Calculation
from calcs.checks import Check, Verdict, overall
from calcs.design import ScaleModel
from calcs.design.constants import FittedConstants, MeasuredStiffness
from calcs.design.properties import DESIGN_VALUES, PROPERTIES
from calcs.design.schema import SECTION_LABELS, SECTIONS
from calcs.numbers import show
from calcs.shim_fields import Extreme
from calcs.text import Text, text

NOTHING = "–"

Cell = str | Text | Verdict | Check


@dataclass(frozen=True)
class Table:
    """A row's first cell names it."""

    title: Text
    headings: Sequence[str | Text]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[Text] = ()


def quantity(value: float | None, unit: str = "") -> str:
    return NOTHING if value is None else f"{show(value)} {unit}".strip()


def input_tables(definition: Mapping[str, Any]) -> Iterator[Table]:
    """Without the values that the file's standard ignores."""
    used = (each for each in inputs_of(definition) if each.is_used)
    for section, inputs in groupby(used, lambda each: each.section):
        yield Table(Text(SECTION_LABELS[section]), (), [(each.label, each.symbol, each.shown) for each in inputs])


def defaults_table(calculation: Calculation) -> Table | None:
    rows: list[tuple[Cell, ...]] = [
        (Text(each.label), SYMBOLS[each.field], quantity(each.value, each.unit), each.field)
        for each in calculation.assumed_defaults
    ]
    rows += [(Text(each.label), each.symbol, text("Formula"), NOTHING) for each in calculation.unconfirmed_formulas]
    note = text("These are not in the texts that this program follows. Confirm them against your copy of the standard.")
    headings = (text("Parameter"), text("Symbol"), text("Used"), text("Setting that replaces it"))
    return Table(text("† Defaults used"), headings, rows, [note]) if rows else None


def design_values_table(calculation: Calculation) -> Table:
    declared, values = calculation.definition.get("declared") or {}, calculation.design_values
    rows: list[tuple[Cell, ...]] = [
        (
            Text(shown.label),
            shown.symbol,
            quantity(values[key], shown.unit),
            text("Declared") if declared.get(key) else text("Calculated"),
        )
        for key, shown in DESIGN_VALUES.items()
        if key in values
    ]
    rows += [
        (Text(key.label), "", quantity(declared[key.name], key.unit), text("Declared"))
        for key in SECTIONS["declared"]
        if key.name.startswith("type_test_")
        and declared.get(key.name)
        and key.applies_to(calculation.definition["standard"])
    ]
    amplitude = show(calculation.properties["test_amplitude_mm"])
    notes = [text("The shear values are at the test amplitude of %(amplitude)s mm.", amplitude=amplitude)]
    if ultimate := calculation.ultimate_class:
        source = text("Estimated from buckling alone") if ultimate.estimated else text("Declared")
        rows.append((text("Ultimate class"), "", ultimate.mark, source))
    return Table(text("Design values"), (text("Parameter"), text("Symbol"), text("Value"), text("Source")), rows, notes)


def shim_table(calculation: Calculation) -> Table | None:
    if (shims := calculation.shims) is None:
        return None
    rows: list[tuple[Cell, ...]] = [
        (case.title, solution.title, _extreme(solution.peak_von_mises), _extreme(solution.greatest_compression))
        for case in shims.cases
        for solution in case.solutions
    ]
    for result in calculation.results:
        if result.key == "shim_stress_mpa":
            rows.append((text("The standard's formula"), result.clause, quantity(result.value, "MPa"), NOTHING))
    headings = (text("Load"), text("Solution"), text("Peak von Mises stress"), text("Greatest compression"))
    angles = text("Angles run from 0° on the side that the moment relieves to 180° on the side that it presses.")
    return Table(text("Stress fields in the shim"), headings, rows, (*shims.notes, angles))


def _extreme(extreme: Extreme | None) -> Text:
    if extreme is None:
        return text("None")
    place = {"radius": show(extreme.radius_mm), "angle": show(extreme.angle_deg)}
    return text("%(stress)s MPa at %(radius)s mm, %(angle)s°", stress=show(extreme.stress_mpa), **place)


def scale_table(models: Mapping[str, ScaleModel]) -> Table:
    pieces = list(models.values())
    rows: list[tuple[Cell, ...]] = [(text("Scale"), *(show(piece.scale) for piece in pieces))]
    for section in ("geometry", "loads"):
        for key in SECTIONS[section]:
            values = [getattr(getattr(piece, section), key.name) for piece in pieces]
            if key.type != "choice" and any(values):
                rows.append((Text(key.label), *(quantity(value, key.unit) for value in values)))
    for name, shown in PROPERTIES.items():
        if any(name in piece.properties for piece in pieces):
            rows.append((Text(shown.label), *(quantity(piece.properties.get(name), shown.unit) for piece in pieces)))
    rows.append((text("Minimums and scale"), *(overall(piece.checks) for piece in pieces)))
    headings = (text("Parameter"), *(text("Class %(name)s", name=name) for name in models))
    note = text("The loads give each piece the design's stresses and strains.")
    return Table(text("Scale models"), headings, rows, [note])


def fit_tables(measured: Iterable[MeasuredStiffness], fit: FittedConstants) -> tuple[Table, Table]:
    constants = [
        (Text(key.label), quantity(getattr(fit.constants, key.name), key.unit), f"rubber.{key.name}")
        for key in SECTIONS["rubber"]
        if key.name in ("youngs_modulus_mpa", "bulk_modulus_mpa", "kappa")
    ]
    pieces = [
        (
            str(number),
            show(piece.s1),
            quantity(piece.kv_kn_per_mm, "kN/mm"),
            quantity(piece.compression_modulus_mpa, "MPa"),
            f"{round(deviation, 1) + 0:+.1f} %",
        )
        for number, (piece, deviation) in enumerate(zip(measured, fit.deviations_percent, strict=True), 1)
    ]
    method = text("A straight line through 1/E_c against 1/(1 + 2κS₁²), by ISO 22762-3 E.4. κ is not fitted.")
    exact = [text("A line always passes through two points. Give a third to see how well it fits.")]
    return (
        Table(text("Fitted constants"), (text("Parameter"), text("Value"), text("Key")), constants, [method]),
        Table(
            text("Measured isolators"),
            (text("Isolator"), "S₁", "K_v", "E_c", text("Fitted against measured")),
            pieces,
            exact if len(pieces) == 2 else (),
        ),
    )
