import json

import pytest

from calcs.errors import InputError
from calcs.materials import Compound
from calcs.standards import get_standard
from calcs.type_tests import (
    Result,
    Subject,
    describe_item,
    judge_item,
    judge_record,
    validate_declared,
    validate_record,
)
from calcs.type_tests.generated import example_record, example_records
from tests.calcs.type_tests.bench import EN, EVERY_ITEM, GB, HDR, ISO, LNR, LRB, UPLIFT, judged, record, subject, unmet

SPOILED = {  # a value of the last point that no limit allows
    "isolator.tension": {"tensile_stress_mpa": 0.1},
    "isolator.ultimate": {"strain": 1.2, "outcome": "buckling"},
    "isolator.creep": {"creep_percent": 30},
    "tensile": {"tensile_strength_mpa": 3},
    "ageing": {"tensile_change_percent": -40},
    "hardness": {"hardness_irhd": 95},
    "adhesion": {"peel_strength_n_per_mm": 1},
    "tear": {"tear_resistance_kn_per_m": 1},
    "compression_set": {"compression_set_percent": 90},
    "shear": {"shear_modulus_mpa": 3},
    "shear_by_temperature": {"shear_modulus_mpa": 3},
    "fracture": {"fracture_strain": 1},
    "brittleness": {"brittleness_c": -5},
    "ozone": {"ozone_cracks": True},
    "crystallisation": {"hardening_irhd": 40},
}


@pytest.mark.parametrize("standard", [ISO, GB, EN])
@pytest.mark.parametrize(
    ("design", "changes"),
    [
        (HDR, {}),
        (LRB, {}),
        (LNR, {}),
        (HDR, UPLIFT | {"declared__scragged": True, "terms": {"min_service_temperature_c": -30}}),
        (
            LRB,
            {"declared__lrb_properties": "L-1", "declared__test_strain": "100%", "loads__design_displacement_mm": 150},
        ),
    ],
)
def test_generated_records_pass_and_survive_storage(standard, design, changes):
    tested = subject(standard, design, **changes)
    for item in get_standard(standard).type_tests.items:
        records = example_records(item.id, tested)
        stored = [json.loads(json.dumps(validate_record(item.id, tested, each), sort_keys=True)) for each in records]
        result = judge_item(item.id, tested, stored)
        assert (item.id, unmet(result)) == (item.id, {})
        assert all(each["generated"] and each["piece"]["name"].startswith("Generated") for each in stored)
        assert validate_declared(item.id, tested, records[0]["declared"]) == stored[0]["declared"]
        assert Result.from_json(json.loads(json.dumps(result.to_json(), allow_nan=False))) == result
        assert all(each["clause"] and each["title"] for each in result.describe()["checks"])


@pytest.mark.parametrize(("standard", "item"), EVERY_ITEM)
def test_a_bad_result_fails(standard, item):
    tested = subject(standard)
    made = record(item, tested)
    last = made["points"][-1]
    if spoiled := SPOILED.get(item if item.startswith("isolator") else item.partition(".")[2]):
        last |= spoiled
    elif standard == EN and item.split(".")[1] in ("compression", "compression_capacity", "ramp", "shear_by_strain"):
        made["conditions"]["damaged"] = True  # EN sets these no limit
    else:
        last["kv_kn_per_mm" if "compression" in item else "kh_kn_per_mm"] *= 0.4
    assert judge_record(item, tested, made).verdict == "fail"


@pytest.mark.parametrize(("standard", "item"), EVERY_ITEM)
def test_whatever_is_missing_makes_it_incomplete(standard, item):
    tested = subject(standard)
    form, made = describe_item(item, tested), record(item, tested)
    assert judge_item(item, tested, []).verdict == "incomplete"
    assert judged(item, tested, []).verdict == "incomplete"
    assert judged(item, tested, piece={"earlier_use": None}).verdict == "incomplete"
    for key in (key for key in form.declared if key.default is None):
        assert judged(item, tested, declared={key.name: None}).verdict == "incomplete", key.name
    for name in made["conditions"]:
        assert judged(item, tested, conditions={name: None}).verdict == "incomplete", name
    last = made["points"][-1]
    for name in (key.name for key in form.points if key.name in last and not key.required and len(last) > 1):
        assert judged(item, tested, [*made["points"][:-1], last | {name: None}]).verdict == "incomplete", name


def test_a_compound_is_judged_without_a_design():
    tested = Subject(GB, inner=Compound(0.4), cover=Compound())
    for item in get_standard(GB).type_tests.items:
        if item.subject != "isolator":
            assert judge_record(item.id, tested, example_record(item.id, tested)).verdict == "pass"
    with pytest.raises(InputError, match="specification: This item needs a specification"):
        describe_item("isolator.shear", tested)


def test_the_isolator_items_that_use_up_a_piece():
    items = [item for standard, item in EVERY_ITEM if standard == ISO and item.startswith("isolator")]
    used_up = {item for item in items if describe_item(item, subject()).uses_up_piece}
    assert used_up == {"isolator.tension", "isolator.ultimate", "isolator.ageing", "isolator.creep"}


@pytest.mark.parametrize(
    ("item", "changes", "field"),
    [
        ("isolator.shear", {"points": [{"heq": 24}]}, "points.0.heq"),
        ("isolator.shear", {"points": [{"kh_kn_per_mm": 2420}]}, "points.0.kh_kn_per_mm"),
        ("isolator.shear", {"points": [{"kh_kn_per_mm": float("nan")}]}, "points.0.kh_kn_per_mm"),
        ("isolator.shear", {"points": [{"kh_kn_per_mm": "2.4"}]}, "points.0.kh_kn_per_mm"),
        ("isolator.shear", {"points": [{"heq": 0.2}] * 2}, "points"),
        ("isolator.shear", {"points": [{}]}, "points.0"),
        ("isolator.shear", {"points": [7]}, "points.0"),
        ("isolator.shear", {"conditions": {"strain": 100}}, "conditions.strain"),
        ("isolator.shear", {"conditions": {"colour": 1}}, "conditions.colour"),
        ("isolator.shear", {"piece": {"name": " "}}, "piece.name"),
        ("isolator.shear", {"geometry": {"layers": 3}}, "geometry"),
        ("isolator.creep", {"piece": {"piece_class": "scale_a"}}, "geometry.shape"),
        ("isolator.creep", {"points": [{"hours": 5, "creep_percent": 1}] * 2}, "points.1.hours"),
        ("isolator.shear_by_strain", {"points": [{"heq": 0.2}]}, "points.0.strain"),
        (
            "isolator.ageing",
            {"declared": {"activation_energy_kj_per_mol": 91300}},
            "declared.activation_energy_kj_per_mol",
        ),
        ("inner.shear", {"declared": {"min_heq": 0.3, "max_heq": 0.1}}, "declared.max_heq"),
        ("cover.ozone", {"points": [{"ozone_cracks": 0}]}, "points.0.ozone_cracks"),
    ],
)
def test_what_cannot_be_a_measurement_is_refused_by_field(item, changes, field):
    with pytest.raises(InputError) as refusal:
        validate_record(item, subject(), record(item, subject(), **changes))
    assert refusal.value.field == field


def test_an_item_of_another_standard_and_a_half_declared_range_are_refused():
    with pytest.raises(InputError, match=r"item: ISO 22762-3:2010 has no such item"):
        describe_item("isolator.ramp", subject())
    with pytest.raises(InputError, match=r"declared\.max_kh_change_percent"):
        validate_declared("isolator.shear_by_strain", subject(), {"min_kh_change_percent": -10})
