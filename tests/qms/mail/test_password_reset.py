from datetime import timedelta
from unittest.mock import patch

from allauth.account.forms import default_token_generator
from django.core import mail

from qms.accounts.services import change_user, create_user
from qms.audit.models import Event
from qms.mail.password_reset import request_password_reset
from tests.qms.accounts.authenticator import give_second_factor, stranger
from tests.qms.api.client import Api
from tests.qms.mail.post_office import mailed_path, set_up_mail, tables_holding
from tests.qms.screens import url, visit

NEW = "another-generated-one"
DEAD = "This link has been used, has expired or is incomplete."


def test_without_mail_the_page_sends_people_to_the_admin(scene):
    assert url("account_reset_password") in stranger().links
    assert "Ask the factory's admin" in stranger(url("account_reset_password")).send(name_or_address="admin").text


def test_a_mailed_link_sets_a_password_once_and_spares_nobody_the_second_factor(scene, settings):
    set_up_mail(scene, settings, "engineer")
    settings.ALLOWED_HOSTS = ["*"]
    give_second_factor(scene, "engineer")
    session = visit(scene, "engineer", url("projects")).client
    for number in range(5):
        stranger(host=f"host-{number}.example").send(login="engineer", password="wrong")
    assert "Too many" in stranger().send(login="engineer", password="wrong").text

    stranger(url("account_reset_password"), host="other.example").send(name_or_address="Engineer@Example.com")
    scene.work()
    assert tables_holding(mailed_path()) == []
    form = stranger(mailed_path())
    assert list(form.send(password1="short", password2="short").errors) == ["password1"]
    sign_in = form.send(password1=NEW, password2=NEW)
    assert sign_in.send(login="engineer", password=NEW).address == url("mfa_authenticate")
    assert session.get(url("projects")).status_code == 302
    assert DEAD in stranger(mailed_path()).text
    assert Event.objects.filter(action="user.password_reset", actor="engineer").count() == 1


def test_the_answer_is_the_same_for_every_name_and_a_mailbox_is_not_flooded(scene, settings):
    set_up_mail(scene, settings, "engineer", "laboratory")
    change_user(actor=scene.admin, user=scene.users["laboratory"], is_active=False)
    create_user(actor=scene.admin, username="program", role="engineer", email="program@example.com")
    names = ["nobody", "operator", "laboratory", "program", *["engineer"] * 4]
    assert len({stranger(url("account_reset_password")).send(name_or_address=name).text for name in names}) == 1
    scene.work()
    assert [sent.to for sent in mail.outbox] == [["engineer@example.com"]] * 3


def test_a_link_ends_after_an_hour_or_with_its_address_which_no_token_changes(scene, settings):
    set_up_mail(scene, settings, "engineer")
    request_password_reset(name_or_address="engineer")
    scene.work()
    for minutes, is_dead in ((59, False), (61, True)):
        later = default_token_generator._now() + timedelta(minutes=minutes)
        with patch.object(default_token_generator, "_now", return_value=later):
            assert (DEAD in stranger(mailed_path()).text) == is_dead
    assert DEAD in stranger(url("account_reset_password_from_key", "z" * 40, "1-a")).text

    moved = {"email": "moved@example.com"}
    refusal = Api(scene.token("admin")).refusal("PATCH", f"users/{scene.engineer.user_id}/", moved)
    assert refusal == (403, "person_needed", "email")
    change_user(actor=scene.admin, user=scene.users["engineer"], **moved)
    assert DEAD in stranger(mailed_path()).text
