from calcs.type_tests.items import Need, items_of
from calcs.type_tests.rules import TypeTestRules
from calcs.type_tests.tables import COVER_RUBBER_TESTS, INNER_RUBBER_TESTS, ISOLATOR_TESTS

RULES = TypeTestRules(
    items_of("GB 20688.3 Table 4", ISOLATOR_TESTS)
    + items_of("GB 20688.3 Table 9", INNER_RUBBER_TESTS | {"inner.compression_set": Need.ALWAYS} | COVER_RUBBER_TESTS)
)
