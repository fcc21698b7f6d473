from django.utils.translation import gettext_lazy as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.dossiers.building import build_dossier
from qms.dossiers.draft import NotMadeYet
from qms.dossiers.models import Issue
from qms.jobs.celery import DOCUMENTS, DOSSIERS
from qms.jobs.kinds import KINDS, Postponed, job
from qms.jobs.models import Job


@job("dossier.build", _("Make a dossier"), queue=DOSSIERS, is_shared=True)
def issue_dossier(dossier_id: int) -> None:
    """It waits for a certificate or report that is still being made, and fails for one that will not be."""
    if Issue.objects.filter(dossier=dossier_id).exists():
        return
    try:
        _save(build_dossier(dossier_id))
    except NotMadeYet:
        if Job.objects.under_way().filter(kind__in=[k.name for k in KINDS.values() if k.queue == DOCUMENTS]).exists():
            raise Postponed from None
        raise


@write
def _save(issue: Issue) -> None:
    if not Issue.objects.filter(dossier=issue.dossier).exists():
        issue.pdf, issue.archive = (trail.add("file.stored", WORKER, file) for file in (issue.pdf, issue.archive))
        trail.add("dossier.issued", WORKER, issue)
