"""From what a test measured to its verdict."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from calcs.checks import Check, Verdict, overall
from calcs.numbers import Number, exact, show
from calcs.routine.case import Case
from calcs.routine.correcting import find_corrections
from calcs.routine.inputs import Conditions, Criteria
from calcs.routine.properties import PROPERTIES, judged_properties, nominal_value, tolerance_percent
from calcs.routine.rules import RoutineRules
from calcs.text import Text, text


@dataclass(frozen=True)
class Judgement:
    """`corrected` holds only values that were validly judged, passed or failed: a lot's mean is taken from it."""

    checks: tuple[Check, ...]
    measured: dict[str, float] = field(default_factory=dict)
    factors: dict[str, dict[str, float]] = field(default_factory=dict)
    corrected: dict[str, float] = field(default_factory=dict)
    cycles: list[dict[str, Any]] = field(default_factory=list)
    judged_cycle: int | None = None
    trace: dict[str, list[list[float]]] = field(default_factory=lambda: {"all": [], "judged": []})
    warnings: tuple[Text, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return overall(self.checks)

    def to_json(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)} | {
            "verdict": self.verdict.value,
            "checks": [check.to_json() for check in self.checks],
            "warnings": [warning.to_json() for warning in self.warnings],
        }


def judge_unreadable(
    test: str, reason: Text, conditions: Conditions, criteria: Criteria, rules: RoutineRules
) -> Judgement:
    """A test that gave no values is incomplete, unless the unit's state afterwards fails it."""
    case = Case(test, conditions, criteria, rules)
    return judge_without_values(case, [case.unusable(reason)])


def judge_without_values(case: Case, reasons: Iterable[Check]) -> Judgement:
    return Judgement((*reasons, *case.state_checks()))


def judge_values(
    case: Case, measured: Mapping[str, float], frequency_hz: float | None, conditions: Iterable[Check]
) -> Judgement:
    """Correct and judge each property. While a condition is unmet, none of them passes or fails."""
    checks = [*conditions, *case.setup_checks()]
    is_valid = overall(checks).is_acceptable
    factors, corrected = {}, {}
    for key in judged_properties(case.test, case.criteria):
        corrections = find_corrections(case, key, frequency_hz)
        known = {variable: each.factor for variable, each in corrections.items() if each.factor is not None}
        checks += [
            case.unmet(f"{key}_{variable}", _correction_title(key, variable), each.note, each.verdict)
            for variable, each in corrections.items()
            if each.note
        ]
        if not is_valid:
            check = _property_check(case, key, note=text("Not judged, since a test condition is not met."))
        elif key not in measured:
            check = _property_check(case, key)
        elif len(known) < len(corrections):
            check = _property_check(case, key, note=text("Not judged, since the value cannot be corrected."))
        else:
            factors[key] = known
            value = exact(measured[key]) * math.prod(exact(factor) for factor in known.values())
            product = " × ".join(show(each, 5) for each in (measured[key], *known.values()))
            working = [line for each in corrections.values() for line in each.working]
            working.append(f"{PROPERTIES[key].symbol} = {product} = {show(value, 5)} {PROPERTIES[key].unit}".rstrip())
            check = replace(_property_check(case, key, value), working=tuple(working))
            if check.verdict is not Verdict.INCOMPLETE:
                corrected[key] = float(value)
        checks.append(check)
    return Judgement((*checks, *case.coverage_checks(), *case.state_checks()), dict(measured), factors, corrected)


def _property_check(case: Case, key: str, value: Number | None = None, note: Text | None = None) -> Check:
    percent = tolerance_percent(case.test, case.criteria, case.rules)
    nominal = nominal_value(key, case.criteria, case.rules)
    if nominal is None and key in case.rules.type_tested:
        note = text(
            "This standard judges it against the type test's value. Give declared.type_test_%(key)s in the"
            " specification, for the engineer to approve.",
            key=key,
        )
    if percent is None:
        note = text("%(name)s is not a tolerance class of this standard.", name=str(case.criteria.tolerance_class))
    return Check.within(
        key,
        Text(PROPERTIES[key].label),
        clause=case.clause,
        value=value,
        nominal=None if percent is None else nominal,
        percent=percent or 0,
        unit=PROPERTIES[key].unit,
        note=note,
    )


def _correction_title(key: str, variable: str) -> Text:
    if variable == "temperature":
        return text("Temperature correction of %(symbol)s", symbol=PROPERTIES[key].symbol)
    return text("Frequency correction of %(symbol)s", symbol=PROPERTIES[key].symbol)
