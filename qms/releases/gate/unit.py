"""What an isolator needs of its own: to be made and inspected, with no failed test, in an accepted lot."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from qms.inspections.models import Inspection
from qms.inspections.selectors import InspectionState
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import Trial
from qms.lots.models import LotState
from qms.releases.gate.blockers import Blocker, Effect
from qms.releases.gate.casefiles import Casefile


def scrapped_blocker(casefile: Casefile) -> Blocker:
    page = ("isolator", casefile.isolator.serial)
    return Blocker(
        "scrapped", _("The isolator has been scrapped."), casefile.clauses.nonconforming, page, Effect.ADVERSE
    )


def unit_blockers(casefile: Casefile) -> Iterator[Blocker]:
    if casefile.nonconformances.is_scrapped:  # a shipped one keeps its status
        yield scrapped_blocker(casefile)
        return
    if casefile.making is None:
        yield Blocker("not_made", _("The isolator has not been made."), casefile.clauses.quality, ("log-made",))
        return
    for kind, state in casefile.inspections.items():
        yield from _inspection_blockers(casefile, kind, state)
    yield from _test_blockers(casefile)
    yield from _nonconformance_blockers(casefile)
    yield from _lot_blockers(casefile)


def _nonconformance_blockers(casefile: Casefile) -> Iterator[Blocker]:
    standing, clause = casefile.nonconformances, casefile.clauses.nonconforming
    for code, message, found in (
        ("nonconformance_open", _("Nonconformance %(number)s is open."), standing.open),
        ("material_rejected", _("Nonconformance %(number)s rejected a material of it."), standing.condemning),
    ):
        for each in found:
            yield Blocker(code, message % {"number": each}, clause, ("nonconformance", each.pk), Effect.ADVERSE)


def _inspection_blockers(casefile: Casefile, kind: str, state: InspectionState) -> Iterator[Blocker]:
    named, clause = {"kind": Inspection.Kind(kind).label}, casefile.rules.inspection.clauses[kind]
    form = ("record-inspection", casefile.isolator.serial, kind)
    if failed := state.failed:
        message = _("%(kind)s: the inspection failed.") % named
        yield Blocker(f"{kind}_failed", message, clause, ("inspection", failed.inspection.pk), Effect.ADVERSE)
    elif not state.passed and state.was_reworked:
        message = _("%(kind)s: no inspection has passed since the rework.") % named
        yield Blocker(f"{kind}_not_passed", message, clause, form, Effect.ADVERSE)
    elif state.doubted:
        message = _("%(kind)s: a gauge has since been found wrong. Measure again.") % named
        yield Blocker("instrument_wrong", message, clause, form, Effect.ADVERSE)
    elif pending := state.pending:
        message = _("%(kind)s: an inspection waits for its verdict.") % named
        yield Blocker(f"{kind}_pending", message, clause, ("inspection", pending.inspection.pk), Effect.PENDING)
    elif state.passed:
        return
    elif state.findings:
        yield Blocker(f"{kind}_not_passed", _("%(kind)s: the inspection is incomplete.") % named, clause, form)
    else:
        yield Blocker(f"{kind}_not_passed", _("%(kind)s: not inspected yet.") % named, clause, form)


def _test_blockers(casefile: Casefile) -> Iterator[Blocker]:
    state, clauses = casefile.routine, casefile.rules.routine.clauses

    def blocker(code: str, message: str, trial: Trial, effect: Effect) -> Blocker:
        test = trial.test
        named = {"kind": test.get_kind_display()}
        return Blocker(code, message % named, clauses[test.kind], ("routine-test", test.pk), effect)

    for trial in state.failed:
        yield blocker("test_failed", _("%(kind)s: the test failed."), trial, Effect.ADVERSE)
    for trial in state.pending:
        yield blocker("test_pending", _("%(kind)s: a test waits for its verdict."), trial, Effect.PENDING)
    cured_on = timezone.localdate(casefile.making.run.cured_at) if casefile.making else date.min
    for trial in state.trials:
        if trial.test.tested_on < cured_on:
            message = _("%(kind)s: the test is dated before the isolator was cured.")
            yield blocker("test_before_curing", message, trial, Effect.ADVERSE)
    if state.failed:
        return
    for trial in state.doubted:
        message = _("%(kind)s: the rig has since been found wrong. Test again.")
        yield blocker("instrument_wrong", message, trial, Effect.ADVERSE)
    for trial in state.unapproved:
        message = _("%(kind)s: the test was in double shear, and the engineer's approval of that does not stand.")
        yield blocker("double_shear_not_approved", message, trial, Effect.MISSING)
    for trial in state.inconclusive:
        yield blocker("test_incomplete", _("%(kind)s: the test is incomplete."), trial, Effect.MISSING)
    tried = {trial.test.kind for trial in state.trials}
    for kind in state.missing if casefile.isolator.is_drawn else ():
        if kind not in tried:
            message = _("%(kind)s: the isolator is drawn, and not tested yet.") % {"kind": RoutineTest.Kind(kind).label}
            yield Blocker("test_missing", message, clauses[kind], ("record-test", casefile.isolator.serial, kind))


def _lot_blockers(casefile: Casefile) -> Iterator[Blocker]:
    cover, clause = casefile.cover, casefile.rules.sampling.clause
    if cover is None:
        yield Blocker("not_in_lot", _("The isolator is in no lot."), clause, ("close-lot", casefile.project.code))
        return
    state, page, named = cover.state, ("lot", cover.lot.pk), {"lot": cover.lot, "design": casefile.design}
    if state is None:
        yield Blocker("lot_not_accepted", _("The sample of lot %(lot)s is being drawn.") % named, clause, page)
    elif casefile.design not in state.accepted_designs:
        if state.status == LotState.Status.TESTING:
            message = _("Lot %(lot)s is being tested, in round %(round)d.") % (named | {"round": state.round_count})
        else:
            message = _("Lot %(lot)s is not accepted for %(design)s.") % named
        yield Blocker(
            "lot_not_accepted", message, clause, page, Effect.PENDING if state.is_settling else Effect.MISSING
        )
    elif shortfall := cover.shortfall(casefile.design):
        effect = Effect.PENDING if cover.is_settling else Effect.MISSING
        yield Blocker("too_few_tested", shortfall.render(_), clause, page, effect)
    elif state.has_pending_tests and not casefile.routine.pending:
        message = _("A test in lot %(lot)s waits for its verdict.") % named
        yield Blocker("lot_test_pending", message, clause, page, Effect.PENDING)
