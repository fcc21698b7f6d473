"""From an empty factory to a shipment through the API alone. Only the engineer's decisions go to the service."""

import hashlib
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from tests.qms.scene import COMPOUND_LIMITS, GOOD_BATCH, ISO, document, example
from tests.shared import shared_file

SERIALS = ["H.007", "H.008", "H.009"]
# The third cycle at 152 mm of the measured bearing, as listed beside the file.
CYCLE_17 = {"kh_kn_per_mm": 1.548, "heq": 0.1503, "kd_kn_per_mm": 1.169, "qd_kn": 57.79}


def specify(api, scene):
    """Steps 1 and 2. The declared values are near the measured bearing's."""
    file = example("hdr-1000")
    terms = {"importance": "ordinary", "tolerance_class": "S-A", "isolation_frequency_hz": 0.33}
    api.create("projects/", code="HOSP.1", name="Generated hospital", standard=ISO, **terms)
    compound = api.create("compounds/", code="HD", high_damping=True, rubber=file["rubber"], limits=COMPOUND_LIMITS)
    design = api.create(
        "designs/",
        compound=compound["id"],
        steel={"shim_grade": "SS400", "flange_grade": "SS400"},
        **{name: file[name] for name in ("code", "kind", "construction", "adhesive", "process", "geometry")},
        connection=file["connection"],
    )
    specification = api.start(
        "specifications/",
        project="hosp.1",
        revision=design["revisions"][0],
        loads=file["loads"] | {"design_displacement_mm": 152},
        limits=file["limits"],
        declared={"kv_kn_per_mm": 5000, "kh_kn_per_mm": 1.5, "heq": 0.15},
    )
    assert (specification["verdict"], api.get(specification["job_url"])["status"]) == (None, "queued")
    scene.work()
    assert api.get(specification["job_url"])["status"] == "done"
    verification = api.get(api.get(specification["url"])["verification_url"])
    assert verification["verdict"] in ("pass", "warning")
    assert verification["amplitude_mm"] == 152
    assert all(check["clause"] for check in verification["checks"])

    line = {"specification": specification["id"], "quantity": 3}
    order = api.create("orders/", project="HOSP.1", number="PO-1", external_id="erp/1", lines=[line])
    issued = api.create(
        order["lines"][0]["url"] + "serials/", serial_range={"prefix": "H.", "start": "007", "count": 3}
    )
    assert issued == {"serials": SERIALS}
    return compound, specification


def have_approved(api, scene, specification):
    """Step 3."""
    for role in ("engineer", "laboratory"):
        api.create("members/", project="HOSP.1", user=api.list(f"users/?role={role}")[0]["id"])
    api.create(specification["url"] + "submit/")
    api.create("projects/HOSP.1/sampling/submit/")
    api.create("quality-programmes/", project="HOSP.1", title="Generated programme", file=document())
    api.create(
        "type-test-reports/",
        specification=specification["id"],
        laboratory="Generated laboratory",
        number="TT-1",
        issued_on=timezone.localdate(),
        passed_items=api.get(specification["url"] + "readiness/")["unreported_items"],
        file=document(),
    )
    assert len(api.list("approvals/?waiting=true")) == 4
    scene.approve_waiting()
    assert [approval["status"] for approval in api.list("approvals/")] == ["approved"] * 4


def make_and_inspect(operator, scene, compound):
    """Steps 4 and 5."""
    mixed_on = timezone.localdate() - timedelta(days=5)
    batch = {"compound": compound["id"], "mixed_on": mixed_on, "values": GOOD_BATCH, "instruments": [scene.tester.pk]}
    batches = [operator.create("batches/", number=number, **batch)["id"] for number in ("B-1", "B-2")]
    steel = {"supplier": "Generated mill", "number": "H-1", "grade": "SS400", "yield_mpa": 280, "tensile_mpa": 440}
    shims, flanges = (operator.create("heats/", thickness_mm=mm, **steel)["id"] for mm in (5, 40))
    operator.start(
        "runs/",
        serials=SERIALS,
        cured_at=timezone.now() - timedelta(days=2),
        inner_batches=batches,
        cover_batches=batches[:1],
        shim_heats=[shims],
        flange_heats=[flanges],
    )
    for serial in SERIALS:
        (asked,) = operator.get(f"isolators/{serial}/requirements/")["inspections"]
        readings = {reading["name"]: [reading["nominal"]] * reading["count"] for reading in asked["readings"]}
        how = {"temperature_c": 23, "instruments": [scene.gauge.pk]}
        operator.start("inspections/", isolator=serial, kind=asked["kind"], readings=readings, **how)
    scene.work()
    assert [each["result"]["verdict"] for each in operator.list("inspections/")] == ["pass"] * 3


