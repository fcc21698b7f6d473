"""Site acceptance. A site lot blocks nothing until it fails, and then all its units until it is accepted."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from qms.laboratory.selectors import routine_states
from qms.lots.models import SITE_CLAUSE, SiteFailure
from qms.lots.selectors import LotCover, covers_of
from qms.releases.gate.blockers import Blocker, Effect
from qms.releases.gate.casefiles import Casefile


class SiteBlockers:
    def __init__(self, casefiles: Sequence[Casefile]) -> None:
        self.covers = covers_of((casefile.isolator.pk for casefile in casefiles), on_site=True)
        members = [casefile for casefile in casefiles if casefile.isolator.pk in self.covers]
        standards = {each.isolator.specification_id: each.rules for each in members}
        self.tests = routine_states([each.isolator for each in members], standards, on_site=True) if members else {}
        failures = SiteFailure.objects.filter(lot__in={cover.lot.pk for cover in self.covers.values()})
        self.failed_lot_ids = set(failures.values_list("lot", flat=True))

    def of_unit(self, casefile: Casefile) -> Iterator[Blocker]:
        if (cover := self.covers.get(casefile.isolator.pk)) is None:
            return
        for trial in self.tests[casefile.isolator.pk].failed:
            message = _("%(kind)s: the site test failed.") % {"kind": trial.test.get_kind_display()}
            yield Blocker("site_test_failed", message, SITE_CLAUSE, ("routine-test", trial.test.pk), Effect.ADVERSE)
        if cover.lot.pk in self.failed_lot_ids:
            yield from _failed_lot_blockers(cover, casefile.design)


def _failed_lot_blockers(cover: LotCover, design: str) -> Iterator[Blocker]:
    state, named = cover.state, {"lot": cover.lot, "design": design}
    assert state is not None

    def blocker(code: str, message: str, *, is_pending: bool) -> Blocker:
        effect = Effect.PENDING if is_pending else Effect.ADVERSE
        return Blocker(code, message, SITE_CLAUSE, ("lot", cover.lot.pk), effect)

    if design not in state.accepted_designs:
        message = _("Site lot %(lot)s has failed, and is not accepted for %(design)s.") % named
        yield blocker("site_lot_failed", message, is_pending=state.is_settling)
    elif shortfall := cover.shortfall(design):
        message = _("Site lot %(lot)s has failed, and too few are tested on site. %(shortfall)s")
        message %= named | {"shortfall": shortfall.render(_)}
        yield blocker("site_lot_failed", message, is_pending=cover.is_settling)
    elif state.has_pending_tests:
        yield blocker(
            "site_test_pending", _("A test in site lot %(lot)s waits for its verdict.") % named, is_pending=True
        )
