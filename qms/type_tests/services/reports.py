"""Making a programme's report, and putting it before the engineer."""

from dataclasses import replace

from django.core.files import File
from django.utils import timezone
from django.utils.translation import gettext as _

from calcs.checks import Check, Verdict
from calcs.text import Text, text
from calcs.type_tests.items import ALL_ITEMS
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict
from qms.factory.models import Factory
from qms.files.services import stores_uploads
from qms.jobs.services import enqueue
from qms.specifications.models import TypeTestReport
from qms.specifications.services import attach_type_test_report
from qms.type_tests.models import ItemResult, Programme, Report, ReportFile, Submission
from qms.type_tests.selectors import item_states, required_ids
from qms.type_tests.tasks import write_report


@write
def make_report(*, actor: Actor, programme: Programme) -> Report:
    """Of the items that have passed or failed. A job about the report then makes its PDF."""
    actor.require(QUALITY)
    states = item_states(programme)
    if any(state.is_pending for state in states.values()):
        raise Conflict(_("A test waits for its verdict."), code="verdict_pending")
    passed = [item for item, state in states.items() if state.has_passed]
    failed = [item for item, state in states.items() if state.status == Verdict.FAIL]
    ids = [state.result.pk for item, state in states.items() if state.result and item in (*passed, *failed)]
    if not ids:
        raise Conflict(_("No item has passed or failed yet."), code="nothing_to_report")
    tests = ItemResult.objects.filter(pk__in=ids).values_list("tests", flat=True)
    report = Report(
        programme=programme,
        basis=programme.basis,
        number=f"TP{programme.pk}-{programme.reports.count() + 1}",
        result_ids=ids,
        rests_on=sorted(test["fingerprint"] for of_item in tests for test in of_item),
        passed_items=passed,
        failed_items=failed,
        missing_items=[item for item in required_ids(programme) if item not in (*passed, *failed)],
    )
    trail.add("type_test_report.made", actor, report)
    enqueue(write_report, actor, report)
    return report


def submit_report(*, actor: Actor, report: Report) -> TypeTestReport:
    """Attach it to the specification. With no failed item it goes straight to the engineer."""
    actor.require(QUALITY)
    if (document := ReportFile.objects.filter(report=report).first()) is None:
        raise Conflict(_("The report is still being made."), code="documents_not_ready")
    with document.file.open() as kept:
        return _submit(actor, report, file=File(kept, document.file.name))


@stores_uploads("file")
@write
def _submit(actor: Actor, report: Report, *, file: File) -> TypeTestReport:
    if not Report.objects.standing().filter(pk=report.pk).exists():
        raise Conflict(_("This report has been withdrawn. Make a new one."), code="already_retracted")
    if Submission.objects.filter(report=report).exists():
        raise Conflict(_("This report has already been submitted."), code="already_exists")
    states = item_states(report.programme)
    if not all(states[item].has_passed for item in report.passed_items):
        raise Conflict(_("An item no longer stands as the report says. Make a new one."), code="content_changed")
    attached = attach_type_test_report(
        actor=actor,
        specification=report.programme.specification,
        laboratory=Factory.current().name,
        number=report.number,
        issued_on=timezone.localdate(report.recorded_at),
        file=file,
        passed_items=report.passed_items,
        failed_items=report.failed_items,
        warnings=_warnings_of(report),
    )
    trail.add("type_test_report.submitted", actor, Submission(report=report, attached=attached))
    return attached


def _warnings_of(report: Report) -> list[Check]:
    """Other ageing conditions are among them, so the engineer agrees to those in person."""
    return [
        replace(
            check,
            id=f"{result.item}.{check.id}",
            title=text("%(item)s: %(title)s", item=Text(ALL_ITEMS[result.item]), title=check.title),
        )
        for result in ItemResult.objects.filter(pk__in=report.result_ids).order_by("pk")
        for check in result.checks
        if check.verdict is Verdict.WARNING
    ]
