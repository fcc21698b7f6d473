import json

import pytest

from calcs.calculation import Calculation, by_utilisation, calculate, compare, tables
from calcs.calculation.inputs import SYMBOLS, inputs_of
from calcs.checks import Check
from calcs.design.measured import parse_measured
from calcs.design.schema import SECTIONS
from calcs.errors import InputError
from calcs.standards import STANDARDS
from calcs.text import text
from tests.calcs.design.builders import EN, GB, HDR, ISO, LRB, RECESSED, TS_CURVES, mapping, rectangle, verified

DEFAULTS = {
    "buckling_shape_factor": 1.1,
    "total_strain_limit": 7,
    "material_factor": 1,
    "load_type_factor": 1,
    "min_rotation_rad": 0.003,
    "shim_force_factor": 1.3,
    "shim_hole_factor": 2,
    "min_shim_thickness_mm": 2,
}


@pytest.mark.parametrize("file", [mapping(LRB), mapping(HDR, **TS_CURVES, **RECESSED), mapping("lnr-800x600")])
def test_a_calculation_survives_a_database_that_reorders_keys(file):
    made = calculate(file)
    findings = json.loads(json.dumps(made.findings(), sort_keys=True, allow_nan=False))
    assert Calculation.from_stored(file, made.checks, made.design_values, findings) == made


def test_checks_go_by_verdict_and_then_by_utilisation():
    def check(value, **how):
        return Check.at_most(str(value), text("Stress"), clause="", value=value, limit=10, **how)

    checks = [check(2), check(None), check(9), check(30, otherwise="warning"), check(11)]
    assert [each.id for each in by_utilisation(checks)] == ["11", "None", "30", "9", "2"]


@pytest.mark.parametrize(("value", "shown"), [(8.88, "89 %"), (10, "100 %"), (10.004, "100.04 %"), (None, "")])
def test_utilisation_beyond_the_limit_never_reads_as_100(value, shown):
    assert Check.at_most("id", text("Stress"), clause="", value=value, limit=10).shown_utilisation == shown


@pytest.mark.parametrize("standard", [ISO, GB, EN])
def test_each_default_is_named_with_its_setting_until_that_is_given(standard):
    def named(**changes):
        table = tables.defaults_table(calculate(mapping(LRB, standard=standard, **changes)))
        return {row[3]: row[2].split()[0] for row in table.rows if row[3] != tables.NOTHING} if table else {}

    expected = {f"limits.{name}": str(value) for name, value in DEFAULTS.items() if standard == EN}
    assert named() == expected | {"lead.initial_stiffness_ratio": "10"}
    assert named(lead__initial_stiffness_ratio=10, **{f"limits__{name}": v for name, v in DEFAULTS.items()}) == {}


def test_formulas_that_are_not_in_our_texts_are_named():
    found = {id: calculate(mapping(LRB, standard=id)).unconfirmed_formulas for id in STANDARDS}
    assert {id: [each.key for each in results] for id, results in found.items()} == {
        ISO: [],
        GB: [],
        EN: ["rotation_shear_strain", "shim_stress_mpa"],
    }


def test_symbols_belong_to_keys_and_a_rectangles_shorter_side_is_d():
    assert SYMBOLS.keys() <= {f"{section}.{key.name}" for section, keys in SECTIONS.items() for key in keys}
    sides = {each.symbol: each.shown for each in inputs_of(mapping(HDR, **rectangle(700, 900)))}
    assert (sides["d"], sides["a"]) == ("700 mm", "900 mm")


@pytest.mark.parametrize(("amplitude_mm", "has_k2"), [(9.1, False), (9.2, True)])
def test_k2_is_kd_only_where_the_outer_half_of_the_branch_has_yielded(amplitude_mm, has_k2):
    """X_y = 62.83 / (9 × 1.016) = 6.871 mm. A branch yields 2·X_y from −X, so X must be 4·X_y/3 = 9.16 mm."""
    values = verified(LRB, standard=EN, loads__design_displacement_mm=amplitude_mm).design_values
    assert values.get("k2_kn_per_mm") == (pytest.approx(1.016, rel=1e-4) if has_k2 else None)


def test_a_comparison_lists_only_the_inputs_that_differ():
    other = mapping(LRB, geometry__layers=22, limits__tension_safety_factor=None)
    _summary, inputs, *_rest = compare(("r1", mapping(LRB)), ("r2", other)).tables()
    assert [tuple(map(str, row)) for row in inputs.rows] == [
        ("Rubber layers", "20", "22"),
        ("Safety factor on tension", "1.5", "–"),
    ]


@pytest.mark.parametrize("missing", ["diameter_mm", "layers", "kv_kn_per_mm"])
def test_a_measured_isolator_is_refused_by_its_field(missing):
    piece = {"shape": "circular", "diameter_mm": 400, "layers": 20, "layer_thickness_mm": 4, "kv_kn_per_mm": 900}
    with pytest.raises(InputError) as caught:
        parse_measured(piece | {missing: None}, "measured.3")
    assert caught.value.field == f"measured.3.{missing}"
