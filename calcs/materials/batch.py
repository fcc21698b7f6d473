"""A rubber batch's routine tests (ISO 22762-3:2010, 6.6; GB 20688.3-2006, 6.4)."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from calcs.checks import Check, Verdict
from calcs.errors import InputError
from calcs.inspection.readings import Readings, check_absent
from calcs.materials.annex import annex_limits
from calcs.materials.compound import TESTS, USES, Compound
from calcs.materials.rules import Limit, MaterialRules
from calcs.numbers import Number, exact, is_number
from calcs.text import Text, text

_PRECEDENCE = (Verdict.INCOMPLETE, Verdict.PASS, Verdict.WARNING, Verdict.FAIL)


def check_batch(values: Readings, compound: Compound, use: str, rules: MaterialRules) -> tuple[Check, ...]:
    """The required tests, and the others given. The stricter of the standard's and the maker's limit holds."""
    if use not in USES:
        raise InputError(text("%(given)s is not one of %(choices)s.", given=use, choices=", ".join(USES)), field="use")
    declared, standard = compound.declared_limits(rules.clause), standard_limits(compound, use, rules)
    required = rules.required[use] + (rules.high_damping_required if compound.high_damping else ())
    checks = []
    for test, reading in TESTS.items():
        if test not in required and values.get(reading.name) is None:
            continue
        is_listed = test in required + rules.optional[use]
        limits = [limit for limit in (declared.get(test), standard.get(test) if is_listed else None) if limit]
        if is_listed and not limits and reading.type == "boolean":
            limits = [Limit(rules.clause, binds=False)]
        if not limits and test not in required and not (is_listed and test in declared):
            continue  # neither the standard nor the maker asks anything of it
        if reading.type == "boolean":
            checks.append(check_absent(reading, values, clause=limits[0].clause, otherwise=limits[0].otherwise))
        else:
            checks += check_number(
                test, Text(reading.label), reading.unit, reading.number_in(values), limits, rules.clause
            )
    if use == "inner" and rules.annex_clause and rules.annex_binds and not is_number(compound.shear_modulus_mpa):
        note = text("The compound must declare it, since the standard's limits go by it.")
        checks.append(Check("shear_modulus", text("Shear modulus"), rules.annex_clause, Verdict.INCOMPLETE, note=note))
    return tuple(checks)


def standard_limits(compound: Compound, use: str, rules: MaterialRules) -> dict[str, Limit]:
    limits = {**rules.fixed_limits, **(rules.high_damping_limits if compound.high_damping else {})}
    if use == "inner" and rules.annex_clause and is_number(modulus := compound.shear_modulus_mpa):
        high_damping = compound.high_damping
        limits |= annex_limits(modulus, high_damping=high_damping, clause=rules.annex_clause, binds=rules.annex_binds)
        if is_number(compound.hardness_irhd):
            # GB Table 10 makes the annex bind strength and elongation, and leaves hardness to quality control.
            limits["hardness"] = replace(limits["hardness"], binds=False)
    return limits


def check_number(
    test: str, title: Text, unit: str, value: Number | None, limits: Sequence[Limit], clause: str
) -> list[Check]:
    """One check against the strictest binding limit, and one for each piece of advice."""
    if binding := [limit for limit in limits if limit.binds]:
        check = _compare(test, title, unit, value, _strictest(binding))
    else:
        check = Check.at_least(test, title, clause=clause, value=value, limit=None, unit=unit)
        check = replace(check, note=text("The compound declares no limit for this."))
    advised = text("%(test)s, as recommended", test=title)
    advice = [limit for limit in limits if not limit.binds and value is not None]
    return [check, *(_compare(f"{test}_advice", advised, unit, value, limit) for limit in advice)]


def _strictest(limits: Sequence[Limit]) -> Limit:
    low = max((exact(limit.low) for limit in limits if limit.low is not None), default=None)
    high = min((exact(limit.high) for limit in limits if limit.high is not None), default=None)
    governing = next(
        limit
        for limit in reversed(limits)
        if any(own is not None and exact(own) == side for own, side in ((limit.low, low), (limit.high, high)))
    )
    return replace(governing, low=low, high=high)


def _compare(id: str, title: Text, unit: str, value: Number | None, limit: Limit) -> Check:
    if limit.high is None:
        compare = partial(Check.at_least, limit=limit.low)
    elif limit.low is None:
        compare = partial(Check.at_most, limit=limit.high)
    else:
        compare = partial(Check.between, low=limit.low, high=limit.high)
    note = None if value is None else limit.note
    return compare(id, title, clause=limit.clause, value=value, unit=unit, note=note, otherwise=limit.otherwise)


def merge_checks(several: Iterable[Sequence[Check]]) -> tuple[Check, ...]:
    """One batch's checks from several records. For each id a failure wins, then a judged result."""
    by_id: dict[str, list[Check]] = {}
    for checks in several:
        for check in checks:
            by_id.setdefault(check.id, []).append(check)
    return tuple(max(checks, key=_weight) for checks in by_id.values())


def _weight(check: Check) -> tuple[int, bool, float]:
    return _PRECEDENCE.index(check.verdict), check.value is not None, check.utilisation or 0
