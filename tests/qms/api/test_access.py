"""Who may call what, and that outsiders see nothing of another project."""

import re
from datetime import timedelta

import pytest
from django.urls import get_resolver
from django.utils import timezone

from qms.accounts.services import change_user, create_token
from qms.projects.api import Projects
from tests.qms.api.client import COLLECTIONS, Api, document
from tests.qms.api.history import fill

ROLES = {"o": "operator", "q": "quality", "e": "engineer", "l": "laboratory", "a": "admin"}
PUBLIC = ("schema/", "docs/")
# The roles, by their initials, for each method of each route. `*` stands for an id, a code or a serial.
TABLE = {
    "me/": {"GET": "oqela"},
    "factory/": {"GET": "oqela", "PATCH": "a"},
    "factory/emblem/": {"GET": "oqela"},
    "factory/set-emblem/": {"POST": "a"},
    "factory/remove-emblem/": {"POST": "a"},
    "users/": {"GET": "qa", "POST": "a"},
    "users/*/": {"GET": "qa", "PATCH": "a"},
    "users/*/remove-second-factor/": {"POST": "a"},
    "messages/": {"GET": "a", "POST": "a"},
    "messages/*/": {"GET": "a"},
    "messages/*/retry/": {"POST": "a"},
    "tokens/": {"GET": "a", "POST": "a"},
    "tokens/*/": {"GET": "a"},
    "tokens/*/revoke/": {"POST": "a"},
    "jobs/": {"GET": "oqela"},
    "jobs/*/": {"GET": "oqela"},
    "jobs/*/retry/": {"POST": "oqa"},
    "audit-events/": {"GET": "qa"},
    "audit-events/*/": {"GET": "qa"},
    "audit-events/verify/": {"GET": "qa"},
    "projects/": {"GET": "oqela", "POST": "q"},
    "projects/*/": {"GET": "oqela", "PATCH": "q"},
    "projects/*/sampling/": {"GET": "oqea"},
    "projects/*/sampling/submit/": {"POST": "q"},
    "projects/*/double-shear/": {"GET": "oqea"},
    "projects/*/double-shear/submit/": {"POST": "q"},
    "invitations/": {"GET": "oqea", "POST": "q"},
    "invitations/*/": {"GET": "oqea"},
    "invitations/*/revoke/": {"POST": "q"},
    "members/": {"GET": "oqa", "POST": "q"},
    "members/*/": {"GET": "oqa", "DELETE": "q"},
    "approvals/": {"GET": "oqea"},
    "approvals/*/": {"GET": "oqea"},
    "approval-comments/": {"GET": "oqea", "POST": "q"},
    "approval-comments/*/": {"GET": "oqea"},
    "approval-comments/*/file/": {"GET": "oqea"},
    "approval-decisions/": {"GET": "oqea"},
    "approval-decisions/*/": {"GET": "oqea"},
    "approval-decisions/*/record/": {"GET": "oqea"},
    "instruments/": {"GET": "oqa", "POST": "q"},
    "instruments/*/": {"GET": "oqa", "PATCH": "q"},
    "calibrations/": {"GET": "oqa", "POST": "q"},
    "calibrations/*/": {"GET": "oqa"},
    "calibrations/*/certificate/": {"GET": "oqa"},
    "calibrations/*/void/": {"POST": "q"},
    "instrument-faults/": {"GET": "oqa", "POST": "q"},
    "instrument-faults/*/": {"GET": "oqa"},
    "instrument-faults/*/results/": {"GET": "oqa"},
    "instrument-faults/*/void/": {"POST": "q"},
    "recall/hold/": {"POST": "q"},
    "recall/isolators/": {"GET": "oqa"},
    "recall/summary/": {"GET": "oqa"},
    "isolators/*/origins/": {"GET": "oqa"},
    "revisions/*/control-charts/": {"GET": "oqa"},
    "revisions/*/control-chart/": {"GET": "oqa"},
    "orders/*/delivery/": {"GET": "oqa"},
    "outlook/deliveries/": {"GET": "oqa"},
    "outlook/first-pass-yield/": {"GET": "oqa"},
    "outlook/signals/": {"GET": "oqa"},
    "compounds/": {"GET": "oqa", "POST": "q"},
    "compounds/proposed-limits/": {"GET": "q"},
    "compounds/*/": {"GET": "oqa"},
    "correction-sets/": {"GET": "oqa", "POST": "q"},
    "correction-sets/*/": {"GET": "oqa"},
    "batches/": {"GET": "oqa", "POST": "oq"},
    "batches/*/": {"GET": "oqa"},
    "batch-tests/": {"GET": "oqa", "POST": "oq"},
    "batch-tests/*/": {"GET": "oqa"},
    "batch-tests/*/report/": {"GET": "oqa"},
    "batch-tests/*/void/": {"POST": "q"},
    "grade-limits/": {"GET": "oqa", "POST": "q"},
    "grade-limits/*/": {"GET": "oqa"},
    "grade-limits/*/submit/": {"POST": "q"},
    "grade-limits/*/void/": {"POST": "q"},
    "heats/": {"GET": "oqa", "POST": "oq"},
    "heats/*/": {"GET": "oqa"},
    "heat-tests/": {"GET": "oqa", "POST": "oq"},
    "heat-tests/*/": {"GET": "oqa"},
    "heat-tests/*/certificate/": {"GET": "oqa"},
    "heat-tests/*/void/": {"POST": "q"},
    "designs/": {"GET": "oqa", "POST": "q"},
    "designs/*/": {"GET": "oqa"},
    "revisions/": {"GET": "oqa", "POST": "q"},
    "revisions/*/": {"GET": "oqa"},
    "revisions/*/design-file/": {"GET": "oqa"},
    "specifications/": {"GET": "oqea", "POST": "q"},
    "specifications/*/": {"GET": "oqea", "PATCH": "qe"},
    "specifications/*/design-file/": {"GET": "oqea"},
    "specifications/*/readiness/": {"GET": "oqea"},
    "specifications/*/submit/": {"POST": "q"},
    "verifications/": {"GET": "oqea"},
    "verifications/*/": {"GET": "oqea"},
    "specifications/*/trial/": {"POST": "oqea"},
    "specifications/*/comparison/": {"GET": "oqea"},
    "specifications/*/standards/": {"GET": "oqea"},
    "specifications/*/scale-models/": {"GET": "oqea"},
    "specifications/*/test-piece/": {"POST": "oqea"},
    "specifications/*/fit/": {"POST": "oqea"},
    "verifications/*/calculation/": {"GET": "oqea"},
    "verifications/*/report/": {"GET": "oqea"},
    "verifications/*/figures/section/": {"GET": "oqea"},
    "verifications/*/figures/diagram/": {"GET": "oqea"},
    "verifications/*/figures/loop/": {"GET": "oqea"},
    "verifications/*/figures/shims/": {"GET": "oqea"},
    "type-test-reports/": {"GET": "oqea", "POST": "q"},
    "type-test-reports/*/": {"GET": "oqea"},
    "type-test-reports/*/file/": {"GET": "oqea"},
    "type-test-reports/*/submit/": {"POST": "q"},
    "type-test-reports/*/void/": {"POST": "q"},
    "quality-programmes/": {"GET": "oqea", "POST": "q"},
    "quality-programmes/*/": {"GET": "oqea"},
    "quality-programmes/*/file/": {"GET": "oqea"},
    "quality-programmes/*/submit/": {"POST": "q"},
    "orders/": {"GET": "oqea", "POST": "q"},
    "orders/*/": {"GET": "oqea", "PATCH": "q"},
    "order-lines/": {"GET": "oqea", "POST": "q"},
    "order-lines/*/": {"GET": "oqea", "PATCH": "q"},
    "order-lines/*/serials/": {"POST": "q"},
    "isolators/": {"GET": "oqela"},
    "isolators/*/": {"GET": "oqela"},
    "isolators/*/requirements/": {"GET": "oqela"},
    "isolators/*/label/": {"GET": "oqea"},
    "isolators/*/certificate/": {"GET": "oqea"},
    "runs/": {"GET": "oqea", "POST": "oq"},
    "runs/correct/": {"POST": "q"},
    "runs/*/": {"GET": "oqea"},
    "label-prints/": {"GET": "oqa", "POST": "oq"},
    "label-prints/*/": {"GET": "oqa"},
    "label-prints/*/file/": {"GET": "oq"},
    "runs/*/remake-labels/": {"POST": "oq"},
    "inspections/": {"GET": "oqea", "POST": "oq"},
    "inspections/*/": {"GET": "oqea"},
    "inspections/*/void/": {"POST": "q"},
    "photographs/": {"GET": "oqea", "POST": "oq"},
    "photographs/*/": {"GET": "oqea"},
    "photographs/*/file/": {"GET": "oqea"},
    "photographs/*/preview/": {"GET": "oqea"},
    "lots/": {"GET": "oqea", "POST": "q"},
    "lots/*/": {"GET": "oqea"},
    "lots/*/draw/": {"GET": "oqea"},
    "projects/*/progress/": {"GET": "oqea"},
    "specifications/*/results/": {"GET": "oqea"},
    "routine-tests/": {"GET": "oqela", "POST": "oql"},
    "routine-tests/*/": {"GET": "oqela"},
    "routine-tests/*/file/": {"GET": "oqela"},
    "routine-tests/*/report/": {"GET": "oqela"},
    "routine-tests/*/trace/": {"GET": "oqela"},
    "routine-tests/*/void/": {"POST": "q"},
    "rig-files/": {"GET": "oql", "POST": "oql"},
    "rig-files/*/": {"GET": "oql", "DELETE": "oql"},
    "rig-files/*/preview/": {"POST": "oql"},
    "rig-files/review/": {"POST": "oql"},
    "rig-files/record/": {"POST": "oql"},
    "rig-profiles/": {"GET": "oqa"},
    "rig-profiles/*/": {"GET": "oqa", "DELETE": "oq"},
    "type-test-programmes/": {"GET": "oqea", "POST": "q"},
    "type-test-programmes/*/": {"GET": "oqea", "PATCH": "q"},
    "type-test-programmes/*/items/": {"GET": "oqea"},
    "type-test-pieces/": {"GET": "oqea", "POST": "oq"},
    "type-test-pieces/*/": {"GET": "oqea"},
    "type-test-ranges/": {"GET": "oqea", "POST": "q"},
    "type-test-ranges/*/": {"GET": "oqea"},
    "type-test-records/": {"GET": "oqea", "POST": "oq"},
    "type-test-records/form/": {"GET": "oq"},
    "type-test-records/*/": {"GET": "oqea"},
    "type-test-records/*/file/": {"GET": "oqea"},
    "type-test-records/*/report/": {"GET": "oqea"},
    "type-test-records/*/void/": {"POST": "q"},
    "type-test-results/": {"GET": "oqea"},
    "type-test-results/*/": {"GET": "oqea"},
    "type-test-results/*/fit/": {"GET": "q"},
    "type-test-results/*/adopt/": {"POST": "q"},
    "type-test-programme-reports/": {"GET": "oqea", "POST": "q"},
    "type-test-programme-reports/*/": {"GET": "oqea"},
    "type-test-programme-reports/*/file/": {"GET": "oqea"},
    "type-test-programme-reports/*/submit/": {"POST": "q"},
    "specifications/*/earlier-tests/": {"GET": "q"},
    "substitutions/": {"GET": "oqea", "POST": "q"},
    "substitutions/*/": {"GET": "oqea"},
    "substitutions/*/file/": {"GET": "oqea"},
    "substitutions/*/results/": {"GET": "oqea"},
    "substitutions/*/void/": {"POST": "q"},
    "nonconformances/": {"GET": "oqea", "POST": "oq"},
    "nonconformances/*/": {"GET": "oqea"},
    "nonconformances/*/rework/": {"POST": "q"},
    "nonconformances/*/concession/": {"POST": "q"},
    "nonconformances/*/scrap/": {"POST": "q"},
    "nonconformances/*/unfounded/": {"POST": "q"},
    "scrappings/": {"GET": "oqea", "POST": "q"},
    "scrappings/*/": {"GET": "oqea"},
    "scrappings/*/unrelated-cause/": {"POST": "q"},
    "scrappings/*/replace/": {"POST": "q"},
    "releases/": {"GET": "oqea", "POST": "q"},
    "releases/*/": {"GET": "oqea"},
    "releases/*/certificate/": {"GET": "oqea"},
    "shipments/": {"GET": "oqea", "POST": "q"},
    "shipments/*/": {"GET": "oqea"},
    "imports/": {"GET": "oqla", "POST": "oql"},
    "imports/template/": {"GET": "oql"},
    "imports/*/": {"GET": "oqla"},
    "imports/*/rows/": {"GET": "oqla"},
    "imports/*/file/": {"GET": "oqla"},
    "imports/*/report/": {"GET": "oqla"},
    "imports/*/confirm/": {"POST": "oql"},
    "dossiers/": {"GET": "oqea", "POST": "qe"},
    "dossiers/*/": {"GET": "oqea"},
    "dossiers/*/pdf/": {"GET": "oqea"},
    "dossiers/*/archive/": {"GET": "oqea"},
    "dossiers/*/changes/": {"GET": "oqea"},
}
PIECE = {"shape": "circular", "diameter_mm": 400, "layers": 20, "layer_thickness_mm": 4}
# For the routes that an outsider cannot call without one.
BODIES = {
    "specifications/*/test-piece/": {
        "scale_class": "A",
        "geometry": PIECE | {"shim_thickness_mm": 2, "height_mm": 200},
    },
    "specifications/*/fit/": {
        "measured": [PIECE | {"kv_kn_per_mm": 900}, PIECE | {"diameter_mm": 200, "kv_kn_per_mm": 110}]
    },
}


