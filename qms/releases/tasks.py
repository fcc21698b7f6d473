from django.utils.translation import gettext_lazy as _

from qms.audit import trail
from qms.audit.lock import write
from qms.audit.models import ChainHead
from qms.core.actors import WORKER
from qms.files.models import StoredFile
from qms.files.services import store_bytes
from qms.jobs.celery import DOCUMENTS
from qms.jobs.kinds import job
from qms.releases.certificates import render_certificate
from qms.releases.models import Certificate, Release

CERTIFICATES_PER_JOB = 10  # few, so that several workers can share a large release


@job("release.certify", _("Make certificates"), queue=DOCUMENTS)
def issue_certificates(first_id: int, last_id: int) -> None:
    """A release that was withdrawn before its certificate was made gets none."""
    for release in Release.objects.in_force().filter(pk__range=(first_id, last_id), certificate=None).order_by("pk"):
        head = ChainHead.objects.get()
        file = store_bytes(render_certificate(release, head), f"certificate-{release.isolator.serial}.pdf")
        _save(release, file, head.hash)


@write
def _save(release: Release, file: StoredFile, chain_head: str) -> None:
    if Release.objects.in_force().filter(pk=release.pk, certificate=None).exists():
        trail.add("file.stored", WORKER, file)
        trail.add("certificate.issued", WORKER, Certificate(release=release, file=file, chain_head=chain_head))
