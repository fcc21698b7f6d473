from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.core.actors import STAFF
from qms.core.api.operations import reads
from qms.core.api.outputs import Output
from qms.core.api.views import View
from qms.instruments.models import Fault
from qms.orders.models import Isolator
from qms.overview.touched import Progress, Touched, touched_by


class TouchedResultSerializer(Output):
    """A record with one isolator that rests on it. A batch's test has a row for each isolator made from the batch."""

    record_type = serializers.SerializerMethodField(help_text=_("As in the audit trail: `inspections.inspection`."))
    record_id = serializers.IntegerField(source="record.pk")
    is_standing = serializers.SerializerMethodField(help_text=_("Neither voided nor superseded."))
    used_on = serializers.DateField()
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


class FaultResults(View):
    model = Fault

    @reads(STAFF, TouchedResultsSerializer)
    def results(self, fault: Fault) -> dict[str, Any]:
        """Every result that the fault touched, with what is still to be measured again first."""
        return {"results": touched_by(fault)}
