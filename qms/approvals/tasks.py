from django.utils.translation import gettext_lazy as _

from qms.approvals.documents import render_record
from qms.approvals.models import Decision, DecisionRecord
from qms.audit import trail
from qms.audit.lock import write
from qms.audit.models import ChainHead
from qms.core.actors import WORKER
from qms.files.models import StoredFile
from qms.files.services import store_bytes
from qms.jobs.celery import DOCUMENTS
from qms.jobs.kinds import job


@job("approval.record", _("Make the record of a decision"), queue=DOCUMENTS)
def write_record(decision_id: int) -> None:
    if decision := Decision.objects.filter(pk=decision_id, record=None).select_related("request__project").first():
        head, request = ChainHead.objects.get(), decision.request
        name = f"{request.project.code}-{request.kind}-{request.pk}-{decision.outcome}.pdf"
        _save(decision, store_bytes(render_record(decision, head), name), head.hash)


@write
def _save(decision: Decision, file: StoredFile, chain_head: str) -> None:
    if not DecisionRecord.objects.filter(decision=decision).exists():
        trail.add("file.stored", WORKER, file)
        trail.add("approval.recorded", WORKER, DecisionRecord(decision=decision, file=file, chain_head=chain_head))
