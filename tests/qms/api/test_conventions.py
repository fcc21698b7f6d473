import json
import re

import pytest
from django.contrib.staticfiles import finders
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from qms.audit.models import Event
from tests.qms.api.client import COLLECTIONS, Api
from tests.qms.api.history import add_curves, fill
from tests.qms.scene import GB, document

PROJECT = {"code": "P", "name": "Generated", "standard": GB, "importance": "ordinary", "tolerance_class": "S-A"}
PROJECT["isolation_frequency_hz"] = 0.33
COMPOUND = {"code": "C", "rubber": {"shear_modulus_mpa": 0.4}}


def written(body, **members):
    """The body as text, with members that are written as they stand."""
    kept = {name: value for name, value in body.items() if name not in members}
    return json.dumps(kept)[:-1] + "".join(f', "{name}": {text}' for name, text in members.items()) + "}"


def test_a_problem_document_lists_every_error(api):
    response = api.send("POST", "projects/", PROJECT | {"name": 7, "importance": "high"})
    assert response.json() == {
        "type": "about:blank",
        "title": "Bad Request",
        "status": 400,
        "code": "invalid",
        "field": "name",
        "detail": "Give text, in quotes.",
        "errors": [
            {"field": "name", "detail": "Give text, in quotes."},
            {"field": "importance", "detail": "Choose one of ordinary, important, special."},
        ],
    }


def test_a_new_record_is_at_its_location_and_a_repeat_conflicts(api):
    response = api.send("POST", "projects/", PROJECT)
    assert api.get(response["Location"]) == response.json()
    assert api.refusal("POST", "projects/", PROJECT | {"code": "p"}) == (409, "already_exists", "code")


def test_slow_work_names_its_job_and_its_record(scene, api):
    scene.ready_project()
    scene.make()
    response = api.send("POST", "lots/", {"project": scene.project.code})
    lot = response.json()
    assert (response.status_code, response["Location"]) == (202, lot["job_url"])
    job = api.get(lot["job_url"])
    assert (job["kind"], job["subject_id"], api.get(lot["url"])["id"]) == ("lot.draw", lot["id"], lot["id"])


def test_bad_bodies_are_refused_with_their_field_and_save_nothing(api):
    number = "isolation_frequency_hz"
    cases = [
        *((written(PROJECT, **{number: n}), "invalid", number) for n in ("NaN", "-Infinity", "1e999", "9" * 400)),
        *((written(PROJECT, **{number: n}), "invalid", number) for n in ('"0.33"', '"NaN"', "true", "null", "[1]")),
        *((written(PROJECT, name=n), "invalid", "name") for n in (r'"a\u0000"', r'"\ud800"', "12", '" "', "{}")),
        (written(PROJECT, **{number: "9" * 5000}), "malformed", None),
        (written(PROJECT, name="[" * 100_000), "malformed", None),
        (written(PROJECT, nmae='"x"'), "unknown_field", "nmae"),
        (written(PROJECT, **{r"\ud800": "1"}), "unknown_field", "\ud800"),
        (json.dumps(PROJECT)[:-1] + ', "code": "Q"}', "malformed", None),
        ('{"code": ', "malformed", None),
        (b"\xff\xfe{}", "malformed", None),
        ("[]", "invalid", None),
        ("null", "invalid", None),
        ("", "invalid", "code"),
    ]
    events = Event.objects.count()
    for body, code, field in cases:
        assert api.refusal("POST", "projects/", body) == (400, code, field), body[:200]
    assert Event.objects.count() == events


def test_nested_errors_have_dotted_fields(scene, api):
    misspelt = COMPOUND | {"rubber": {"shear_modulus": 0.4}}
    problem = api.call("POST", "compounds/", misspelt, status=400)
    assert (problem["code"], problem["field"]) == ("unknown_field", "rubber.shear_modulus")
    assert "shear_modulus_mpa" in problem["detail"]
    scene.add_project(code="P")
    line = {"specification": scene.specify().pk, "quantity": 1}
    for wrong, code in (({"colour": 1}, "unknown_field"), ({"quantity": 1.5}, "invalid")):
        order = {"project": "P", "number": "1", "lines": [line, line | wrong]}
        assert api.refusal("POST", "orders/", order) == (400, code, f"lines.1.{next(iter(wrong))}")


