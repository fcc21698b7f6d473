from calcs.materials.rules import Limit, MaterialRules

RULES = MaterialRules(
    clause="ISO 22762-3 6.6",
    required={
        "inner": ("tensile_strength", "elongation"),
        "cover": ("tensile_strength", "elongation", "ozone_cracks"),
    },
    optional={
        "inner": ("tensile_change", "elongation_change", "hardness", "peel_strength", "bond_failure"),
        "cover": ("tensile_change", "elongation_change", "hardness"),
    },
    fixed_limits={
        "tensile_change": Limit("ISO 22762-3 6.6.3.1", low=-25, high=25),
        "elongation_change": Limit("ISO 22762-3 6.6.3.1", low=-50),
        "ozone_cracks": Limit("ISO 22762-3 6.6.5"),
    },
    annex_clause="ISO 22762-3 Annex C",
)
