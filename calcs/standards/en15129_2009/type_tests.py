"""From the Doshin catalogue's summary (7.0 and 8.0). It has no tensile test, so uplift calls for ISO's."""

from calcs.type_tests import tables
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
CLAUSES = {
    "isolator.compression_capacity": "8.2.1.2.6",
    "isolator.compression": "8.2.1.2.8",
    "isolator.shear": "8.2.1.2.2",
    "isolator.shear_by_strain": "8.2.1.2.2",
    "isolator.ramp": "8.2.1.2.2",
    "isolator.shear_by_frequency": "8.2.1.2.3",
    "isolator.shear_by_temperature": "8.2.1.2.4",
    "isolator.shear_by_repetition": "8.2.1.2.5",
    "isolator.creep": "8.2.1.2.10",
}
OZONE = {"stretch_percent": 30, "temperature_c": 40, "hours": 96}

RULES = TypeTestRules(
    items_of("EN 15129 8.2.1.2", ISOLATOR_TESTS)
    + items_of("ISO 22762-3 6.5.4", {"isolator.tension": Need.WITH_UPLIFT})
    + items_of("EN 15129 (Doshin 7.0)", RUBBER_TESTS),
    clauses={item: f"EN 15129 {clause}" for item, clause in CLAUSES.items()},
    piece_clause="ISO 22762-3 Table 4",  # the summary says nothing of pieces
    lrb_ageing_only=("shear_block",),
    exposures={
        "ageing": tables.AIR_AGEING,
        "ozone": {"natural": OZONE | {"ozone_pphm": 25}, "chloroprene": OZONE | {"ozone_pphm": 100}, "other": OZONE},
        "compression_set": {each: {"temperature_c": 70, "hours": 24} for each in tables.ELASTOMERS},
    },
    rubber_measures=tables.RUBBER_MEASURES
    | {
        "tensile": ("tensile_strength", "elongation"),
        "ageing": ("tensile_change", "elongation_change", "hardness_change"),
    },
    cycles=tuple(range(1, 11)),
    reported=("isolator.compression", "isolator.ramp", "isolator.shear_by_strain"),
    change_percent={"isolator.shear_by_frequency": 20, "isolator.ageing": 20},
    settings={
        "isolator.shear_by_temperature": {"cold_rise_percent": 80, "cold_fall_percent": 20, "warm_change_percent": 20},
        "isolator.shear_by_repetition": {"later_cycles_ratio": 0.7, "all_cycles_ratio": 0.6},
        "isolator.ultimate": {"displacement_factor": 1.15},
    },
    shear_at_design_strain=True,
    lrb_ageing_properties=("k2_kn_per_mm",),
    creep_per_decade_percent=20,
)
