"""A check is one value against its limits, with its clause and its working. Pages, API and PDFs all render it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from typing import Any

from calcs.numbers import SIGNIFICANT_DIGITS, Number, digits_to_tell_apart, exact, is_number, show
from calcs.text import Text, Translate, text


class Verdict(StrEnum):
    """Listed from best to worst."""

    PASS = "pass"
    WARNING = "warning"
    INCOMPLETE = "incomplete"
    FAIL = "fail"

    @property
    def is_acceptable(self) -> bool:
        return self in (Verdict.PASS, Verdict.WARNING)


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The worst verdict. Nothing checked is `incomplete`."""
    return max(verdicts, key=list(Verdict).index, default=Verdict.INCOMPLETE)


def overall(checks: Iterable["Check"]) -> Verdict:
    return worst(check.verdict for check in checks)


@dataclass(frozen=True)
class Check:
    id: str
    title: Text
    clause: str
    verdict: Verdict
    value: float | None = None
    low: float | None = None
    high: float | None = None
    unit: str = ""
    exclusive: bool = False
    note: Text | None = None
    working: tuple[str, ...] = ()  # formulas with their numbers put in
    digits: int = SIGNIFICANT_DIGITS  # the fewest significant digits that are shown

    @classmethod
    def between(
        cls,
        id: str,
        title: Text,
        *,
        clause: str,
        value: Number | None,
        low: Number | None,
        high: Number | None,
        **how: Any,
    ) -> "Check":
        """`how` takes the fields from `unit` on, and `otherwise`: the verdict outside the limits."""
        return cls._compare(id, title, clause, value, {"low": low, "high": high}, **how)

    @classmethod
    def at_most(
        cls, id: str, title: Text, *, clause: str, value: Number | None, limit: Number | None, **how: Any
    ) -> "Check":
        return cls._compare(id, title, clause, value, {"high": limit}, **how)

    @classmethod
    def at_least(
        cls, id: str, title: Text, *, clause: str, value: Number | None, limit: Number | None, **how: Any
    ) -> "Check":
        return cls._compare(id, title, clause, value, {"low": limit}, **how)

    @classmethod
    def within(
        cls,
        id: str,
        title: Text,
        *,
        clause: str,
        value: Number | None,
        nominal: Number | None,
        percent: Number,
        **how: Any,
    ) -> "Check":
        """A value within ± percent of a nominal value.

        >>> Check.within("kh", text("Shear stiffness"), clause="6.5.3", value=0.92, nominal=0.8, percent=15).verdict
        <Verdict.PASS: 'pass'>
        """
        low = high = None
        if is_number(nominal) and is_number(percent):
            margin = abs(exact(nominal)) * exact(percent) / 100
            low, high = exact(nominal) - margin, exact(nominal) + margin
        return cls.between(id, title, clause=clause, value=value, low=low, high=high, **how)

    @classmethod
    def _compare(
        cls,
        id: str,
        title: Text,
        clause: str,
        value: Number | None,
        limits: Mapping[str, Number | None],
        *,
        otherwise: Verdict = Verdict.FAIL,
        **details: Any,
    ) -> "Check":
        known = {side: exact(limit) for side, limit in limits.items() if is_number(limit)}
        check = cls(id, title, clause, Verdict.INCOMPLETE, **details)
        check = replace(
            check,
            value=float(value) if is_number(value) else None,
            low=float(known["low"]) if "low" in known else None,
            high=float(known["high"]) if "high" in known else None,
        )
        if not is_number(value):
            return replace(check, note=check.note or text("No value was given."))
        if len(known) < len(limits):
            return replace(check, note=check.note or text("No limit was given."))
        margin = min(exact(value) - limit if side == "low" else limit - exact(value) for side, limit in known.items())
        is_met = margin > 0 if check.exclusive else margin >= 0
        return replace(check, verdict=Verdict.PASS if is_met else otherwise)

    @property
    def utilisation(self) -> float | None:
        """How much of the allowance is used: 1 on the limit, above 1 beyond it."""
        share = self._share_used()
        return float(share) if is_number(share) else None  # a value next to zero overflows

    def _share_used(self) -> float | None:
        if self.value is None:
            return None
        if self.low is not None and self.high is not None:
            half_range = (self.high - self.low) / 2
            return abs(self.value - self.low - half_range) / half_range if half_range > 0 else None
        if self.high is not None:
            return self.value / self.high if self.high > 0 else None
        return self.low / self.value if self.low is not None and self.low >= 0 and self.value > 0 else None

    @property
    def shown_utilisation(self) -> str:
        """In per cent, with the digits that tell it from 100."""
        if self.utilisation is None:
            return ""
        percent = round(100 * self.utilisation, 9)
        return f"{show(percent, digits_to_tell_apart(percent, 100, least=2))} %"

    @property
    def shown_value(self) -> str:
        return "" if self.value is None else show(self.value, self._digits)

    @property
    def shown_limits(self) -> str:
        low, high = (None if limit is None else show(limit, self._digits) for limit in (self.low, self.high))
        if low and high:
            return f"{low} … {high}"
        if high:
            return f"{'<' if self.exclusive else '≤'} {high}"
        return f"{'>' if self.exclusive else '≥'} {low}" if low else ""

    @property
    def _digits(self) -> int:
        shown = (number for number in (self.value, self.low, self.high) if number is not None)
        return digits_to_tell_apart(*shown, least=self.digits)

    def to_json(self) -> dict[str, Any]:
        """The stored form, which keeps its sentences translatable."""
        stored = {field.name: getattr(self, field.name) for field in fields(self)}
        note = self.note.to_json() if self.note else None
        return stored | {
            "title": self.title.to_json(),
            "verdict": self.verdict.value,
            "note": note,
            "working": list(self.working),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Check":
        typed = {
            "title": Text.from_json(data["title"]),
            "verdict": Verdict(data["verdict"]),
            "note": Text.from_json(data["note"]) if data["note"] else None,
            "working": tuple(data["working"]),
        }
        return cls(**{**data, **typed})

    def describe(self, translate: Translate = str) -> dict[str, Any]:
        """The form that the API and `--json` give."""
        return {name: value for name, value in self.to_json().items() if name != "digits"} | {
            "title": self.title.render(translate),
            "note": self.note.render(translate) if self.note else "",
            "shown_value": self.shown_value,
            "shown_limits": self.shown_limits,
            "utilisation": self.utilisation,
        }


def unproven(checks: Iterable[Check], reason: Text) -> tuple[Check, ...]:
    """The checks with each pass made incomplete, for values that cannot be trusted. A failure stands."""
    return tuple(replace(c, verdict=Verdict.INCOMPLETE, note=reason) if c.verdict.is_acceptable else c for c in checks)
