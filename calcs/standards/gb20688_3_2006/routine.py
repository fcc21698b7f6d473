"""Routine tests: Tables 3 and 5, and 8.5. Classes, properties and tolerances are the same as ISO's."""

from dataclasses import replace

from calcs.standards.iso22762_3_2010.routine import RULES as ISO_RULES

_CLAUSES = dict.fromkeys(("compression", "shear"), "GB 20688.3 Table 5")

RULES = replace(
    ISO_RULES,
    clauses=_CLAUSES,
    condition_clauses=_CLAUSES,
    standard_temperatures_c=(23,),
    residual_offset_limit_mm=5,
    residual_offset_clause="GB 20688.3 8.5",
)
