from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from qms.approvals import services
from qms.approvals.kinds import KINDS
from qms.approvals.models import ApprovalRequest, Comment, Decision
from qms.approvals.selectors import Status, approvals_of_requests, requests_for_quality, waiting_requests
from qms.audit.api import RECORDED, STAMP, Stamped
from qms.core.actors import QUALITY, READERS
from qms.core.api.fields import Choice, Reference, Text
from qms.core.api.filters import by_choice, by_flag, by_id, by_membership
from qms.core.api.inputs import Input, optional_text
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import CheckSerializer, Link, Output, optional_url
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.core.errors import Conflict
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.files.responses import show_document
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
    url = Link("approval-decisions-detail")
    acknowledged = CheckSerializer(many=True, help_text=_("The warnings that the engineer acknowledged."))
    record_url = Link("approval-decisions-record", unless_empty="record", help_text=_("Null until the PDF is made."))

    class Meta:
        model = Decision
        fields = (
            *("id", "url", "request", "outcome", "comment", "signer"),
            *("confirmed_by", "acknowledged", "record_url", *STAMP),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "record")


class CommentSerializer(Stamped):
    url = Link("approval-comments-detail")
    file = FileSerializer(allow_null=True)
    file_url = Link("approval-comments-file", unless_empty="file_id")

    class Meta:
        model = Comment
        fields = ("id", "url", "request", "purpose", "text", "author", "file", "file_url", *STAMP)


class NewComment(Input):
    request = Reference(ApprovalRequest, help_text=_("The id of an approval."))
    purpose = Choice(
        [purpose for purpose, (roles, _statuses) in services.PURPOSES.items() if roles >= QUALITY],
        help_text=_("An `answer` hands the request back to the engineer. `dropped` takes it off the work list."),
    )
    text = Text()
    file = Upload(required=False)


class ApprovalSerializer(Stamped):
    url = Link("approvals-detail")
    project = project_code()
    kind = serializers.ChoiceField(list(KINDS))
    status = serializers.SerializerMethodField()
    content = serializers.DictField(help_text=_("All that the engineer is shown, as it was when submitted."))
    warnings = CheckSerializer(many=True, help_text=_("An approval acknowledges each of them."))
    decisions = DecisionSerializer(many=True)

    class Meta:
        model = ApprovalRequest
        fields = (
            *("id", "url", "project", "kind", "subject_id", "title", "status"),
            *("note", "content", "content_hash", "warnings", "follows", "decisions", *STAMP),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "decisions__recorded_by", "decisions__record")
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
            "for_quality": by_membership(
                lambda rows: rows.filter(pk__in=requests_for_quality(self.actor).values("pk")),
                _("More is asked, or it is refused, withdrawn or lapsed and has not been followed up."),
            ),
            **RECORDED,
        }

    def _waiting(self, rows: Any, wanted: bool) -> Any:
        waiting = [request.pk for request in waiting_requests(self.actor)]
        return rows.filter(pk__in=waiting) if wanted else rows.exclude(pk__in=waiting)


OF_REQUEST = {"request": by_id("request"), **by_project("request__project"), **RECORDED}


class Comments(Collection):
    """The threads of approvals. They are only added to."""

    model = Comment
    related = ("file",)
    serializer_class = CommentSerializer
    readers = READERS
    filters = OF_REQUEST

    @writes(QUALITY, NewComment, status=201)
    def create(self, **values: Any) -> Comment:
        return services.add_comment(actor=self.actor, **values)

    @downloads(READERS)
    def file(self, comment: Comment) -> FileResponse:
        return download_if_attached(comment.file)


class Decisions(Collection):
    """The engineer's approvals, refusals and withdrawals."""

    model = Decision
    serializer_class = DecisionSerializer
    readers = READERS
    filters = OF_REQUEST

    @downloads(READERS, "application/pdf")
    def record(self, decision: Decision) -> FileResponse:
        """The content, the warnings acknowledged, the thread, the signer and the hashes."""
        if not hasattr(decision, "record"):
            raise Conflict(gettext("The record is still being made."), code="documents_not_ready")
        return show_document(decision.record.file)


ROUTES = [Route("approvals", Approvals), Route("approval-comments", Comments), Route("approval-decisions", Decisions)]
