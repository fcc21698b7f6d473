"""Which rounds a lot's results have opened, and how each stands."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from calcs.checks import Verdict
from calcs.sampling.draw import Plan, Unit, round_numbers
from calcs.sampling.means import MeanRule, Means
from calcs.text import Text, text


@dataclass(frozen=True)
class Round:
    number: int
    serials: tuple[str, ...]
    status: str  # open, passed or failed
    cause: Text | None = None  # why it failed, or what it waits for with every test done
    failed_on_mean: bool = False

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"serials": list(self.serials), "cause": self.cause.to_json() if self.cause else None}


def open_rounds(units: Sequence[Unit], plan: Plan, rule: MeanRule, failed_on_mean: Collection[int]) -> list[Round]:
    """The rounds so far. The last one decides."""
    ladder = _Ladder(units, plan, rule, failed_on_mean)
    rounds = [ladder.judge(1)]
    while len(rounds) < max(ladder.drawn_in.values(), default=1):
        if rounds[-1].status != "failed" and len(rounds) >= max(failed_on_mean, default=0):
            break
        rounds.append(ladder.judge(len(rounds) + 1))
    return rounds


class _Ladder:
    """Judges the rounds in order, charging each failed unit to one round at most."""

    def __init__(self, units: Sequence[Unit], plan: Plan, rule: MeanRule, failed_on_mean: Collection[int]) -> None:
        self.units = [unit for unit in units if not unit.is_skipped]
        self.rule = rule
        self.failed_on_mean = failed_on_mean
        self.skipped = {unit.serial for unit in units if unit.is_skipped}
        self.places = partial(round_numbers, units, plan)
        self.drawn_in = self.places(without=self.skipped)
        self.joined: dict[str, int] = {}  # units that failed outside the sample, with the round that each failed
        # A failure belongs to the round of the unit's first place. Otherwise excusing a unit could move
        # a failure up into a round that has failed already, and so undo an escalation.
        self.belongs_to = self.places()
        self.charged: set[str] = set()

    def judge(self, number: int) -> Round:
        status, cause, failed_on_mean = self._decide(number)
        serials = tuple(unit.serial for unit in self.units if self.drawn_in[unit.serial] == number)
        return Round(number, serials, status, cause, failed_on_mean)

    def _decide(self, number: int) -> tuple[str, Text | None, bool]:
        drawn = [unit for unit in self.units if self.drawn_in[unit.serial] <= number]
        is_complete = not any(unit.awaits_test for unit in drawn)
        of_drawn = self.rule.of_drawn(drawn) if is_complete else {}
        of_tested = self.rule.of_tested() if is_complete else {}
        failures = self._uncharged_failures(number)
        own = [unit for unit in failures if self.belongs_to[unit.serial] == number]

        # A round's own causes come first, which leaves a failure from outside it for the next round.
        if number in self.failed_on_mean:
            return "failed", text("A mean was outside the global tolerance."), True
        if own:
            return "failed", self._charge(own[0], number), False
        out_of_tolerance = _design_with(Verdict.FAIL, of_drawn)
        if failures and out_of_tolerance is None:
            return "failed", self._charge(failures[0], number), False
        if (design := _design_with(Verdict.FAIL, of_drawn, of_tested)) is not None:
            return "failed", text("The mean of %(design)s is outside the global tolerance.", design=design), True
        if (design := _design_with(Verdict.INCOMPLETE, of_drawn, of_tested)) is not None:
            return "open", text("The mean of %(design)s lacks a value.", design=design), False
        return "passed" if is_complete else "open", None, False

    def _uncharged_failures(self, number: int) -> list[Unit]:
        return [
            unit
            for unit in self.units
            if self.belongs_to[unit.serial] >= number
            and unit.serial not in self.charged
            and (unit.outcome == "failed" or (unit.is_lost and self.drawn_in[unit.serial] <= number))
        ]

    def _charge(self, unit: Unit, number: int) -> Text:
        self.charged.add(unit.serial)
        if unit.is_lost:
            return text("%(serial)s was scrapped without a verdict.", serial=unit.serial)
        if self.drawn_in[unit.serial] > number:
            # It joins the round that it fails. Left in its place, it would make up the numbers of a round that passes.
            self.joined[unit.serial] = number
            self.drawn_in = self.places(without={*self.skipped, *self.joined}) | self.joined
            return text("%(serial)s, tested outside the sample, failed.", serial=unit.serial)
        return text("%(serial)s failed.", serial=unit.serial)


def _design_with(verdict: Verdict, *all_means: Means) -> str | None:
    designs = (d for means in all_means for d, checks in means.items() if any(c.verdict is verdict for c in checks))
    return next(designs, None)
