import pytest

from calcs.design import propose_scale_model
from calcs.errors import InputError
from calcs.materials import Compound, proposed_limits
from calcs.type_tests import describe_item
from tests.calcs.type_tests.bench import EN, GB, HDR, ISO, LRB, check, judged, subject, unmet

SCALES = ("full", "scale_b", "scale_a")


@pytest.mark.parametrize(
    ("standard", "design", "item", "pieces", "count"),
    [
        (ISO, HDR, "shear_by_strain", SCALES[:1], 3),
        (ISO, HDR, "tension", SCALES[:2], None),
        (GB, HDR, "creep", SCALES, 2),
        (GB, HDR, "shear_by_frequency", (*SCALES, "standard", "shear_block"), 3),
        (ISO, LRB, "shear_by_frequency", (*SCALES, "standard"), 3),
        (GB, LRB, "shear_by_frequency", SCALES, 3),
        (GB, LRB, "ageing", (*SCALES, "standard", "shear_block"), 2),
    ],
)
def test_table_4_and_the_recommended_numbers(standard, design, item, pieces, count):
    form = describe_item(f"isolator.{item}", subject(standard, design))
    assert (form.pieces, form.recommended_pieces) == (pieces, count)


@pytest.mark.parametrize(
    ("piece", "fault"),
    [
        ({"earlier_use": "programme"}, None),
        ({"earlier_use": "other"}, "piece_unused"),
        ({"earlier_use": "used_up"}, "piece_unused"),
        ({"scragged": True}, "piece_scragging"),
        ({"scragged": None}, "piece_scragging"),
        ({"compound": "NR-039"}, "piece_compound"),
        ({"piece_class": "shear_block", "compound": "HD-062"}, "piece_class"),
    ],
)
def test_a_piece_that_does_not_serve(piece, fault):
    assert unmet(judged("isolator.shear", subject(), piece=piece)) == ({fault: "incomplete"} if fault else {})


@pytest.mark.parametrize(("standard", "faults"), [(GB, {}), (ISO, {"scale_size": "incomplete"})])
def test_a_420_mm_scale_b_piece_serves_under_gb_alone(standard, faults):
    tested = subject(standard, LRB)
    geometry = vars(propose_scale_model(tested.isolator, "B", tested.edition.design, 0.7).geometry)
    piece = {"piece_class": "scale_b", "compound": "NR-039"}
    assert unmet(judged("isolator.ultimate", tested, piece=piece, geometry=geometry)) == faults


def test_a_shear_block_carries_no_axial_load():
    piece = {"piece_class": "shear_block", "compound": "HD-062"}
    assert (
        judged("isolator.shear_by_frequency", subject(), piece=piece, conditions={"stress_mpa": None}).verdict == "pass"
    )


@pytest.mark.parametrize(
    ("standard", "item", "point", "verdict"),
    [
        (ISO, "inner.ageing", {"tensile_change_percent": 25, "elongation_change_percent": -50}, "pass"),
        (ISO, "inner.ageing", {"tensile_change_percent": 25.1}, "fail"),
        (GB, "cover.ageing", {"elongation_change_percent": -50.1}, "fail"),
        (EN, "cover.ageing", {"hardness_change_irhd": 8}, "pass"),
        (EN, "cover.ageing", {"hardness_change_irhd": 8.1}, "fail"),
        (GB, "inner.tensile", {"elongation_percent": 650}, "pass"),
        (GB, "inner.tensile", {"elongation_percent": 649}, "fail"),
        (ISO, "inner.tensile", {"elongation_percent": 649}, "warning"),
        (GB, "inner.brittleness", {"brittleness_c": -40}, "pass"),
        (GB, "inner.brittleness", {"brittleness_c": -39.9}, "fail"),
        (EN, "inner.tear", {"tear_resistance_kn_per_m": 7}, "pass"),
        (EN, "inner.tear", {"tear_resistance_kn_per_m": 6.9}, "fail"),
        (ISO, "cover.adhesion", {"bond_failure": True}, "warning"),
    ],
)
def test_rubber_limits(standard, item, point, verdict):
    tested = subject(standard)
    passing = judged(item, tested).numbers
    assert judged(item, tested, [passing | point]).verdict == verdict


