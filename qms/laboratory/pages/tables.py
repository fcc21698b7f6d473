"""The tables and facts on a test's page."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from calcs.numbers import is_number, show
from calcs.routine import PROPERTIES, TEST_PROPERTIES
from qms.core.actors import Actor
from qms.core.pages import Column, Link, badge
from qms.core.pages.display import TYPED_DIGITS, subscripts
from qms.instruments.uses import instruments_of
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.pages.fields import DECIMAL_LABELS, READ_OPTIONS
from qms.laboratory.shown import sees_rigs
from qms.tables.records import NO_COLUMN

Facts = list[tuple[Any, Any]]


def _number(value: Any, digits: int = 4) -> str | None:
    return show(value, digits) if is_number(value) else None


def property_symbol(key: str) -> str:
    symbol, unit = PROPERTIES[key].symbol, PROPERTIES[key].unit
    return f"{symbol} ({unit})" if unit else symbol


def property_heading(key: str) -> str:
    return subscripts(property_symbol(key))


def value_table(test: RoutineTest, result: RoutineResult) -> dict[str, Any]:
    """From each property as it was measured to the value that was judged."""

    def factor(variable: str) -> Callable[[str], Any]:
        return lambda key: _number(result.factors.get(key, {}).get(variable))

    digits = TYPED_DIGITS if test.is_typed else 4
    measured = _("Typed") if test.is_typed else _("Measured")
    return {
        "rows": [key for key in TEST_PROPERTIES[test.kind] if key in result.measured],
        "columns": [
            Column(_("Property"), lambda key: subscripts(f"{_(PROPERTIES[key].label)}, {property_symbol(key)}")),
            Column(measured, lambda key: _number(result.measured[key], digits), is_number=True),
            Column(_("Temperature factor"), factor("temperature"), is_number=True),
            Column(_("Frequency factor"), factor("frequency"), is_number=True),
            Column(_("Corrected"), lambda key: _number(result.corrected.get(key)), is_number=True),
        ],
    }


def cycle_columns(test: RoutineTest, result: RoutineResult) -> list[Column]:
    def number(label: str, key: str) -> Column:
        return Column(label, lambda cycle: _number(cycle.get(key)), is_number=True)

    def name(cycle: dict[str, Any]) -> Any:
        is_judged = cycle["number"] == result.judged_cycle
        return badge("made", _("%(number)d, judged") % cycle) if is_judged else cycle["number"]

    loading = [number(_("Amplitude (mm)"), "amplitude_mm")]
    if test.kind == RoutineTest.Kind.COMPRESSION:
        loading = [number(_("Mean load (kN)"), "mean_force_kn"), number(_("Amplitude (kN)"), "amplitude_kn")]
    properties = [number(property_heading(key), key) for key in TEST_PROPERTIES[test.kind]]
    return [Column(_("Cycle"), name), *loading, number(_("Frequency (Hz)"), "frequency_hz"), *properties]


def _rig_facts(test: RoutineTest) -> Facts:
    return [
        (_("Rig"), instruments_of(test) or None),
        (_("Rig's friction (kN)"), test.friction_kn or None),
        (_("Rig's moving mass (kg)"), test.moving_mass_kg or None),
    ]


def record_facts(test: RoutineTest, actor: Actor) -> Facts:
    twin = test.twin and RoutineTest.objects.visible_to(actor).filter(pk=test.twin.pk).first()
    facts: Facts = [
        (_("Isolator"), test.isolator),
        (_("In double shear with"), twin and Link(twin.isolator.serial, twin.get_absolute_url())),
        (_("Tested on"), test.tested_on),
        (_("Laboratory"), test.laboratory or None),
        (_("Temperature (°C)"), test.temperature_c),
        (_("Axial load (kN)"), test.axial_force_kn),
        (_("Frequency (Hz)"), test.frequency_hz),
        (_("Scragged"), test.scragged),
        *(_rig_facts(test) if sees_rigs(actor) else ()),
        (_("Damaged"), test.damaged),
        (_("Residual offset (mm)"), test.residual_offset_mm),
        (_("Recorded by"), test.recorded_by),
        (_("Recorded"), test.recorded_at),
    ]
    return [(label, value) for label, value in facts if value is not None]


def reading_facts(test: RoutineTest, result: RoutineResult | None) -> Facts:
    """What was read from the file, and how."""
    reading = result.reading if result else {}
    how = {**test.read_options, **reading.get("columns", {})}
    rows: Facts = [(_("Rows"), reading["rows"]), (_("Rows skipped"), reading["skipped_rows"])] if reading else []
    return [*rows, *option_facts(how)]


def option_facts(options: Mapping[str, str]) -> Facts:
    shown: dict[str, Any] = {**options, "decimal": DECIMAL_LABELS.get(options.get("decimal", ""), NO_COLUMN)}
    return [(label, shown[name]) for name, label in READ_OPTIONS.items() if shown.get(name, NO_COLUMN) != NO_COLUMN]
