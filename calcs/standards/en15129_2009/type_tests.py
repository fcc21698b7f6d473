"""From the Doshin catalogue's summary (7.0 and 8.0). It has no tensile test, so uplift calls for ISO's."""

from calcs.type_tests.items import Need, items_of
from calcs.type_tests.rules import TypeTestRules

ISOLATOR_TESTS = {
    "isolator.compression_capacity": Need.ALWAYS,
    "isolator.compression": Need.ALWAYS,
    "isolator.shear": Need.ALWAYS,
    "isolator.shear_by_strain": Need.ALWAYS,
    "isolator.ramp": Need.IF_TESTED_OFF_DESIGN,
    "isolator.shear_by_frequency": Need.ALWAYS,
    "isolator.shear_by_temperature": Need.ALWAYS,
    "isolator.shear_by_repetition": Need.ALWAYS,
    "isolator.ultimate": Need.ALWAYS,
    "isolator.ageing": Need.ALWAYS,
    "isolator.creep": Need.ALWAYS,
}
RUBBER_TESTS = {
    "inner.tensile": Need.ALWAYS,
    "inner.tear": Need.ALWAYS,
    "inner.compression_set": Need.ALWAYS,
    "inner.ageing": Need.ALWAYS,
    "cover.tensile": Need.ALWAYS,
    "cover.tear": Need.ALWAYS,
    "cover.ageing": Need.ALWAYS,
    "cover.ozone": Need.ALWAYS,
}

RULES = TypeTestRules(
    items_of("EN 15129 8.2.1.2", ISOLATOR_TESTS)
    + items_of("ISO 22762-3 6.5.4", {"isolator.tension": Need.WITH_UPLIFT})
    + items_of("EN 15129 (Doshin 7.0)", RUBBER_TESTS)
)
