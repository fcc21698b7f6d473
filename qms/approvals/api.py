from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from qms.approvals.kinds import KINDS
from qms.approvals.models import ApprovalRequest, Decision
from qms.approvals.selectors import Status, approvals_of_requests, waiting_requests
from qms.audit.api import RECORDED, STAMP, Stamped
from qms.core.actors import READERS
from qms.core.api.filters import by_choice, by_flag, by_id
from qms.core.api.inputs import Input, optional_text
from qms.core.api.outputs import Link, Output, optional_url
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.projects.api import by_project, project_code


class ApprovalStateSerializer(Output):
    """Where the engineer's approval of a record stands now."""

    status = serializers.ChoiceField(Status.choices)
    url = serializers.SerializerMethodField(help_text=_("The newest request."))

    @optional_url
    def get_url(self, approval: Any) -> str | None:
        return approval.request and self.link("approvals-detail", approval.request.pk)


class Submission(Input):
    note = optional_text(_("For the engineer."))


class DecisionSerializer(Stamped):
    class Meta:
        model = Decision
        fields = ("outcome", "comment", "signer", *STAMP)


class ApprovalSerializer(Stamped):
    url = Link("approvals-detail")
    project = project_code()
    kind = serializers.ChoiceField(list(KINDS))
    status = serializers.SerializerMethodField()
    content = serializers.DictField(help_text=_("All that the engineer is shown, as it was when submitted."))
    decisions = DecisionSerializer(many=True)

    class Meta:
        model = ApprovalRequest
        fields = (
            *("id", "url", "project", "kind", "subject_id", "title", "status"),
            *("note", "content", "content_hash", "decisions", *STAMP),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "decisions__recorded_by")
        self.approvals = dict(zip(rows, approvals_of_requests(rows), strict=True))

    @extend_schema_field(serializers.ChoiceField(Status.choices))
    def get_status(self, request: ApprovalRequest) -> str:
        return self.approvals[request].status.value


class Approvals(Collection):
    """What has been put before the engineer. Only an engineer who is signed in can decide, never a token."""

    model = ApprovalRequest
    related = ("project",)
    serializer_class = ApprovalSerializer
    readers = READERS

    @property
    def filters(self) -> Any:  # type: ignore[override]
        return {
            **by_project(),
            "kind": by_choice("kind", list(KINDS)),
            "subject_id": by_id("subject_id"),
            "waiting": by_flag(self._waiting, _("Waiting for the engineer's decision.")),
            **RECORDED,
        }

    def _waiting(self, rows: Any, wanted: bool) -> Any:
        waiting = [request.pk for request in waiting_requests(self.actor)]
        return rows.filter(pk__in=waiting) if wanted else rows.exclude(pk__in=waiting)


ROUTES = [Route("approvals", Approvals)]
