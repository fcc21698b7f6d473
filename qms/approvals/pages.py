from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.approvals import services
from qms.approvals.kinds import KINDS, ApprovalKind
from qms.approvals.models import ApprovalRequest, Decision
from qms.approvals.selectors import Approval, approval_of_request, approvals_of_requests, waiting_requests
from qms.core.actors import ENGINEER, QUALITY, READERS
from qms.core.pages import Column, Fieldset, FormPage, Link, ListPage, Values, badge, model_fields, reason_field
from qms.projects.pages import project_filter

Outcome = Decision.Outcome


def approval_badge(approval: Approval) -> Any:
    """It leads to the request, where there is one."""
    shown = badge(approval.status)
    return Link(shown, approval.request.get_absolute_url()) if approval.request else shown


class Approvals(ListPage):
    roles = READERS
    section = "approvals"
    model = ApprovalRequest
    related = ("project",)
    ordering = ("is_closed", "-pk")
    search_fields = ("title",)
    lead = _("What has been put before the structural engineer. Open requests come first.")
    empty_text = _("Nothing has been submitted yet.")

    def get_queryset(self) -> QuerySet:
        decided = Decision.objects.filter(request=OuterRef("pk"))
        later = self.model.objects.filter(
            kind=OuterRef("kind"), subject_id=OuterRef("subject_id"), pk__gt=OuterRef("pk")
        )
        return super().get_queryset().defer("content").annotate(is_closed=Exists(decided) | Exists(later))

    def get_filters(self) -> dict[str, Filter]:
        kinds = [(kind.name, kind.label) for kind in KINDS.values()]
        return {"project": project_filter(self.actor), "kind": ChoiceFilter(label=_("Kind"), choices=kinds)}

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        return approvals_of_requests(rows)

    columns = (
        Column(_("Request"), "request"),
        Column(_("Kind"), "request.approval_kind.label"),
        Column(_("Project"), "request.project"),
        Column(_("Status"), lambda approval: badge(approval.status)),
        Column(_("Submitted"), "request.recorded_at"),
        Column(_("Decided by"), "decision.signer"),
    )


class Decide(FormPage):
    """The request's frozen content, and under it the decision."""

    template_name = "approvals/approval.html"
    roles = ENGINEER
    section = "approvals"
    model = ApprovalRequest
    related = ("project", "recorded_by")

    def get_title(self) -> str:
        return self.object.title

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        fields = {
            "outcome": forms.ChoiceField(choices=Outcome.choices, widget=forms.HiddenInput),
            "shown_hash": forms.CharField(widget=forms.HiddenInput),
            "comment": reason_field(label=_("Comment"), required=False, help_text=_("Needed to refuse or withdraw.")),
        }
        return [Fieldset(fields)]

    def get_initial(self) -> Mapping[str, Any]:
        return {"shown_hash": self.object.content_hash}

    def get_actions(self) -> Sequence[Link]:
        waiting = waiting_requests(self.actor) if self.actor.role in ENGINEER else []
        others = [request for request in waiting if request != self.object]
        return [Link(_("Next request"), others[0].get_absolute_url(), self.object not in waiting)] if others else []

    def get_context(self) -> dict[str, Any]:
        return {
            "kicker": self.object.approval_kind.label,
            "approval": approval_of_request(self.object),
            "content": self.object.content,
            "may_decide": self.actor.role in ENGINEER,
        }

    def save(self, values: Values) -> Decision:
        decision = {"actor": self.actor, "request": self.object, "comment": values["comment"]}
        if values["outcome"] == Outcome.APPROVED:
            return services.approve(shown_hash=values["shown_hash"], **decision)
        return (services.refuse if values["outcome"] == Outcome.REFUSED else services.withdraw)(**decision)

    def get_success_url(self, result: Decision) -> str:
        return self.object.get_absolute_url()

    def get_success_message(self, result: Decision) -> Any:
        return _("Your decision has been recorded.")


class RequestDetail(Decide):
    roles = READERS
    http_method_names = ["get", "head"]


class SubmitPage(FormPage):
    """Puts a record before the engineer. Give it `kind` and `model`."""

    roles = QUALITY
    section = "projects"
    kind: ApprovalKind
    title = _("Submit for approval")
    lead = _("The engineer is shown a frozen copy. If the record changes later, the approval lapses.")
    submit_label = _("Submit to the engineer")
    success_message = _("It has been submitted to the engineer.")

    def get_parents(self) -> Sequence[Any]:
        project = self.kind.project(self.object)
        return [project] if project == self.object else [project, self.object]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset(model_fields(ApprovalRequest, "note"))]

    def save(self, values: Values) -> None:
        services.submit(actor=self.actor, kind=self.kind, subject=self.object, **values)


urlpatterns = [
    path("approvals/", Approvals.as_view(), name="approvals"),
    path("approvals/<int:pk>/", RequestDetail.as_view(), name="approval"),
    path("approvals/<int:pk>/decide/", Decide.as_view(), name="approval-decide"),
]
