import re
from urllib.parse import urlsplit

from django.core import mail

from qms.accounts.models import User
from qms.accounts.services import change_user
from qms.mail.services import notify
from qms.projects import invitations
from qms.projects.models import Invitation
from qms.projects.services import remove_member
from tests.qms.accounts.authenticator import stranger
from tests.qms.api.client import Api
from tests.qms.mail.post_office import mailed_path, set_up_mail, tables_holding
from tests.qms.scene import PASSWORD, days_ago, refused
from tests.qms.screens import MARKUP, url, visit

NEW = "another-generated-one"
ACCOUNT = {"username": "Checker", "full_name": MARKUP, "organisation": "Generated", "password": NEW}
TYPED = ACCOUNT | {"password_again": NEW}


def invite(scene, email="new@example.com", role="engineer", *, actor=None):
    link = invitations.invite(actor=actor or scene.quality, project=scene.project, email=email, role=role)[1]
    return urlsplit(link).path


def test_an_invitee_makes_an_account_once_and_the_project_shows_it(scene):
    project = scene.add_project()
    form = visit(scene, "quality", url("invitation-new", project.code))
    assert list(form.send(email="new@example.com", role="admin").errors) == ["role"]
    assert list(form.send(email="new@example.com", role="engineer", valid_days=31).errors) == ["valid_days"]
    shown = form.send(email="new@example.com", role="engineer")
    assert "Mail is not set up" in shown.text
    path = re.search(r"http://testserver(/join/\S+)", shown.text)[1]
    assert path not in form.send(email="new@example.com", role="engineer").html
    assert tables_holding(path) == []

    join, second_browser = stranger(path), stranger(path)
    before = list(User.objects.values_list())
    assert list(join.send(TYPED, username="Engineer").errors) == ["username"]
    assert list(join.send(TYPED, password="short", password_again="short").errors) == ["password"]
    assert list(User.objects.values_list()) == before
    assert join.send(TYPED, role="admin", email="other@example.com").address == project.get_absolute_url()
    assert User.objects.values_list("role", "email").get(username="checker") == ("engineer", "new@example.com")
    assert "has been used" in second_browser.send(TYPED, username="again").text
    assert User.objects.count() == len(before) + 1

    page = visit(scene, "engineer", project)
    assert re.search(r"Invited by quality on .* Accepted by .* with the new account checker", page.text)
    assert page.shows_as_text(MARKUP)
    assert "new@example.com" not in visit(scene, "laboratory", project).text


def test_an_existing_account_joins_by_signing_in_and_is_never_changed(scene, settings):
    set_up_mail(scene, settings, "engineer", "operator")
    project = scene.add_project(members=())
    path = invite(scene, "Engineer@example.com")
    scene.work()
    assert (mail.outbox[0].to, mailed_path()) == (["Engineer@example.com"], path)
    with refused("forbidden"):
        invitations.join_with_new_account(secret=path.split("/")[2], **ACCOUNT)
    for name in ("quality", "laboratory"):
        assert "another role" in visit(scene, name, path).send().text
    assert not project.memberships.exists()

    kept = User.objects.values_list("password", "email", "full_name", "role").filter(username="engineer")
    before = kept.get()
    join = stranger(stranger(path).links[-1]).send(login="engineer", password=PASSWORD)
    assert (join.address, project.memberships.exists()) == (path, False)
    assert "with the existing account engineer" in join.send(TYPED).text
    assert kept.get() == before
    with refused("already_exists", "email"):
        invite(scene, "engineer@example.com")
    with refused("invalid", "email"):
        invite(scene, "OPERATOR@example.com")


def test_a_link_ends_when_it_expires_is_replaced_or_revoked_or_its_inviter_leaves(scene, settings):
    scene.add_project()
    with days_ago(7):
        expired = invite(scene, "late@example.com")
    orphaned = invite(scene, "orphan@example.com", actor=scene.second_quality)
    change_user(actor=scene.admin, user=scene.users["second_quality"], is_active=False)
    set_up_mail(scene, settings)
    replaced, revoked = invite(scene), invite(scene)
    open_form = stranger(revoked)
    visit(scene, "quality", url("invitation-revoke", Invitation.objects.latest("pk").pk)).send()
    for page in (open_form.send(TYPED), *map(stranger, (expired, orphaned, replaced, url("join", "unknown")))):
        assert "Ask the factory for a new invitation" in page.text
        assert scene.project.code not in page.text
    scene.work()
    assert (mail.outbox, User.objects.filter(username="checker").exists()) == ([], False)


def test_a_token_invites_but_cannot_make_itself_an_engineer(scene):
    project, api = scene.add_project(members=()), Api(scene.token())
    made = {
        role: api.create("invitations/", project=project.code, email="new@example.com", role=role)
        for role in ("engineer", "laboratory")
    }
    engineer, laboratory = (urlsplit(each["secret_link"]).path for each in made.values())
    assert "needs an existing account" in stranger(engineer).send(TYPED).text
    assert "through the token quality" in visit(scene, "engineer", engineer).send().text
    assert stranger(laboratory).send(TYPED).address == project.get_absolute_url()
    listed = api.list(f"invitations/?project={project.code}")
    assert {(row["status"], row["accepted_by"], "secret_link" in row) for row in listed} == {
        ("accepted", "engineer", False),
        ("accepted", "checker", False),
    }
    assert api.refusal("POST", f"{made['engineer']['url']}revoke/")[1] == "invitation_ended"


def test_removing_a_member_ends_sessions_tokens_files_invitations_and_mail_for_that_project(scene, settings):
    other, project = scene.add_project(), scene.ready_project()
    spare = invite(scene, "engineer@example.com")
    set_up_mail(scene, settings, "engineer", "laboratory")
    for about in (project, other, None):
        users = [scene.users["engineer"], scene.users["laboratory"]]
        notify(actor=scene.quality, users=users, subject=about, body="", path="/", about=about)
    session, api = visit(scene, "engineer", project).client, Api(scene.token("engineer"))
    pages = [project.get_absolute_url(), url("programme-file", api.list("quality-programmes/")[0]["id"])]
    assert [session.get(page).status_code for page in pages] == [200, 200]

    remove_member(actor=scene.quality, membership=project.memberships.get(user=scene.users["engineer"]))
    assert [session.get(page).status_code for page in pages] == [404, 404]
    assert [row["code"] for row in api.list("projects/")] == [other.code]
    assert session.post(spare).status_code == 409
    scene.work()
    assert [sent.subject for sent in mail.outbox if sent.to == ["engineer@example.com"]] == [other.code]
    assert len(mail.outbox) == 4
