from tests.qms.instruments.steps import day
from tests.qms.scene import GOOD_BATCH, document


def test_a_rig_is_added_calibrated_and_changed(api, api_as):
    rig = api.create("instruments/", code="R-1", kind="rig", name="Generated", friction_kn=1.5)
    assert (rig["calibration_state"], rig["valid_until"]) == ("not_calibrated", None)
    days = {"instrument": rig["id"], "calibrated_on": day(-1), "valid_until": day(31)}
    assert api.refusal("POST", "calibrations/", days) == (400, "invalid", "certificate")
    first = api.create("calibrations/", **days, certificate=document())
    assert api.list("instruments/?to_calibrate=true") == []

    second = api.create("calibrations/", **days | {"valid_until": day(30)}, supersedes=first["id"], reason="A slip")
    assert api.download(second["certificate_url"]) == document().read()
    [due] = api.list("instruments/?to_calibrate=true")
    assert (due["calibration_state"], due["valid_until"]) == ("due", str(day(30)))
    api_as("second_quality").act(second["url"] + "void/", reason="Another rig's")
    assert api.list("calibrations/?standing=true") == []
    assert api.refusal("PATCH", rig["url"], {"code": "R-2"}) == (400, "unknown_field", "code")
    assert api.change(rig["url"], is_in_use=False) == rig | {"is_in_use": False}


def test_a_finding_lists_its_results_and_none_of_them_reads_as_a_pass(scene, api, api_as):
    scene.ready_project()
    [unit] = scene.make(inspected=False)
    body = {"isolator": unit.serial, "kind": "dimensions", "temperature_c": 23}
    body["readings"] = scene.nominal_readings(unit)
    assert api.refusal("POST", "inspections/", body | {"instruments": [scene.rig.pk]}) == (
        400,
        "invalid",
        "instruments",
    )
    inspection = api.start("inspections/", **body, instruments=[scene.gauge.pk])
    named = {"instruments": [scene.gauge.pk, scene.tester.pk], "report": document()}
    test = api.create("batch-tests/", batch=scene.batch.pk, tested_on=day(), values=GOOD_BATCH, **named)
    assert (test["instruments"], inspection["instruments"]) == (named["instruments"], [scene.gauge.pk])
    scene.work()

    fault = api.create("instrument-faults/", instrument=scene.gauge.pk, description="Bent")
    assert (fault["found_on"], fault["wrong_since"]) == (str(day()), str(day(-60)))
    inspection, test = api.get(inspection["url"]), api.get(test["url"])
    assert inspection["instrument_fault"] == test["instrument_fault"] == fault["id"]
    for judged in (inspection["result"], *test["verdicts"]):
        assert {each["verdict"] for each in (judged, *judged["checks"])} == {"incomplete"}
    assert api.list(fault["results_url"])[0] == {
        "record_type": "inspections.inspection",
        "record_id": inspection["id"],
        "is_standing": True,
        "used_on": str(day()),
        "isolator": unit.serial,
        "status": "held",
        "is_suspended": False,
        "progress": "to_measure",
    }
    api_as("second_quality").act(fault["url"] + "void/", reason="The master was wrong")
    cleared = api.get(inspection["url"])
    assert (cleared["instrument_fault"], cleared["result"]["verdict"]) == (None, "pass")


def test_a_batch_that_is_in_no_isolator_is_listed_too(scene, api):
    scene.ready_project()
    fault = api.create("instrument-faults/", instrument=scene.tester.pk, description="The load cell drifts")
    [row] = api.list(fault["results_url"])
    assert (row["record_type"], row["isolator"], row["status"]) == ("materials.batchtest", None, None)