def test_the_table_has_every_route_and_method():
    *patterns, _unknown_route = get_resolver("qms.api_urls").url_patterns
    routes = {}
    for pattern in patterns:
        route = re.sub(r"\(\?P<.*?\)", "*", str(pattern.pattern)).strip("^$")
        if route not in PUBLIC:
            routes[route] = {method.upper() for method in pattern.callback.actions} - {"HEAD"}
    assert routes == {route: set(methods) for route, methods in TABLE.items()}
    described = {re.sub(r"\{\w+\}", "*", path).removeprefix("/api/v1/") for path in document()["paths"]}
    assert described == set(TABLE)


def test_each_route_admits_its_roles_and_no_others(api_as):
    admitted = {route: dict.fromkeys(methods, "") for route, methods in TABLE.items()}
    for route, methods in TABLE.items():
        address = route.replace("*", "999999")
        for method in methods:
            assert Api().refusal(method, address)[:2] == (401, "not_authenticated")
            for initial, role in ROLES.items():
                status = api_as(role).send(method, address).status_code
                assert status in (200, 400, 403, 404), (method, route, role)
                admitted[route][method] += initial * (status != 403)
    assert admitted == TABLE


def test_nothing_but_a_key_follows_isolators_or_projects():
    assert {route.split("/")[1] for route in TABLE if route.startswith(("isolators/", "projects/"))} == {"", "*"}


