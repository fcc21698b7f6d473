"""Every page route, and who may open it: (o)perator, (q)uality, (e)ngineer, (l)aboratory, (a)dmin, (p)ublic."""

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from qms.accounts.models import User
from qms.core.access import roles_of

ROLES = {"o": "operator", "q": "quality", "e": "engineer", "l": "laboratory", "a": "admin", "p": ""}

ACCESS = {
    # core, factory and accounts
    "healthz": "oqelap",
    "language": "oqelap",
    "account_login": "oqelap",
    "account_logout": "oqelap",
    "account_inactive": "oqelap",
    "set-up": "oqelap",
    "mfa_authenticate": "oqelap",
    "account_reset_password_from_key": "oqelap",
    "own-account": "oqela",
    "password": "oqela",
    "second-factor-add": "oqela",
    "second-factor-remove": "oqela",
    "recovery-codes": "oqela",
    "account-second-factor-remove": "a",
    "factory": "a",
    "emblem": "a",
    "emblem-remove": "a",
    "accounts": "a",
    "account-new": "a",
    "account": "a",
    "tokens": "a",
    "token-new": "a",
    "token-revoke": "a",
    # audit
    "audit": "qa",
    "audit-event": "qa",
    "audit-verify": "qa",
    # jobs
    "jobs": "oqa",
    "job": "oqela",
    "job-progress": "oqela",
    "job-retry": "oqa",
    # mail
    "account_reset_password": "oqelap",
    "messages": "a",
    "message": "a",
    "message-test": "a",
    "message-retry": "a",
    # projects
    "join": "oqelap",
    "invitation-new": "q",
    "invitation-revoke": "q",
    "projects": "oqela",
    "project-new": "q",
    "project-change": "q",
    "member-add": "q",
    "member-remove": "q",
    # approvals
    "approvals": "oqea",
    "approval": "oqea",
    "approval-decide": "e",
    "approval-comment": "qe",
    "approval-resubmit": "q",
    "approval-attachment": "oqea",
    "approval-record": "oqea",
    # instruments
    "instruments": "oqa",
    "instrument": "oqa",
    "instrument-fault": "oqa",
    "calibration-certificate": "oqa",
    "instrument-new": "q",
    "instrument-change": "q",
    "calibration-new": "q",
    "calibration-correct": "q",
    "calibration-void": "q",
    "instrument-fault-new": "q",
    "instrument-fault-void": "q",
    # materials
    "compounds": "oqa",
    "compound": "oqa",
    "batches": "oqa",
    "batch": "oqa",
    "batch-test-report": "oqa",
    "heats": "oqa",
    "heat": "oqa",
    "heat-test-certificate": "oqa",
    "grade-limits": "oqa",
    "batch-new": "oq",
    "batch-test-new": "oq",
    "batch-test-correct": "oq",
    "heat-new": "oq",
    "heat-test-new": "oq",
    "heat-test-correct": "oq",
    "compound-new": "q",
    "curves-new": "q",
    "batch-test-void": "q",
    "heat-test-void": "q",
    "grade-limit-new": "q",
    "grade-limit-submit": "q",
    "grade-limit-void": "q",
    # designs
    "designs": "oqa",
    "design": "oqa",
    "revision": "oqa",
    "revision-file": "oqa",
    "design-new": "q",
    "revision-new": "q",
    # specifications
    "specification": "oqea",
    "specification-file": "oqea",
    "specification-trial": "oqea",
    "specification-comparison": "oqea",
    "specification-standards": "oqea",
    "specification-scale-models": "oqea",
    "specification-test-piece": "oqea",
    "specification-fit": "oqea",
    "verification": "oqea",
    "verification-report": "oqea",
    "verification-section": "oqea",
    "verification-diagram": "oqea",
    "verification-loop": "oqea",
    "verification-shims": "oqea",
    "type-test": "oqea",
    "type-test-file": "oqea",
    "programme-file": "oqea",
    "specification-change": "qe",
    "specification-new": "q",
    "specification-submit": "q",
    "type-test-new": "q",
    "type-test-correct": "q",
    "type-test-void": "q",
    "type-test-submit": "q",
    "programme-new": "q",
    "programme-replace": "q",
    "programme-submit": "q",
    "sampling-submit": "q",
    # orders
    "orders": "oqea",
    "order": "oqea",
    "order-project": "q",
    "order-new": "q",
    "order-change": "q",
    "line-new": "q",
    "line-change": "q",
    "serials-issue": "q",
    # production
    "runs": "oqea",
    "run": "oqea",
    "log-made": "oq",
    "run-correct": "q",
    "run-labels": "oq",
    "run-remake-labels": "oq",
    "label": "oq",
    "labels": "oq",
    "label-print": "oqa",
    "label-print-file": "oq",
    # nonconformances
    "nonconformances": "oqea",
    "nonconformance": "oqea",
    "nonconformance-new": "oq",
    "rework": "q",
    "concession": "q",
    "nonconformance-scrap": "q",
    "nonconformance-unfounded": "q",
    "replace": "q",
    "scrap": "q",
    "unrelated-cause": "q",
    # inspections
    "record-inspection": "oq",
    "inspection": "oqea",
    "inspection-correct": "oq",
    "inspection-void": "q",
    "photographs-add": "oq",
    "photograph-file": "oqea",
    "photograph-preview": "oqea",
    # laboratory
    "routine-tests": "oqela",
    "routine-test": "oqela",
    "routine-test-plot": "oqela",
    "routine-test-file": "oqela",
    "routine-test-report": "oqela",
    "record-test": "oql",
    "routine-test-correct": "oql",
    "routine-test-void": "q",
    "rig-file-plot": "oql",
    "rig-files-drop": "oql",
    "rig-files-review": "oql",
    "rig-profiles": "oqa",
    "rig-profile-forget": "oq",
    "double-shear-submit": "q",
    # type tests
    "type-programmes": "oqea",
    "type-programme": "oqea",
    "type-item": "oqea",
    "type-item-plot": "oqea",
    "type-record": "oqea",
    "type-record-plot": "oqea",
    "type-record-file": "oqea",
    "type-record-report": "oqea",
    "type-report-file": "oqea",
    "compound-type-item": "oqa",
    "type-piece-new": "oq",
    "type-item-record": "oq",
    "compound-type-item-record": "oq",
    "type-record-correct": "oq",
    "type-programme-new": "q",
    "type-programme-change": "q",
    "type-piece-correct": "q",
    "type-item-declare": "q",
    "compound-type-item-declare": "q",
    "type-item-fit": "q",
    "type-item-fit-plot": "q",
    "type-record-void": "q",
    "type-report-new": "q",
    "type-report-submit": "q",
    # substitutions
    "substitution": "oqea",
    "substitution-file": "oqea",
    "substitution-plot": "oqea",
    "substitution-search": "q",
    "substitution-new": "q",
    "substitution-void": "q",
    # lots
    "lots": "oqea",
    "lot": "oqea",
    "lot-serials": "oqea",
    "close-lot": "q",
    "close-site-lot": "q",
    # releases
    "release": "q",
    "ship": "q",
    "shipments": "oqea",
    "shipment": "oqea",
    "certificate": "oqea",
    "public-isolator": "oqelap",
    # imports
    "imports": "oqla",
    "import": "oqla",
    "import-file": "oqla",
    "import-report": "oqla",
    "import-new": "oql",
    "import-template": "oql",
    "import-confirm": "oql",
    # dossiers
    "dossiers": "oqea",
    "dossier": "oqea",
    "dossier-pdf": "oqea",
    "dossier-zip": "oqea",
    "project-dossier": "qe",
    "shipment-dossier": "qe",
    # overview
    "home": "oqela",
    "find": "oqela",
    "isolators": "oqela",
    "isolator": "oqela",
    "project": "oqela",
    "results": "oqea",
    "results-plot": "oqea",
    "recalls": "oqa",
    "recall": "oqa",
    "recall-hold": "q",
    "origins": "oqa",
    "control-charts": "oqa",
    "control-chart": "oqa",
    "control-chart-plot": "oqa",
    "deliveries": "oqa",
    "delivery": "oqa",
}


