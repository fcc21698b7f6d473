"""Routine tests: 5.3, 6.5.2 and 6.5.3."""

from calcs.routine.rules import RoutineRules

RULES = RoutineRules(
    clauses={"compression": "ISO 22762-3 6.5.2.1", "shear": "ISO 22762-3 6.5.3.1"},
    condition_clauses={"compression": "ISO 22762-3 6.5.2.3", "shear": "ISO 22762-3 6.5.3.3"},
    standard_temperatures_c=(23, 27),
    tolerance_classes={"S-A": (15, 10), "S-B": (25, 20)},  # Table 3
    shear_properties={  # Table 6
        "LNR": (("kh_kn_per_mm",),),
        "HDR": (("kh_kn_per_mm", "heq"),),
        "LRB": (("kh_kn_per_mm", "heq"), ("kd_kn_per_mm", "qd_kn")),
    },
    kv_tolerance_percent=30,
)
