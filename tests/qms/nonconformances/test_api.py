from tests.qms.api.client import Api
from tests.qms.nonconformances.steps import failed
from tests.qms.scene.floor import ANALYSIS


def test_every_disposition_has_its_route(scene, unit):
    api, operator = Api(scene.token()), Api(scene.token("operator"))
    finding = {"aspect": "size", "description": "Looks low"}
    for subjects in ({}, {"isolator": unit.serial, "batch": scene.batch.pk}):
        assert operator.refusal("POST", "nonconformances/", finding | subjects) == (400, "invalid", "isolator")
    report = operator.create("nonconformances/", lot=scene.close_lot().pk, **finding)
    assert (report["scope"], report["isolator"], report["isolators"]) == ("lot", None, [unit.serial])
    assert api.act(report["url"] + "unfounded/", reason="Measured")["disposition"]["action"] == "unfounded"

    address = f"nonconformances/{failed(scene, unit).pk}/"
    approval = api.create(address + "concession/", justification="It fits", **ANALYSIS)
    assert api.get(address)["concession"] == {"status": "waiting", "url": approval["url"]}
    scene.approve_waiting()
    assert [each["is_open"] for each in api.list("nonconformances/?disposition=conceded")] == [False]
    assert api.get(f"isolators/{unit.serial}/")["concessions"] == [approval["url"]]

    report = operator.create("nonconformances/", isolator=unit.serial, **finding)
    assert api.act(report["url"] + "scrap/", reason="Low", **ANALYSIS)["disposition"]["cause"] == ANALYSIS["cause"]
    (scrapping,) = api.list("scrappings/")
    assert api.act(scrapping["url"] + "replace/", serial="R-1")["replacement"] == "R-1"
    old, new = api.list("isolators/")
    assert (old["replaced_by"], old["replaces"], new["replaces"]) == ("R-1", None, unit.serial)
