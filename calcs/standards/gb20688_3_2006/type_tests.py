from calcs.type_tests import tables
from calcs.type_tests.items import Need, items_of
from calcs.type_tests.rules import TypeTestRules

RUBBER_TESTS = tables.INNER_RUBBER_TESTS | {"inner.compression_set": Need.ALWAYS} | tables.COVER_RUBBER_TESTS
ITEMS_BY_TABLE = {
    5: ("isolator.compression", "isolator.shear", "isolator.tension", "isolator.ultimate"),
    6: tuple(item for item in tables.ISOLATOR_TESTS if item.startswith("isolator.shear_by")),
    7: ("isolator.compression_by_strain", "isolator.compression_by_stress"),
    8: ("isolator.ageing", "isolator.creep"),
    10: ("inner.ageing", "cover.ageing", "cover.ozone"),
}

RULES = TypeTestRules(
    items_of("GB 20688.3 Table 4", tables.ISOLATOR_TESTS) + items_of("GB 20688.3 Table 9", RUBBER_TESTS),
    clauses={item: f"GB 20688.3 Table {table}" for table, items in ITEMS_BY_TABLE.items() for item in items},
    piece_clause="GB 20688.3 Table 4",
    lrb_ageing_only=("standard", "shear_block"),
    exposures={"ageing": tables.AIR_AGEING | {"other": tables.AIR_AGEING["chloroprene"]}, "ozone": tables.OZONE},
    rubber_measures=tables.RUBBER_MEASURES,
    cycles=tables.CYCLES,
    reference_frequency_hz=0.5,
    temperature_span_c=(-20, 40),
    creep_percent=10,
    creep_limit_is_exclusive=False,
)
