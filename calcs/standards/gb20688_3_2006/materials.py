from calcs.materials.rules import Limit, MaterialRules

TABLE_10 = "GB 20688.3 Table 10"

RULES = MaterialRules(
    clause="GB 20688.3 6.4",
    required={
        "inner": ("tensile_strength", "elongation", "compression_set"),
        "cover": ("tensile_strength", "elongation"),
    },
    optional={
        "inner": ("tensile_change", "elongation_change", "hardness", "peel_strength", "bond_failure"),
        "cover": ("tensile_change", "elongation_change", "hardness", "ozone_cracks"),
    },
    fixed_limits={
        "tensile_change": Limit(TABLE_10, low=-25, high=25),
        "elongation_change": Limit(TABLE_10, low=-50),
        "ozone_cracks": Limit(TABLE_10),
    },
    annex_clause="GB 20688.3 Annex B",
    annex_binds=True,
)
