from typing import Any

from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers
from rest_framework.utils.urls import replace_query_param

from qms.core.actors import STAFF
from qms.core.api.operations import reads
from qms.core.api.outputs import Output
from qms.core.api.pagination import Paging
from qms.core.api.views import View
from qms.instruments.models import Fault
from qms.orders.models import Isolator
from qms.overview.touched import Progress, Touched, touched_after


class TouchedResultSerializer(Output):
    """A record with one isolator that rests on it. A batch's test has a row for each isolator made from the batch."""

    record_type = serializers.SerializerMethodField(help_text=_("As in the audit trail: `inspections.inspection`."))
    record_id = serializers.IntegerField(source="record.pk")
    is_standing = serializers.SerializerMethodField(help_text=_("Neither voided nor superseded."))
    used_on = serializers.DateField(source="use.used_on")
    isolator = serializers.CharField(source="isolator.serial", allow_null=True)
    status = serializers.ChoiceField(Isolator.Status.choices, source="isolator.status", allow_null=True)
    is_suspended = serializers.BooleanField(source="isolator.is_suspended", allow_null=True)
    progress = serializers.ChoiceField(Progress.choices)

    def get_record_type(self, row: Touched) -> str:
        return row.record._meta.label_lower

    def get_is_standing(self, row: Touched) -> bool:
        return row.record.retraction is None


class TouchedResultsSerializer(Output):
    results = TouchedResultSerializer(many=True)
    next = serializers.URLField(allow_null=True)


class PagingByPlace(Paging):
    def validate_cursor(self, cursor: str) -> Any:
        """Two of the usual cursors: of a use, and of an isolator."""
        use, _dot, isolator = cursor.partition(".")
        return super().validate_cursor(use), super().validate_cursor(isolator)


class FaultResults(View):
    model = Fault

    @reads(STAFF, TouchedResultsSerializer, query=PagingByPlace)
    def results(self, fault: Fault, page_size: int, cursor: tuple[int, int] = (0, 0)) -> dict[str, Any]:
        """Every result that the fault touched, oldest first."""
        rows, following = touched_after(fault, cursor, page_size + 1), None
        if len(rows) > page_size:
            last = ".".join(urlsafe_base64_encode(str(pk).encode()) for pk in rows[page_size - 1].place)
            following = replace_query_param(self.request.build_absolute_uri(), "cursor", last)
        return {"results": rows[:page_size], "next": following}
