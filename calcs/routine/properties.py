"""The tests, and the properties that each one measures."""

from collections.abc import Collection
from dataclasses import dataclass

from calcs.errors import InputError
from calcs.numbers import Number, exact, is_number
from calcs.routine.inputs import Criteria
from calcs.routine.rules import RoutineRules
from calcs.text import gettext_noop, text


@dataclass(frozen=True)
class Property:
    label: str
    symbol: str
    unit: str


PROPERTIES = {
    "kv_kn_per_mm": Property(gettext_noop("Compressive stiffness"), "K_v", "kN/mm"),
    "kh_kn_per_mm": Property(gettext_noop("Shear stiffness"), "K_h", "kN/mm"),
    "heq": Property(gettext_noop("Equivalent damping ratio"), "h_eq", ""),
    "kd_kn_per_mm": Property(gettext_noop("Post-yield stiffness"), "K_d", "kN/mm"),
    "qd_kn": Property(gettext_noop("Characteristic strength"), "Q_d", "kN"),
    "k2_kn_per_mm": Property(gettext_noop("Second-branch stiffness"), "K_2", "kN/mm"),
    "ramp_kn_per_mm": Property(gettext_noop("Ramp stiffness"), "K_ramp", "kN/mm"),
}

TEST_PROPERTIES = {
    "compression": ("kv_kn_per_mm",),
    "shear": ("kh_kn_per_mm", "heq", "kd_kn_per_mm", "qd_kn", "k2_kn_per_mm"),
    "ramp": ("ramp_kn_per_mm",),
}


def require_test(test: str, known: Collection[str]) -> None:
    if test not in known:
        raise InputError(
            text("%(given)s is not one of %(choices)s.", given=test, choices=", ".join(known)), field="test"
        )


def positive(value: float | None) -> float | None:
    """The value if it is a finite number above zero."""
    return float(value) if is_number(value) and value > 0 else None


def is_near(value: Number, nominal: Number, percent: Number) -> bool:
    return abs(exact(value) - exact(nominal)) * 100 <= exact(nominal) * exact(percent)


def required_tests(criteria: Criteria, rules: RoutineRules) -> tuple[str, ...]:
    """The tests that a drawn unit needs. Only shear at the design displacement spares an edition's ramp test."""
    design, amplitude = positive(criteria.design_displacement_mm), positive(criteria.amplitude_mm)
    is_away = not (design and amplitude and is_near(amplitude, design, criteria.condition_tolerance_percent))
    return ("compression", "shear", "ramp") if is_away and "ramp" in rules.clauses else ("compression", "shear")


def judged_properties(test: str, criteria: Criteria) -> tuple[str, ...]:
    return tuple(key for key in TEST_PROPERTIES[test] if test != "shear" or key in criteria.design_values)


def nominal_value(key: str, criteria: Criteria, rules: RoutineRules) -> float | None:
    """What a property's tolerance is taken about."""
    return positive((criteria.type_test_values if key in rules.type_tested else criteria.design_values).get(key))


def tolerance_percent(test: str, criteria: Criteria, rules: RoutineRules) -> float | None:
    if test == "shear":
        tolerances = rules.tolerances(criteria.tolerance_class)
        return tolerances[0] if tolerances else None
    return rules.kv_tolerance_percent if test == "compression" else rules.ramp_tolerance_percent
