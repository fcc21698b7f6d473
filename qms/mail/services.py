"""A message is a row, written with the change that it tells of and sent by a job."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from calcs.text import Text
from qms.accounts.models import User
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import ADMIN, WORKER, Actor
from qms.core.errors import Conflict
from qms.core.validation import validate_row
from qms.jobs.models import Job
from qms.jobs.services import enqueue, retry_job
from qms.mail.models import MAX_SUBJECT_LENGTH, Message
from qms.mail.sealing import seal
from qms.mail.tasks import send_message


@write
def notify(
    *, actor: Actor, users: Iterable[User], subject: Any, body: Any, path: str, about: models.Model | None = None
) -> None:
    """Tell each active user who has an address, with a link to `path`. Does nothing where mail is not set up.

    `subject` and `body` are put into each reader's language, so each is a lazy string, a `Text` or a function.
    `about` is the project, if there is one. A member who is removed then loses that project's unsent mail alone.
    """
    if not settings.MAIL_IS_SET_UP:
        return
    for user in User.objects.filter(pk__in=[user.pk for user in users], is_active=True).exclude(email=""):
        with translation.override(user.language or settings.LANGUAGE_CODE):
            _queue(actor, _message(user.email, subject, body, user=user, path=path, about=_label(about)))


@write
def send_secret_link(
    *, actor: Actor, to: User | str, subject: Any, body: Any, path: str, expires_at: datetime, about: models.Model
) -> None:
    """For a link that lets its holder in. The secret is the last part of `path`.

    A reader whose language is not known gets that of whoever asks.
    """
    if settings.MAIL_IS_SET_UP:
        user, address = (to, to.email) if isinstance(to, User) else (None, to)
        link = {"sealed_path": seal(path), "expires_at": expires_at}
        with translation.override((user and user.language) or translation.get_language()):
            _queue(actor, _message(address, subject, body, user=user, about=_label(about), **link))


@write
def send_test_message(*, actor: Actor, address: str) -> Message:
    actor.require(ADMIN)
    if not settings.MAIL_IS_SET_UP:
        raise Conflict(_("Mail is not set up. Start the service with EMAIL_URL."), code="mail_not_set_up")
    body = _("Mail works. Links in messages lead to the address below.")
    message = _message(address, _("Test message from Isolator QMS"), body, path=reverse("home"))
    validate_row(message)
    return _queue(actor, message)


@write
def send_now(*, actor: Actor, message: Message) -> Message:
    """Try again without waiting."""
    actor.require(ADMIN)
    message.refresh_from_db()
    if message.status not in Message.UNSENT:
        raise Conflict(_("This message has been sent or withdrawn."), code="message_not_waiting")
    jobs = Job.objects.about(message)
    if not jobs.filter(status=Job.Status.QUEUED).update(due_at=timezone.now(), published_at=None):
        for job in jobs.filter(status=Job.Status.FAILED):
            retry_job(actor=actor, job=job)
    trail.record("mail.retried", actor, message)
    return message


@write
def withdraw_messages(*, actor: Actor, about: models.Model, cause: str, user: User | None = None) -> None:
    """Stop the unsent mail about a record. With a user: theirs alone, and also any of theirs that names no record."""
    unsent = Message.objects.filter(status__in=Message.UNSENT)
    label = _label(about)
    for message in unsent.filter(user=user, about__in=["", label]) if user else unsent.filter(about=label):
        unsent.filter(pk=message.pk).update(status=Message.Status.WITHDRAWN, error=cause, sealed_path="")
        trail.record("mail.withdrawn", actor, message, reason=cause)


def _label(record: models.Model | None) -> str:
    return f"{record._meta.label_lower} {record.pk}" if record else ""


def _message(address: str, subject: Any, body: Any, **values: Any) -> Message:
    one_line = " ".join("".join(c if c.isprintable() else " " for c in _worded(subject)).split())
    subject = Truncator(one_line).chars(MAX_SUBJECT_LENGTH)[:MAX_SUBJECT_LENGTH]
    return Message(address=address, subject=subject, body=_worded(body), **values)


def _worded(words: Any) -> str:
    return words.render(_) if isinstance(words, Text) else str(words() if callable(words) else words)


def _queue(actor: Actor, message: Message) -> Message:
    message.save()
    trail.record("mail.queued", actor, message, after={"address": message.address, "about": message.about})
    enqueue(send_message, WORKER, message)  # not the actor's job: an outsider would see its errors
    return message
