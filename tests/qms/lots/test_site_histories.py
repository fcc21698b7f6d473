"""No order of site tests, voids and releases leaves a certificate valid that should be suspended, or suspends another.

The test keeps its own ledger, and works out from GB 20688.3-2006 (9.3.2, 9.3.3) what should have happened.
"""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from django.db import transaction
from django.forms import model_to_dict

from qms.core.errors import Refusal
from qms.laboratory.services import void_test
from qms.releases.models import Release
from tests.qms.lots.sites import close_on_site, shipped, suspended

DRAWN_AFTER_FAILURES = (2, 4, 5)  # of five: the project's minimum of two, a further 30 %, and the rest


@dataclass
class Entry:
    unit: object
    kind: str
    passes: bool
    record: object
    is_judged: bool = False


class History:
    def __init__(self, scene, units):
        self.scene, self.units, self.entries = scene, units, []
        self.has_ever_failed, self.should_be_suspended = False, set()

    def failed(self):
        return {entry.unit for entry in self.entries if entry.is_judged and not entry.passes}

    def is_accepted(self):
        passes = Counter(unit for unit, _kind in {(e.unit, e.kind) for e in self.entries if e.is_judged and e.passes})
        failures, rounds_failed = sorted(map(self.units.index, self.failed())), 0
        for start in (0, 2):  # a round fails by a unit of its own or a later one, and each unit fails one round
            if not (failures := [place for place in failures if place >= start]):
                break
            failures, rounds_failed = failures[1:], rounds_failed + 1
        return all(u in self.failed() or passes[u] == 2 for u in self.units[: DRAWN_AFTER_FAILURES[rounds_failed]])

    def barred(self):
        return set(self.units) if self.has_ever_failed and not self.is_accepted() else self.failed()

    def record(self, unit, kind, passes):
        record = self.scene.test(unit, kind, 1 if passes else 1.4, actor=self.scene.laboratory, work=False)
        self.entries.append(Entry(unit, kind, passes, record))

    def work(self, _unit=None):
        self.scene.work()
        for entry in self.entries:  # one verdict at a time, as the worker gives them
            entry.is_judged = True
            self.note()

    def note(self):
        self.has_ever_failed |= bool(self.failed())
        self.should_be_suspended |= self.barred()

    def passes(self, unit):
        self.record(unit, "compression", True)
        self.record(unit, "shear", True)
        self.work()

    def fails(self, unit):
        self.fails_unjudged(unit)
        self.work()

    def fails_unjudged(self, unit):
        self.record(unit, "compression", False)  # which moves no mean

    def factory_passes(self, unit):
        self.scene.pass_tests(unit)
        self.work()

    def void(self, unit):
        for entry in [entry for entry in self.entries if entry.unit == unit][-1:]:
            void_test(actor=self.scene.quality, test=entry.record, reason="Generated")
            self.entries.remove(entry)

    def release(self, unit):
        self.scene.release(unit)
        assert unit not in self.barred()
        self.should_be_suspended.remove(unit)

    def run(self, steps):
        for number, (action, place) in enumerate(steps, start=1):
            with suppress(Refusal):
                getattr(self, action)(self.units[place])
            self.note()
            assert suspended() == self.should_be_suspended, steps[:number]
            in_force = {release.isolator for release in Release.objects.in_force().select_related("isolator")}
            assert in_force == set(self.units) - self.should_be_suspended, steps[:number]


RECOVERY = [("fails", 0), ("passes", 1), ("passes", 2), ("release", 4), ("passes", 3), ("release", 4), ("release", 0)]
# The steps, and the places in the draw whose certificates stand at the end.
CASES = [
    ([("passes", 0), ("passes", 1), ("void", 1)], {0, 1, 2, 3, 4}),
    ([("fails", 0), ("passes", 0), ("factory_passes", 1), ("release", 4)], set()),
    ([("fails", 0), ("void", 0), ("release", 4), ("passes", 0), ("passes", 1), ("release", 0)], {0}),
    ([("passes", 0), ("passes", 1), ("fails", 1)], set()),
    ([*RECOVERY, ("void", 2)], set()),
    ([*RECOVERY, ("fails_unjudged", 3), ("release", 1), ("work", 0), ("passes", 4), ("release", 2)], {2}),
]
ACTIONS = ("passes", "passes", "fails", "fails_unjudged", "void", "release", "release", "work")


def test_certificates_follow_the_site_lot_through_any_history(scene, small_minimums):
    units = shipped(scene)
    close_on_site(scene)
    factory_record = model_to_dict(scene.lot_state(scene.factory_lot))
    chance = random.Random(933)
    shuffled = [([(chance.choice(ACTIONS), chance.randrange(4)) for _ in range(7)], None) for _ in range(2)]
    for steps, standing in CASES + shuffled:
        with transaction.atomic():
            History(scene, units).run(steps)
            if standing is not None:
                assert {units.index(unit) for unit in set(units) - suspended()} == standing, steps
            if ("factory_passes", 1) not in steps:
                assert model_to_dict(scene.lot_state(scene.factory_lot)) == factory_record
            transaction.set_rollback(True)
