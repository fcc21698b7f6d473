from email.utils import formataddr
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from qms.core.actors import WORKER
from qms.core.validation import MAX_NOTE_LENGTH
from qms.factory.models import Factory
from qms.jobs.celery import DELIVERIES
from qms.jobs.kinds import job
from qms.jobs.models import Job
from qms.jobs.services import enqueue
from qms.mail.models import RETRY_WAITS, Message
from qms.mail.sealing import unseal


class NotDelivered(Exception):
    pass


@job("mail.send", _("Send mail"), queue=DELIVERIES)
def send_message(message_id: int) -> None:
    """A worker that dies between sending and noting it sends the message twice, under one Message-ID."""
    unsent = Message.objects.filter(pk=message_id, status__in=Message.UNSENT)
    if (message := unsent.select_related("user").first()) is None:
        return
    path = unseal(message.sealed_path) if message.sealed_path else message.path
    if cause := _cause_to_withdraw(message, path):
        unsent.update(status=Message.Status.WITHDRAWN, error=cause, sealed_path="")
        return
    attempts = message.attempts + 1
    try:
        _deliver(message, path or "")
    except Exception as error:
        cause = _described(error, secret_path=path if message.sealed_path else None)
    else:
        sent = {"status": Message.Status.SENT, "sent_at": timezone.now(), "error": "", "sealed_path": ""}
        Message.objects.filter(pk=message_id).update(attempts=attempts, **sent)
        return
    if attempts > len(RETRY_WAITS):
        unsent.update(attempts=attempts, error=cause, status=Message.Status.FAILED)
        raise NotDelivered(cause)
    with transaction.atomic():
        unsent.update(attempts=attempts, error=cause)
        later = Job.objects.filter(pk=enqueue(send_message, WORKER, message).pk)
        later.update(due_at=timezone.now() + RETRY_WAITS[attempts - 1], published_at=None)


def sender(factory: Factory) -> str:
    return settings.DEFAULT_FROM_EMAIL or formataddr((" ".join(factory.name.split()), f"qms@{_host(factory)}"))


def _host(factory: Factory) -> str:
    return urlsplit(factory.public_url).hostname or "localhost"


def _cause_to_withdraw(message: Message, path: str | None) -> str:
    if message.user and (not message.user.is_active or message.user.email != message.address):
        return gettext_noop("The account was switched off, or its address changed.")
    if path is None or (message.expires_at and message.expires_at <= timezone.now()):
        return gettext_noop("Its link was no longer valid.")
    return ""


def _deliver(message: Message, path: str) -> None:
    if not settings.MAIL_IS_SET_UP:
        raise NotDelivered(gettext("Mail is not set up."))
    factory = Factory.current()
    text = f"{message.body}\n\n{factory.public_url}{path}\n\n-- \n{factory.name}\n"
    identity = f"<{message.pk}.{message.created_at.timestamp():.6f}@{_host(factory)}>"
    headers = {"Auto-Submitted": "auto-generated", "Message-ID": identity}
    EmailMessage(message.subject, text, sender(factory), [message.address], headers=headers).send()


def _described(error: Exception, secret_path: str | None) -> str:
    """A server's refusal may quote the message."""
    cause = f"{type(error).__name__}: {error}".replace("\x00", "")
    if secret_path:
        cause = cause.replace(secret_path.rstrip("/").rpartition("/")[2], "…")
    return cause[:MAX_NOTE_LENGTH]