def test_an_action_that_takes_nothing_refuses_fields(scene, api_as):
    admin = api_as("admin")
    token = admin.list("tokens/")[0]
    assert admin.refusal("POST", token["url"] + "revoke/", {"now": True}) == (400, "unknown_field", "now")


def test_ids_that_cannot_exist_are_refused(api):
    for value in (0, -1, 10**17, 10**30, "1", True, 4242):
        assert api.refusal("POST", "batch-tests/", {"batch": value})[::2] == (400, "batch")
    for key in ("4242", "9" * 16, "9" * 40, "-1", "x", "%00", "٣"):
        assert api.refusal("GET", f"batches/{key}/") == (404, "not_found", None)


def test_a_time_needs_its_offset_and_comes_back_in_the_factorys_zone(scene, api_as):
    admin = api_as("admin")
    admin.change("factory/", time_zone="Asia/Shanghai")
    token = {"name": "erp", "user": scene.quality.user_id}
    for value in ("2099-01-01T00:00:00", "2099-01-01", "9999-12-31T23:59:59-12:00", "soon", 4070908800):
        assert admin.refusal("POST", "tokens/", token | {"expires_at": value}) == (400, "invalid", "expires_at")
    made = admin.create("tokens/", **token, expires_at="2099-01-01T00:00:00-05:00")
    assert made["expires_at"] == "2099-01-01T13:00:00+08:00"


def test_bad_queries_are_refused(api):
    assert api.refusal("GET", "isolators/?state=made") == (400, "unknown_filter", "state")
    assert api.refusal("GET", "me/?page_size=1") == (400, "unknown_filter", "page_size")
    assert api.refusal("POST", "projects/?dry_run=1", PROJECT) == (400, "unknown_filter", "dry_run")
    for query in (
        *("status=lost", "status=", "status=made&status=held", "is_drawn=maybe", "project=%00"),
        *(f"lot={value}" for value in ("x", "NaN", "1.5", "0", "9" * 30)),
        *("page_size=0", "page_size=501", "cursor=nonsense", "cursor=LTE", "cursor=%C3%A9"),
    ):
        assert api.refusal("GET", f"isolators/?{query}") == (400, "invalid", query.partition("=")[0]), query
    assert api.refusal("GET", "audit-events/?since=2026-01-01T00:00:00") == (400, "invalid", "since")


def test_paging_gives_each_row_once_while_rows_are_added(scene, api):
    scene.add_project()
    scene.specify()
    issued = [unit.serial for unit in scene.issue(5)]
    address, seen = "isolators/?status=planned&page_size=2", []
    while address:
        page = api.get(address)
        assert set(page) == {"results", "next"}
        if not seen:
            issued += [unit.serial for unit in scene.issue(1)]
        seen.append([unit["serial"] for unit in page["results"]])
        address = page["next"]
    assert seen == [issued[:2], issued[2:4], issued[4:]]


def test_no_list_needs_more_queries_for_more_rows(scene, api_as):
    def queries():
        counts = {}
        for name in COLLECTIONS:
            api = api_as("admin")
            with CaptureQueriesContext(connection) as captured:
                assert api.list(f"{name}/?page_size=500"), name
            counts[name] = len(captured)
        return counts

    scene.ready_project()
    add_curves(scene)  # now, since specifications that name curves cost one query more than those that do not
    fill(scene)
    few = queries()
    fill(scene)
    assert queries() == few


def test_bodies_have_a_limit(api, settings, monkeypatch):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = len(body := json.dumps(PROJECT))
    assert api.refusal("POST", "projects/", body + " ") == (413, "too_large", None)
    assert api.send("POST", "projects/", body).status_code == 201
    monkeypatch.setattr("qms.files.api.MAX_FILE_BYTES", 1000)
    programme = {"project": "P", "title": "Generated", "file": ContentFile(b"x" * 2000, name="big.pdf")}
    assert api.refusal("POST", "quality-programmes/", programme) == (413, "too_large", None)
    wordy = programme | {"title": "x" * 200, "file": document()}
    assert api.refusal("POST", "quality-programmes/", wordy) == (413, "too_large", None)


