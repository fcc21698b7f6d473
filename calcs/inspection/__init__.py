"""What is measured on every isolator, and the tolerances that it must meet."""

from calcs.inspection.appearance import check_appearance
from calcs.inspection.dimensions import check_dimensions
from calcs.inspection.kinds import ALL_READINGS, readings_for, validate_readings
from calcs.inspection.readings import Reading
from calcs.inspection.rules import InspectionRules

__all__ = [
    "ALL_READINGS",
    "InspectionRules",
    "Reading",
    "check_appearance",
    "check_dimensions",
    "readings_for",
    "validate_readings",
]
