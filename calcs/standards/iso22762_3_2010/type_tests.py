from calcs.type_tests.items import Need, items_of
from calcs.type_tests.rules import TypeTestRules
from calcs.type_tests.tables import COVER_RUBBER_TESTS, INNER_RUBBER_TESTS, ISOLATOR_TESTS

RULES = TypeTestRules(
    items_of("ISO 22762-3 Table 5", ISOLATOR_TESTS | {"isolator.shear_by_stress": Need.ALWAYS})
    + items_of("ISO 22762-3 Table 8", INNER_RUBBER_TESTS | COVER_RUBBER_TESTS)
)
