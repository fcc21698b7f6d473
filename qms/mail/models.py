from datetime import timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from qms.core.models import Scoped

MAX_SUBJECT_LENGTH = 200
RETRY_WAITS = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 480, 960)]


class Message(Scoped):
    """One mail to one address."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENT = "sent", _("Sent")
        FAILED = "failed", pgettext_lazy("attempt", "Failed")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    UNSENT = (Status.WAITING, Status.FAILED)

    address = models.EmailField(_("to"))
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    about = models.CharField(max_length=100, blank=True)  # a record's label and id, by which it can be withdrawn
    subject = models.CharField(_("subject"), max_length=MAX_SUBJECT_LENGTH)
    body = models.TextField(_("text"))
    path = models.TextField(blank=True)
    sealed_path = models.TextField(blank=True)  # a link that lets its holder in: encrypted, and erased once sent
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING)
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    error = models.TextField(_("cause"), blank=True)
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    expires_at = models.DateTimeField(null=True, blank=True)
    sent_at = models.DateTimeField(_("sent"), null=True, blank=True)

    def __str__(self) -> str:
        return gettext("Message %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("message", args=[self.pk])

    @property
    def cause(self) -> str:
        """`error` in the reader's language, where it is one of the product's own sentences."""
        return gettext(self.error)
