"""An EN 15129 project, from its specification to shipment."""

import pytest

from qms.laboratory.selectors import trial_of
from qms.specifications.approval_kinds import current_verification
from qms.specifications.services import change_specification
from tests.qms.scene import EN, TYPE_TESTED, example, refused

# Routine tests at 100 % strain are then 110 mm, away from the design displacement.
OFF_DESIGN = {"loads": {"design_displacement_mm": 150}, "declared": TYPE_TESTED | {"test_strain": "100%"}}


def checks_of(test):
    return {check.id: check for check in trial_of(test).result.checks}


def drawn_unit(scene, **options):
    scene.ready_project(EN, **options)
    [unit] = scene.make()
    scene.close_lot()
    return unit


def test_rig_files_take_an_lrb_to_shipment_on_k2_with_no_ramp(scene):
    unit = drawn_unit(scene)
    compression, shear = (scene.test(unit, k, file=scene.generated_file(unit, k)) for k in ("compression", "shear"))

    stiffness = checks_of(compression)["kv_kn_per_mm"]
    assert (stiffness.low, stiffness.high) == (1050, 1950)  # ±30 % of the type test's 1,500, not the design's 1,683.5
    second_branch = checks_of(shear)["k2_kn_per_mm"]
    assert (second_branch.low, second_branch.high) == pytest.approx((0.8 * 1.016, 1.2 * 1.016), rel=1e-3)
    assert "kd_kn_per_mm" not in checks_of(shear)
    scene.release(unit)
    scene.ship(unit)
    assert scene.status(unit) == "shipped"


def test_a_test_away_from_the_design_displacement_needs_the_ramp(scene):
    unit = drawn_unit(scene, sections=OFF_DESIGN)
    scene.test(unit, "compression")
    scene.test(unit, "shear")
    assert scene.to_test() == [unit]
    with refused("blocked"):
        scene.release(unit)

    ramp = checks_of(scene.test(unit, "ramp"))["ramp_kn_per_mm"]
    assert (ramp.low, ramp.high, ramp.verdict) == (1.2, 1.8, "pass")
    scene.release(unit)
    scene.ship(unit)
    assert scene.status(unit) == "shipped"


@pytest.mark.parametrize(("kind", "ratio"), [("ramp", 1.21), ("compression", 1.31), ("shear", 0.79)])
def test_a_value_outside_its_tolerance_holds_the_unit(scene, kind, ratio):
    unit = drawn_unit(scene, sections=OFF_DESIGN)
    assert trial_of(scene.test(unit, kind, ratio)).has_failed
    assert scene.status(unit) == "held"


def test_an_hdr_is_released_on_stiffness_and_damping(scene):
    declared = {"type_test_kv_kn_per_mm": 5400}
    unit = drawn_unit(scene, file=example("hdr-1000"), sections={"declared": declared})
    scene.pass_tests(unit)
    assert scene.criteria(unit).design_values.keys() == {"kv_kn_per_mm", "kh_kn_per_mm", "heq"}
    assert scene.blockers(unit) == []


def test_without_the_type_tested_value_a_test_waits_until_the_engineer_approves_one(scene):
    unit = drawn_unit(scene, sections={"declared": {}})
    assert current_verification(scene.specification).verdict == "warning"
    scene.test(unit, "shear")
    test = scene.test(unit, "compression")
    check = checks_of(test)["kv_kn_per_mm"]
    assert check.verdict == "incomplete"
    assert "declared.type_test_kv_kn_per_mm" in str(check.note)

    change_specification(actor=scene.quality, specification=scene.specification, declared=TYPE_TESTED, reason="Tested")
    scene.work()
    assert checks_of(test)["kv_kn_per_mm"].verdict == "incomplete"
    scene.submit_specification()
    scene.approve_waiting()
    assert checks_of(test)["kv_kn_per_mm"].verdict == "pass"
    assert scene.blockers(unit) == []


def test_a_pass_is_judged_again_when_the_type_tested_value_changes(scene):
    unit = drawn_unit(scene)
    test = scene.test(unit, "compression", 1.25)
    declared = {"type_test_kv_kn_per_mm": 1400}
    change_specification(actor=scene.quality, specification=scene.specification, declared=declared, reason="Misread")
    scene.work()
    scene.submit_specification()
    scene.approve_waiting()
    assert trial_of(test).has_failed  # 1,875 is above 1.3 × 1,400
