from calcs.type_tests import tables
from calcs.type_tests.items import Need, items_of
from calcs.type_tests.rules import TypeTestRules

CLAUSES = {
    "isolator.compression": "6.5.2",
    "isolator.shear": "6.5.3",
    "isolator.tension": "6.5.4",
    "isolator.shear_by_strain": "6.5.5.1",
    "isolator.shear_by_stress": "6.5.5.2",
    "isolator.shear_by_frequency": "6.5.5.3",
    "isolator.shear_by_repetition": "6.5.5.4",
    "isolator.shear_by_temperature": "6.5.5.5",
    "isolator.compression_by_strain": "6.5.6.1",
    "isolator.compression_by_stress": "6.5.6.2",
    "isolator.ultimate": "6.5.7",
    "isolator.ageing": "6.5.8.1",
    "isolator.creep": "6.5.8.2",
    "inner.ageing": "6.6.3",
    "cover.ageing": "6.6.3",
    "cover.ozone": "6.6.5",
}

RULES = TypeTestRules(
    items_of("ISO 22762-3 Table 5", tables.ISOLATOR_TESTS | {"isolator.shear_by_stress": Need.ALWAYS})
    + items_of("ISO 22762-3 Table 8", tables.INNER_RUBBER_TESTS | tables.COVER_RUBBER_TESTS),
    clauses={item: f"ISO 22762-3 {clause}" for item, clause in CLAUSES.items()},
    piece_clause="ISO 22762-3 Table 4",
    lrb_ageing_only=("shear_block",),
    exposures={"ageing": tables.AIR_AGEING, "ozone": tables.OZONE},
    rubber_measures=tables.RUBBER_MEASURES,
    cycles=tables.CYCLES,
    strain_reference_is_design=False,
    at_design_strain=(
        "isolator.shear_by_stress",
        "isolator.shear_by_frequency",
        "isolator.shear_by_repetition",
        "isolator.shear_by_temperature",
        "isolator.compression_by_stress",
    ),
    swing_at_design_strain=True,
    aged_directly_after_scragging=True,
    always_at_min_force=False,
    creep_percent=10,
)
