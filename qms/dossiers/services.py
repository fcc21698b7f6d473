from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import ENGINEER, QUALITY, Actor
from qms.core.errors import Invalid, NotFound
from qms.dossiers.models import Dossier
from qms.dossiers.tasks import issue_dossier
from qms.jobs.models import Job
from qms.jobs.services import enqueue
from qms.projects.models import Project
from qms.releases.models import Shipment

REQUESTERS = QUALITY | ENGINEER


@write
def request_dossier(*, actor: Actor, project: Project, shipment: Shipment | None = None) -> Dossier:
    """One of the same subject that has not read the records yet serves for both."""
    actor.require(REQUESTERS)
    if not Project.objects.visible_to(actor).filter(pk=project.pk).exists():
        raise NotFound(_("There is no such project."))
    if shipment and shipment.project_id != project.pk:
        raise Invalid(_("This shipment went to another project."), field="shipment")
    waiting = Job.objects.filter(kind=issue_dossier.name, status=Job.Status.QUEUED).values("subject_id")
    if dossier := Dossier.objects.filter(project=project, shipment=shipment, issue=None, pk__in=waiting).last():
        return dossier
    dossier = trail.add("dossier.requested", actor, Dossier(project=project, shipment=shipment))
    enqueue(issue_dossier, actor, dossier)
    return dossier
