"""Factory production control tests. K_v and the ramp stiffness are judged against type-test values."""

from calcs.routine.rules import RoutineRules

_CLAUSES = {"compression": "EN 15129 8.2.1.2.8", "shear": "EN 15129 8.2.1.2.2", "ramp": "EN 15129 8.2.1.2.2"}

RULES = RoutineRules(
    clauses=_CLAUSES,
    condition_clauses=_CLAUSES,
    standard_temperatures_c=(23,),
    tolerance_classes={"EN": (20, 20)},  # no classes, and no tighter limit on a mean
    shear_properties={
        "LNR": (("kh_kn_per_mm",),),
        "HDR": (("kh_kn_per_mm", "heq"),),
        "LRB": (("kh_kn_per_mm", "heq"), ("k2_kn_per_mm", "qd_kn")),
    },
    kv_tolerance_percent=30,
    ramp_tolerance_percent=20,
    type_tested=("kv_kn_per_mm", "ramp_kn_per_mm"),
)
