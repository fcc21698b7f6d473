from django.utils.translation import gettext_lazy as _

from calcs.design import design_values, routine_amplitude_mm, verify
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.core.reviews import review_project
from qms.jobs.celery import CALCULATIONS
from qms.jobs.kinds import job
from qms.specifications.models import Specification, Verification


@job("specification.verify", _("Verify a specification"), queue=CALCULATIONS)
def verify_specification(specification_id: int) -> None:
    specification = Specification.objects.select_related("project", "revision").get(pk=specification_id)
    parsed = specification.parse()
    result = verify(parsed, specification.project.rules.design)
    verification = Verification(
        specification=specification,
        definition=specification.definition(),
        definition_hash=specification.definition_hash(),
        standard=specification.project.standard,
        properties=dict(result.properties),
        workings=dict(result.workings),
        design_values=design_values(parsed),
        amplitude_mm=routine_amplitude_mm(parsed),
    )
    _save(verification.judged(result.checks, result.verdict))


@write
def _save(verification: Verification) -> None:
    specification = verification.specification
    if not specification.verifications.filter(definition_hash=verification.definition_hash).exists():
        trail.add("specification.verified", WORKER, verification)
        review_project(WORKER, specification.project_id)
