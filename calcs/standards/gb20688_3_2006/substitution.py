from calcs.substitution.rules import Rule, SubstitutionRules

GB = Rule(
    "gb20688.3:2006", "GB 20688.3-2006", "GB 20688.3 9.3.1", s2_difference=0.4, slender_s2=5, stress_on_overlap=True
)

RULES = SubstitutionRules((GB,), own=GB)
