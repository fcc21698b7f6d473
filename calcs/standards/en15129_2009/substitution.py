"""The catalogue gives no rule."""

from calcs.standards.gb20688_3_2006.substitution import GB
from calcs.standards.iso22762_3_2010.substitution import GUIDE, ISO
from calcs.substitution.rules import SubstitutionRules

RULES = SubstitutionRules((ISO, GUIDE, GB))
