"""Warnings on input: dimensions that are not typical, and values that suggest a wrong unit."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import TypeVar

from calcs.checks import Check, Verdict
from calcs.design.properties import PROPERTIES
from calcs.design.schema import DESIGN_SECTIONS, PROJECT_SECTIONS, SECTIONS
from calcs.design.shape import stress_mpa
from calcs.design.sheet import Sheet
from calcs.design.working import figure, product
from calcs.text import Text, text

Row = TypeVar("Row")

USUAL_RESULTS = {
    "design_stress_mpa": (0.5, 50, "loads.design_force_kn"),
    "design_strain": (0.05, 5, "loads.design_displacement_mm"),
}
USUAL_TENSILE_YIELD_MPA = (0.1, 5)  # ISO/TS 22762-4:2019 Tables 10 and 12 have 1.19 to 1.4


def _row(table: Mapping[int, Row], size_mm: float) -> Row:
    return table[max(start for start in table if start <= size_mm)]


def typical_dimensions(sheet: Sheet) -> Iterator[Check]:
    """ISO 22762-3:2010 Table 9 and GB 20688.3-2006 Table 11. Several holes count as one of the same area."""
    table, geometry = sheet.rules.typical, sheet.geometry
    if table is None:
        return
    size, clause = geometry.shorter_side_mm, sheet.rules.clauses["typical"]
    between = partial(Check.between, clause=clause, unit="mm", otherwise=Verdict.WARNING)
    at_least = partial(Check.at_least, clause=clause, otherwise=Verdict.WARNING)
    smallest, largest = min(table.layer_mm), max(table.layer_mm)
    if not smallest <= size <= largest:
        note = text("Other sizes are allowed, but the table gives no guidance on them.")
        yield between(
            "typical_size",
            text("Typical plan size"),
            value=size,
            low=smallest,
            high=largest,
            note=note,
            working=sheet.lines("d"),
        )
        return
    thinnest, thickest = _row(table.layer_mm, size)
    yield between(
        "typical_layer",
        text("Typical layer thickness"),
        value=geometry.layer_thickness_mm,
        low=thinnest,
        high=thickest,
        working=sheet.lines("d", "t_r"),
    )
    yield at_least(
        "typical_shim",
        text("Typical shim thickness"),
        value=geometry.shim_thickness_mm,
        limit=_row(table.min_shim_mm, size),
        unit="mm",
        working=sheet.lines("d", "t_s"),
    )
    yield at_least(
        "typical_s2",
        text("Typical second shape factor"),
        value=sheet["s2"],
        limit=_row(table.min_s2, size),
        working=sheet.lines("S₂"),
    )
    if geometry.hole_count:
        divisor = table.lead_divisor if sheet.design.lead else _row(table.hole_divisor, size)
        hole = sheet.derive(
            "d_eq", "{d_i} × √({n_h})", geometry.hole_diameter_mm * math.sqrt(geometry.hole_count), "mm"
        )
        widest = sheet.derive("limit", f"{{d}} / {divisor}", product(size, over=(divisor,)), "mm")
        yield Check.at_most(
            "typical_hole",
            text("Typical hole diameter"),
            clause=clause,
            value=hole,
            limit=widest,
            unit="mm",
            otherwise=Verdict.WARNING,
            working=sheet.lines("d_eq", "limit"),
        )


def plausible_units(sheet: Sheet) -> Iterator[Check]:
    """A warning for each value far outside what isolators have, and nothing for the others."""
    for section in DESIGN_SECTIONS + PROJECT_SECTIONS:
        record = getattr(sheet.design if section in DESIGN_SECTIONS else sheet.specification, section)
        for key in SECTIONS[section]:
            is_used = key.applies_to(sheet.specification.standard)
            if key.usual and is_used and (value := getattr(record, key.name, None)):
                field = f"{section}.{key.name}"
                yield from _unusual(field, Text(key.label), value, key.usual, key.unit, (f"{field} = {figure(value)}",))
    for name, (low, high, field) in USUAL_RESULTS.items():
        shown = PROPERTIES[name]
        yield from _unusual(field, Text(shown.label), sheet[name], (low, high), shown.unit, sheet.lines(shown.symbol))
    if force := sheet.limits.tensile_yield_force_kn:
        sheet.state("P_Ty", force, "kN")
        stress = sheet.derive("σ_Ty", "1000 × {P_Ty} / {A}", stress_mpa(force, sheet["area_mm2"]), "MPa")
        field, label = "limits.tensile_yield_force_kn", text("Tensile yield stress")
        yield from _unusual(field, label, stress, USUAL_TENSILE_YIELD_MPA, "MPa", sheet.lines("σ_Ty"))


def _unusual(
    field: str, label: Text, value: float, usual: tuple[float, float], unit: str, working: tuple[str, ...]
) -> Iterator[Check]:
    if not usual[0] <= value <= usual[1]:
        yield Check.between(
            f"plausible_{field.replace('.', '_')}",
            text("%(label)s is unusual", label=label),
            clause="",
            value=value,
            low=usual[0],
            high=usual[1],
            unit=unit,
            otherwise=Verdict.WARNING,
            note=text("Check the unit of %(field)s.", field=field),
            working=working,
        )