def test_an_order_becomes_a_shipment(scene, api, api_as):
    measured_file = shared_file("rig-files/hdr-bearing.csv").read_bytes()
    operator, laboratory = api_as("operator"), api_as("laboratory")
    compound, specification = specify(api, scene)
    planned = api.get("isolators/h.007/")
    assert (planned["status"], planned["label_url"], planned["certificate_url"]) == ("planned", None, None)
    have_approved(api, scene, specification)
    make_and_inspect(operator, scene, compound)

    lot = api.start("lots/", project="HOSP.1")
    assert (lot["status"], lot["to_test"]) == ("drawing", [])
    scene.work()
    assert sorted(api.get(lot["url"])["to_test"]) == SERIALS  # a project tests at least 20, or all that it has

    asked = laboratory.get("isolators/H.007/requirements/")["test_conditions"]
    conditions = {name: asked[name] for name in ("temperature_c", "frequency_hz", "axial_force_kn")}
    conditions["damaged"] = False
    upload = ContentFile(measured_file, name="hdr-bearing.csv")
    shear = operator.start(
        "routine-tests/", isolator="H.007", kind="shear", file=upload, rig=scene.rig.pk, **conditions
    )
    typed = [(serial, "compression", {"kv_kn_per_mm": 5100}) for serial in SERIALS]
    typed += [
        (s, "shear", {"kh_kn_per_mm": k, "heq": 0.15, "amplitude_mm": 152}) for s, k in (("H.008", 1.5), ("H.009", 2))
    ]
    for serial, kind, values in typed:
        source = {"values": values, "laboratory": "Generated laboratory", "report": document()}
        assert laboratory.start("routine-tests/", isolator=serial, kind=kind, **source, **conditions)["is_typed"]
    scene.work()
    result = api.get(shear["url"])["result"]
    assert (result["verdict"], result["judged_cycle"], len(result["cycles"])) == ("pass", 17, 27)
    assert {key: result["measured"][key] for key in CYCLE_17} == pytest.approx(CYCLE_17, rel=0.01)
    assert max(x for x, _force in api.get(shear["url"] + "trace/")["judged_mm_kn"]) == pytest.approx(152.19, rel=0.01)
    assert api.download(shear["file_url"]) == measured_file

    (nonconformance,) = api.list("nonconformances/?is_open=true")
    assert (nonconformance["isolator"], nonconformance["checks"][0]["id"]) == ("H.009", "kh_kn_per_mm")
    assert [unit["serial"] for unit in api.list("isolators/?status=held")] == ["H.009"]
    refused = api.call("POST", "releases/", {"serials": SERIALS}, status=409)
    assert refused["code"] == "blocked"
    assert "test_failed" in [blocker["code"] for blocker in refused["blockers"]["H.009"]]
    assert api.list("releases/") == []
    api.create("scrappings/", isolator="H.009", reason="Too stiff")
    assert api.get(lot["url"])["status"] == "accepted"

    released = api.start("releases/", serials=SERIALS[:2])
    shipment = {"serials": SERIALS[:2], "number": "DN-1"}
    assert api.refusal("POST", "shipments/", shipment) == (409, "documents_not_ready", "serials")
    scene.work(documents=True)
    assert api.get(released["job_url"])["status"] == "done"
    assert api.create("shipments/", **shipment)["serials"] == SERIALS[:2]
    shipped = api.get("isolators/H.007/")
    assert (shipped["status"], shipped["blockers"]) == ("shipped", [])
    assert api.download(shipped["label_url"]).startswith(b"%PDF")
    certificate = api.get(released["releases"][0]["url"])["certificate"]
    assert hashlib.sha256(api.download(shipped["certificate_url"])).hexdigest() == certificate["file"]["sha256"]
    assert certificate["file"]["sha256"] in api.client.get(shipped["public_url"]).text
    assert api.get(f"audit-events/verify/?printed_head={certificate['chain_head']}")["is_intact"]
