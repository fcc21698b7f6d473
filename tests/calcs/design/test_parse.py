import math
import tomllib
from dataclasses import fields
from decimal import Decimal

import pytest

from calcs.design import from_toml, parse_design, parse_section, parse_specification, to_toml
from calcs.design.schema import DESIGN_SECTIONS, PROJECT_SECTIONS, SECTION_LABELS, SECTIONS
from calcs.errors import InputError
from tests.calcs.design.builders import (
    EN,
    EXAMPLES,
    GB,
    HDR,
    LRB,
    RECESSED,
    TS_CURVES,
    mapping,
    rectangle,
    specification,
)

IMPOSSIBLE = [
    (HDR, {"geometry__hole_diameter_mm": 1000}, "geometry.hole_diameter_mm"),
    (HDR, {"geometry__hole_diameter_mm": 500, "geometry__hole_count": 2}, "geometry.hole_diameter_mm"),
    (HDR, {"geometry__hole_diameter_mm": 400, "geometry__hole_count": 7}, "geometry.hole_diameter_mm"),
    (HDR, {"geometry__hole_diameter_mm": None, "geometry__hole_count": 4}, "geometry.hole_diameter_mm"),
    (HDR, {"geometry__hole_count": 0}, "geometry.hole_count"),
    (HDR, {"geometry__height_mm": 400.59}, "geometry.height_mm"),
    (HDR, {**RECESSED, "geometry__height_mm": 328.5}, "geometry.height_mm"),
    (HDR, {"geometry__layers": 2.5}, "geometry.layers"),
    (HDR, {"geometry__layers": None}, "geometry.layers"),
    (HDR, {"geometry__diameter_mm": None}, "geometry.diameter_mm"),
    (HDR, {"geometry__width_mm": 800}, "geometry.width_mm"),
    (HDR, rectangle(800, None), "geometry.width_mm"),
    (HDR, {"geometry": 5}, "geometry"),
    (HDR, {"lead": 5}, "lead"),
    (HDR, {"kind": "hdr"}, "kind"),
    (HDR, {"kind": ["HDR"]}, "kind"),
    (HDR, {"standard": "iso"}, "standard"),
    (HDR, {"code": " "}, "code"),
    (HDR, {"code": 7}, "code"),
    (HDR, {"code": "A\x1b[2J"}, "code"),
    (HDR, {"code": "A" * 101}, "code"),
    (HDR, {"declared__scragged": "no"}, "declared.scragged"),
    (HDR, {"kind": "LRB"}, "geometry.hole_filling"),
    (LRB, {"lead": None}, "lead"),
    (LRB, {"kind": "LNR"}, "geometry.hole_filling"),
    (LRB, {"kind": "LNR", "geometry__hole_filling": "rubber"}, "lead"),
    (LRB, {"geometry__hole_diameter_mm": 0}, "geometry.hole_diameter_mm"),
    (HDR, {"connection": None}, "connection"),
    (HDR, {"connection__flange_side_mm": 1400}, "connection.flange_diameter_mm"),
    (HDR, {"connection__flange_diameter_mm": None}, "connection.flange_diameter_mm"),
    (HDR, {"connection__bolt_circle_mm": 1380}, "connection.bolt_circle_mm"),
    (HDR, {"connection__bolt_circle_mm": 1000}, "connection.bolt_circle_mm"),
    (HDR, {"connection__bolt_count": 120}, "connection.bolt_count"),
    (HDR, {"connection__bolt_area_mm2": 8170}, "connection.bolt_area_mm2"),
    (HDR, rectangle(1500, 800), "connection.flange_diameter_mm"),
    (HDR, rectangle(1043, 1043), "connection.flange_diameter_mm"),
    (HDR, {"connection__flange_diameter_mm": None, "connection__flange_side_mm": 1246}, "connection.bolt_circle_mm"),
    (HDR, {"rubber__damping_ratio": 24}, "rubber.damping_ratio"),
    (HDR, {"rubber__shear_modulus_mpa": 2, "rubber__kappa": None}, "rubber.kappa"),
    (HDR, TS_CURVES | {"rubber__curve_max_strain": None}, "rubber.curve_max_strain"),
    (HDR, TS_CURVES | {"rubber__curve_max_strain": 0.9}, "rubber.curve_max_strain"),
    (HDR, TS_CURVES | {"rubber__damping_ratio": None}, "rubber.damping_curve"),
    (HDR, TS_CURVES | {"rubber__shear_modulus_curve": [2, -0.5]}, "rubber.shear_modulus_curve"),
    (HDR, TS_CURVES | {"rubber__shear_modulus_curve": [2, -1]}, "rubber.shear_modulus_curve"),
    (HDR, TS_CURVES | {"rubber__shear_modulus_curve": [1, "0"]}, "rubber.shear_modulus_curve"),
    (HDR, TS_CURVES | {"rubber__shear_modulus_curve": [1] + [0] * 7}, "rubber.shear_modulus_curve"),
    (HDR, {"loads": None}, "loads.design_force_kn"),
    (HDR, {"loads__min_force_kn": 9401}, "loads.min_force_kn"),
    (HDR, {"loads__max_force_kn": 9399}, "loads.max_force_kn"),
    (HDR, {"loads__min_long_term_force_kn": 700}, "loads.min_force_kn"),
    (HDR, {"loads__max_displacement_mm": 200}, "loads.max_displacement_mm"),
    (HDR, {"limits__buckling_safety_factor": 0.9}, "limits.buckling_safety_factor"),
    (HDR, {"limits__min_damping_ratio": 0.2, "limits__max_damping_ratio": 0.1}, "limits.max_damping_ratio"),
    (HDR, {"declared__ultimate_strain_at_nominal": 3}, "declared.nominal_stress_mpa"),
]


