"""Routine tests of rubber batches, and the strength of steel heats."""

from calcs.materials.annex import proposed_limits
from calcs.materials.batch import check_batch, merge_checks
from calcs.materials.compound import BATCH_VALUES, USES, Compound, validate_batch_values
from calcs.materials.rules import MaterialRules
from calcs.materials.steel import STANDARD_GRADES, GradeLimits, check_heat, standard_grade_limits

__all__ = [
    "BATCH_VALUES",
    "STANDARD_GRADES",
    "USES",
    "Compound",
    "GradeLimits",
    "MaterialRules",
    "check_batch",
    "check_heat",
    "merge_checks",
    "proposed_limits",
    "standard_grade_limits",
    "validate_batch_values",
]
