from collections.abc import Sequence
from typing import Any

from django.db.models import OuterRef, Prefetch, Subquery, prefetch_related_objects
from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.audit.api import EVIDENCE, RECORDED, STAMP, EvidenceOutput, Stamped
from qms.core.actors import QUALITY, READERS
from qms.core.api.fields import Day
from qms.core.api.filters import by_code, by_membership, by_text
from qms.core.api.inputs import ModelInput
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import Link, ModelOutput, Output, optional_url
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.core.errors import NotFound
from qms.files.api import FileSerializer
from qms.jobs.api import WorkedOn
from qms.orders.api import Serials, by_isolator, serial_of
from qms.projects.api import by_project, project_code
from qms.releases import services
from qms.releases.models import Certificate, Release, Shipment, ShipmentItem, Withdrawal

SHIPMENT = ("number", "external_id", "shipped_on", "destination")


class CertificateSerializer(ModelOutput):
    number = serializers.CharField(source="release.certificate_number")
    file = FileSerializer()
    chain_head = serializers.CharField(help_text=_("The audit chain's hash, as printed on it."))

    class Meta:
        model = Certificate
        fields = ("number", "file", "chain_head", "recorded_at")


class WithdrawalSerializer(Stamped):
    """Ends a release, and with it the certificate."""

    class Meta:
        model = Withdrawal
        fields = ("reason", *STAMP)


class ReleaseSerializer(WorkedOn, EvidenceOutput):
    url = Link("releases-detail")
    isolator = serial_of()
    certificate = CertificateSerializer(allow_null=True)
    certificate_url = Link("releases-certificate", unless_empty="certificate")
    withdrawal = WithdrawalSerializer(allow_null=True)

    class Meta:
        model = Release
        fields = ("id", "url", "isolator", "certificate", "certificate_url", "withdrawal", "job_url", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "certificate__file", "withdrawal__recorded_by")

    def newest_jobs(self, jobs: Any, ids: list[int]) -> dict[int, int]:
        """A job makes the certificates of its subject and of the releases that follow it."""
        job = jobs.filter(subject_id__lte=OuterRef("pk")).order_by("-subject_id").values("pk")[:1]
        found = Release.objects.filter(pk__in=ids).annotate(job_id=Subquery(job)).values_list("pk", "job_id")
        return {pk: job_id for pk, job_id in found if job_id}


class NewReleasesSerializer(Output):
    releases = ReleaseSerializer(many=True, source="*")
    job_url = serializers.SerializerMethodField(help_text=_("The last of the jobs. Each release names its own."))

    def load(self, rows: Sequence[Any]) -> None:
        self.load_nested("releases", rows[0])

    @optional_url
    def get_job_url(self, releases: list[Release]) -> str | None:
        shape: Any = self.fields["releases"]
        return shape.child.get_job_url(releases[-1])


class Releases(Collection):
    """Says that an isolator passed the release gate. It is withdrawn when its proof no longer holds."""

    model = Release
    related = ("isolator",)
    serializer_class = ReleaseSerializer
    readers = READERS
    filters = {
        **by_project("isolator__specification__project"),
        **by_isolator(),
        "in_force": by_membership(lambda rows: rows.in_force(), _("Not withdrawn.")),
        "certificate_sha256": by_code("certificate__file__sha256"),
        **RECORDED,
    }

    @writes(QUALITY, Serials, status=202, answer=NewReleasesSerializer)
    def create(self, serials: list[str]) -> list[Release]:
        """Release all of these isolators, or none. Workers then make the certificates."""
        return services.release_isolators(actor=self.actor, serials=serials)

    @downloads(READERS, "application/pdf")
    def certificate(self, release: Release) -> FileResponse:
        """The certificate as it was issued, even if the release has since been withdrawn."""
        if not hasattr(release, "certificate"):
            raise NotFound(gettext("This release has no certificate."))
        file = release.certificate.file
        name = f"withdrawn-{file.name}" if hasattr(release, "withdrawal") else file.name
        return FileResponse(file.open(), filename=name, content_type="application/pdf")


class ShipmentSerializer(EvidenceOutput):
    url = Link("shipments-detail")
    project = project_code()
    serials = serializers.SerializerMethodField()

    class Meta:
        model = Shipment
        fields = ("id", "url", "project", *SHIPMENT, "serials", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        items = ShipmentItem.objects.select_related("isolator").order_by("pk")
        prefetch_related_objects(rows, Prefetch("items", items))

    def get_serials(self, shipment: Shipment) -> list[str]:
        return [item.isolator.serial for item in shipment.items.all()]


class NewShipment(Serials, ModelInput):
    shipped_on = Day(required=False, help_text=_("If left out, today."))

    class Meta:
        model = Shipment
        fields = SHIPMENT


class Shipments(Collection):
    """Isolators of one project that left under one delivery note."""

    model = Shipment
    related = ("project",)
    serializer_class = ShipmentSerializer
    readers = READERS
    filters = {
        **by_project(),
        **by_isolator("items__isolator"),
        "number": by_code("number"),
        "external_id": by_text("external_id"),
        **RECORDED,
    }

    @writes(QUALITY, NewShipment, status=201)
    def create(self, **values: Any) -> Shipment:
        """Ship all of these isolators, or none. Each passes the gate again, and needs its label and certificate."""
        return services.ship_isolators(actor=self.actor, **values)


ROUTES = [Route("releases", Releases), Route("shipments", Shipments)]
