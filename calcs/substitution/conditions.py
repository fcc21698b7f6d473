"""A condition is a check with the tested and the new value side by side."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from calcs.checks import Check, Verdict
from calcs.numbers import Number, digits_to_tell_apart, exact, is_number, show
from calcs.text import Text, Translate, text

PERCENT = 10
ROUNDING = 1e-12  # what π and division leave between two values that are the same

Side = float | str | Text | None


@dataclass(frozen=True)
class Condition:
    check: Check
    tested: Side = None
    new: Side = None

    @property
    def margin(self) -> float | None:
        """From the new value to the nearer limit, in its unit. It is negative beyond the limit."""
        check = self.check
        if check.value is None:
            return None
        sides = ((1, check.low), (-1, check.high))
        distances = [sign * (exact(check.value) - exact(limit)) for sign, limit in sides if limit is not None]
        return float(min(distances)) if distances else None

    def describe(self, translate: Translate = str) -> dict[str, Any]:
        """The check's own form, with both sides as they are shown."""
        digits = digits_to_tell_apart(*(side for side in (self.tested, self.new) if is_number(side)))

        def shown(side: Side) -> str:
            if isinstance(side, Text):
                return side.render(translate)
            return show(side, digits) if is_number(side) else str(side or "")

        margin = self.margin
        return self.check.describe(translate) | {
            "tested": shown(self.tested),
            "new": shown(self.new),
            "margin": margin,
            "shown_margin": "" if margin is None else show(margin, 3),
        }

    def to_json(self) -> dict[str, Any]:
        sides = {"tested": self.tested, "new": self.new}
        return {"check": self.check.to_json()} | {
            n: s.to_json() if isinstance(s, Text) else s for n, s in sides.items()
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Condition":
        sides = (Text.from_json(s) if isinstance(s, Mapping) else s for s in (data["tested"], data["new"]))
        return cls(Check.from_json(data["check"]), *sides)


@dataclass(frozen=True)
class Comparer:
    """Makes the conditions of one clause."""

    clause: str

    def same(self, id: str, title: Text, tested: Side, new: Side, otherwise: Verdict = Verdict.FAIL) -> Condition:
        """Whatever the letter case. Two blanks are not the same."""
        keys = {"" if side is None else str(side).strip().casefold() for side in (tested, new)}
        if "" in keys:
            check = Check(id, title, self.clause, Verdict.INCOMPLETE, note=text("No value was given."))
        elif len(keys) == 1:
            check = Check(id, title, self.clause, Verdict.PASS)
        else:
            note = text("It must be the same.")
            if otherwise is not Verdict.FAIL:
                one, other = (side if isinstance(side, Text) else str(side) for side in (tested, new))
                note = text("Tested: %(tested)s. New: %(new)s. The rule does not forbid that.", tested=one, new=other)
            check = Check(id, title, self.clause, otherwise, note=note)
        return Condition(check, tested, new)

    def near(self, id: str, title: Text, tested: float, new: float, unit: str = "", by: Number = 0) -> Condition:
        """Within `by` of the tested value, or else within 10 % of it."""
        allowed = exact(by) or exact(tested) * PERCENT / 100
        low, high = exact(tested) - allowed, exact(tested) + allowed
        value = _settled(new, low, high)
        check = Check.between(id, title, clause=self.clause, value=value, low=low, high=high, unit=unit)
        return Condition(check, tested, check.value)

    def at_least(self, id: str, title: Text, tested: float, new: float) -> Condition:
        check = Check.at_least(id, title, clause=self.clause, value=_settled(new, tested), limit=tested)
        return Condition(check, tested, check.value)

    def milder(
        self, id: str, title: Text, tested: float | None, new: float | None, unit: str = "", *, is_least: bool = False
    ) -> Condition:
        """Below the tested value, or above it if that `is_least`. The texts differ on equal values."""
        value = new if new is None or tested is None else _settled(new, tested)
        compare = Check.at_least if is_least else Check.at_most
        check = compare(id, title, clause=self.clause, value=value, limit=tested, unit=unit)
        if check.verdict is Verdict.PASS and value == tested:
            note = text("The earlier test was as severe, and no more so.")
            check = replace(check, verdict=Verdict.WARNING, note=note)
        return Condition(check, tested, check.value)


def exceeds(value: float, limit: float) -> bool:
    return _settled(value, limit) > limit


def _settled(value: float, *limits: Number) -> Number:
    return next((limit for limit in limits if math.isclose(value, limit, rel_tol=ROUNDING)), value)
