from collections.abc import Sequence

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from calcs.checks import Verdict
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.core.reviews import review_isolators, review_project
from qms.files.models import StoredFile
from qms.files.services import store_bytes
from qms.jobs.celery import CALCULATIONS, DOCUMENTS
from qms.jobs.kinds import job
from qms.specifications.models import Specification
from qms.type_tests.document import render_report
from qms.type_tests.entries import entries_of
from qms.type_tests.judging import item_result, record_result
from qms.type_tests.models import ItemResult, Programme, Record, RecordResult, Report, ReportFile
from qms.type_tests.scopes import recorded_scope, records_serving, specifications_served
from qms.type_tests.selectors import item_states


@job("type_test.judge_record", _("Judge a type test"), queue=CALCULATIONS)
def judge_new_record(record_id: int) -> None:
    """By what held when it was recorded, so that no later change can forestall a failure."""
    record = Record.objects.get(pk=record_id)
    if record.results.filter(basis=record.basis_id).exists():
        return
    scope = recorded_scope(record)
    _save_first(record_result(entries_of([record])[0], scope.subject, scope.basis))


@write
def _save_first(result: RecordResult) -> None:
    if not result.record.results.filter(basis=result.basis).exists():
        trail.add("type_test.judged", WORKER, result)
        _review(specifications_served(result.record), has_failed=result.verdict == Verdict.FAIL)


def _review(specifications: QuerySet[Specification], *, has_failed: bool) -> None:
    """A failure also lapses the approvals that relied on the test, which a project's review finds."""
    if not has_failed:
        review_isolators(WORKER, Q(specification__in=specifications))
        return
    for project_id in sorted(set(specifications.values_list("project_id", flat=True))):
        review_project(WORKER, project_id)


@job("type_test.judge_programme", _("Judge a type-test programme"), queue=CALCULATIONS)
def judge_programme(programme_id: int) -> None:
    programme = Programme.objects.get(pk=programme_id)
    for record in Record.objects.standing().filter(records_serving(programme), results=None).only("pk"):
        judge_new_record.handler(record.pk)
    if judged := [item_result(state) for state in item_states(programme).values() if state.is_pending]:
        _save_items(programme, judged)


@write
def _save_items(programme: Programme, judged: Sequence[tuple[ItemResult, list[RecordResult]]]) -> None:
    for result, singles in judged:
        if result.basis.item_results.filter(item=result.item, fingerprint=result.fingerprint).exists():
            continue
        known = set(result.basis.record_results.values_list("fingerprint", flat=True))
        new = [single for single in singles if single.fingerprint not in known]
        verdicts = {str(single.record_id): single.verdict for single in new}
        trail.add_many("type_test.judged", WORKER, new, subject=programme, after=verdicts)
        trail.add("type_test_item.judged", WORKER, result)
    verdicts_given = {each.verdict for result, singles in judged for each in (result, *singles)}
    _review(Specification.objects.filter(pk=programme.specification_id), has_failed=Verdict.FAIL in verdicts_given)


@job("type_test.report", _("Make a type-test report"), queue=DOCUMENTS)
def write_report(report_id: int) -> None:
    if report := Report.objects.filter(pk=report_id, document=None).first():
        _save_report(report, store_bytes(render_report(report), f"type-test-{report.number}.pdf"))


@write
def _save_report(report: Report, file: StoredFile) -> None:
    if not ReportFile.objects.filter(report=report).exists():
        trail.add("file.stored", WORKER, file)
        trail.add("type_test_report.issued", WORKER, ReportFile(report=report, file=file))
