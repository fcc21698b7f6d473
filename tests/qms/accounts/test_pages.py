import re

import pytest
from django.test import Client

from qms.accounts import setup_key
from qms.accounts.models import Token, User, hash_secret
from qms.audit.models import Event
from qms.factory.models import Factory
from tests.qms.accounts.authenticator import stranger
from tests.qms.scene import PASSWORD
from tests.qms.screens import MARKUP, queries_of, url, visit

NEW = "another-generated-one"
FIRST = {"name": "Generated Works", "username": "Admin", "password": PASSWORD, "password_again": PASSWORD}


def test_the_first_start_leads_to_the_set_up_and_only_once(db, settings):
    settings.IS_LOOPBACK_ONLY = True
    form = stranger()
    assert form.address == url("set-up")
    assert form.send(FIRST, time_zone="Asia/Shanghai").address == url("accounts")
    assert (User.objects.get().role, Factory.current().time_zone) == ("admin", "Asia/Shanghai")
    assert stranger(url("set-up")).address.startswith(url("account_login"))
    Client().post(url("set-up"), form.values | FIRST | {"username": "second"})
    assert User.objects.count() == 1


def test_on_a_network_the_set_up_needs_its_key(db, settings):
    settings.IS_LOOPBACK_ONLY = False
    form = stranger()
    assert setup_key() not in form.html
    assert list(form.send(FIRST).errors) == list(form.send(FIRST, key="0000-é").errors) == ["key"]
    assert not User.objects.exists()
    assert form.send(FIRST, key=setup_key().upper()).address == url("accounts")


def test_the_set_up_key_goes_by_the_secret_key(settings):
    before = setup_key()
    settings.SECRET_KEY = "another"
    assert setup_key() != before


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"password_again": NEW}, "password_again"),
        ({"password": "short", "password_again": "short"}, "password"),
        ({"public_url": "qms.example.com"}, "public_url"),
    ],
)
def test_a_refused_set_up_saves_nothing_and_never_repeats_the_password(db, settings, changes, field):
    settings.IS_LOOPBACK_ONLY = True
    form = stranger().send(FIRST | changes)
    assert list(form.errors) == [field]
    assert form.values["name"] == "Generated Works"
    assert PASSWORD not in form.html
    assert not User.objects.exists()


def test_signing_in_leads_to_the_page_that_was_asked_for_and_out_again(scene):
    form = stranger(url("projects"))
    assert "not correct" in form.send(login="quality", password="wrong").text
    page = form.send(login="Quality", password=PASSWORD)
    assert page.address == url("projects")
    page.client.post(url("account_logout"))
    assert page.client.get(url("projects")).status_code == 302


def test_guessing_a_password_is_slowed_down(scene):
    form = stranger()
    for _attempt in range(6):
        form.send(login="quality", password="wrong")
    assert "Too many" in form.send(login="quality", password=PASSWORD).text


def test_an_account_that_is_switched_off_is_out_at_once(scene):
    session = visit(scene, "operator", url("projects")).client
    visit(scene, "admin", url("account", scene.operator.user_id)).send(is_active=None)
    assert session.get(url("projects")).status_code == 302
    assert "switched off" in stranger().send(login="operator", password=PASSWORD).text


def test_changing_ones_password_needs_the_present_one_and_signs_others_out(scene):
    other = visit(scene, "engineer", url("projects")).client
    form = visit(scene, "engineer", url("password"))
    assert list(form.send(present="wrong", password=NEW, password_again=NEW).errors) == ["present"]
    assert form.send(present=PASSWORD, password=NEW, password_again=NEW).address == url("own-account")
    assert User.objects.get(username="engineer").check_password(NEW)
    assert Event.objects.filter(action="user.password_changed").count() == 1
    assert other.get(url("projects")).status_code == 302


def test_an_admin_makes_and_changes_accounts(scene):
    form = visit(scene, "admin", url("account-new"))
    refused = form.send(username="Quality", role="quality", full_name="Kept")
    assert (list(refused.errors), refused.values["full_name"]) == (["username"], "Kept")
    assert form.send(username="new", role="operator", full_name=MARKUP, password=NEW).shows_as_text(MARKUP)

    form = visit(scene, "admin", url("account", User.objects.get(username="new").pk))
    assert list(form.send(role="engineer").errors) == ["role"]
    form.send(role="quality")
    user = User.objects.get(username="new")
    assert (user.role, user.full_name, user.is_active, user.check_password(NEW)) == ("quality", MARKUP, True, True)


def test_the_last_admin_stays(scene):
    assert "last admin" in visit(scene, "admin", url("account", scene.admin.user_id)).send(is_active=None).text
    assert User.objects.get(username="admin").is_active


def test_a_tokens_secret_is_shown_once_and_the_token_can_be_revoked(scene):
    form = visit(scene, "admin", url("token-new"))
    shown = form.send(name=MARKUP, user=scene.quality.user_id)
    secret = re.search(r"qms_[\w-]{43}", shown.text)[0]
    token = Token.objects.get(secret_hash=hash_secret(secret))
    assert "no-store" in shown.response["Cache-Control"]

    reloaded = form.send(name=MARKUP, user=scene.quality.user_id)
    assert secret not in reloaded.html
    assert reloaded.shows_as_text(MARKUP)
    assert "Revoked" in visit(scene, "admin", url("token-revoke", token.pk)).send().text
    assert not Token.objects.get().is_usable


def test_the_list_of_tokens_has_a_query_budget(scene):
    scene.token()
    few = queries_of(scene, "admin", url("tokens"))
    for name in ("operator", "laboratory", "admin"):
        scene.token(name)
    assert queries_of(scene, "admin", url("tokens")) == few
