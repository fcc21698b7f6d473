import re
from dataclasses import replace

from django.urls import reverse

from qms.accounts.confirmation import confirm_identity
from qms.accounts.second_factor import has_second_factor, remove_lost_second_factor
from qms.audit.models import Event
from qms.core.access import roles_of
from qms.core.actors import WORKER
from qms.factory.services import save_settings
from tests.qms.accounts.authenticator import code_of, give_second_factor, stranger
from tests.qms.api.client import Api
from tests.qms.scene import PASSWORD, refused
from tests.qms.screens import Screen, url, visit
from tests.qms.test_page_access import page_routes


def test_the_test_authenticator_gives_the_printed_codes():
    """RFC 6238, Appendix B: the last six digits."""
    assert [code_of(now=59), code_of(now=1111111109)] == ["287082", "081804"]


def test_identity_is_confirmed_by_a_password_or_by_a_code_once(scene):
    recovery = give_second_factor(scene, "engineer")
    code = code_of(steps_ahead=1)
    assert confirm_identity(actor=scene.engineer, secret=code) == "second factor"
    for wrong in (code, f"{code[:3]} {code[3:]}", recovery[0], ""):
        with refused("not_confirmed", "secret"):
            confirm_identity(actor=scene.engineer, secret=wrong)
    assert confirm_identity(actor=scene.engineer, secret=PASSWORD) == "password"
    for actor in (replace(scene.engineer, token_name="erp"), WORKER):
        with refused("not_confirmed", "secret"):
            confirm_identity(actor=actor, secret=PASSWORD)

    for wrong in ("é", "\x00", code_of(steps_ahead=3), code_of(steps_ahead=-2), "x"):
        with refused("not_confirmed", "secret"):
            confirm_identity(actor=scene.engineer, secret=wrong)
    with refused("not_confirmed", "secret") as refusal:
        confirm_identity(actor=scene.engineer, secret=PASSWORD)
    assert "Too many" in str(refusal.value)
    assert confirm_identity(actor=scene.quality, secret=PASSWORD) == "password"


def test_a_second_factor_is_set_up_and_then_asked_for(scene):
    other_browser = visit(scene, "engineer", url("projects")).client
    form = visit(scene, "engineer", url("second-factor-add", next="https://example.com/"))
    key = re.search(r'id="key">(.*?)<', form.html)[1]
    assert list(form.send(code=code_of(key), secret="wrong").errors) == ["secret"]
    assert list(form.send(code=code_of(key, steps_ahead=5), secret=PASSWORD).errors) == ["code"]
    assert not has_second_factor(scene.users["engineer"])
    shown = form.send(code=code_of(key), secret=PASSWORD)
    recovery = re.findall(r"\b\d{8}\b", shown.text)
    assert (len(recovery), shown.links) == (10, [url("own-account")])
    assert (shown.client.get("/").status_code, other_browser.get("/").status_code) == (200, 302)

    def asked():
        return stranger(url("projects")).send(login="engineer", password=PASSWORD)

    half = asked()
    assert half.client.get(url("projects")).status_code == 302
    assert half.send(code=None).address == url("mfa_authenticate")
    assert "Incorrect" in half.send(code="é").text
    assert half.send(code=code_of(key, steps_ahead=1)).address == url("projects")
    assert asked().send(code=recovery[0]).address == url("projects")
    assert "Incorrect" in asked().send(code=recovery[0]).text

    scene.users["engineer"].refresh_from_db()
    assert "9 recovery codes left" in visit(scene, "engineer", url("own-account")).text
    visit(scene, "engineer", url("recovery-codes")).send(secret=PASSWORD)
    assert "Incorrect" in asked().send(code=recovery[1]).text
    assert "Not set up" in visit(scene, "engineer", url("second-factor-remove")).send(secret=PASSWORD).text
    events = Event.objects.filter(actor="engineer").order_by("sequence")
    assert [event.action.removeprefix("user.") for event in events] == [
        "second_factor_added",
        "recovery_code_used",
        "recovery_codes_renewed",
        "second_factor_removed",
    ]


def test_guessing_a_code_is_slowed_down(scene):
    give_second_factor(scene, "engineer")
    form = stranger().send(login="engineer", password=PASSWORD)
    for _attempt in range(5):
        form.send(code="wrong")
    assert "Too many" in form.send(code=code_of(steps_ahead=1)).text


def test_where_it_is_required_nothing_else_is_in_reach(scene):
    session = visit(scene, "engineer", url("projects")).client
    visit(scene, "admin", url("factory")).send(second_factor_required_of="outsiders")
    reached = set()
    for route in (route for route in page_routes() if "engineer" in roles_of(route.callback)):
        response = session.get(reverse(route.name, args=[1] * route.pattern.regex.groups))
        if not response.get("Location", "").startswith(url("second-factor-add")):
            reached.add(route.name)
    assert reached == {"second-factor-add", "account_logout", "healthz", "language"}
    assert session.post(url("password")).url.startswith(url("second-factor-add"))
    assert visit(scene, "operator", url("projects")).address == url("projects")

    form = Screen(session, session.get(url("projects"), follow=True))
    key = re.search(r'id="key">(.*?)<', form.html)[1]
    assert form.send(code=code_of(key), secret=PASSWORD).links == [url("projects")]
    assert session.get(url("projects")).status_code == 200

    save_settings(actor=scene.admin, second_factor_required_of="everyone")
    assert visit(scene, "operator", url("projects")).address.startswith(url("second-factor-add"))
    assert Api(scene.token("operator")).list("projects/") == []


def test_an_admin_removes_a_lost_one_which_signs_the_phone_out(scene):
    for name in ("engineer", "laboratory", "admin"):
        give_second_factor(scene, name)
    phone = visit(scene, "engineer", url("projects")).client
    address = url("account-second-factor-remove", scene.engineer.user_id)
    assert address in visit(scene, "admin", url("account", scene.engineer.user_id)).links
    visit(scene, "admin", address).send(reason="Phone lost")
    assert phone.get(url("projects")).status_code == 302
    event = Event.objects.get(action="user.second_factor_removed")
    assert (event.actor, event.subject, event.reason) == ("admin", "engineer", "Phone lost")
    assert stranger(url("projects")).send(login="engineer", password=PASSWORD).address == url("projects")
    with refused("second_person_needed"):
        remove_lost_second_factor(actor=scene.admin, user=scene.users["admin"], reason="Mine")

    api, user = Api(scene.token("admin")), f"users/{scene.laboratory.user_id}/"
    assert api.get(user)["has_second_factor"]
    assert not api.act(f"{user}remove-second-factor/", reason="Phone lost")["has_second_factor"]
    assert api.refusal("POST", f"{user}remove-second-factor/", {"reason": "Again"})[1] == "no_second_factor"
