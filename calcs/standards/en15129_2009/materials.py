"""From the Doshin catalogue's summary (7.0), whose limits are for moulded samples of high-damping rubber."""

from calcs.materials.rules import Limit, MaterialRules
from calcs.text import text

CLAUSE = "EN 15129 (Doshin 7.0)"
DEFAULT = text("† This limit is a default. Confirm it against your copy of EN 15129.")
REQUIRED = ("tensile_strength", "elongation")
OPTIONAL = ("compression_set", "tensile_change", "elongation_change", "hardness_change")

RULES = MaterialRules(
    clause=CLAUSE,
    required={"inner": REQUIRED, "cover": REQUIRED},
    optional={"inner": OPTIONAL, "cover": (*OPTIONAL, "ozone_cracks")},
    fixed_limits={
        "tensile_change": Limit(CLAUSE, low=-15, high=15, note=DEFAULT),
        "elongation_change": Limit(CLAUSE, low=-25, high=25, note=DEFAULT),
        "hardness_change": Limit(CLAUSE, low=-5, high=8),
        "ozone_cracks": Limit(CLAUSE),
    },
    high_damping_required=("tear_resistance",),
    high_damping_limits={
        "tensile_strength": Limit(CLAUSE, low=12),
        "elongation": Limit(CLAUSE, low=400),
        "tear_resistance": Limit(CLAUSE, low=7),
        "compression_set": Limit(CLAUSE, high=60),
    },
)
