"""What each kind of inspection asks for."""

from calcs.design import Design
from calcs.errors import InputError
from calcs.inspection.appearance import APPEARANCE, appearance_readings
from calcs.inspection.readings import Reading, validate
from calcs.inspection.rules import InspectionRules
from calcs.inspection.targets import DIMENSIONS, targets_for
from calcs.text import text

ALL_READINGS = {"dimensions": tuple(DIMENSIONS.values()), "appearance": APPEARANCE}


def readings_for(kind: str, design: Design, rules: InspectionRules) -> tuple[Reading, ...]:
    if kind not in rules.kinds:
        message = text("%(given)s is not one of %(choices)s.", given=kind, choices=", ".join(rules.kinds))
        raise InputError(message, field="kind")
    if kind == "appearance":
        return appearance_readings(rules)
    return tuple(target.reading for target in targets_for(design, rules))


def validate_readings(kind: str, readings: object, design: Design, rules: InspectionRules) -> None:
    """Raise InputError for what cannot be a measurement. Too few values are accepted, and judged `incomplete`."""
    validate(readings, readings_for(kind, design, rules), field="readings")
