"""Keeps a programme's basis, verdicts and reports in step with the evidence, in the write that changed it."""

from collections.abc import Collection, Iterable

from django.db.models import Q
from django.utils import translation
from django.utils.translation import gettext as _

from qms.audit import retractions, trail
from qms.core.actors import WORKER, Actor
from qms.core.hashing import plain
from qms.core.reviews import review_isolators, review_project
from qms.jobs.services import enqueue_unless_waiting
from qms.materials.models import CorrectionSet
from qms.specifications.models import Specification
from qms.specifications.services import review_report
from qms.type_tests.models import Adoption, ItemResult, Programme, Record, Report, Submission
from qms.type_tests.scopes import present_basis, specifications_served
from qms.type_tests.selectors import bases_with_withdrawn_curves, item_states
from qms.type_tests.tasks import judge_programme


def review_programmes_of(actor: Actor, project_id: int) -> None:
    for programme in Programme.objects.filter(specification__project_id=project_id):
        if renew_basis(actor, programme, programme.basis.terms["max_service_temperature_c"]):
            review_programme(actor, programme)


def renew_basis(actor: Actor, programme: Programme, max_service_temperature_c: float | None, reason: str = "") -> bool:
    """False if nothing has changed."""
    old, new = programme.basis, present_basis(programme, max_service_temperature_c)
    if old.limits_hash == new.limits_hash and plain(old.stored_curves) == plain(new.stored_curves):
        return False
    trail.add("type_test_programme.rebased", actor, new, reason=reason)
    return True


def review_programme(actor: Actor, programme: Programme) -> None:
    """The caller then reviews the isolators."""
    basis, states = programme.basis, item_states(programme).values()
    counted = {entry.fingerprint(basis) for state in states for entry in state.counted}
    unsound = ItemResult.objects.filter(basis__in=bases_with_withdrawn_curves(programme))
    with translation.override(None):  # the reasons are stored
        for report in programme.reports.standing().select_related("basis"):
            if report.basis.limits_hash != basis.limits_hash:
                _withdraw(actor, report, _("The loads or terms that it was judged by have changed."))
            elif not counted.issuperset(report.rests_on):
                _withdraw(actor, report, _("A record that it rests on has been voided, corrected or put in doubt."))
            elif unsound.filter(pk__in=report.result_ids).exists():
                _withdraw(actor, report, _("The correction curves that it was judged with have been withdrawn."))
    if any(state.is_pending for state in states):
        enqueue_unless_waiting(judge_programme, actor, programme)
    _withdraw_curves(actor, programme, {entry.record.pk for state in states for entry in state.counted})


def _withdraw_curves(actor: Actor, programme: Programme, counted_ids: set[int]) -> None:
    """Those fitted to a record that no longer counts, with every edition that has taken one of them over."""
    adopted = Adoption.objects.standing().filter(result__basis__programme=programme, correction_set__isnull=False)
    fallen = [each for each in adopted.select_related("result") if not counted_ids.issuperset(each.result.record_ids)]
    with translation.override(None):  # the reason is stored
        reason = _("A record that a curve was fitted to has been voided, corrected or put in doubt.")
    compound_ids = set()
    for adoption in fallen:
        retractions.withdraw(actor, adoption, reason)
        for edition in CorrectionSet.objects.standing().order_by("pk"):
            if any(curve in edition.stored_curves for curve in adoption.fit["curves"]):
                retractions.withdraw(actor, edition, reason)
                compound_ids.add(edition.compound_id)
    # In the service's own name, since other projects are reached. Each programme first takes a basis without them.
    users = Specification.objects.filter(revision__compound__in=compound_ids)
    for each in Programme.objects.filter(specification__in=users).order_by("pk"):
        renew_basis(WORKER, each, each.basis.terms["max_service_temperature_c"])
        review_programme(WORKER, each)
    for project_id in sorted(set(users.values_list("project_id", flat=True))):
        review_project(WORKER, project_id)


def review_records(actor: Actor, records: Iterable[Record]) -> None:
    """After these were added, retracted or doubted."""
    one_of_each = {(each.programme_id, each.compound_id, each.item.partition(".")[0]): each for each in records}
    ids = {pk for record in one_of_each.values() for pk in specifications_served(record).values_list("pk", flat=True)}
    review_specifications(actor, ids)


def follow_doubts(actor: Actor, record_ids: Collection[int]) -> None:
    review_records(actor, Record.objects.filter(pk__in=record_ids).defer("points"))


def review_specifications(actor: Actor, ids: set[int]) -> None:
    for programme in Programme.objects.filter(specification__in=ids).order_by("pk"):
        review_programme(actor, programme)
    review_isolators(actor, Q(specification__in=ids))


def _withdraw(actor: Actor, report: Report, reason: str) -> None:
    retractions.withdraw(actor, report, reason)
    submission = Submission.objects.filter(report=report).first()
    if submission and not submission.attached.retraction:
        retractions.withdraw(actor, submission.attached, reason)
        review_report(actor, submission.attached)