def refusal(name, **changes):
    with pytest.raises(InputError) as raised:
        specification(name, **changes)
    return raised.value


@pytest.mark.parametrize(("name", "changes", "field"), IMPOSSIBLE)
def test_impossible_input_is_refused_by_its_field(name, changes, field):
    assert refusal(name, **changes).field == field


@pytest.mark.parametrize(
    "value",
    [-1e10, math.nan, math.inf, True, "6.7", [1], {}, 1e300, 10**400, Decimal("sNaN")],
    ids=lambda value: repr(value)[:14],
)
def test_every_number_refuses_what_is_not_a_usable_number(value):
    for section in DESIGN_SECTIONS + PROJECT_SECTIONS:
        for key in SECTIONS[section]:
            if key.type in ("number", "integer"):
                assert refusal(LRB, **{f"{section}__{key.name}": value}).field == f"{section}.{key.name}"


@pytest.mark.parametrize("value", [0, -6.7])
def test_a_thickness_is_above_zero(value):
    assert (
        str(refusal(HDR, geometry__layer_thickness_mm=value)) == "geometry.layer_thickness_mm: It must be above zero."
    )


@pytest.mark.parametrize(
    ("path", "field", "guess"),
    [
        ("geometry__diamter_mm", "geometry.diamter_mm", "diameter_mm"),
        ("geometry__kappa", "geometry.kappa", "rubber.kappa"),
        ("limit", "limit", "limits"),
    ],
)
def test_a_misspelt_or_misplaced_key_gets_a_suggestion(path, field, guess):
    assert str(refusal(HDR, **{path: 1})) == f"{field}: Unknown key. Did you mean {guess}?"


def test_defaults():
    parsed = specification(HDR, geometry__hole_count=None)
    design, declared = parsed.design, parsed.declared
    assert (design.cover_compound, design.geometry.hole_count, design.lead) == ("HD-062", 1, None)
    assert (design.steel.shim_grade, design.tolerances.plan_mm) == (None, None)
    assert (declared.test_strain, declared.lrb_properties, declared.scragged) == ("design", "L-2", False)


def test_a_forms_blanks_and_decimals_are_read():
    blanks = {"lead": {"yield_stress_mpa": None, "lead_factor_curve": []}, "cover_compound": ""}
    assert specification(HDR, **blanks, geometry__layer_thickness_mm=Decimal("6.7")) == specification(HDR)


@pytest.mark.parametrize(("bolts", "side_mm"), [(12, 1247), (4, 1000)])
def test_a_square_flange(bolts, side_mm):
    """Twelve 39 mm holes on a 1,250 mm circle need 1,250·cos 15° + 39 = 1,246.4 mm. Four sit in the corners."""
    flange = {"connection__flange_diameter_mm": None, "connection__flange_side_mm": side_mm}
    assert specification(HDR, **flange, connection__bolt_count=bolts).design.connection.flange_size_mm == side_mm


def test_a_design_and_a_section_are_parsed_alone():
    whole = specification(LRB).design
    assert parse_design(mapping(LRB, standard=None, loads=None, limits=None)) == whole
    assert parse_section("rubber", mapping(LRB)["rubber"]) == whole.rubber
    with pytest.raises(InputError, match="loads"):
        parse_design(mapping(LRB, standard=None, limits=None))


def test_the_schema_and_the_records_have_the_same_keys():
    parsed = specification(LRB)
    for section in DESIGN_SECTIONS + PROJECT_SECTIONS:
        record = getattr(parsed.design if section in DESIGN_SECTIONS else parsed, section)
        assert [key.name for key in SECTIONS[section]] == [field.name for field in fields(record)]
    assert SECTION_LABELS.keys() == SECTIONS.keys()


def test_keys_say_which_standards_use_them():
    keys = {key.name: key for key in SECTIONS["loads"]}
    assert [keys["rotation_rad"].applies_to(standard) for standard in (EN, GB)] == [True, False]
    assert keys["max_force_kn"].applies_to(GB)


def test_a_design_file_survives_being_written_and_read():
    original = mapping(
        HDR, **TS_CURVES, code='隔震 "A" \\ # 😀', declared__scragged=True, tolerances__expansion_per_c=1e-5
    )
    assert tomllib.loads(to_toml(original)) == original
    assert parse_specification(from_toml(b"\xef\xbb\xbf" + to_toml(original).encode())) == parse_specification(original)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"code = ", "not valid TOML"),
        (b"a = " + b"[" * 5000, "not valid TOML"),
        (b"a = " + b"9" * 5000, "not valid TOML"),
        (b"\xff\xfe", "UTF-8"),
        (b"#" * 64_001, "at most 64 kB"),
    ],
    ids=["cut short", "nested", "digits", "encoding", "size"],
)
def test_unreadable_files(content, cause):
    with pytest.raises(InputError, match=cause):
        from_toml(content)


def test_the_manual_names_every_key():
    manual = (EXAMPLES.parent / "docs" / "design.md").read_text(encoding="utf-8")
    assert [key.name for keys in SECTIONS.values() for key in keys if f"`{key.name}`" not in manual] == []
