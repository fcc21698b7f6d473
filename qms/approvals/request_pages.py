"""One request: its frozen content, its thread and the decision."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest
from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.approvals import history, services
from qms.approvals.models import ApprovalRequest, Comment, Decision
from qms.approvals.selectors import TURNED_DOWN, Approval, approval_of_request, waiting_requests
from qms.core.actors import ENGINEER, QUALITY, READERS
from qms.core.pages import Column, Fieldset, FormPage, Link, Page, Values, link_to, reason_field
from qms.core.pages.forms import Form
from qms.files.pages import FilePage, file_field
from qms.files.responses import show_document

Outcome, Purpose = Decision.Outcome, Comment.Purpose

BUTTONS = {
    Purpose.QUESTION: _("Ask for more"),
    Purpose.ANSWER: _("Send the answer"),
    Purpose.REMARK: _("Add a comment"),
    Purpose.DROPPED: _("Do not pursue it"),
}
SENT = {
    Purpose.QUESTION: _("Your question has been sent. It is the manufacturer's turn."),
    Purpose.ANSWER: _("Your answer has been sent. It is the engineer's turn."),
    Purpose.REMARK: _("Your comment has been added."),
    Purpose.DROPPED: _("The request has left the work list."),
}
CHANGE_COLUMNS = (Column(_("Value"), "label"), Column(_("Before"), "before"), Column(_("Now"), "now"))


def _decision_fields(request: ApprovalRequest) -> Sequence[Fieldset]:
    numbers = [(number, number) for number in range(1, len(request.stored_warnings) + 1)]
    fields = {
        "outcome": forms.ChoiceField(
            choices=[*Outcome.choices, (Purpose.QUESTION, Purpose.QUESTION.label)], widget=forms.HiddenInput
        ),
        "shown_hash": forms.CharField(widget=forms.HiddenInput),
        "shown_comments": forms.IntegerField(widget=forms.HiddenInput, required=False),
        "acknowledged": forms.TypedMultipleChoiceField(
            label=_("Warnings"), choices=numbers, coerce=int, required=False
        ),
        "comment": reason_field(label=_("Comment"), required=False, help_text=_("Needed unless you approve.")),
        "secret": forms.CharField(
            label=_("Your password"),
            required=False,
            strip=False,
            max_length=1_000,
            widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
            help_text=_("It signs an approval or a withdrawal. A code from your authenticator app serves too."),
        ),
    }
    return [Fieldset(fields)]


def _message_fields() -> Sequence[Fieldset]:
    fields = {
        "purpose": forms.ChoiceField(choices=Purpose.choices, widget=forms.HiddenInput),
        "text": reason_field(label=_("Message"), help_text=_("Both sides see it, and it cannot be changed.")),
        "file": file_field(_("Attachment"), required=False),
    }
    return [Fieldset(fields)]


class RequestPage(FormPage):
    """It has two forms. `form` is the one that was sent."""

    template_name = "approvals/approval.html"
    section = "approvals"
    model = ApprovalRequest
    related = ("project", "recorded_by")

    @cached_property
    def approval(self) -> Approval:
        return approval_of_request(self.object)

    def get_title(self) -> str:
        return self.object.title

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def get_actions(self) -> Sequence[Link]:
        request = self.object
        if later := request.followers.order_by("pk").last():
            return [Link(_("Open the later request"), later.get_absolute_url(), True)]
        if self.actor.role in ENGINEER:
            waiting = waiting_requests(self.actor)
            other = next((each for each in waiting if each != request), None)
            return [Link(_("Next request"), other.get_absolute_url(), request not in waiting)] if other else []
        if self.approval.status not in TURNED_DOWN:
            return []
        subject = request.approval_kind.load(request.subject_id)
        actions = (
            [Link(_("Open the record"), subject.get_absolute_url())] if hasattr(subject, "get_absolute_url") else []
        )
        if not getattr(subject, "retraction", None):
            actions.append(link_to(_("Submit again"), "approval-resubmit", request.pk, is_primary=True))
        return actions

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        request, sent = self.object, context["form"]
        earlier, thread = history.earlier_requests(request), history.thread_of(request)
        decision = sent if "outcome" in sent.fields else Form(_decision_fields(request), initial={})
        ticked = decision["acknowledged"].value() or ()
        return super().get_context_data(
            kicker=request.approval_kind.label,
            approval=self.approval,
            content=request.content,
            may_decide=self.actor.role in ENGINEER,
            thread=thread,
            shown_comments=sum(entry.comment is not None for entry in thread),
            earlier=[(each, history.thread_of(each)) for each in reversed(earlier)],
            comparisons=history.comparisons(request, earlier),
            change_columns=CHANGE_COLUMNS,
            warnings=[(n, check, str(n) in ticked) for n, check in enumerate(request.warnings, start=1)],
            decision_form=decision,
            message_form=sent if "purpose" in sent.fields else Form(_message_fields(), initial={}),
            purposes=[
                (purpose, BUTTONS[Purpose(purpose)])
                for purpose, (roles, statuses) in services.PURPOSES.items()
                if self.actor.role in roles and self.approval.status in statuses
            ],
            **context,
        )

    def get_success_url(self, result: Any) -> str:
        return self.object.get_absolute_url()

    def get_success_message(self, result: Comment | Decision) -> Any:
        return SENT[Purpose(result.purpose)] if isinstance(result, Comment) else _("Your decision has been recorded.")


class RequestDetail(RequestPage):
    roles = READERS
    http_method_names = ["get", "head"]


class Decide(RequestPage):
    roles = ENGINEER
    field_aliases = {"text": "comment"}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return _decision_fields(self.object)

    def save(self, values: Values) -> Comment | Decision:
        about, outcome = {"actor": self.actor, "request": self.object}, values.pop("outcome")
        if outcome == Outcome.APPROVED:
            values["shown_comments"] = values["shown_comments"] or 0
            return services.approve(**about, **values)
        if outcome == Outcome.WITHDRAWN:
            return services.withdraw(**about, comment=values["comment"], secret=values["secret"])
        if outcome == Outcome.REFUSED:
            return services.refuse(**about, comment=values["comment"])
        return services.add_comment(**about, purpose=Purpose.QUESTION, text=values["comment"])


class AddComment(RequestPage):
    roles = ENGINEER | QUALITY

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return _message_fields()

    def save(self, values: Values) -> Comment:
        return services.add_comment(actor=self.actor, request=self.object, **values)


class Attachment(FilePage):
    roles = READERS
    model = Comment


class Record(Page):
    """The PDF, or until it has been made, its progress."""

    template_name = "approvals/record_pending.html"
    roles = READERS
    section = "approvals"
    model = Decision
    title = _("Record of the decision")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.request]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if hasattr(self.object, "record"):
            return show_document(self.object.record.file)
        return super().get(request, *args, **kwargs)


urlpatterns = [
    path("approvals/<int:pk>/", RequestDetail.as_view(), name="approval"),
    path("approvals/<int:pk>/decide/", Decide.as_view(), name="approval-decide"),
    path("approvals/<int:pk>/comment/", AddComment.as_view(), name="approval-comment"),
    path("approval-comments/<int:pk>/file/", Attachment.as_view(), name="approval-attachment"),
    path("approval-decisions/<int:pk>/record/", Record.as_view(), name="approval-record"),
]
