from datetime import timedelta

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calcs.checks import Verdict, overall
from calcs.inspection import check_appearance, check_dimensions
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.core.reviews import review_isolators
from qms.inspections.models import Inspection, InspectionResult
from qms.instruments.uses import calibration_checks
from qms.jobs.celery import CALCULATIONS
from qms.jobs.kinds import job
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.services import open_for_failure
from qms.orders.models import Isolator
from qms.production.selectors import makings_of


@job("inspection.judge", _("Check tolerances"), queue=CALCULATIONS)
@write  # the checks take a millisecond, so nothing is gained by working outside the lock
def judge_inspection(inspection_id: int) -> None:
    unjudged = Inspection.objects.unjudged().filter(pk=inspection_id)
    inspection = unjudged.select_related(
        "isolator__specification__project", "isolator__specification__revision"
    ).first()
    if inspection is None:
        return
    isolator = inspection.isolator
    project, making = isolator.specification.project, makings_of([isolator.pk])[isolator.pk]
    if inspection.kind == Inspection.Kind.APPEARANCE:
        checks = check_appearance(inspection.readings, project.rules.inspection)
    else:
        checks = check_dimensions(
            inspection.readings,
            isolator.specification.revision.parsed,
            project.rules.inspection,
            temperature_c=inspection.temperature_c,
            standard_temperature_c=project.standard_temperature_c,
            hours_since_cure=(inspection.measured_at - making.run.cured_at) / timedelta(hours=1),
        )
    clause = project.rules.inspection.clauses[inspection.kind]
    is_measured = inspection.kind == Inspection.Kind.DIMENSIONS
    checks += tuple(calibration_checks(inspection, clause=clause, is_required=is_measured))
    result = InspectionResult(
        inspection=inspection,
        making=making,
        standard=project.standard,
        standard_temperature_c=project.standard_temperature_c,
    )
    trail.add("inspection.judged", WORKER, result.judged(checks, overall(checks)))
    if result.verdict == Verdict.FAIL:
        open_for_failure(WORKER, isolator, Nonconformance.Source.INSPECTION, inspection, checks)
    if result.verdict == Verdict.FAIL or isolator.status != Isolator.Status.MADE:
        review_isolators(WORKER, Q(pk=isolator.pk))
