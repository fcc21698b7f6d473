from collections.abc import Mapping, Sequence
from email.utils import parseaddr
from typing import Any

from allauth.core import ratelimit
from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_filters import ChoiceFilter, Filter

from qms.core.actors import ADMIN
from qms.core.pages import PUBLIC, Column, DetailPage, Fieldset, FormPage, Link, ListPage, Values, badge, link_to
from qms.core.pages.export import Shortened
from qms.mail import services
from qms.mail.models import Message
from qms.mail.password_reset import request_password_reset
from qms.mail.tasks import sender

TONES = {"waiting": "waiting", "sent": "good", "failed": "bad", "withdrawn": "ended"}


def _status(message: Message) -> str:
    return badge(TONES[message.status], message.get_status_display())


class Messages(ListPage):
    template_name = "mail/messages.html"
    roles = ADMIN
    section = "messages"
    model = Message
    search_fields = ("address", "subject")
    lead = _("A message that the mail server does not take is tried again for about a day.")
    empty_text = _("No mail has been written yet.")
    columns = (
        Column(pgettext_lazy("mail", "Subject"), lambda message: Link(message.subject, message.get_absolute_url())),
        Column(pgettext_lazy("mail", "To"), "address"),
        Column(_("Status"), _status),
        Column(_("Created"), "created_at"),
        Column(_("Cause"), lambda message: Shortened(message.cause)),
    )

    def get_filters(self) -> dict[str, Filter]:
        return {"status": ChoiceFilter(label=_("Status"), choices=Message.Status.choices)}

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Send a test message"), "message-test", is_primary=True)] if settings.MAIL_IS_SET_UP else []

    def get_context(self) -> dict[str, Any]:
        return {"is_set_up": settings.MAIL_IS_SET_UP, "sender": parseaddr(sender(self.request.factory))[1]}


class MessageDetail(DetailPage):
    template_name = "mail/message.html"
    roles = ADMIN
    section = "messages"
    model = Message
    title = pgettext_lazy("mail", "Message")

    def get_title(self) -> str:
        return self.object.subject

    def get_context(self) -> dict[str, Any]:
        return {"status": _status(self.object)}


class SendTestMessage(FormPage):
    roles = ADMIN
    section = "messages"
    title = _("Send a test message")
    submit_label = _("Send")
    success_message = _("The message is in the queue. Load this page again to see what the mail server said.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"address": forms.EmailField(label=_("E-mail address"))})]

    def get_initial(self) -> Mapping[str, Any]:
        return {"address": getattr(self.request.user, "email", "")}

    def save(self, values: Values) -> Message:
        return services.send_test_message(actor=self.actor, **values)


class SendNow(FormPage):
    roles = ADMIN
    section = "messages"
    model = Message
    title = submit_label = _("Try again now")
    success_message = SendTestMessage.success_message

    def save(self, values: Values) -> Message:
        return services.send_now(actor=self.actor, message=self.object)


class ForgottenPassword(FormPage):
    template_name = "mail/forgotten_password.html"
    roles = PUBLIC
    title = _("Forgotten password")
    submit_label = _("Send me a link")
    success_message = _(
        "If there is such an account and it has an e-mail address, a link is on its way. "
        "If none comes, ask the factory's admin."
    )

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not settings.MAIL_IS_SET_UP:
            return self.get(request)
        return ratelimit.consume_or_429(request, action="reset_password") or super().post(request)

    def get_fieldsets(self) -> Sequence[Fieldset]:
        widget = forms.TextInput({"autofocus": True, "autocapitalize": "off", "autocomplete": "username"})
        label = _("User name or e-mail address")
        return [Fieldset({"name_or_address": forms.CharField(label=label, max_length=254, widget=widget)})]

    def get_context(self) -> dict[str, Any]:
        return {"is_set_up": settings.MAIL_IS_SET_UP}

    def save(self, values: Values) -> None:
        request_password_reset(**values)

    def get_success_url(self, result: None) -> str:
        return reverse("account_login")


urlpatterns = [
    path("mail/", Messages.as_view(), name="messages"),
    path("mail/test/", SendTestMessage.as_view(), name="message-test"),
    path("mail/<int:pk>/", MessageDetail.as_view(), name="message"),
    path("mail/<int:pk>/retry/", SendNow.as_view(), name="message-retry"),
    path("forgotten-password/", ForgottenPassword.as_view(), name="account_reset_password"),
]
