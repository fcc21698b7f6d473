from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.approvals import request_pages, services
from qms.approvals.kinds import KINDS, ApprovalKind
from qms.approvals.models import ApprovalRequest, Decision
from qms.approvals.selectors import Approval, approvals_of_requests, requests_for_quality, waiting_requests
from qms.core.actors import QUALITY, READERS
from qms.core.pages import Column, Fieldset, FormPage, Link, ListPage, Values, badge, model_fields
from qms.projects.pages import project_filter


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
        actor, sides = self.actor, [("engineer", _("The engineer's")), ("quality", _("The manufacturer's"))]

        def of_side(rows: QuerySet, _name: str, side: str) -> QuerySet:
            found = waiting_requests(actor) if side == "engineer" else requests_for_quality(actor).only("pk")
            return rows.filter(pk__in=[request.pk for request in found])

        return {
            "project": project_filter(actor),
            "kind": ChoiceFilter(label=_("Kind"), choices=kinds),
            "turn": ChoiceFilter(label=_("Whose turn"), choices=sides, method=of_side),
        }

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        return approvals_of_requests(rows)

    columns = (
        Column(_("Request"), "request"),
        Column(_("Kind"), "request.approval_kind.label"),
        Column(_("Project"), "request.project"),
        Column(_("Status"), lambda approval: badge(approval.status)),
        Column(_("Submitted at"), "request.recorded_at"),
        Column(_("Decided by"), "decision.signer"),
    )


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

    def save(self, values: Values) -> Any:
        services.submit(actor=self.actor, kind=self.kind, subject=self.object, **values)


class Resubmit(SubmitPage):
    section = "approvals"
    model = ApprovalRequest
    title = _("Submit again")
    lead = _("It goes to the engineer as it stands now, with what has changed and the earlier thread.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project, self.object]

    def save(self, values: Values) -> Any:
        kind = self.object.approval_kind
        return services.submit(actor=self.actor, kind=kind, subject=kind.load(self.object.subject_id), **values)


urlpatterns = [
    path("approvals/", Approvals.as_view(), name="approvals"),
    path("approvals/<int:pk>/submit/", Resubmit.as_view(), name="approval-resubmit"),
    *request_pages.urlpatterns,
]
