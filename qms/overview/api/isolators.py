from collections.abc import Sequence
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.inspection import Reading
from qms.core.actors import EVERYONE, READERS
from qms.core.api.filters import by_choice, by_code, by_flag, by_id, by_membership, by_text
from qms.core.api.operations import downloads, reads
from qms.core.api.outputs import Link, ModelOutput, Output, optional_url
from qms.core.api.schema import BlockerSerializer
from qms.core.api.views import Collection
from qms.core.errors import NotFound
from qms.core.validation import CODE_PATTERN
from qms.factory.models import Factory
from qms.files.responses import show_document
from qms.inspections.models import Inspection
from qms.inspections.selectors import readings_asked
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import tests_required
from qms.orders.models import Isolator
from qms.production.models import Making
from qms.production.selectors import labels_of
from qms.production.tasks import public_url
from qms.projects.api import by_project, project_code
from qms.releases.gate import Blocker, rulings_of
from qms.releases.selectors import certificates_of
from qms.specifications.criteria import bases_of

ON_TESTS = ("test_", "site_test_")


class IsolatorSerializer(ModelOutput):
    url = Link("isolators-detail", "serial")
    blockers = serializers.SerializerMethodField(help_text=_("All that the release gate holds against it now."))
    label_url = serializers.SerializerMethodField(help_text=_("Null until it is made, and after scrapping."))
    certificate_url = serializers.SerializerMethodField(help_text=_("Null unless it has a certificate in force."))
    public_url = serializers.SerializerMethodField(help_text=_("The address in its QR code."))
    project = project_code("specification.project")
    design_code = serializers.CharField(source="specification.revision.definition.code")
    order = serializers.IntegerField(source="line.order_id")
    run = serializers.SerializerMethodField()
    lot = serializers.IntegerField(source="lot_member.lot_id", allow_null=True)
    site_lot = serializers.IntegerField(source="site_member.lot_id", allow_null=True)
    shipment = serializers.IntegerField(source="shipment_item.shipment_id", allow_null=True)
    replaces = serializers.CharField(source="replacing.scrapping.isolator.serial", allow_null=True)
    replaced_by = serializers.CharField(source="scrapping.replacement.isolator.serial", allow_null=True)
    concessions = serializers.SerializerMethodField(help_text=_("The approvals of those that stand for it."))

    class Meta:
        model = Isolator
        fields = (
            *("serial", "url", "status", "blockers", "label_url", "certificate_url", "public_url"),
            *("project", "specification", "design_code", "order", "line", "run", "lot", "shipment"),
            *("site_lot", "is_drawn", "is_drawn_on_site", "is_suspended"),
            *("replaces", "replaced_by", "concessions", "issued_at"),
        )

    def load(self, rows: Sequence[Any]) -> None:
        self.rulings, self.factory = rulings_of(rows), Factory.current()
        self.is_in_full = self.context["request"].auth.role in READERS
        may_fetch = self.rulings if self.is_in_full else {}
        self.labels, self.certificates = labels_of(may_fetch), certificates_of(may_fetch)

    @extend_schema_field(BlockerSerializer(many=True))
    def get_blockers(self, isolator: Isolator) -> list[dict[str, str]]:
        """A laboratory is told of those on tests, and only that there are others."""
        blockers = self.rulings[isolator.pk].blockers
        shown = [blocker for blocker in blockers if self.is_in_full or blocker.code.startswith(ON_TESTS)]
        if len(shown) < len(blockers):
            message = gettext("There are other blockers, which a laboratory is not shown.")
            shown.append(Blocker("withheld", message, "", ("isolator", isolator.serial)))
        return [blocker.describe() for blocker in shown]

    @optional_url
    def get_label_url(self, isolator: Isolator) -> str | None:
        has_label = isolator.has_been_made and isolator.pk in self.labels
        return self.link("isolators-label", isolator.serial) if has_label else None

    @optional_url
    def get_certificate_url(self, isolator: Isolator) -> str | None:
        return self.link("isolators-certificate", isolator.serial) if isolator.pk in self.certificates else None

    def get_concessions(self, isolator: Isolator) -> list[str]:
        decisions = self.rulings[isolator.pk].casefile.nonconformances.concessions if self.is_in_full else []
        return [self.link("approvals-detail", decision.request_id) for decision in decisions]

    def get_public_url(self, isolator: Isolator) -> str:
        return public_url(self.factory, isolator)

    def get_run(self, isolator: Isolator) -> int | None:
        making = self.rulings[isolator.pk].casefile.making
        return making.run_id if making else None


