"""ISO 22762-3:2010 clause 7 and its annexes, with the advice of ISO/TS 22762-4:2019."""

import math

from calcs.design import (
    buckling,
    compression,
    connections,
    guidance,
    lifting,
    routine_values,
    shape,
    shear,
    shear_force,
    shims,
)
from calcs.design.rules import DesignRules, ScaleClass, SteelTable, TypicalDimensions, cite

# Table 9. Our copy has lost its S₂ column, so that one is from GB 20688.3 Table 11.
TYPICAL = TypicalDimensions(
    layer_mm={
        400: (2.0, 5.0),
        450: (2.0, 5.5),
        500: (2.5, 6.0),
        550: (2.5, 7.0),
        600: (3.0, 7.5),
        650: (3.0, 8.0),
        700: (3.5, 9.0),
        750: (3.5, 9.5),
        800: (4.0, 10.0),
        850: (4.0, 10.5),
        900: (4.5, 11.0),
        950: (4.5, 11.0),
        1000: (4.5, 11.0),
        1050: (5.0, 11.0),
        1100: (5.5, 11.0),
        1150: (5.5, 12.0),
        1200: (6.0, 12.0),
        1250: (6.0, 13.0),
        1300: (6.5, 13.0),
        1350: (6.5, 14.0),
        1400: (7.0, 14.0),
        1450: (7.0, 15.0),
        1500: (7.0, 15.0),
    },
    min_shim_mm={400: 2.0, 750: 2.5, 1000: 3.0, 1300: 4.0},
    min_s2={400: 3.0, 1000: 3.5, 1300: 4.0},
    hole_divisor={400: 6, 1000: 5},
    lead_divisor=4,
)

STEEL = SteelTable(
    "ISO 22762-3 Table 10",
    {"SS400": ((16, 245), (40, 235), (math.inf, 215)), "SM490A": ((16, 325), (40, 315), (math.inf, 295))},
    holds_design_strengths=False,
)

# Table 4.
SCALE_CLASSES = {
    "A": ScaleClass(min_diameter_mm=150, min_side_mm=100, min_layer_mm=1.5, min_shim_mm=0.5, may_simplify=True),
    "B": ScaleClass(min_diameter_mm=500, min_side_mm=500, min_layer_mm=1.5, min_shim_mm=0.5, min_scale=0.5),
}

_GUIDE_CLAUSES = cite("ISO/TS 22762-4", {"6.2": "scale_similarity", "6.4": "nominal_stress_share nominal_stress_cap"})
CLAUSES = _GUIDE_CLAUSES | cite(
    "ISO 22762-3",
    {
        "3.16": "design_stress",
        "Table 1": "total_rubber_mm area_mm2 overlap_area_mm2",
        "Table 4": "scale_minimums",
        "6.4.1": "design_stress_mpa max_stress_mpa min_stress_mpa design_strain max_strain",
        "6.5.1": "design_values",
        "6.5.3.3.2": "test_amplitude_mm",
        "6.5.7.1": "ultimate_capacity",
        "Table 9": "typical",
        "7.1, 7.4.1": "buckling_max_force",
        "7.2.1": "s1",
        "7.2.2": "s2",
        "7.3.1": "kv_kn_per_mm compression_mm compressive_strain",
        "7.3.2": "kh_kn_per_mm heq test_kh_kn_per_mm test_heq strain_dependence",
        "7.3.2.3": "kh_under_load_kn_per_mm",
        "7.4.1": "bending_modulus_mpa critical_stress_mpa buckling",
        "7.4.3": "roll_out_strain roll_out",
        "7.4.4": "uplift",
        "7.5, A.1": "shim_stress_mpa shim_stress overlap",
        "7.6": "bolt_clearance",
        "B.4": "ultimate_strain",
        "E.2": "compression_modulus_mpa",
        "E.3": "apparent_modulus_mpa compression_linear",
        "Table E.1": "rubber_constants",
        "Annex F": "kd_kn_per_mm qd_kn ki_kn_per_mm test_kd_kn_per_mm test_qd_kn curve_range",
        "F.2.6": "bilinear_model",
        "F.3.2": "initial_stiffness_ratio",
        "G.2": "buckling_strain buckling_displaced",
        "G.3.2": "hdr_slenderness",
        "7.6, H.1": "max_shear_force_kn bolt_tension_kn bolt_tension_stress_mpa bolt_shear_stress_mpa bolt_combined",
        "7.6, H.2": "flange_stress_mpa flange_bending",
    },
)

RULES = DesignRules(
    steps=(
        shape.shape_factors,
        shape.stresses_and_strains,
        guidance.plausible_units,
        compression.compressive_stiffness,
        buckling.buckling,
        buckling.nominal_stress_advice,
        buckling.declared_capacity,
        shear.shear_properties,
        routine_values.routine_values,
        shear_force.greatest_shear_force,
        lifting.roll_out,
        lifting.uplift,
        shims.shims,
        connections.connections,
        guidance.typical_dimensions,
    ),
    clauses=CLAUSES,
    scale_classes=SCALE_CLASSES,
    initial_stiffness_ratios=(5, 15),
    defaults={"lead.initial_stiffness_ratio": 10},
    steel=STEEL,
    typical=TYPICAL,
)
