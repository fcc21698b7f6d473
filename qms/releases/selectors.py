from collections.abc import Iterable
from dataclasses import dataclass

from qms.jobs.models import Job
from qms.orders.models import Isolator
from qms.releases.models import Certificate, Release


def releases_in_force(isolator_ids: Iterable[int]) -> dict[int, Release]:
    """By isolator id. Each has its `certificate` loaded, once a worker has made it."""
    releases = Release.objects.in_force().filter(isolator_id__in=list(isolator_ids))
    return {
        each.isolator_id: each for each in releases.select_related("certificate__file").defer("proof", "particulars")
    }


def certificates_of(isolator_ids: Iterable[int]) -> dict[int, Certificate]:
    """By isolator id, for the releases that are in force."""
    return {
        pk: each.certificate for pk, each in releases_in_force(isolator_ids).items() if hasattr(each, "certificate")
    }


def certificate_job(release: Release) -> Job:
    """A job makes the certificates of its subject and of the releases that follow it."""
    return Job.objects.filter(subject_type=release._meta.label_lower, subject_id__lte=release.pk).latest("subject_id")


@dataclass(frozen=True)
class PublicRecord:
    """All that the page behind a QR code shows."""

    serial: str
    kind: str
    size_code: str
    status: Isolator.Status
    is_suspended: bool
    certificate_sha256: str  # of the certificate in force, or of the one that is suspended


def public_record(token: str) -> PublicRecord | None:
    isolator = Isolator.objects.filter(public_token=token).first() if token.isprintable() else None
    if isolator is None:
        return None
    certificates = Certificate.objects.filter(release__isolator=isolator).order_by("pk")
    certificate = (certificates if isolator.is_suspended else certificates.filter(release__withdrawal=None)).last()
    return PublicRecord(
        serial=isolator.serial,
        kind=isolator.specification.revision.kind,
        size_code=isolator.specification.size_code,
        status=Isolator.Status(isolator.status),
        is_suspended=isolator.is_suspended,
        certificate_sha256=certificate.file.sha256 if certificate else "",
    )