@pytest.mark.parametrize(
    ("standard", "item", "conditions", "verdict"),
    [
        (ISO, "inner.ageing", {"hours": 167}, "incomplete"),
        (ISO, "inner.ageing", {"hours": 72, "agreed": True}, "warning"),
        (ISO, "inner.ageing", {"elastomer": "chloroprene"}, "incomplete"),
        (ISO, "inner.ageing", {"elastomer": "other", "temperature_c": 100, "hours": 72}, "incomplete"),
        (GB, "inner.ageing", {"elastomer": "other", "temperature_c": 100, "hours": 72}, "pass"),
        (GB, "cover.ozone", {"ozone_pphm": 25}, "incomplete"),
        (EN, "cover.ozone", {"ozone_pphm": 25, "stretch_percent": 30}, "pass"),
        (EN, "cover.ozone", {"stretch_percent": 20}, "incomplete"),
        (ISO, "cover.ozone", {"hours": 1, "agreed": True}, "incomplete"),
        (GB, "cover.ozone", {"ozone_pphm": 25, "agreed": True}, "incomplete"),
        (EN, "cover.ozone", {"elastomer": "other"}, "incomplete"),
        (EN, "cover.ozone", {"elastomer": "other", "agreed": True}, "warning"),
        (EN, "cover.ozone", {"elastomer": "other", "hours": 95, "agreed": True}, "incomplete"),
        (EN, "inner.compression_set", {"temperature_c": 23, "agreed": True}, "incomplete"),
        (ISO, "inner.crystallisation", {"temperature_c": 2}, "pass"),
        (GB, "cover.crystallisation", {"temperature_c": 2.1}, "incomplete"),
    ],
)
def test_rubber_exposures(standard, item, conditions, verdict):
    assert judged(item, subject(standard), conditions=conditions).verdict == verdict


def test_a_limit_that_the_compound_declares_is_not_asked_again():
    tested = subject(compound=Compound(0.62, True, min_tensile_strength_mpa=11, min_elongation_percent=700))
    assert [key.name for key in describe_item("inner.tensile", tested).declared] == [
        "min_modulus_mpa",
        "max_modulus_mpa",
    ]
    point = {"tensile_strength_mpa": 10.9, "elongation_percent": 700, "modulus_mpa": 1.1}
    assert unmet(judged("inner.tensile", tested, [point])) == {"tensile_strength": "fail"}


def test_rubber_may_not_be_brittle_in_service():
    tested = subject(GB, terms={"min_service_temperature_c": -45})
    assert unmet(judged("inner.brittleness", tested, [{"brittleness_c": -42}])) == {"service_temperature": "fail"}


def test_proposed_limits_are_table_c_1():
    assert Compound(**proposed_limits(0.45, high_damping=False)) == Compound(
        min_tensile_strength_mpa=15, min_elongation_percent=600, hardness_irhd=40, min_peel_strength_n_per_mm=6
    )
    with pytest.raises(InputError, match="shear_modulus_mpa"):
        proposed_limits(float("nan"), high_damping=False)


def test_crystallisation_may_be_tested_at_a_lowest_service_temperature_above_freezing():
    tested = subject(terms={"min_service_temperature_c": 4})
    assert judged("inner.crystallisation", tested, conditions={"temperature_c": 4}).verdict == "pass"


@pytest.mark.parametrize(("most", "faults"), [(55, {}), (55.1, {"declared_range": "incomplete"})])
def test_a_declared_hardness_is_no_wider_than_5_irhd_either_way(most, faults):
    """ISO 22762-3 6.6.4.1."""
    declared = {"min_hardness_irhd": 45, "max_hardness_irhd": most}
    assert unmet(judged("cover.hardness", subject(), [{"hardness_irhd": 50}], declared=declared)) == faults


@pytest.mark.parametrize(
    ("standard", "scragged", "faults"), [(ISO, True, {"piece_fresh": "incomplete"}), (ISO, False, {}), (GB, True, {})]
)
def test_a_scragged_piece_is_aged_directly(standard, scragged, faults):
    """ISO 22762-3 6.5.8.1.2."""
    tested = subject(standard, declared__scragged=scragged)
    assert unmet(judged("isolator.ageing", tested, piece={"earlier_use": "programme"})) == faults


@pytest.mark.parametrize(("scale", "faults"), [(0.15, {}), (0.14, {"piece_size": "warning"})])
def test_a_small_model_does_not_pass_unseen_as_a_standard_piece(scale, faults):
    tested = subject()
    geometry = vars(propose_scale_model(tested.isolator, "A", tested.edition.design, scale).geometry)
    piece = {"piece_class": "standard", "compound": "HD-062"}
    assert unmet(judged("isolator.ageing", tested, piece=piece, geometry=geometry)) == faults


@pytest.mark.parametrize(("standard", "table"), [(ISO, "ISO 22762-3 Table 4"), (GB, "GB 20688.3 Table 4")])
def test_a_pieces_checks_cite_the_text_that_has_them(standard, table):
    result = judged("isolator.shear", subject(standard))
    clauses = [check(result, f"piece_{id}").clause for id in ("class", "unused", "scragging")]
    assert clauses == [table, "ISO 22762-3 6.2.2", "ISO 22762-3 6.2.2"]
