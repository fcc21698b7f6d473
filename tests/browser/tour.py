"""One page of each route, from a factory that has a record of every kind."""

from collections import defaultdict
from html import unescape
from re import findall
from unittest.mock import patch

from allauth.account.forms import default_token_generator as tokens
from allauth.account.utils import user_pk_to_url_str
from django.test import Client
from django.urls import NoReverseMatch, Resolver404, resolve, reverse

from qms.accounts.models import User
from qms.core.access import roles_of
from qms.files.pages import FilePage
from qms.inspections.pictures import read_pictures
from qms.projects.invitations import invite
from tests.qms.accounts.authenticator import give_second_factor
from tests.qms.api.history import fill
from tests.qms.imports.sheets import order_row, previewed
from tests.qms.inspections.camera import photograph
from tests.qms.scene import GB, PASSWORD
from tests.qms.test_page_access import page_routes
from tests.qms.type_tests.bench import BY_FREQUENCY, BY_TEMPERATURE, Bench, lead_rubber_file

FILE_ENDINGS = (".svg", ".pdf", ".txt", ".jpg")
WITHOUT_A_PAGE = {"healthz", "language", "job-progress"}  # the last is a part of other pages
ROLES = ("quality", "engineer", "admin", "operator", "laboratory")
MOST_TRIED = 6


def every_page(scene):
    """The HTML by the route's name, and the statuses of the routes that gave neither a page nor a file."""
    fill(scene)
    tour = Tour(scene)
    for name, arguments in _unlinked(scene).items():
        tour.linked[name].append(reverse(name, args=arguments))
    for name, response in _reached_by_steps(scene, tour.clients).items():
        tour.keep(name, response)
    tour.walk()
    [unit] = scene.make(1, inspected=False)
    waiting = scene.inspect(unit, "appearance", work=False, pictures=read_pictures([photograph()]))
    for name, role, address in (
        ("not found", "engineer", reverse("accounts")),
        ("forbidden", "operator", reverse("accounts")),
        ("the engineer's home", "engineer", reverse("home")),
        ("a scanned isolator", "operator", reverse("find", query={"q": unit.serial})),
        ("the form of appearance", "operator", reverse("record-inspection", args=[unit.serial, "appearance"])),
        ("photographs, and a job's progress", "operator", waiting.get_absolute_url()),
    ):
        tour.pages[name] = tour.clients[role].get(address, follow=True).content.decode()
    return tour.pages, {name: tour.answers[name] for name in tour.left}


def _unlinked(scene):
    """Adds what `fill` lacks, and gives the arguments of routes that none of the tour's pages links to."""
    scene.token()
    previewed(scene, "orders", [order_row(scene)])
    lender, borrower = scene.project.specifications.order_by("pk")[:2]
    with patch.object(scene, "specification", borrower):
        bench = Bench(scene)
    bench.record(BY_FREQUENCY)
    programme = bench.programme
    _invitation, link = invite(actor=scene.quality, project=scene.project, email="a@example.com", role="engineer")
    return {
        "join": [link.split("/")[-2]],
        "type-item-declare": [programme.pk, BY_TEMPERATURE],
        "type-item-fit": [programme.pk, BY_FREQUENCY],
        "compound-type-item-record": [scene.batch.compound_id, GB, "inner.tensile"],
        "substitution-search": [borrower.pk],
        "substitution-new": [borrower.pk, lender.type_test_reports.get().pk],
        "recall-hold": ["batch", scene.batch.pk],
    }


def _reached_by_steps(scene, clients):
    user, sign_in = scene.users["second_quality"], {"login": "second_quality", "password": PASSWORD}
    give_second_factor(scene, "second_quality")
    user.refresh_from_db()
    reset = reverse("account_reset_password_from_key", args=[user_pk_to_url_str(user), tokens.make_token(user)])
    drop = {"files": [lead_rubber_file()]}
    with patch.object(type(User.objects), "exists", return_value=False):
        set_up = Client().get(reverse("set-up"))
    return {
        "set-up": set_up,
        "account_logout": clients["quality"].get(reverse("account_logout")),
        "account_reset_password_from_key": Client().get(reset, follow=True),
        "mfa_authenticate": Client().post(reverse("account_login"), sign_in, follow=True),
        "rig-files-review": clients["operator"].post(reverse("rig-files-drop"), drop, follow=True),
        "a refused form": clients["quality"].post(reverse("project-new")),
    }


class Tour:
    """Tries the links on the pages that it has seen, and the rows of each view's model."""

    def __init__(self, scene):
        self.left = {route.name: route for route in page_routes() if _may_draw(route)}
        self.pages, self.linked, self.tried, self.answers = {}, defaultdict(list), set(), defaultdict(list)
        self.clients = {role: Client(raise_request_exception=False) for role in ("", *ROLES)}
        for role in ROLES:
            self.clients[role].force_login(scene.users[role])

    def walk(self):
        """Until a round finds nothing new."""
        count = None
        while count != len(self.tried):
            count = len(self.tried)
            for name, route in list(self.left.items()):
                roles = roles_of(route.callback)
                role = next(role for role in ("", *ROLES) if role in roles)
                for address in [*self.linked[name][:MOST_TRIED], *_addresses(route)]:
                    if name in self.left and address not in self.tried:
                        self.tried.add(address)
                        self.keep(name, self.clients[role].get(address))

    def keep(self, name, response):
        if response.status_code != 200:
            self.answers[name].append(response.status_code)
            return
        assert name not in self.left or response.resolver_match.url_name == name
        self.left.pop(name, None)
        if response["Content-Type"].startswith("text/html"):
            self.pages[name] = html = response.content.decode()
            for address in map(unescape, findall(r'href="(/(?!static/)[^"#]*)', html)):
                try:
                    self.linked[resolve(address.partition("?")[0]).url_name].append(address)
                except Resolver404:
                    raise AssertionError(f"{name} links to {address}, which does not exist.") from None


def _may_draw(route):
    view = getattr(route.callback, "view_class", object)
    is_file = issubclass(view, FilePage) or str(route.pattern).endswith(FILE_ENDINGS) or route.name.endswith("-file")
    return not is_file and route.name not in WITHOUT_A_PAGE


def _addresses(route):
    keys = list(route.pattern.regex.groupindex)
    model = getattr(getattr(route.callback, "view_class", None), "model", None)
    for row in [None] if not keys else model.objects.order_by("-pk")[:MOST_TRIED] if model else []:
        try:
            yield reverse(route.name, kwargs={key: getattr(row, key) for key in keys})
        except (AttributeError, NoReverseMatch):
            return
