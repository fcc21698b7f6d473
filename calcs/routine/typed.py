"""Values typed from an outside laboratory's report."""

from collections.abc import Mapping
from dataclasses import replace

from calcs.errors import InputError
from calcs.numbers import is_number, show
from calcs.routine.case import Case
from calcs.routine.inputs import Conditions, Criteria
from calcs.routine.judgement import Judgement, judge_unreadable, judge_values
from calcs.routine.properties import TEST_PROPERTIES, positive, require_test
from calcs.routine.rules import RoutineRules
from calcs.text import text

UNIT_MISTAKE = 200  # times the design value, or that much less: N for kN, not a bad isolator
LARGEST_VALUE = 1e9


def validate_typed(test: str, values: Mapping[str, float], criteria: Criteria) -> None:
    """Refuse what can only be a slip, before it condemns an isolator. An error's field is like `values.heq`."""
    require_test(test, TEST_PROPERTIES)
    allowed = TEST_PROPERTIES[test] + (() if test == "compression" else ("amplitude_mm",))
    for key, value in values.items():
        field = f"values.{key}"
        if key not in allowed:
            message = text("%(given)s is not one of %(choices)s.", given=str(key), choices=", ".join(allowed))
            raise InputError(message, field=field)
        if not is_number(value) or not 0 < value <= LARGEST_VALUE:
            raise InputError(text("Give a number above zero and no larger than a billion."), field=field)
        if key == "heq" and value >= 1:
            raise InputError(text("Give damping as a ratio: 0.15 for 15 per cent."), field=field)
        design = positive(criteria.design_values.get(key) or criteria.type_test_values.get(key))
        if design and not design / UNIT_MISTAKE <= value <= design * UNIT_MISTAKE:
            message = text("This is far from the design value, %(design)s. Check its unit.", design=show(design))
            raise InputError(message, field=field)
    if not any(key in values for key in TEST_PROPERTIES[test]):
        raise InputError(text("Give at least one measured property."), field="values")


def judge_typed(
    test: str, values: Mapping[str, float], conditions: Conditions, criteria: Criteria, rules: RoutineRules
) -> Judgement:
    """Judge one isolator's third-cycle values, as measured. Values that `validate_typed` refuses are incomplete."""
    case = Case(test, conditions, criteria, rules)
    try:
        validate_typed(test, values, criteria)
    except InputError as error:
        reason = text("%(field)s: %(problem)s", field=error.field, problem=error.message)
        return judge_unreadable(test, reason, conditions, criteria, rules)
    checks = [] if test == "compression" else [case.amplitude_check(values.get("amplitude_mm"))]
    checks.append(case.axial_check(conditions.axial_force_kn))
    measured = {key: float(values[key]) for key in TEST_PROPERTIES[test] if key in values}
    judgement = judge_values(case, measured, conditions.frequency_hz, checks)
    if conditions.double_shear or conditions.friction_kn or conditions.moving_mass_kg:
        warning = text("Typed values are taken as one isolator's, with the rig's friction and inertia already removed.")
        return replace(judgement, warnings=(warning,))
    return judgement
