from calcs.inspection.appearance import APPEARANCE
from calcs.inspection.rules import InspectionRules

RULES = InspectionRules(
    clauses={"dimensions": "GB 20688.3 8", "appearance": "GB 20688.3 Table 13"},
    dimension_clauses={
        "conditions": "GB 20688.3 8.1",
        "plan": "GB 20688.3 8.2",
        "height": "GB 20688.3 8.3",
        "flatness": "GB 20688.3 8.4",
        "offset": "GB 20688.3 8.5",
        "flange_plan": "GB 20688.3 8.6",
        "flange_thickness": "GB 20688.3 8.7",
        "bolt_position": "GB 20688.3 8.8",
    },
    # Clauses 8.4, 8.5, 8.8 and 6.7.
    mandatory_checks=frozenset(
        {"flatness", "flatness_ratio", "offset", "bolt_position", *(reading.name for reading in APPEARANCE)}
    ),
    offset_percent_of_height=None,
    flatness_between_opposite_points=True,
    bolt_position_by_flange_size=True,
    appearance_limits={
        "blister_area_mm2": 50,
        "impurity_area_mm2": 30,
        "missing_rubber_count": 2,
        "missing_rubber_area_mm2": 150,
        "uneven_count": 3,
        "uneven_height_mm": 2,
        "uneven_area_mm2": 50,
        "bond_crack_count": 3,
        "bond_crack_length_mm": 30,
        "bond_crack_depth_mm": 3,
    },
)
