"""EN 15129:2009's design rules, as the Doshin catalogue summarises them. Where it is silent, ISO 22762-3 serves."""

from calcs.design import (
    compression,
    connections,
    guidance,
    lifting,
    local_strains,
    routine_values,
    schedule,
    shape,
    shear,
    shear_force,
    type_tested,
)
from calcs.design.rules import DesignRules, cite
from calcs.standards.iso22762_3_2010 import design as iso

# None of these is in the catalogue.
DEFAULTS = {
    "limits.buckling_shape_factor.circular": 1.1,
    "limits.buckling_shape_factor.rectangular": 1.3,
    "limits.total_strain_limit": 7,
    "limits.material_factor": 1,
    "limits.load_type_factor": 1,
    "limits.min_rotation_rad": 0.003,
    "limits.shim_force_factor": 1.3,
    "limits.shim_hole_factor.whole": 1,
    "limits.shim_hole_factor.holed": 2,
    "limits.min_shim_thickness_mm": 2,
}

CLAUSES = cite(
    "EN 15129, Doshin",
    {
        "4.1.1": "s1 reduced_area_mm2 reduced_area compression_shear_strain open_hole",
        "4.1.2": "total_rubber_mm design_strain",
        "4.1.3": "buckling_load_kn critical_stress_mpa buckling_range",
        "4.1.4": "max_strain shear_strain",
        "4.1.5": "total_shear_strain total_strain",
        "4.1.6": "buckling buckling_displaced",
        "4.1.7": "roll_out_strain roll_out",
        "4.1.8": "kv_kn_per_mm",
        "4.1.9": "area_mm2 kh_kn_per_mm test_kh_kn_per_mm strain_dependence_design",
        "4.1.10": "heq test_heq",
        "5.0": "stiffness_bounds damping_bounds height_fits seating_fits plinth_pressure",
        "8.0": "design_values test_amplitude_mm test_k2_kn_per_mm type_test_kv_kn_per_mm type_test_ramp_kn_per_mm",
    },
)
# The catalogue gives neither formula.
UNCONFIRMED = cite(
    "EN 15129,", {"rotation †": "rotation_shear_strain", "shims †": "shim_stress_mpa shim_stress shim_thickness"}
)

RULES = DesignRules(
    steps=(
        shape.shape_factors,
        shape.stresses_and_strains,
        guidance.plausible_units,
        compression.compressive_stiffness,
        local_strains.reduced_area,
        local_strains.buckling_load,
        local_strains.shear_strains,
        shear.shear_properties,
        routine_values.routine_values,
        shear_force.greatest_shear_force,
        type_tested.type_tested,
        schedule.property_bounds,
        local_strains.roll_over,
        lifting.uplift,
        local_strains.shim_plates,
        connections.connections,
        schedule.site_constraints,
    ),
    clauses=iso.CLAUSES | CLAUSES | UNCONFIRMED,
    scale_classes=iso.SCALE_CLASSES,
    initial_stiffness_ratios=iso.RULES.initial_stiffness_ratios,
    defaults={**iso.RULES.defaults, **DEFAULTS},
    judges_second_branch=True,
)
