"""The rows that ISO 22762-3:2010 (Tables 5 and 8) and GB 20688.3-2006 (Tables 4 and 9) both print."""

from calcs.type_tests.items import Need

ISOLATOR_TESTS = {
    "isolator.compression": Need.ALWAYS,
    "isolator.shear": Need.ALWAYS,
    "isolator.tension": Need.WITH_UPLIFT,
    "isolator.shear_by_strain": Need.ALWAYS,
    "isolator.shear_by_stress": Need.OPTIONAL,
    "isolator.shear_by_frequency": Need.ALWAYS,
    "isolator.shear_by_repetition": Need.ALWAYS,
    "isolator.shear_by_temperature": Need.ALWAYS,
    "isolator.compression_by_strain": Need.OPTIONAL,
    "isolator.compression_by_stress": Need.OPTIONAL,
    "isolator.ultimate": Need.ALWAYS,
    "isolator.ageing": Need.ALWAYS,
    "isolator.creep": Need.ALWAYS,
}
INNER_RUBBER_TESTS = {
    "inner.tensile": Need.ALWAYS,
    "inner.ageing": Need.ALWAYS,
    "inner.hardness": Need.OPTIONAL,
    "inner.adhesion": Need.ALWAYS,
    "inner.shear": Need.ALWAYS,
    "inner.shear_by_temperature": Need.OPTIONAL,
    "inner.fracture": Need.OPTIONAL,
    "inner.brittleness": Need.OPTIONAL,
    "inner.crystallisation": Need.IF_CRYSTALLISING,
}
COVER_RUBBER_TESTS = {
    "cover.tensile": Need.ALWAYS,
    "cover.ageing": Need.ALWAYS,
    "cover.hardness": Need.OPTIONAL,
    "cover.adhesion": Need.ALWAYS,
    "cover.brittleness": Need.BELOW_FREEZING,
    "cover.ozone": Need.ALWAYS,
    "cover.crystallisation": Need.IF_CRYSTALLISING,
}
