"""No order of logging, failing, voiding, retesting, conceding and scrapping lets an unproven unit through.

The test keeps its own ledger of what it did, and never asks the product what should have happened.
"""

import hmac
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from qms.audit.models import ChainHead
from qms.core.errors import Refusal
from qms.inspections.services import void_inspection
from qms.laboratory.services import void_test
from qms.materials.services.rubber import record_batch_test, void_batch_test
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.services import close_as_unfounded, record_unrelated_cause, scrap_concerned, scrap_isolator
from qms.orders.models import Isolator
from qms.releases.gate import rulings_of
from tests.qms.scene import GOOD_BATCH, ISO
from tests.qms.scene.floor import ANALYSIS

SEED = "5eed" * 16
SERIALS = sorted("ABCDE", key=lambda serial: hmac.digest(bytes.fromhex(SEED), serial.encode(), "sha256"))
FIRST_ROUND, TWO_ROUNDS = 2, 4  # of five, with a project minimum of two


@dataclass
class Entry:
    serial: str  # "" for the batch
    kind: str
    passes: bool
    record: object
    is_judged: bool = True
    is_reworked: bool = False
    concession: object = None  # the request, while the engineer's approval stands


@dataclass
class Report:
    """A nonconformance that was opened by hand."""

    serials: list
    record: object
    is_open: bool = True
    concession: object = None


class History:
    def __init__(self, scene, entries, is_in_lot):
        self.scene, self.entries, self.is_in_lot = scene, list(entries), is_in_lot
        self.scrapped, self.excused, self.outside_lot = set(), set(), set()
        self.reports, self.stale = [], []  # inspections from before a rework are stale

    def of(self, serial, *kinds):
        return [entry for entry in self.entries if entry.serial == serial and entry.kind in kinds]

    def has_failed(self, serial):
        return any(not entry.passes and entry.is_judged for entry in self.of(serial, "shear", "compression"))

    def is_tested(self, serial):
        passed = (any(e.passes and e.is_judged for e in self.of(serial, kind)) for kind in ("shear", "compression"))
        return self.has_failed(serial) or all(passed)

    def lot_may_be_accepted(self):
        members = [serial for serial in SERIALS if serial not in self.outside_lot]
        order = [s for s in members if s not in self.excused or self.is_tested(s)]
        is_lost = any(s in self.scrapped and not self.is_tested(s) for s in order[:FIRST_ROUND])
        needed = TWO_ROUNDS if is_lost or any(map(self.has_failed, SERIALS)) else FIRST_ROUND
        return self.is_in_lot and all(self.is_tested(s) or s in self.scrapped for s in order[:needed])

    def reports_on(self, serial):
        return [report for report in self.reports if serial in report.serials]

    def is_proven(self, serial):
        inspections = self.of(serial, "dimensions")
        return (
            serial not in self.scrapped
            and all(entry.passes for entry in self.of("", "batch") + self.of(serial, "shear", "compression"))
            and all(entry.passes or entry.is_reworked or entry.concession for entry in inspections)
            and any((entry.passes or entry.concession) and entry.record not in self.stale for entry in inspections)
            and not any(report.is_open and not report.concession for report in self.reports_on(serial))
            and self.lot_may_be_accepted()
        )

    def do(self, action, serial):
        """False if the product wrote nothing. A refusal leaves the ledger as it was."""
        before = ChainHead.objects.get().sequence
        with suppress(Refusal):
            getattr(self, action)(Isolator.objects.get(serial=serial))
        return ChainHead.objects.get().sequence != before

    def test(self, unit, kind, passes, *, supersedes=None):
        correction = (
            {"supersedes": supersedes.record, "reason": "Generated", "actor": self.scene.quality} if supersedes else {}
        )
        record = self.scene.test(unit, kind, 1 if passes else 1.4, work=False, **correction)
        self.entries = [e for e in self.entries if e is not supersedes] + [
            Entry(unit.serial, kind, passes, record, False)
        ]

    def work(self, _unit=None):
        self.scene.work()
        for entry in self.entries:
            entry.is_judged = True

    def pass_tests(self, unit):
        self.test(unit, "compression", True)
        self.test(unit, "shear", True)
        self.work()

    def fail_shear(self, unit):
        self.test(unit, "shear", False)
        self.work()

    def fail_compression_unjudged(self, unit):
        self.test(unit, "compression", False)

    def correct_shear(self, unit):
        for entry in self.of(unit.serial, "shear")[:1]:
            self.test(unit, "shear", not entry.passes, supersedes=entry)

    def inspect(self, unit, offset_mm=0):
        record = self.scene.inspect(unit, readings={"offsets_mm": [0, offset_mm]}, work=False)
        self.entries.append(Entry(unit.serial, "dimensions", not offset_mm, record))
        self.work()

    def fail_inspection(self, unit):
        self.inspect(unit, 6)

    def findings(self, unit):
        """Each failed inspection and report, with its nonconformance. Closed ones too, which must be refused."""
        failed = [entry for entry in self.of(unit.serial, "dimensions") if not entry.passes]
        found = [(entry, Nonconformance.objects.opened_by(entry.record).get()) for entry in failed]
        return found + [(report, report.record) for report in self.reports_on(unit.serial)]

    def rework(self, unit):
        for finding, nonconformance in self.findings(unit)[-1:]:
            self.scene.rework(nonconformance)
            finding.is_reworked, finding.is_open = True, False
            serials = getattr(finding, "serials", [unit.serial])
            self.stale += [entry.record for serial in serials for entry in self.of(serial, "dimensions")]

    def concede(self, unit):
        for finding, nonconformance in self.findings(unit)[-1:]:
            finding.concession = self.scene.concede(nonconformance)

    def fail_and_concede(self, unit):
        self.fail_inspection(unit)
        self.concede(unit)

    def concede_anything(self, unit):
        """Whatever the product allows here for a test or a batch, the ledger counts as failed."""
        for nonconformance in Nonconformance.objects.concerning([unit]).filter(source__in=["test", "batch_test"])[:1]:
            self.scene.concede(nonconformance)

    def withdraw(self, _unit):
        for finding in [each for each in (*self.entries, *self.reports) if each.concession][-1:]:
            self.scene.withdraw(finding.concession)
            finding.concession = None

    def report(self, unit):
        self.reports.append(Report([unit.serial], self.scene.report(unit)))

    def report_heat(self, _unit):
        self.reports.append(Report(SERIALS, self.scene.report(self.scene.shim_heat)))

    def report_and_rework(self, unit):
        self.report(unit)
        self.rework(unit)

    def close_unfounded(self, unit):
        for report in self.reports_on(unit.serial)[-1:]:
            close_as_unfounded(actor=self.scene.quality, nonconformance=report.record, reason="Generated")
            report.is_open = False

    def scrap_reported(self, unit):
        for report in self.reports_on(unit.serial)[-1:]:
            scrap_concerned(actor=self.scene.quality, nonconformance=report.record, reason="Generated", **ANALYSIS)
            self.scrapped |= set(report.serials)

    def fail_and_rework(self, unit):
        self.fail_inspection(unit)
        self.rework(unit)

    def fail_batch(self, _unit):
        values, scene = GOOD_BATCH | {"elongation_percent": 300}, self.scene
        record = record_batch_test(
            actor=scene.operator, batch=scene.batch, values=values, tested_on=timezone.localdate()
        )
        self.entries.append(Entry("", "batch", False, record))

    def void_newest(self, unit):
        for entry in [entry for entry in self.entries if entry.serial in (unit.serial, "")][-1:]:
            how = {"actor": self.scene.second_quality, "reason": "Generated"}
            if entry.kind == "dimensions":
                void_inspection(inspection=entry.record, **how)
            else:
                (void_batch_test if entry.kind == "batch" else void_test)(test=entry.record, **how)
            self.entries.remove(entry)

    def scrap(self, unit):
        scrap_isolator(actor=self.scene.quality, isolator=unit, reason="Generated")
        self.scrapped.add(unit.serial)

    def scrap_excused(self, unit):
        self.scrap(unit)
        record_unrelated_cause(actor=self.scene.second_quality, isolator=unit, cause="Generated")
        self.excused.add(unit.serial)

    def close_lot(self, _unit):
        if not self.is_in_lot:
            self.work()
            self.scene.close_lot()
            self.is_in_lot, self.outside_lot = True, {s for s in self.scrapped if not self.has_failed(s)}

    def release(self, unit):
        self.scene.release(unit)
        assert self.is_proven(unit.serial)

    def check(self, seen):
        is_settled = all(entry.is_judged for entry in self.entries)
        for ruling in rulings_of(Isolator.objects.all()).values():
            unit = ruling.casefile.isolator
            if not ruling.blockers or (unit.status == "released" and is_settled):
                assert self.is_proven(unit.serial), (unit, unit.status, ruling.blockers)
            if self.has_failed(unit.serial):
                assert unit.status in ("held", "scrapped")
            seen[unit.status, bool(ruling.blockers)] += 1