class ReadingSerializer(Output):
    name = serializers.CharField(help_text=_("Its name in an inspection's `readings`."))
    title = serializers.SerializerMethodField()
    type = serializers.ChoiceField(["number", "integer", "boolean"])
    count = serializers.IntegerField(help_text=_("Above 1, the reading is a list of that many."))
    unit = serializers.CharField()
    nominal = serializers.FloatField(allow_null=True)
    low = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)

    def get_title(self, reading: Reading) -> str:
        return gettext(reading.label)


class RequiredInspectionSerializer(Output):
    kind = serializers.ChoiceField(Inspection.Kind.choices)
    readings = ReadingSerializer(many=True)


class TestConditionsSerializer(Output):
    """What the engineer approved. Results are corrected to this frequency and temperature."""

    amplitude_mm = serializers.FloatField()
    axial_force_kn = serializers.FloatField(source="design_force_kn")
    frequency_hz = serializers.FloatField()
    temperature_c = serializers.FloatField()
    scragged = serializers.BooleanField()
    condition_tolerance_percent = serializers.FloatField()


class RequirementsSerializer(Output):
    inspections = RequiredInspectionSerializer(many=True)
    tests = serializers.ListField(
        child=serializers.ChoiceField(RoutineTest.Kind.choices), help_text=_("Those that it needs if it is drawn.")
    )
    test_conditions = TestConditionsSerializer(allow_null=True)


def made_with(lookup: str) -> Any:
    def select(isolators: Any, pk: int) -> Any:
        return isolators.filter(pk__in=Making.objects.standing().filter(**{lookup: pk}).values("isolator"))

    return by_id(select)


class Isolators(Collection):
    """May this isolator ship, and where is the proof? A laboratory sees only the units that are drawn."""

    model = Isolator
    related = (
        *("specification__project", "specification__revision", "line"),
        *("lot_member", "site_member", "shipment_item"),
        *("replacing__scrapping__isolator", "scrapping__replacement__isolator"),
    )
    serializer_class = IsolatorSerializer
    readers = EVERYONE
    lookup_url_kwarg = "serial"
    lookup_value_regex = CODE_PATTERN
    filters = {
        "status": by_choice("status", Isolator.Status.choices),
        **by_project("specification__project"),
        "specification": by_id("specification"),
        "design_code": by_code("specification__revision__design__code"),
        "order": by_id("line__order"),
        "line": by_id("line"),
        "run": made_with("run"),
        "batch": made_with("run__materials__batch"),
        "heat": made_with("run__materials__heat"),
        "lot": by_id("lot_member__lot"),
        "in_lot": by_membership(lambda rows: rows.filter(lot_member__isnull=False)),
        "shipment": by_id("shipment_item__shipment"),
        "site_lot": by_id("site_member__lot"),
        "is_drawn": by_flag("is_drawn"),
        "is_drawn_on_site": by_flag("is_drawn_on_site"),
        "is_suspended": by_flag("is_suspended"),
        "serial_prefix": by_text("serial__istartswith", _("In any letter case.")),
    }

    def named(self, rows: Any, key: str) -> Any:
        return rows.with_serial(key)

    @reads(EVERYONE, RequirementsSerializer)
    def requirements(self, isolator: Isolator) -> dict[str, Any]:
        """What to measure on it, with the limits, and how to test it."""
        rules = isolator.specification.project.rules
        basis = bases_of([isolator.specification_id]).get(isolator.specification_id)
        return {
            "inspections": [{"kind": k, "readings": readings_asked(isolator, k)} for k in rules.inspection.kinds],
            "tests": tests_required(basis, rules),
            "test_conditions": basis and basis.criteria,
        }

    @downloads(READERS, "application/pdf")
    def label(self, isolator: Isolator) -> FileResponse:
        """Its newest label."""
        label = labels_of([isolator.pk]).get(isolator.pk)
        if label is None or not isolator.has_been_made:
            raise NotFound(gettext("This isolator has no label."))
        return show_document(label.file)

    @downloads(READERS, "application/pdf")
    def certificate(self, isolator: Isolator) -> FileResponse:
        """Its certificate of conformity, while that is in force."""
        if (certificate := certificates_of([isolator.pk]).get(isolator.pk)) is None:
            raise NotFound(gettext("This isolator has no certificate in force."))
        return show_document(certificate.file)
