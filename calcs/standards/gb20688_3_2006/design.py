"""GB 20688.3-2006 clause 7 and its annexes."""

from dataclasses import replace

from calcs.design import buckling
from calcs.design.curves import PowerLaw
from calcs.design.rules import DesignRules, SteelTable, cite
from calcs.standards.iso22762_3_2010 import design as iso

# Table 11.
TYPICAL = replace(iso.TYPICAL, min_shim_mm={400: 2.0, 700: 2.5, 1000: 3.0, 1300: 4.0}, hole_divisor={400: 6, 1300: 5})

STEEL = SteelTable(
    "GB 20688.3 Table 12",
    {"Q235": ((16, 215), (40, 205), (60, 200), (100, 190)), "Q345": ((16, 310), (35, 295), (50, 265), (100, 250))},
    holds_design_strengths=True,
    quality_letters="ABCDE",
)

# Table 4.
SCALE_CLASSES = {
    "A": replace(iso.SCALE_CLASSES["A"], by_longer_side=True),
    "B": replace(iso.SCALE_CLASSES["B"], by_longer_side=True, min_diameter_mm=400, min_side_mm=400),
}

CLAUSES = cite(
    "GB 20688.3",
    {
        "3.18": "design_stress",
        "Table 2": "ultimate_strain_at_nominal ultimate_strain_at_twice_nominal",
        "6.2": "total_rubber_mm area_mm2 overlap_area_mm2 overlap design_stress_mpa max_stress_mpa min_stress_mpa "
        "design_strain max_strain",
        "Table 4": "scale_minimums",
        "Table 5": "design_values test_amplitude_mm ultimate_capacity",
        "Table 11": "typical",
        "7.2.1": "s1",
        "7.2.2": "s2",
        "7.3.1": "kv_kn_per_mm compression_mm compressive_strain",
        "7.3.2": "kh_kn_per_mm heq test_kh_kn_per_mm test_heq strain_dependence kh_under_load_kn_per_mm",
        "7.4.1": "bending_modulus_mpa critical_stress_mpa buckling buckling_max_force",
        "7.4.3": "roll_out_strain roll_out",
        "7.4.4": "uplift",
        "7.5": "shim_stress_mpa shim_stress",
        "7.6": "bolt_clearance",
        "Annex C": "compression_modulus_mpa apparent_modulus_mpa",
        "Table C.1": "rubber_constants",
        "Annex D": "kd_kn_per_mm qd_kn ki_kn_per_mm test_kd_kn_per_mm test_qd_kn curve_range",
        "D.2": "bilinear_model",
        "D.3": "initial_stiffness_ratio",
        "E.4": "ultimate_strain",
        "Annex F": "buckling_strain buckling_displaced",
        "7.6, G.1": "max_shear_force_kn bolt_tension_kn bolt_tension_stress_mpa bolt_shear_stress_mpa bolt_tension "
        "bolt_shear bolt_combined",
        "7.6, G.2": "flange_stress_mpa flange_bending",
    },
)

RULES = DesignRules(
    steps=(*(step for step in iso.RULES.steps if step is not buckling.nominal_stress_advice), buckling.ultimate_class),
    clauses=iso.CLAUSES | CLAUSES,  # only ISO states the ranges of the formulas that the two share
    scale_classes=SCALE_CLASSES,
    initial_stiffness_ratios=(10, 15),
    defaults=iso.RULES.defaults,
    steel=STEEL,
    typical=TYPICAL,
    post_yield_curve=PowerLaw(((0.25, 0.779, -0.43), (1.0, 1, -0.25), (2.5, 1, -0.12))),  # Eq. D.8
    ultimate_classes={"A": 3.5, "B": 3.0, "C": 2.5, "D": 2.0, "E": 1.5, "F": 0},  # Table 2
    max_stress_on_overlap=True,
    tensile_test_at_max_displacement=True,
    bolt_stresses_each=True,
)