def routes(patterns):
    for pattern in patterns:
        if not isinstance(pattern, URLResolver):
            yield pattern
        elif str(pattern.pattern) != "api/v1/":
            yield from routes(pattern.url_patterns)


def page_routes():
    return list(routes(get_resolver().url_patterns))


def test_the_table_has_every_route_once():
    assert sorted(str(route.name) for route in page_routes()) == sorted(ACCESS)


def test_views_declare_the_roles_of_the_table():
    declared = {route.name: set(roles_of(route.callback)) for route in page_routes()}
    assert declared == {name: {ROLES[letter] for letter in letters} for name, letters in ACCESS.items()}


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("letter", "refusal"), [("o", 403), ("q", 403), ("a", 403), ("e", 404), ("l", 404), ("p", 302)]
)
def test_a_role_is_refused_wherever_the_table_leaves_it_out(letter, refusal):
    client = Client()
    if ROLES[letter]:
        client.force_login(User.objects.create(username="someone", role=ROLES[letter]))
    for route in page_routes():
        if letter not in ACCESS.get(route.name, ""):
            url = reverse(route.name, args=[1] * route.pattern.regex.groups)
            for response in (client.get(url), client.post(url)):
                assert response.status_code == refusal, url
                assert refusal != 302 or response.url.startswith(reverse("account_login"))
