from dataclasses import replace

from calcs.standards.iso22762_3_2010.inspection import RULES as ISO_RULES

RULES = replace(ISO_RULES, own_limits_replace_tables=True)
