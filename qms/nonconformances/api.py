from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.approvals.api import ApprovalSerializer, ApprovalStateSerializer
from qms.approvals.models import ApprovalRequest
from qms.approvals.selectors import Approval
from qms.audit.api import EVIDENCE, RECORDED, STAMP, EvidenceOutput, Stamped
from qms.core.actors import FLOOR, QUALITY, READERS
from qms.core.api.fields import Boolean, Choice, Reference, Text
from qms.core.api.filters import by_choice, by_id, by_membership, by_text
from qms.core.api.inputs import Input, Reason, optional_text
from qms.core.api.operations import writes
from qms.core.api.outputs import CheckSerializer, Link, optional_url, texts
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.nonconformances import services
from qms.nonconformances.concessions import concession_approvals
from qms.nonconformances.models import Disposition, Hold, Nonconformance, Scrapping, UnrelatedCause
from qms.nonconformances.registry import SUBJECT_MODELS
from qms.orders.api import IsolatorReference, by_isolator, serial_of
from qms.orders.models import MAX_SERIAL_LENGTH, Isolator
from qms.projects.api import by_project

Source = Nonconformance.Source

RECORD_ROUTES: dict[str, str] = {
    Source.INSPECTION: "inspections-detail",
    Source.TEST: "routine-tests-detail",
    Source.BATCH_TEST: "batch-tests-detail",
    Source.HEAT_TEST: "heat-tests-detail",
}
WORDS = ("reason", "cause", "corrective_action")
RETURNED = _("Needed for what was shipped: it is back, or has been destroyed.")


class DispositionSerializer(Stamped):
    class Meta:
        model = Disposition
        fields = ("action", *WORDS, *STAMP)