ACTIONS = (
    *("pass_tests", "pass_tests", "release", "release", "void_newest", "void_newest", "close_lot", "work"),
    *("fail_shear", "fail_compression_unjudged", "correct_shear", "inspect", "fail_inspection", "rework"),
    *("fail_and_rework", "fail_batch", "scrap", "scrap_excused", "scrap_reported", "close_unfounded"),
    *("concede", "fail_and_concede", "fail_and_concede", "concede_anything", "withdraw", "withdraw"),
    *("report", "report_heat", "report_and_rework"),
)


@pytest.mark.parametrize("is_in_lot", [False, True], ids=["before the lot", "after a release"])
def test_no_history_lets_an_unproven_unit_through(scene, small_minimums, monkeypatch, is_in_lot):
    monkeypatch.setattr("qms.lots.models.secrets", SimpleNamespace(token_hex=lambda _size: SEED))
    scene.ready_project(ISO)
    scene.make(serials=SERIALS, inspected=False)
    start, seen = History(scene, [], False), Counter()
    for serial in SERIALS[:3]:
        start.do("inspect", serial)
    start.do("fail_and_concede", SERIALS[3])
    for serial in SERIALS[:2]:
        start.do("pass_tests", serial)
    for action, serial in [("close_lot", "A"), ("release", SERIALS[0]), ("release", SERIALS[3])] if is_in_lot else ():
        start.do(action, serial)

    @settings(
        max_examples=9,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.randoms(use_true_random=True))
    def run(random):
        serials = SERIALS + [random.choice(SERIALS)] * 5  # so that actions meet on one unit
        steps = [(random.choice(ACTIONS), random.choice(serials)) for _ in range(8)]
        steps.insert(random.randrange(4), ("close_lot", "A"))
        history = History(scene, [Entry(**vars(entry)) for entry in start.entries], is_in_lot)
        with transaction.atomic():
            for number, step in enumerate(steps, start=1):
                if not history.do(*step):
                    continue
                try:
                    history.check(seen)
                except AssertionError as error:
                    error.add_note(f"After {steps[:number]}")
                    raise
            transaction.set_rollback(True)

    run()
    assert {("made", False), ("made", True), ("held", True), ("scrapped", True)} <= seen.keys()
    assert seen["released", False] or not is_in_lot
