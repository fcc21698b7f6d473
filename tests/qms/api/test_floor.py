"""Runs, inspections, tests, lots, releases and the isolator."""

import hmac

import pypdfium2
import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.qms.api.history import fill


@pytest.fixture
def unit(scene):
    scene.ready_project()
    return scene.make()[0]


def serials(api, query):
    return [each["serial"] for each in api.list(f"isolators/?{query}")]


def test_any_letter_case_finds_a_serial_whatever_it_looks_like(scene, api):
    scene.ready_project()
    for isolator in scene.issue(serials=["Ab.1", "x.json", "label", "007"]):
        found = api.get(f"isolators/{isolator.serial.swapcase()}/")
        assert (found["serial"], [b["code"] for b in found["blockers"]]) == (isolator.serial, ["not_made"])
    assert api.refusal("GET", "isolators/7/")[0] == api.refusal("GET", "isolators/007/label/")[0] == 404


def test_isolators_are_filtered_by_what_they_belong_to(scene, api):
    scene.ready_project()
    scene.make()
    shipped, scrapped = (unit.serial for unit in fill(scene))
    unit = api.get(f"isolators/{shipped}/")
    both = [f"{name}={unit[name]}" for name in ("project", "specification", "design_code", "order", "line", "run")]
    for query in (
        *both,
        f"batch={scene.batch.pk}",
        f"heat={scene.shim_heat.pk}",
        f"serial_prefix={shipped[:-1].lower()}",
    ):
        assert serials(api, query) == [shipped, scrapped], query
    for query in (
        f"lot={unit['lot']}",
        f"shipment={unit['shipment']}",
        "status=shipped",
        "is_drawn=true",
        "in_lot=true",
    ):
        assert serials(api, query) == [shipped], query
    assert serials(api, f"in_lot=false&project={unit['project']}") == [scrapped]
    assert api.get(f"isolators/{scrapped}/")["label_url"] is None
    for name in ("runs", "inspections", "routine-tests", "lots", "releases", "shipments"):
        assert api.list(f"{name}/?isolator={shipped.lower()}&project={unit['project']}"), name
        assert api.list(f"{name}/?isolator=none") == [], name


def test_a_longer_page_of_isolators_needs_no_more_queries(scene, api):
    scene.ready_project()
    units = scene.make(4)
    scene.accept_lot()
    scene.release(*units)
    counts = []
    for size in (1, 4):
        with CaptureQueriesContext(connection) as captured:
            assert len(api.list(f"isolators/?page_size={size}")) == size
        counts.append(len(captured))
    assert counts[0] == counts[1] <= 46


def test_a_run_has_its_labels_and_can_be_corrected(scene, api, api_as):
    scene.ready_project()
    kept, moved = (unit.serial for unit in scene.make(2, inspected=False))
    run = api.get(f"runs/{scene.run.pk}/")
    assert api.refusal("POST", "label-prints/", {"run": run["id"]}) == (409, "documents_not_ready", "serials")
    scene.work(documents=True)
    assert len(pypdfium2.PdfDocument(api.download(api.get(f"isolators/{kept}/")["label_url"]))) == 1
    assert api.get(api_as("operator").start(run["url"] + "remake-labels/")["job_url"])["status"] == "queued"

    other = scene.add_batch().pk
    body = {"serials": [moved], "cured_at": run["cured_at"], "inner_batches": [other], "cover_batches": [other]}
    body |= {"shim_heats": [scene.shim_heat.pk], "flange_heats": [scene.flange_heat.pk]}
    assert api.refusal("POST", "runs/", body) == (409, "wrong_status", "serials")
    new = api.start("runs/correct/", **body, reason="The wrong batch")
    earlier = api.get(run["url"])
    assert (earlier["serials"], new["serials"]) == ([kept], [moved])
    assert [(c["isolator"], c["retraction"]["reason"]) for c in earlier["corrected"]] == [(moved, "The wrong batch")]
    assert [each["id"] for each in api.list(f"runs/?batch={other}")] == [new["id"]]


def test_three_heights_of_four_are_incomplete(scene, api, unit):
    readings = scene.nominal_readings(unit)
    readings["heights_mm"][2] = None
    how = {"temperature_c": 23, "instruments": [scene.gauge.pk]}
    made = api.start("inspections/", isolator=unit.serial, kind="dimensions", readings=readings, **how)
    assert (made["result"], made["readings"]) == (None, readings)
    scene.work()
    assert api.get(made["url"])["result"]["verdict"] == "incomplete"
    mixed = {"isolator": unit.serial, "kind": "appearance", "readings": readings}
    assert api.refusal("POST", "inspections/", mixed) == (400, "invalid", "readings.diameters_mm")


def test_a_failed_inspection_is_reworked_or_voided(scene, api, unit):
    leaning, cracked = {"offsets_mm": [5.1, 0]}, {"side_cracks": True}
    scene.inspect(unit, readings=leaning)
    scene.inspect(unit, "appearance", cracked)
    first, second = api.list(f"nonconformances/?isolator={unit.serial}&source=inspection")
    assert api.get(first["record_url"])["readings"]["offsets_mm"] == [5.1, 0]
    reworked = api.act(first["url"] + "rework/", reason="Ground", cause="A burr", corrective_action="Deburring")
    assert (reworked["is_open"], reworked["disposition"]["action"]) == (False, "reworked")
    api.act(second["record_url"] + "void/", reason="A mould line")
    assert api.get(second["url"])["disposition"]["action"] == "record_voided"
    assert api.list("nonconformances/?is_open=true") == []


