from datetime import timedelta
from smtplib import SMTPDataError
from unittest.mock import patch

from django.core import mail
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy

from qms.accounts.services import change_user
from qms.jobs.models import Job
from qms.jobs.runner import run_job
from qms.mail.models import Message
from qms.mail.services import notify
from qms.mail.tasks import send_message
from qms.projects.invitations import invite
from tests.qms.api.client import Api
from tests.qms.mail.post_office import mailed_path, set_up_mail, tables_holding
from tests.qms.scene import days_ago
from tests.qms.screens import MARKUP, url, visit


def tell(scene, *names, **values):
    usual = {"subject": "Your turn", "body": "Generated", "path": "/projects/"}
    notify(actor=scene.engineer, users=[scene.users[name] for name in names], **usual | values)


def test_without_mail_nothing_is_queued_and_the_pages_say_so(scene):
    change_user(actor=scene.admin, user=scene.users["quality"], email="quality@example.com")
    tell(scene, "quality")
    assert not Message.objects.exists()
    assert "Mail is not set up" in visit(scene, "admin", url("messages")).text
    assert Api(scene.token("admin")).refusal("POST", "messages/", {"address": "a@example.com"})[1] == "mail_not_set_up"


def test_each_active_user_with_an_address_gets_one_message_once(scene, settings):
    set_up_mail(scene, settings, "quality", "laboratory", "admin")
    change_user(actor=scene.admin, user=scene.users["laboratory"], is_active=False)
    subject = f"{MARKUP}\r\nBcc: x@example.com\u2028é" + "x" * 300
    with translation.override("zh-hans"):
        tell(scene, "quality", "quality", "operator", "laboratory", "admin", subject=subject, body=gettext_lazy("Yes"))
    assert (Message.objects.count(), mail.outbox) == (2, [])
    assert not Job.objects.visible_to(scene.engineer).exists()
    change_user(actor=scene.admin, user=scene.users["admin"], email="moved@example.com")
    scene.work()
    message = Message.objects.get(status="sent")
    send_message.handler(message.pk)
    (sent,) = mail.outbox
    assert (sent.recipients(), sent.from_email) == (["quality@example.com"], "Generated Works <qms@testserver>")
    assert sent.subject.startswith(f"{MARKUP} Bcc: x@example.com éx")
    assert sent.body.startswith("Yes\n\nhttp://testserver/projects/\n")
    for address in (url("messages"), message):
        assert visit(scene, "admin", address).shows_as_text(MARKUP)


def test_a_refusing_mail_server_loses_nothing_and_gives_no_link_away(scene, settings):
    set_up_mail(scene, settings)
    _invitation, link = invite(actor=scene.quality, project=scene.add_project(), email="e@example.com", role="engineer")
    waits = []
    with patch("django.core.mail.EmailMessage.send", side_effect=SMTPDataError(554, f"{link} is listed")):
        while job := Job.objects.filter(status="queued").first():
            waits.append(round((job.due_at - timezone.now()) / timedelta(minutes=1)))
            Job.objects.update(due_at=timezone.now())
            run_job(job.pk)
    assert waits[:7] == [0, 1, 5, 30, 120, 480, 960]
    assert "is listed" in Job.objects.get(status="failed").error
    assert tables_holding(link) == []
    page = visit(scene, "admin", Message.objects.get(status="failed"))
    assert "554" in page.text
    assert link not in page.html

    page.client.post(url("message-retry", Message.objects.get().pk))
    scene.work()
    assert link.endswith(mailed_path())
    assert Message.objects.values_list("status", "sealed_path", "error").get() == ("sent", "", "")


def test_a_link_that_no_longer_works_is_not_sent(scene, settings):
    set_up_mail(scene, settings)
    project = scene.add_project()
    with days_ago(8):
        invite(actor=scene.quality, project=project, email="late@example.com", role="engineer")
    scene.work()
    invite(actor=scene.quality, project=project, email="new-key@example.com", role="engineer")
    settings.SECRET_KEY = "another"
    scene.work()
    assert (list(Message.objects.values_list("status", "sealed_path")), mail.outbox) == ([("withdrawn", "")] * 2, [])


def test_an_admin_sends_a_test_message(scene, settings):
    set_up_mail(scene, settings, "admin")
    settings.DEFAULT_FROM_EMAIL = "qms@example.com"
    assert "Waiting" in visit(scene, "admin", url("message-test")).send().text
    api = Api(scene.token("admin"))
    assert api.refusal("POST", "messages/", {"address": "a@example.com\nBcc: b@example.com"})[2] == "address"
    made = api.call("POST", "messages/", {"address": "other@example.com"}, status=201)
    scene.work()
    assert [(sent.from_email, *sent.to) for sent in mail.outbox] == [
        ("qms@example.com", "admin@example.com"),
        ("qms@example.com", "other@example.com"),
    ]
    assert api.refusal("POST", f"{made['url']}retry/")[1] == "message_not_waiting"
