"""Keeps nonconformances in step with tests of materials, with what is made, and with the engineer's decisions."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import translation

from calcs.checks import Check, Verdict, overall
from calcs.materials import USES
from calcs.standards import STANDARDS
from qms.approvals.review import record_lapses
from qms.approvals.selectors import Approval, Status
from qms.audit import retractions
from qms.core.actors import Actor
from qms.core.reviews import review_isolators
from qms.materials.models import BatchTest, HeatTest
from qms.nonconformances.concessions import concession_approvals
from qms.nonconformances.models import Concession, Disposition, Hold, Nonconformance
from qms.nonconformances.services.dispositions import close_for_void, dispose
from qms.nonconformances.services.opening import hold, open_for_failure
from qms.orders.models import Isolator
from qms.production.models import Making, Material
from qms.projects.models import Project

Action, Source = Disposition.Action, Nonconformance.Source


def review_material(actor: Actor, kind: str, pk: int) -> None:
    """Open one for each failed test of a batch or heat, and close those whose test has been voided."""
    model, source = (BatchTest, Source.BATCH_TEST) if kind == "batch" else (HeatTest, Source.HEAT_TEST)
    for test in retractions.attach_retractions(model.objects.filter(**{kind: pk}).order_by("pk")):
        if test.retraction:
            close_for_void(actor, test, test.retraction.reason)
        elif overall(checks := _checks_of(test)) is Verdict.FAIL:
            open_for_failure(actor, getattr(test, kind), source, test, checks)


def _checks_of(test: Any) -> Sequence[Check]:
    """A batch's, under the standards that the factory works to."""
    if isinstance(test, HeatTest):
        return test.checks
    standards = sorted(set(Project.objects.values_list("standard", flat=True))) or list(STANDARDS)
    checks = [check for standard in standards for use in USES for check in test.checks_for(standard, use)]
    return list({(check.id, check.clause, check.verdict): check for check in checks}.values())


def review(actor: Actor, which: Q) -> None:
    isolators = Isolator.objects.filter(which)
    used = Material.objects.filter(run__makings__isolator__in=isolators)
    for batch_id in _unreported_failures(used):
        review_material(actor, "batch", batch_id)
    of_materials = Q(batch__in=used.values("batch")) | Q(heat__in=used.values("heat"))
    with_concessions = Hold.objects.filter(
        Exists(Concession.objects.filter(nonconformance=OuterRef("nonconformance"))), isolator__in=isolators
    )
    found = Nonconformance.objects.filter(of_materials | Q(pk__in=with_concessions.values("nonconformance")))
    rows = list(found.with_disposition().defer("failed_checks").order_by("pk"))
    approvals = concession_approvals([row.pk for row in rows if not row.is_of_material])
    changed_for_many = []
    for row in rows:
        if row.is_of_material:
            _hold_users(actor, row, isolators)
        elif _follow_approval(actor, row, approvals[row.pk]) and not row.isolator_id:
            changed_for_many.append(row)
    lapsed = [each.request for each in approvals.values() if each.request and each.status == Status.LAPSED]
    for project_id in {request.project_id for request in lapsed if not hasattr(request, "lapse")}:
        record_lapses(actor, project_id)
    if changed_for_many:
        review_isolators(actor, Q(holds__nonconformance__in=changed_for_many))


def _unreported_failures(used: QuerySet[Material]) -> list[int]:
    """Batches that failed under a standard which no project used at the time."""
    failing = Q(stored_checks__icontains=f'"{Verdict.FAIL.value}"')  # only a sieve, which spares loading the rest
    reported = Nonconformance.objects.filter(record_type=BatchTest._meta.label_lower, record_id=OuterRef("pk"))
    tests = BatchTest.objects.standing().filter(failing, ~Exists(reported), batch__in=used.values("batch"))
    return sorted(set(tests.values_list("batch", flat=True)))


def _hold_users(actor: Actor, nonconformance: Nonconformance, isolators: Any) -> None:
    """Catch those of the isolators that are made from its batch or heat, whenever they are logged."""
    disposition = nonconformance.disposition
    if disposition and disposition.action in (Action.UNFOUNDED, Action.RECORD_VOIDED):
        return
    uses = Material.objects.filter(**{nonconformance.scope: nonconformance.subject_id})
    if nonconformance.source == Source.BATCH_TEST:
        uses = uses.filter(_failed_uses(BatchTest.objects.get(pk=nonconformance.record_id or 0)))
    if disposition and disposition.action == Action.REWORKED:
        uses = uses.filter(run__cured_at__lte=disposition.recorded_at)
    is_held = Exists(nonconformance.holds.filter(making=OuterRef("pk")))
    makings = Making.objects.standing().filter(
        ~is_held, run__in=uses.values("run"), isolator__in=isolators, isolator__scrapping=None
    )
    holds = [Hold(isolator=each.isolator, making=each) for each in makings.select_related("isolator").order_by("pk")]
    hold(actor, nonconformance, holds)


def _failed_uses(test: BatchTest) -> Q:
    """A batch can fail under one standard, or as cover rubber, and pass otherwise."""
    failed = Q(pk__in=[])
    for standard in STANDARDS:
        uses = [use for use in USES if overall(test.checks_for(standard, use)) is Verdict.FAIL]
        failed |= Q(run__specification__project__standard=standard, use__in=uses)
    return failed


def _follow_approval(actor: Actor, nonconformance: Nonconformance, approval: Approval) -> bool:
    """Close it when the engineer concedes, and open it again when that ends. True if either was done."""
    disposition = nonconformance.disposition
    if disposition is None and approval.is_approved:
        case = nonconformance.concessions.latest("pk")
        analysis = {"reason": case.justification, "cause": case.cause, "corrective_action": case.corrective_action}
        dispose(actor, nonconformance, Action.CONCEDED, concession=case, decision=approval.decision, **analysis)
        return True
    if disposition and disposition.action == Action.CONCEDED and not approval.is_approved:
        with translation.override(None):  # the reason is stored
            retractions.withdraw(actor, disposition, str(approval.status.label))
        return True
    return False