def test_a_body_must_be_of_a_type_that_the_route_takes(scene, api):
    project = f"projects/{scene.add_project().code}/"
    form = {"content_type": "application/x-www-form-urlencoded"}
    assert api.refusal("PATCH", project, "name=x", **form) == (415, "unsupported_media_type", None)
    assert api.refusal("POST", "quality-programmes/", {"title": "x"}) == (415, "unsupported_media_type", None)
    assert api.refusal("POST", "quality-programmes/", "x", content_type="multipart/form-data")[:2] == (400, "malformed")
    assert api.refusal("PATCH", project, headers={"Transfer-Encoding": "chunked"}) == (411, "length_required", None)


def test_multipart_is_as_strict_as_json(scene, api):
    compound = api.create("compounds/", **COMPOUND)["id"]
    batch = {"compound": compound, "number": "007", "mixed_on": "2020-01-01", "values": {"hardness_irhd": 40}}
    for wrong, code, field in (
        ({"colour": "black"}, "unknown_field", "colour"),
        ({"values": {"colour": 1}}, "unknown_field", "values.colour"),
        ({"values": '{"hardness_irhd": NaN}'}, "invalid", "values.hardness_irhd"),
        ({"values": "hard"}, "invalid", "values"),
        ({"number": ["1", "2"]}, "invalid", "number"),
        ({"number": document()}, "invalid", "number"),
        ({"report": ContentFile(b"", name="empty.pdf")}, "invalid", "report"),
    ):
        assert api.refusal("POST", "batches/", batch | {"report": document()} | wrong) == (400, code, field)
    assert api.create("batches/", **batch, tested_on="", report=document())["number"] == "007"


def test_unknown_routes_and_methods_are_problems(api):
    for method, address in (("GET", "nothing/"), ("POST", "nothing/"), ("GET", ""), ("POST", "projects")):
        assert api.refusal(method, address) == (404, "not_found", None)
    assert api.refusal("DELETE", "projects/") == (405, "method_not_allowed", None)
    assert api.refusal("PUT", "projects/P/", PROJECT)[0] == api.refusal("POST", "docs/")[0] == 405
    assert api.refusal("GET", "isolators/X/label/", headers={"Accept": "application/pdf"})[0] == 404
    assert api.refusal("GET", "me/", headers={"Host": "unknown.example"}) == (400, "malformed", None)


@pytest.mark.parametrize("place", ["qms.projects.services.create_project", "qms.factory.models.Factory.current"])
@pytest.mark.parametrize(
    ("error", "expected"), [(KeyError, (500, "server_error")), (OperationalError, (503, "database_unavailable"))]
)
def test_a_crash_in_a_view_or_before_it_is_a_problem_that_tells_nothing(
    api, monkeypatch, caplog, place, error, expected
):
    def crash(**values):
        raise error("a private detail")

    monkeypatch.setattr(place, crash)
    response = api.send("POST", "projects/", PROJECT)
    assert (response.status_code, response.json()["code"]) == expected
    assert "private" not in response.text
    assert "a private detail" in caplog.text


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.json")


def test_the_schema_is_public_and_describes_sections_by_their_keys(db):
    schemas = Api().get("schema/")["components"]["schemas"]
    geometry = schemas["GeometryRequest"]
    assert geometry["additionalProperties"] is False
    assert "layers" in geometry["required"]
    assert (geometry["properties"]["layers"]["type"], geometry["properties"]["layers"]["maximum"]) == ("integer", 1000)
    assert schemas["ReadingsRequest"]["properties"]["heights_mm"]["maxItems"] == 4


def test_the_docs_page_needs_no_other_host(db):
    page = Api().send("GET", "docs/").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert assets
    assert all(finders.find(asset.removeprefix("/static/")) for asset in assets)
