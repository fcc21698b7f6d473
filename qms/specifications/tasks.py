from django.utils.translation import gettext_lazy as _

from calcs.calculation import calculate
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.core.reviews import review_project
from qms.files.models import StoredFile
from qms.files.services import store_bytes
from qms.jobs.celery import CALCULATIONS, DOCUMENTS
from qms.jobs.kinds import job
from qms.jobs.services import enqueue
from qms.specifications.models import CalculationReport, Specification, Verification
from qms.specifications.reports import render_verification


@job("specification.verify", _("Verify a specification"), queue=CALCULATIONS)
def verify_specification(specification_id: int) -> None:
    specification = Specification.objects.select_related("project", "revision").get(pk=specification_id)
    calculation = calculate(specification.definition())
    verification = Verification(
        specification=specification,
        definition=specification.definition(),
        definition_hash=specification.definition_hash(),
        standard=specification.project.standard,
        properties=calculation.properties,
        findings=calculation.findings(),
        design_values=calculation.design_values,
        amplitude_mm=calculation.properties["test_amplitude_mm"],
    )
    _save(verification.judged(calculation.checks, calculation.verdict))


@write
def _save(verification: Verification) -> None:
    specification = verification.specification
    if not specification.verifications.filter(definition_hash=verification.definition_hash).exists():
        trail.add("specification.verified", WORKER, verification)
        review_project(WORKER, specification.project_id)
        enqueue(write_report, WORKER, verification)


@job("verification.report", _("Make a calculation report"), queue=DOCUMENTS)
def write_report(verification_id: int) -> None:
    if verification := Verification.objects.filter(pk=verification_id, report=None).first():
        name = f"calculation-{verification.definition['code']}-{verification.pk}.pdf"
        _save_report(verification, store_bytes(render_verification(verification), name))


@write
def _save_report(verification: Verification, file: StoredFile) -> None:
    if not CalculationReport.objects.filter(verification=verification).exists():
        trail.add("file.stored", WORKER, file)
        trail.add("calculation_report.issued", WORKER, CalculationReport(verification=verification, file=file))
