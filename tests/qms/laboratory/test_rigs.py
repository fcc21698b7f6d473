import pytest

from qms.instruments.services import change_instrument, record_fault
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import trial_of
from tests.qms.api.client import Api
from tests.qms.scene import document, refused
from tests.qms.screens import url, visit


def test_a_pass_needs_a_calibrated_rig_or_an_outside_report(scene, units):
    def verdict(**values):
        return trial_of(scene.test(units[0], file=scene.generated_file(units[0]), **values)).result.verdict

    assert verdict(rig=None) == verdict(rig=scene.add_instrument("rig", valid_days=-1)) == "incomplete"
    assert verdict(rig=None, laboratory="Generated") == verdict(rig=None, report=document()) == "incomplete"
    assert verdict() == verdict(rig=None, laboratory="Generated", report=document()) == "pass"


def test_friction_comes_from_the_rig_alone_and_the_last_rig_is_offered_again(scene, units):
    unit, rough = units[0], scene.add_instrument("rig", valid_days=-1, friction_kn=4)
    assert visit(scene, "operator", url("record-test", unit.serial, "shear")).values["rig"] == ""
    test = scene.test(unit, file=scene.generated_file(unit), rig=rough)
    assert trial_of(test).result.measured["qd_kn"] == pytest.approx(62.83 - 4, rel=0.01)
    form = visit(scene, "operator", url("record-test", unit.serial, "shear"))
    assert form.values["rig"] == str(rough.pk)
    assert f"{rough} (out of calibration)" in form.text
    assert not {"friction_kn", "moving_mass_kg"} & set(form.values)

    change_instrument(actor=scene.quality, instrument=rough, is_in_use=False)
    for given in ({"friction_kn": 1}, {"moving_mass_kg": 1}, {"rig": scene.gauge}, {"rig": rough}):
        with refused("invalid", *given):
            scene.test(unit, file=scene.generated_file(unit), **given)
    assert RoutineTest.objects.count() == 1


def test_a_doubted_result_is_no_pass_anywhere_and_a_laboratory_sees_no_rig(scene, units):
    unit = units[0]
    scene.close_lot()
    change_instrument(actor=scene.quality, instrument=scene.rig, friction_kn=0.5)
    test = scene.test(unit, file=scene.generated_file(unit))
    fault = record_fault(actor=scene.quality, instrument=scene.rig, description="Load cell drifts")
    for page in (test, unit, url("routine-tests", verdict="incomplete")):
        assert "Incomplete Instrument found wrong" in visit(scene, "quality", page).text
    assert "Pass" not in visit(scene, "quality", test).text
    assert str(test) not in visit(scene, "quality", url("routine-tests", verdict="pass")).text
    shown = Api(scene.token()).get(f"routine-tests/{test.pk}/")
    assert (shown["rig"], shown["instrument_fault"], shown["friction_kn"]) == (scene.rig.pk, fault.pk, 0.5)
    assert shown["result"]["verdict"] == "incomplete"

    assert scene.rig.code in visit(scene, "quality", test).text
    for page in (test, unit, url("record-test", unit.serial, "shear")):
        seen = visit(scene, "laboratory", page)
        assert (seen.status, scene.rig.code in seen.html, "friction (kN)" in seen.text) == (200, False, False)
    laboratory = Api(scene.token("laboratory"))
    shown = laboratory.get(f"routine-tests/{test.pk}/")
    assert (shown["rig"], shown["friction_kn"], scene.rig.code in str(shown)) == (None, None, False)
    body = {"isolator": unit.serial, "kind": "shear", "temperature_c": 23, "damaged": True, "rig": scene.rig.pk}
    assert laboratory.refusal("POST", "routine-tests/", body) == (400, "invalid", "rig")