class NonconformanceSerializer(EvidenceOutput):
    """Of one that can span projects, an engineer gets no free text and only their own isolators."""

    url = Link("nonconformances-detail")
    number = serializers.CharField(source="*")
    isolator = serializers.CharField(source="isolator.serial", allow_null=True, help_text=_("If it is for one alone."))
    lot = serializers.IntegerField(source="lot_id", allow_null=True)
    isolators = texts(source="serials", help_text=_("The serials of all that it concerns."))
    record_url = serializers.SerializerMethodField(help_text=_("The inspection or test that failed."))
    checks = CheckSerializer(many=True, help_text=_("Those that failed."))
    concession = ApprovalStateSerializer()
    disposition = DispositionSerializer(allow_null=True)

    class Meta:
        model = Nonconformance
        fields = (
            *("id", "url", "number", "scope", "isolator", "batch", "heat", "lot", "isolators"),
            *("source", "record_url", "checks", "aspect", "description"),
            *("is_open", "can_be_reworked", "concession", "disposition", *EVIDENCE),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.actor, ids = self.context["request"].auth, [row.pk for row in rows]
        serials, approvals = defaultdict(list), concession_approvals(ids)
        holds = Hold.objects.visible_to(self.actor).standing().filter(nonconformance__in=ids).order_by("isolator")
        for pk, serial in holds.values_list("nonconformance", "isolator__serial"):
            serials[pk].append(serial)
        dispositions = Disposition.objects.standing().filter(nonconformance__in=ids).select_related("recorded_by")
        standing = {each.nonconformance_id: [each] for each in dispositions}
        for row in rows:
            row.serials, row.concession = serials[row.pk], approvals.get(row.pk, Approval())
            row.standing_dispositions = standing.get(row.pk, [])

    def to_representation(self, instance: Any) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if instance.shows_words_to(self.actor):
            return shown
        disposition = shown["disposition"] and shown["disposition"] | dict.fromkeys(WORDS, "")
        return shown | {"record_url": None, "description": "", "disposition": disposition}

    @optional_url
    def get_record_url(self, nonconformance: Nonconformance) -> str | None:
        route = RECORD_ROUTES.get(nonconformance.source)
        return self.link(route, nonconformance.record_id) if route else None


class NewNonconformance(Input):
    """Names one of `isolator`, `batch`, `heat` and `lot`."""

    isolator = IsolatorReference(required=False)
    aspect = Choice(Nonconformance.Aspect.choices)
    description = Text()

    def get_fields(self) -> dict[str, serializers.Field]:
        by_reference = {name: Reference(model, required=False) for name, model in SUBJECT_MODELS.items()}
        return {**by_reference, **super().get_fields()}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        subjects = [attrs.pop(name) for name in SUBJECT_MODELS if name in attrs]
        if len(subjects) != 1:
            raise serializers.ValidationError({"isolator": gettext("Name one isolator, batch, heat or lot.")})
        return {"subject": subjects[0], **attrs}


class Analysis(Input):
    cause = Text()
    corrective_action = Text()


class Rework(Analysis):
    reason = Text(help_text=_("What was done."))


class ConcessionRequest(Analysis):
    justification = Text(help_text=_("Why it is fit for use."))
    found = optional_text(_("The deviation's value, if it was reported by hand."), max_length=200)
    limit = optional_text(_("Its limit, if it was reported by hand."), max_length=200)


class ScrapConcerned(Analysis, Reason):
    is_returned = Boolean(required=False, help_text=RETURNED)


class Nonconformances(Collection):
    """A failure opens one, or a person. While it is open, it holds every isolator concerned."""

    model = Nonconformance
    related = ("isolator",)
    serializer_class = NonconformanceSerializer
    readers = READERS

    @property
    def filters(self) -> Any:  # type: ignore[override]
        def concerning(select: Any) -> Any:
            return lambda rows, value: rows.concerning(select(Isolator.objects.visible_to(self.actor), value))

        of_project = concerning(lambda units, code: units.filter(specification__project__code__iexact=code))
        with_serial = concerning(lambda units, serial: units.with_serial(serial))
        return {
            "project": by_text(of_project, _("In any letter case.")),
            "isolator": by_text(with_serial, _("A serial. It finds those of its materials and lot too.")),
            **{name: by_id(f"{name}_id") for name in ("batch", "heat", "lot")},
            "scope": by_choice("scope", Nonconformance.Scope.choices),
            "source": by_choice("source", Source.choices),
            "is_open": by_membership(lambda rows: rows.open()),
            "disposition": by_choice(lambda rows, action: rows.closed_as(action), Disposition.Action.choices),
            **RECORDED,
        }

    @writes(FLOOR, NewNonconformance, status=201)
    def create(self, **values: Any) -> Nonconformance:
        """Open one by hand. Its isolators are held, and shipped ones' certificates suspended."""
        return services.open_by_hand(actor=self.actor, **values)

    @writes(QUALITY, Rework)
    def rework(self, nonconformance: Nonconformance, **values: str) -> Nonconformance:
        """Record the rework of a finding on dimensions or appearance. Each isolator then needs a new inspection."""
        return services.record_rework(actor=self.actor, nonconformance=nonconformance, **values).nonconformance

    @writes(QUALITY, ConcessionRequest, status=201, answer=ApprovalSerializer)
    def concession(self, nonconformance: Nonconformance, **values: str) -> ApprovalRequest:
        """Ask the engineer to allow use as it is."""
        return services.request_concession(actor=self.actor, nonconformance=nonconformance, **values)

    @writes(QUALITY, ScrapConcerned)
    def scrap(self, nonconformance: Nonconformance, **values: Any) -> Nonconformance:
        """Scrap every isolator concerned. A batch or heat is rejected for good."""
        return services.scrap_concerned(actor=self.actor, nonconformance=nonconformance, **values).nonconformance

    @writes(QUALITY, Reason)
    def unfounded(self, nonconformance: Nonconformance, reason: str) -> Nonconformance:
        """Close one that someone else opened by hand in error."""
        services.close_as_unfounded(actor=self.actor, nonconformance=nonconformance, reason=reason)
        return nonconformance


class UnrelatedCauseSerializer(Stamped):
    class Meta:
        model = UnrelatedCause
        fields = ("cause", *STAMP)


class ScrappingSerializer(EvidenceOutput):
    url = Link("scrappings-detail")
    isolator = serial_of()
    unrelated_cause = UnrelatedCauseSerializer(allow_null=True)
    replacement = serializers.CharField(source="replacement.isolator.serial", allow_null=True)

    class Meta:
        model = Scrapping
        fields = ("id", "url", "isolator", "reason", "is_returned", "unrelated_cause", "replacement", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "unrelated_cause__recorded_by", "replacement__isolator")


class NewScrapping(Reason):
    isolator = IsolatorReference()
    is_returned = Boolean(required=False, help_text=RETURNED)
    cause = optional_text(_("With `corrective_action`, it closes the isolator's own nonconformances."))
    corrective_action = optional_text()


class NewReplacement(Input):
    serial = Text(max_length=MAX_SERIAL_LENGTH, help_text=_("New, or given to the order line since the scrapping."))


class Cause(Input):
    cause = Text()


class Scrappings(Collection):
    """Isolators that were scrapped, and why."""

    model = Scrapping
    related = ("isolator",)
    serializer_class = ScrappingSerializer
    readers = READERS
    filters = {**by_project("isolator__specification__project"), **by_isolator(), **RECORDED}

    @writes(QUALITY, NewScrapping, status=201)
    def create(self, **values: Any) -> Scrapping:
        """Scrap an isolator. This cannot be undone, and its serial is never used again."""
        return services.scrap_isolator(actor=self.actor, **values)

    @writes(QUALITY, Cause)
    def unrelated_cause(self, scrapping: Scrapping, cause: str) -> Scrapping:
        """A second person's word that the cause says nothing about the lot. The next in the draw then replaces it."""
        return services.record_unrelated_cause(actor=self.actor, isolator=scrapping.isolator, cause=cause).scrapping

    @writes(QUALITY, NewReplacement)
    def replace(self, scrapping: Scrapping, serial: str) -> Scrapping:
        """Give the order line a serial in the scrapped isolator's place, once."""
        return services.replace_isolator(actor=self.actor, isolator=scrapping.isolator, serial=serial).scrapping


ROUTES = [Route("nonconformances", Nonconformances), Route("scrappings", Scrappings)]
