import json
from unittest.mock import patch

import pytest

from tests.qms.api.client import Api
from tests.qms.scene import ISO
from tests.qms.type_tests.bench import BY_FREQUENCY, NEW_PIECE, lead_rubber_file


def test_a_programme_from_its_start_to_the_engineer(scene):
    scene.add_project(ISO)
    api = Api(scene.token())
    programme = api.create("type-test-programmes/", specification=scene.specify().pk)
    api.change(programme["url"], max_service_temperature_c=45, reason="A warm site")
    address = {"programme": programme["id"], "item": BY_FREQUENCY}
    piece = api.create("type-test-pieces/", programme=programme["id"], piece=NEW_PIECE | {"name": "A1"})
    form = api.get(f"type-test-records/form/?programme={programme['id']}&item={BY_FREQUENCY}")
    ranges = {key["name"]: -20 if key["name"].startswith("min") else 20 for key in form["declared"]}
    api.create("type-test-ranges/", values=ranges, **address)

    test = address | {"piece": piece["id"], "conditions": form["planned_conditions"] | {"damaged": False}}
    wrong = test | {"points": [{"frequency_hz": "0.33"}]}
    assert api.refusal("POST", "type-test-records/", wrong) == (400, "invalid", "points.0.frequency_hz")
    made = {0.01: 58, 0.1: 61, 0.33: 62.83}
    files = [lead_rubber_file(qd=qd, frequency_hz=at) for at, qd in made.items()]
    parts = test | {"conditions": json.dumps(test["conditions"]), "files": files, "instruments": [scene.rig.pk]}
    answer = api.client.post("/api/v1/type-test-records/", parts)
    assert answer.status_code == 202, answer.content
    scene.work()
    record = api.get(answer.json()["url"])
    assert [point["qd_kn"] for point in record["points"]] == pytest.approx(list(made.values()), rel=0.01)
    assert (record["result"]["verdict"], record["instruments"]) == ("pass", [scene.rig.pk])
    assert api.download(f"{record['url']}file/?number=3").startswith(b"Time")

    listed = api.get(programme["items_url"])
    item = next(each for each in listed["items"] if each["id"] == BY_FREQUENCY)
    assert (item["status"], item["is_required"], listed["terms"]["max_service_temperature_c"]) == ("warning", True, 45)
    result = api.get(f"type-test-results/{item['result']}/")
    assert {curve["property"] for curve in api.get(f"{result['url']}fit/")["curves"]} >= {"kd_kn_per_mm", "qd_kn"}
    assert api.create(f"{result['url']}adopt/")["correction_set"]

    report = api.start("type-test-programme-reports/", programme=programme["id"])
    assert (report["file_url"], report["attached"]) == (None, None)
    with patch("qms.type_tests.tasks.render_report", return_value=b"%PDF-1.4 generated for tests"):
        scene.work(documents=True)
    attached = api.create(f"{report['url']}submit/")
    assert (attached["passed_items"], attached["approval"]["status"]) == ([BY_FREQUENCY], "waiting")
    assert api.download(api.get(report["url"])["file_url"]) == api.download(attached["file_url"])
    Api(scene.token("second_quality")).act(f"{record['url']}void/", reason="The rig slipped")
    assert api.get(attached["url"])["retraction"]["kind"] == "voided"


def test_limits_are_proposed_for_high_damping_rubber(scene):
    """ISO 22762-3:2010 Annex C."""
    answer = Api(scene.token()).get("compounds/proposed-limits/?shear_modulus_mpa=0.8&high_damping=true")
    assert answer["limits"] == {"min_tensile_strength_mpa": 10, "min_elongation_percent": 650, "hardness_irhd": 65}
