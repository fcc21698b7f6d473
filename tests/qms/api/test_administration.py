"""Settings, accounts, tokens, jobs, the audit chain and projects."""

from urllib.parse import quote

from django.contrib.auth import authenticate

from qms.audit.models import ChainHead
from qms.jobs.models import Job
from tests.qms.api.client import Api


def test_settings_change_one_at_a_time(api_as):
    admin = api_as("admin")
    changed = admin.change("factory/", time_zone="Asia/Shanghai")
    assert (changed["time_zone"], changed["name"]) == ("Asia/Shanghai", "Generated Works")
    moving = {"public_url": "https://qms.example.com"}
    assert admin.refusal("PATCH", "factory/", moving) == (403, "person_needed", "public_url")
    assert admin.refusal("PATCH", "factory/", {"time_zone": "Mars"}) == (400, "invalid", "time_zone")
    assert api_as("operator").get("factory/") == changed


def test_accounts_are_made_and_switched_off(api_as):
    admin, password = api_as("admin"), " generated-with-spaces "
    user = admin.create("users/", username="Inspector", role="operator", password=password)
    assert (user["username"], user["is_active"], "password" in user) == ("inspector", True, False)
    assert authenticate(username="inspector", password=password).pk == user["id"]
    assert admin.refusal("POST", "users/", {"username": "INSPECTOR", "role": "quality"})[2] == "username"
    assert admin.refusal("PATCH", user["url"], {"password": "short"}) == (400, "invalid", "password")
    assert admin.change(user["url"], is_active=False) == user | {"is_active": False}
    assert [each["id"] for each in admin.list("users/?is_active=false")] == [user["id"]]


def test_quality_sees_only_outside_accounts(scene, api):
    assert [user["username"] for user in api.list("users/")] == ["engineer", "laboratory"]
    assert api.refusal("GET", f"users/{scene.admin.user_id}/")[0] == 404


def test_a_token_is_shown_once_and_can_be_revoked(scene, api_as):
    admin = api_as("admin")
    token = admin.create("tokens/", name="erp", user=scene.quality.user_id)
    erp = Api(token.pop("secret"))
    assert admin.get(token["url"]) == token
    assert erp.get("me/")["role"] == "quality"
    assert not admin.act(token["url"] + "revoke/")["is_usable"]
    assert erp.refusal("GET", "me/")[0] == 401


def test_a_failed_job_shows_its_cause_and_is_tried_again(scene, api):
    scene.add_project()
    scene.specify()
    (job,) = api.list("jobs/?kind=specification.verify")
    assert api.refusal("POST", job["url"] + "retry/") == (409, "job_not_failed", None)
    Job.objects.filter(pk=job["id"]).update(status="failed", error="No disk")
    assert [each["error"] for each in api.list("jobs/?status=failed")] == ["No disk"]
    assert api.act(job["url"] + "retry/")["status"] == "queued"


def test_a_write_is_in_the_audit_chain_under_its_token(scene, api):
    api.change(f"projects/{scene.add_project().code}/", customer="Generated owner", reason="Sold")
    (event,) = api.list("audit-events/?action=project.changed")
    assert (event["actor"], event["token_name"], event["reason"]) == ("quality", "quality", "Sold")
    assert (event["before"], event["after"]) == ({"customer": ""}, {"customer": "Generated owner"})
    assert api.list(f"audit-events/?since={quote(event['at'])}") == [api.get(event["url"])]
    assert len(api.list(f"audit-events/?before={quote(event['at'])}")) == event["sequence"] - 1

    report = api.get("audit-events/verify/")
    assert (report["is_intact"], report["head"]) == (True, event["hash"])
    assert not api.get(f"audit-events/verify/?printed_head={'f' * 64}")["is_intact"]
    ChainHead.objects.update(hash="f" * 64)
    assert len(api.get("audit-events/verify/")["faults"]) == 1


def test_verifying_can_read_the_stored_files(scene, api, file_store):
    scene.add_project()
    sha256 = scene.attach_programme().file.sha256
    next(file_store.rglob(sha256)).write_text("changed")
    assert api.get("audit-events/verify/")["is_intact"]
    (fault,) = api.get("audit-events/verify/?files=true")["faults"]
    assert sha256 in fault


def test_a_project_goes_by_its_code_or_its_erp_id(scene, api):
    scene.add_project(code="schema.json", external_id="4500/17 ä")
    scene.add_project()
    assert api.list(f"projects/?external_id={quote('4500/17 ä')}") == [api.get("projects/SCHEMA.JSON/")]
    assert api.refusal("PATCH", "projects/schema.json/", {"code": "B"}) == (400, "unknown_field", "code")


def test_no_token_changes_approved_terms(scene, api):
    address = f"projects/{scene.ready_project(standard_temperature_c=23).code}/"
    change = {"tolerance_class": "S-B", "reason": "Looser"}
    assert api.refusal("PATCH", address, change) == (403, "approved_values_frozen", None)
    assert api.change(address, name="Renamed", tolerance_class="S-A")["name"] == "Renamed"


def test_members_come_and_go(scene, api, api_as):
    scene.add_project(code="P", members=())
    assert api.refusal("POST", "members/", {"project": "P", "user": scene.operator.user_id})[2] == "user"
    member = api.create("members/", project="P", user=scene.engineer.user_id)
    assert api.list("members/?project=p") == [member]
    assert api_as("engineer").get("projects/P/")["code"] == "P"
    assert api.send("DELETE", member["url"]).status_code == 204
    assert api_as("engineer").refusal("GET", "projects/P/")[0] == 404


def test_no_token_sets_an_engineers_password(api_as, scene):
    url, body = f"users/{scene.engineer.user_id}/", {"password": "generated-by-a-token"}
    assert api_as("admin").refusal("PATCH", url, body) == (403, "person_needed", "password")
