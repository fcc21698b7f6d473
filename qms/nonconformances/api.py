from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.audit.api import EVIDENCE, RECORDED, STAMP, EvidenceOutput, Stamped
from qms.core.actors import QUALITY, READERS
from qms.core.api.fields import Text
from qms.core.api.filters import by_choice, by_membership
from qms.core.api.inputs import Input, Reason
from qms.core.api.operations import writes
from qms.core.api.outputs import CheckSerializer, Link
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.nonconformances import services
from qms.nonconformances.models import Disposition, Nonconformance, Scrapping, UnrelatedCause
from qms.orders.api import IsolatorReference, by_isolator, serial_of
from qms.projects.api import by_project

RECORD_ROUTES = {
    Nonconformance.Source.INSPECTION: "inspections-detail",
    Nonconformance.Source.TEST: "routine-tests-detail",
}
OF_ISOLATOR = {**by_project("isolator__specification__project"), **by_isolator(), **RECORDED}


class DispositionSerializer(Stamped):
    class Meta:
        model = Disposition
        fields = ("action", "reason", *STAMP)


class NonconformanceSerializer(EvidenceOutput):
    url = Link("nonconformances-detail")
    number = serializers.CharField(source="*")
    isolator = serial_of()
    record_url = serializers.SerializerMethodField(help_text=_("The inspection or test that failed."))
    checks = CheckSerializer(many=True, help_text=_("Those that failed."))
    disposition = DispositionSerializer(allow_null=True)

    class Meta:
        model = Nonconformance
        fields = (
            *("id", "url", "number", "isolator", "source", "record_url", "checks"),
            *("is_open", "can_be_reworked", "disposition", *EVIDENCE),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "disposition__recorded_by")

    def get_record_url(self, nonconformance: Nonconformance) -> str:
        return self.link(RECORD_ROUTES[Nonconformance.Source(nonconformance.source)], nonconformance.record_id)


class Nonconformances(Collection):
    """A failure opens one. Rework closes it, or scrapping the isolator, or voiding the record that failed."""

    model = Nonconformance
    related = ("isolator",)
    serializer_class = NonconformanceSerializer
    readers = READERS
    filters = {
        **OF_ISOLATOR,
        "source": by_choice("source", Nonconformance.Source.choices),
        "is_open": by_membership(lambda rows: rows.open()),
    }

    @writes(QUALITY, Reason)
    def rework(self, nonconformance: Nonconformance, reason: str) -> Nonconformance:
        """Record the rework of a finding on dimensions or appearance. The isolator then needs a new inspection."""
        services.record_rework(actor=self.actor, nonconformance=nonconformance, reason=reason)
        return nonconformance


class UnrelatedCauseSerializer(Stamped):
    class Meta:
        model = UnrelatedCause
        fields = ("cause", *STAMP)


class ScrappingSerializer(EvidenceOutput):
    url = Link("scrappings-detail")
    isolator = serial_of()
    unrelated_cause = UnrelatedCauseSerializer(allow_null=True)

    class Meta:
        model = Scrapping
        fields = ("id", "url", "isolator", "reason", "unrelated_cause", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "unrelated_cause__recorded_by")


class NewScrapping(Reason):
    isolator = IsolatorReference()


class Cause(Input):
    cause = Text()


class Scrappings(Collection):
    """Isolators that were scrapped, and why."""

    model = Scrapping
    related = ("isolator",)
    serializer_class = ScrappingSerializer
    readers = READERS
    filters = OF_ISOLATOR

    @writes(QUALITY, NewScrapping, status=201)
    def create(self, **values: Any) -> Scrapping:
        """Scrap an isolator. This cannot be undone, and its serial is never used again."""
        return services.scrap_isolator(actor=self.actor, **values)

    @writes(QUALITY, Cause)
    def unrelated_cause(self, scrapping: Scrapping, cause: str) -> Scrapping:
        """A second person's word that the cause says nothing about the lot. The next in the draw then replaces it."""
        return services.record_unrelated_cause(actor=self.actor, isolator=scrapping.isolator, cause=cause).scrapping


ROUTES = [Route("nonconformances", Nonconformances), Route("scrappings", Scrappings)]
