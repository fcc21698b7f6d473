from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.audit.models import Event, Retraction
from qms.audit.retractions import attach_retractions
from qms.core.actors import ADMIN, QUALITY
from qms.core.api.fields import Reference
from qms.core.api.filters import by_id, by_membership, by_period, by_text
from qms.core.api.inputs import Input, optional_text
from qms.core.api.outputs import Link, ModelOutput
from qms.core.api.routes import Route
from qms.core.api.views import Collection

AUDITORS = QUALITY | ADMIN
STAMP = ("recorded_at", "recorded_by")
EVIDENCE = (*STAMP, "retraction")
JUDGED = ("verdict", "checks", "standard", "product_version")

RECORDED = by_period("recorded")
STANDING = {"standing": by_membership(lambda rows: rows.standing(), _("Neither voided nor superseded."))}


class Stamped(ModelOutput):
    recorded_by = serializers.CharField(
        source="recorded_by.username", allow_null=True, help_text=_("A user name, or null for the service itself.")
    )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "recorded_by")


class RetractionSerializer(Stamped):
    """Says that a record no longer counts."""

    replacement = serializers.IntegerField(source="replacement_id", allow_null=True)

    class Meta:
        model = Retraction
        fields = ("kind", "reason", "replacement", *STAMP)


class EvidenceOutput(Stamped):
    retraction = RetractionSerializer(allow_null=True)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        attach_retractions(rows)


class Correctable(Input):
    """Lets a new record supersede one of the model that `corrects` names."""

    corrects: Any = None

    def get_fields(self) -> dict[str, serializers.Field]:
        earlier = _("An earlier record that this one corrects.")
        return super().get_fields() | {
            "supersedes": Reference(self.corrects, required=False, allow_null=True, help_text=earlier),
            "reason": optional_text(_("Why it is corrected. Needed with `supersedes`.")),
        }

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("reason") and not attrs.get("supersedes"):
            raise serializers.ValidationError({"supersedes": _("Name the record that the reason is for.")})
        return attrs


class AuditEventSerializer(ModelOutput):
    url = Link("audit-events-detail")
    before = serializers.DictField()
    after = serializers.DictField()
    seals = serializers.DictField(
        child=serializers.DictField(child=serializers.CharField()),
        help_text=_("The digests of the evidence that the event added, by type and id."),
    )

    class Meta:
        model = Event
        fields = (
            *("sequence", "url", "at", "actor", "role", "token_name", "action"),
            *("subject_type", "subject_id", "subject", "before", "after", "reason", "seals", "previous_hash", "hash"),
        )


class AuditEvents(Collection):
    """Who changed what, when and why. Each event holds the hash of the one before."""

    model = Event
    serializer_class = AuditEventSerializer
    readers = AUDITORS
    lookup_url_kwarg = "sequence"
    filters = {
        **{name: by_text(name) for name in ("actor", "action", "subject_type")},
        "subject_id": by_id("subject_id"),
        **by_period(""),
    }


ROUTES = [Route("audit-events", AuditEvents)]
