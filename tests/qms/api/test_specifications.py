"""Designs, specifications, what the engineer approves, and orders."""

import tomllib

import pytest

from qms.approvals.models import ApprovalRequest
from qms.approvals.services import refuse
from tests.qms.scene import ISO, document, example


@pytest.fixture
def specification(scene, api):
    scene.add_project(ISO, code="P")
    return api.get(f"specifications/{scene.specify().pk}/")


def test_a_revision_can_be_made_from_the_one_before(api, specification):
    first = api.get(f"revisions/{specification['revision']}/")
    assert (first["geometry"], first["rubber"]) == (example()["geometry"], example()["rubber"])
    names = ("design", "compound", "kind", "construction", "adhesive", "process", "lead", "connection", "steel")
    body = {name: first[name] for name in (*names, "geometry", "tolerances")}
    no_size = body | {"geometry": first["geometry"] | {"diameter_mm": None}}
    assert api.refusal("POST", "revisions/", no_size) == (400, "invalid", "geometry.diameter_mm")
    second = api.create("revisions/", **body | {"adhesive": "AD-2"}, note="A new adhesive")
    assert (second["number"], second["adhesive"], second["lead"]) == (2, "AD-2", first["lead"])
    assert tomllib.loads(api.download(second["url"] + "design-file/").decode())["adhesive"] == "AD-2"
    assert api.list(f"designs/?code={first['design_code']}")[0]["revisions"] == [first["id"], second["id"]]


def test_a_verification_gives_properties_and_checks(api, specification):
    """S₁ of a circle with a filled hole is d/(4t)."""
    geometry, verification = example()["geometry"], api.get(specification["verification_url"])
    s1 = geometry["diameter_mm"] / (4 * geometry["layer_thickness_mm"])
    assert verification["properties"]["s1"] == pytest.approx(s1)
    assert (verification["recorded_by"], verification["standard"]) == (None, ISO)
    assert all(isinstance(check["title"], str) for check in verification["checks"])
    assert tomllib.loads(api.download(specification["url"] + "design-file/").decode())["loads"] == example()["loads"]


def test_the_engineer_sets_loads_until_they_are_approved(scene, api, api_as, specification):
    engineer, address = api_as("engineer"), specification["url"]
    assert engineer.refusal("PATCH", address, {"declared": {"qd_kn": 60}})[:2] == (403, "forbidden")
    assert engineer.refusal("PATCH", address, {"loads": {"design_force_kn": 1}})[2] == "loads.max_force_kn"
    crushing = engineer.call("PATCH", address, {"loads": specification["loads"] | {"max_force_kn": 1e5}}, status=202)
    assert (crushing["verdict"], engineer.get(crushing["job_url"])["status"]) == (None, "queued")
    scene.work()
    assert engineer.get(address)["verdict"] == "fail"
    assert api.refusal("POST", address + "submit/") == (409, "not_verified", None)

    sections = {name: specification[name] for name in ("loads", "limits", "declared")}
    api.call("PATCH", address, sections, status=202)
    request = api.create(address + "submit/", note="Please")
    assert (request["status"], request["content"]["definition"]["loads"]) == ("waiting", sections["loads"])
    scene.approve_waiting()
    assert api.call("PATCH", address, sections, status=202)["approval"] == {"status": "approved", "url": request["url"]}
    assert engineer.refusal("PATCH", address, {"limits": {}, "reason": "Why not"})[1] == "approved_values_frozen"
    assert len(api.list(f"verifications/?specification={specification['id']}")) == 2


def test_readiness_follows_the_type_test(scene, api, api_as, specification):
    def readiness():
        return api.get(specification["url"] + "readiness/")

    first, *others = needed = [item["id"] for item in readiness()["required_items"]]
    body = {"specification": specification["id"], "laboratory": "Generated", "number": "1", "issued_on": "2020-01-01"}
    report = api.create("type-test-reports/", **body, passed_items=others, file=document())
    assert (readiness()["unreported_items"], readiness()["unapproved_items"]) == ([first], needed)
    assert api_as("engineer").download(report["file_url"]) == document().read()
    scene.approve_waiting()
    assert readiness()["unapproved_items"] == [first]

    failed = api.create("type-test-reports/", **body, failed_items=[first], file=document())
    assert readiness()["failed_reports"] == [failed["id"]]
    assert api.refusal("POST", failed["url"] + "submit/") == (409, "type_test_failed", None)
    api_as("second_quality").act(failed["url"] + "void/", reason="Another maker's piece")
    assert readiness()["failed_reports"] == []


def test_a_refused_programme_is_submitted_again(scene, api, specification):
    programme = api.create("quality-programmes/", project="P", title="Generated", file=document("计划.pdf"))
    assert (programme["approval"]["status"], programme["file"]["name"]) == ("waiting", "计划.pdf")
    refuse(actor=scene.engineer, request=ApprovalRequest.objects.get(), comment="Unsigned")
    (decision,) = api.get(programme["approval"]["url"])["decisions"]
    assert (decision["outcome"], decision["comment"], decision["recorded_by"]) == ("refused", "Unsigned", "engineer")
    api.create(programme["url"] + "submit/")
    assert [each["status"] for each in api.list("approvals/?kind=quality_programme")] == ["replaced", "waiting"]
    assert [each["status"] for each in api.list("approvals/?waiting=false")] == ["replaced"]
    scene.approve_waiting()
    assert api.get(specification["url"] + "readiness/")["quality_programme"] == programme["id"]


def test_sampling_needs_the_engineer_under_iso_but_not_under_gb(scene, api, specification):
    assert not api.get("projects/P/sampling/")["may_sample"]
    api.create("projects/P/sampling/submit/")
    scene.approve_waiting()
    assert api.get("projects/P/sampling/")["may_sample"]
    scene.add_project(code="G")
    assert api.refusal("POST", "projects/G/sampling/submit/") == (409, "no_agreement_needed", None)


def test_orders_lines_and_serials(api, specification):
    line = {"specification": specification["id"], "quantity": 3}
    order = api.create("orders/", project="P", number="1", lines=[line | {"serials": ["a.1", "a.2"]}])
    (first,) = order["lines"]
    assert (first["issued"], api.change(order["url"], due_on="2030-01-01")["due_on"]) == (2, "2030-01-01")
    serials, numbers = first["url"] + "serials/", {"start": "09", "count": 2}
    for body, expected in (
        ({"serials": ["A.1"]}, (409, "serial_exists", "serials")),
        ({"serials": ["b/1"]}, (400, "invalid", "serials")),
        ({"serial_range": numbers}, (409, "over_quantity", "serials")),
        ({"serial_range": numbers | {"start": 9}}, (400, "invalid", "serial_range.start")),
        ({"serial_range": numbers, "serials": ["b"]}, (400, "invalid", "serials")),
        ({}, (400, "invalid", "serials")),
    ):
        assert api.refusal("POST", serials, body) == expected
    assert api.refusal("PATCH", first["url"], {"quantity": 1}) == (409, "below_issued", "quantity")
    assert api.change(first["url"], quantity=2)["quantity"] == 2
    second = api.create("order-lines/", order=order["id"], **line, serial_range=numbers)
    assert [unit["serial"] for unit in api.list(f"isolators/?line={second['id']}")] == ["09", "10"]
    assert api.get(order["url"])["lines"] == api.list(f"order-lines/?order={order['id']}")
