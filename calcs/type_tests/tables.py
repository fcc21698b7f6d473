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

_FULL = ("full",)
_SCALE_B = ("full", "scale_b")
_SCALE_A = ("full", "scale_b", "scale_a")
_ANY = (*_SCALE_A, "standard", "shear_block")
PIECES = {  # Table 4 of both. Items that neither lists are tested at full size.
    "isolator.compression": _FULL,
    "isolator.compression_capacity": _FULL,
    "isolator.shear": _FULL,
    "isolator.ramp": _FULL,
    "isolator.tension": _SCALE_B,
    "isolator.shear_by_strain": _FULL,
    "isolator.shear_by_stress": _FULL,
    "isolator.shear_by_frequency": _ANY,
    "isolator.shear_by_repetition": _SCALE_B,
    "isolator.shear_by_temperature": _ANY,
    "isolator.compression_by_strain": _SCALE_B,
    "isolator.compression_by_stress": _SCALE_B,
    "isolator.ultimate": _SCALE_B,
    "isolator.ageing": _ANY,
    "isolator.creep": _SCALE_A,
}
# ISO/TS 22762-4:2019 Table 3 has no row for tension.
RECOMMENDED_PIECES = dict.fromkeys(ISOLATOR_TESTS.keys() - {"isolator.tension"}, 3) | {
    "isolator.ageing": 2,
    "isolator.creep": 2,
}
RECOMMENDED_CLAUSE = "ISO/TS 22762-4 Table 3"

CYCLES = (3, 5, 10, 30, 50)  # GB Table 6 asks for 50, and ISO/TS 22762-4 Table 26 reports these
AIR_AGEING = {"natural": {"temperature_c": 70, "hours": 168}, "chloroprene": {"temperature_c": 100, "hours": 72}}
ELASTOMERS = ("natural", "chloroprene", "other")
OZONE = {each: {"ozone_pphm": 50, "stretch_percent": 20, "temperature_c": 40, "hours": 96} for each in ELASTOMERS}
RUBBER_MEASURES = {
    "tensile": ("tensile_strength", "elongation", "modulus"),
    "ageing": ("tensile_change", "elongation_change", "modulus_change"),
    "hardness": ("hardness",),
    "adhesion": ("peel_strength", "bond_failure"),
    "tear": ("tear_resistance",),
    "compression_set": ("compression_set",),
    "shear": ("shear_modulus", "damping"),
    "fracture": ("fracture_strain", "fracture_stress"),
    "brittleness": ("brittleness",),
    "ozone": ("ozone_cracks",),
    "crystallisation": ("crystallisation",),
}
