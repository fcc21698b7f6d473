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
    "account_login": "oqelap",
    "account_logout": "oqelap",
    "account_inactive": "oqelap",
    "set-up": "oqelap",
    "password": "oqela",
    "factory": "a",
    # jobs
    "jobs": "oqa",
    "job": "oqela",
    "job-progress": "oqela",
    "job-retry": "oqa",
    # projects
    "projects": "oqela",
    "project-new": "q",
    "project-change": "q",
    "member-add": "q",
    "member-remove": "q",
    # releases
    "public-isolator": "oqelap",
    # overview
    "home": "oqela",
    "find": "oqela",
    "project": "oqela",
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
