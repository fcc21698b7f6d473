from calcs.substitution.rules import Rule, SubstitutionRules

ISO = Rule("iso22762-3:2010", "ISO 22762-3:2010", "ISO 22762-3 6.2.3", no_smaller_shape_factors=True)
GUIDE = Rule("iso-ts22762-4:2019", "ISO/TS 22762-4:2019", "ISO/TS 22762-4 Table 4", near_shape_factors=True)

RULES = SubstitutionRules((ISO, GUIDE), own=ISO)
