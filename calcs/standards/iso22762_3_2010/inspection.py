from calcs.inspection.rules import InspectionRules

RULES = InspectionRules(
    clauses={"dimensions": "ISO 22762-3 8"},
    dimension_clauses={
        "conditions": "ISO 22762-3 8.1",
        "plan": "ISO 22762-3 8.3.2",
        "height": "ISO 22762-3 8.4.2",
        "flatness": "ISO 22762-3 8.5.2",
        "offset": "ISO 22762-3 8.6",
        "flange_plan": "ISO 22762-3 8.7",
        "flange_thickness": "ISO 22762-3 8.8",
        "bolt_position": "ISO 22762-3 8.9",
    },
    offset_percent_of_height=2.5,
    flatness_between_opposite_points=False,
    bolt_position_by_flange_size=False,
)
