"""Whether a lot is accepted, from its present evidence alone."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calcs.checks import Check, Verdict
from calcs.numbers import Number
from calcs.sampling.draw import Plan, Unit
from calcs.sampling.means import MeanRule, Means
from calcs.sampling.rounds import Round, open_rounds


@dataclass(frozen=True)
class Assessment:
    status: str  # testing; waiting (nothing is left to test, but a mean holds a design back); accepted
    rounds: tuple[Round, ...]
    to_test: tuple[str, ...]
    accepted_designs: tuple[str, ...]  # their units may be released, but for those that failed or were scrapped
    means: Mapping[str, tuple[Check, ...]]
    drawn: Mapping[str, int]
    tested: Mapping[str, int]
    testable: Mapping[str, int]

    def to_json(self) -> dict[str, Any]:
        """The stored form, which keeps its sentences translatable."""
        return {
            "status": self.status,
            "rounds": [round.to_json() for round in self.rounds],
            "to_test": list(self.to_test),
            "accepted_designs": list(self.accepted_designs),
            "means": {design: [check.to_json() for check in checks] for design, checks in self.means.items()},
            "drawn": dict(self.drawn),
            "tested": dict(self.tested),
            "testable": dict(self.testable),
        }


def assess_lot(
    units: Sequence[Unit],
    plan: Plan,
    *,
    design_values: Mapping[str, Mapping[str, float]],
    global_percent: Number | None,
    clause: str,
    rounds_failed_on_mean: Collection[int] = (),
) -> Assessment:
    """Judge a lot whose `units` are in the order of the draw.

    The caller keeps the number of every round that comes back `failed_on_mean` and passes it in from then on, since
    later results move a mean. `global_percent` is None under a standard with no rule for the mean.
    """
    rule = MeanRule(units, design_values, global_percent, clause)
    rounds = open_rounds(units, plan, rule, rounds_failed_on_mean)
    by_serial = {unit.serial: unit for unit in units}
    drawn = [by_serial[serial] for round in rounds for serial in round.serials]
    to_test = tuple(unit.serial for unit in drawn if unit.awaits_test)
    designs_left = sorted({unit.design for unit in units if unit.remains})

    if any(unit.awaits_test for unit in units):
        means = _means_of_sample(rule, drawn)
        accepted = designs_left if rounds[-1].status == "passed" else []
    else:
        means = rule.of_remaining()
        accepted = [d for d in designs_left if all(check.verdict is Verdict.PASS for check in means[d])]

    def count(some: Iterable[Unit]) -> dict[str, int]:
        found = Counter(unit.design for unit in some)
        return {design: found[design] for design in means}

    return Assessment(
        status="testing" if to_test else "accepted" if accepted == designs_left else "waiting",
        rounds=tuple(rounds),
        to_test=to_test,
        accepted_designs=tuple(accepted),
        means=means,
        drawn=count(drawn),
        tested=count(unit for unit in units if unit.is_tested),
        testable=count(unit for unit in units if not unit.is_lost),
    )


def _means_of_sample(rule: MeanRule, drawn: Sequence[Unit]) -> Means:
    """The mean of the tested units, and beside it that of the drawn ones where the two differ."""
    serials = {unit.serial for unit in drawn}
    tested_by_choice = {unit.design for unit in rule.units if unit.is_tested and unit.serial not in serials}
    of_drawn = rule.of_drawn(drawn)
    return {d: checks + (of_drawn[d] if d in tested_by_choice else ()) for d, checks in rule.of_tested().items()}