def test_scrapping_and_its_unrelated_cause(api, api_as, unit):
    scrapping = api.create("scrappings/", isolator=unit.serial.lower(), reason="Dropped")
    assert (scrapping["isolator"], scrapping["unrelated_cause"]) == (unit.serial, None)
    address = scrapping["url"] + "unrelated-cause/"
    assert api.refusal("POST", address, {"cause": "A crane"})[1] == "second_person_needed"
    assert api_as("second_quality").act(address, cause="A crane")["unrelated_cause"]["cause"] == "A crane"


def test_a_file_that_can_be_read_two_ways_is_sent_again_with_the_choice(scene, api, unit):
    _header, *rows = scene.generated_file(unit).read().decode().splitlines()
    content = "\n".join(["Time (s),Displacement (mm),Force", *rows]).encode()
    body = {"isolator": unit.serial, "kind": "shear", "rig": scene.rig.pk, **scene.conditions(unit)}
    problem = api.call("POST", "routine-tests/", body | {"file": ContentFile(content, name="rig.csv")}, status=400)
    assert (problem["code"], problem["field"]) == ("ambiguous_file", "read_options.force_unit")
    assert "kN" in [candidate["value"] for candidate in problem["candidates"]]
    choice = {problem["option"]: "kN"}
    test = api.start("routine-tests/", **body, file=ContentFile(content, name="rig.csv"), read_options=choice)
    assert api.refusal("GET", test["url"] + "trace/")[0] == 404
    scene.work()
    result = api.get(test["url"])["result"]
    assert (result["verdict"], result["judged_cycle"], result["reading"]["rows"]) == ("pass", 3, len(rows))


def test_a_test_must_say_how_the_unit_was_afterwards(scene, api, api_as, unit):
    body = {"isolator": unit.serial, "kind": "compression", "temperature_c": 23}
    upload = {"file": scene.generated_file(unit, "compression")}
    assert api.refusal("POST", "routine-tests/", body | upload) == (400, "invalid", "damaged")
    test = api.start("routine-tests/", **body, damaged=True)
    scene.work()
    assert (api.get(test["url"])["result"]["verdict"], scene.status(unit)) == ("fail", "held")
    assert api_as("second_quality").act(test["url"] + "void/", reason="Another unit")["retraction"]["kind"] == "voided"
    assert scene.status(unit) == "made"


def test_a_failure_starts_the_lots_next_round(scene, api, small_minimums):
    """20 % of 10, then a further 30 %, then the rest."""
    scene.ready_project()
    units = [unit.serial for unit in scene.make(10, inspected=False)]
    lot = api.start("lots/", project=scene.project.code, serials=units)
    assert api.refusal("GET", lot["url"] + "draw/")[0] == 404
    assert [each["id"] for each in api.list("lots/?status=drawing")] == [lot["id"]]
    scene.work()
    draw = api.get(lot["url"] + "draw/")
    order = sorted(units, key=lambda serial: hmac.digest(bytes.fromhex(draw["seed"]), serial.encode(), "sha256"))
    assert draw["serials"] == order
    scene.test(scene.to_test(lot["id"])[0], ratio=1.4)
    (lot,) = api.list("lots/?status=testing")
    assert [(each["status"], each["serials"]) for each in lot["rounds"]] == [
        ("failed", order[:2]),
        ("open", order[2:5]),
    ]
    assert (lot["to_test"], lot["designs"][0]["plan"]) == (order[1:5], [2, 3, 5])


def test_each_release_names_the_job_that_makes_its_certificate(scene, api, monkeypatch):
    monkeypatch.setattr("qms.releases.services.CERTIFICATES_PER_JOB", 2)
    scene.ready_project()
    units = [unit.serial for unit in scene.make(3)]
    scene.accept_lot()
    answer = api.start("releases/", serials=units)
    first, second, third = (release["job_url"] for release in answer["releases"])
    assert first == second != third == answer["job_url"]
    assert api.refusal("GET", answer["releases"][0]["url"] + "certificate/")[0] == 404
    assert api.refusal("POST", "releases/", {"serials": ["NONE"]}) == (400, "unknown_serial", "serials")


def test_trouble_after_shipment_suspends_the_certificate(scene, api):
    shipped, _scrapped = fill(scene)
    (release,) = api.list("releases/?in_force=true")
    weak = {"tensile_strength_mpa": 5}
    api.create("batch-tests/", batch=scene.batch.pk, tested_on=scene.batch.mixed_on, values=weak)
    unit = api.get(f"isolators/{shipped.serial}/")
    assert (unit["status"], unit["is_suspended"], unit["certificate_url"]) == ("shipped", True, None)
    assert {blocker["code"] for blocker in unit["blockers"]} == {"batch_failed", "nonconformance_open"}
    assert api.refusal("GET", unit["url"] + "certificate/")[0] == 404
    (withdrawn,) = api.list(f"releases/?certificate_sha256={release['certificate']['file']['sha256']}")
    assert "failed" in withdrawn["withdrawal"]["reason"]
    assert api.download(withdrawn["certificate_url"]).startswith(b"%PDF")