def test_an_operation_that_declares_no_role_is_closed(api_as, monkeypatch):
    monkeypatch.delattr(Projects, "readers")
    assert {api_as(role).refusal("GET", "projects/") for role in ROLES.values()} == {(403, "forbidden", None)}


def test_a_session_is_no_token(scene):
    api = Api()
    api.client.force_login(scene.users["quality"])
    response = api.send("GET", "projects/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize("end", ["unknown", "expired", "switched off", "another role"])
def test_a_token_stops_working(scene, end):
    user = scene.users["operator"]
    token, secret = create_token(actor=scene.admin, name="rig", user=user)
    assert Api(secret).get("me/") == {"user": user.pk, "username": "operator", "role": "operator", "token_name": "rig"}
    if end == "unknown":
        secret += "é"
    elif end == "expired":
        token.expires_at = timezone.now() - timedelta(seconds=1)
        token.save()
    else:
        change_user(
            actor=scene.admin, user=user, **{"is_active": False} if end == "switched off" else {"role": "admin"}
        )
    assert Api(secret).refusal("GET", "me/") == (401, "not_authenticated", None)


def test_outsiders_reach_their_own_project_and_nothing_of_another(scene, api_as):
    fill(scene)
    for role in ("engineer", "laboratory"):
        scene.add_user(f"other_{role}", role)
    scene.add_project(code="OTHER", members=("other_engineer", "other_laboratory"))
    for initial in "el":
        member, stranger = api_as(ROLES[initial]), api_as(f"other_{ROLES[initial]}")
        for name in (name for name in COLLECTIONS if initial in TABLE[f"{name}/"]["GET"]):
            assert [row["code"] for row in stranger.list(f"{name}/")] == ["OTHER"] * (name == "projects")
            rows = member.list(f"{name}/")
            assert rows or (name, initial) == ("jobs", "e")
            for route, methods in TABLE.items():
                if not rows or not route.startswith(f"{name}/*/"):
                    continue
                query = f"?revision={scene.specification.revision_id}" * route.endswith("comparison/")
                query += "?property=qd_kn" * (route == "specifications/*/results/")
                addresses = [row["url"] + route.partition("*/")[2] + query for row in rows]
                for method in (method for method, roles in methods.items() if initial in roles):
                    reached = next(a for a in addresses if member.send(method, a, BODIES.get(route)).status_code < 300)
                    assert stranger.refusal(method, reached) == (404, "not_found", None)


def test_a_laboratory_sees_and_tests_only_what_is_drawn_for_it(scene, api_as, small_minimums):
    scene.ready_project()
    units = scene.make(3)
    scene.close_lot()
    drawn = scene.to_test()
    (spare,) = set(units) - set(drawn)
    spare_test = scene.test(spare)
    laboratory = api_as("laboratory")
    assert {unit["serial"] for unit in laboratory.list("isolators/")} == {unit.serial for unit in drawn}
    unit = laboratory.get(f"isolators/{drawn[0].serial}/")
    assert [blocker["code"] for blocker in unit["blockers"]] == ["test_missing", "test_missing", "withheld"]
    assert laboratory.list("routine-tests/") == []
    assert laboratory.refusal("GET", f"routine-tests/{spare_test.pk}/report/")[0] == 404

    test = {"kind": "shear", "temperature_c": 23, "damaged": True}
    hidden = laboratory.refusal("POST", "routine-tests/", test | {"isolator": spare.serial})
    assert hidden == laboratory.refusal("POST", "routine-tests/", test | {"isolator": "NONE"})
    correction = test | {"isolator": drawn[0].serial, "supersedes": spare_test.pk, "reason": "A slip"}
    assert laboratory.refusal("POST", "routine-tests/", correction) == (400, "invalid", "supersedes")
    assert laboratory.get(laboratory.start("routine-tests/", isolator=drawn[0].serial, **test)["job_url"])["id"]
