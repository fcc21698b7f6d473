"""Tensile properties (ISO 22762-3:2010 6.5.4 and 7.4.4; GB 20688.3-2006 Table 5 and 7.4.4)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from calcs.checks import Check, Verdict
from calcs.design import loaded_area_mm2
from calcs.design.keys import Key
from calcs.errors import InputError
from calcs.numbers import exact, show
from calcs.text import Text, gettext_noop, text
from calcs.type_tests import keys
from calcs.type_tests.form import Row, Trial
from calcs.type_tests.procedures.base import Procedure, require_rising, rounded, undeclared
from calcs.type_tests.recordings import Push, Reading, Recording
from calcs.type_tests.results import Finding, Pair, Plot, Series, Value

YIELD_OFFSET = 0.01
BREAKING_FALL = 0.2
CURVE_POINTS = 300

TENSILE_STRAIN = Key(
    "tensile_strain", gettext_noop("Tensile strain"), required=True, low=0, high=10, help=keys.STRAIN.help
)
TENSILE_STRESS = Key("tensile_stress_mpa", gettext_noop("Tensile stress"), unit="MPa", required=True, low=0, high=30)
YIELD = Key(
    "yield_stress_mpa",
    gettext_noop("Tensile yield stress"),
    unit="MPa",
    high=30,
    help=gettext_noop("Blank to read it from the curve."),
)
GREATEST = replace(YIELD, name="greatest_stress_mpa", label=gettext_noop("Greatest tensile stress"))
BROKE = Key("broke", gettext_noop("The piece broke"), "boolean")
LEAST_YIELD = Key("min_yield_stress_mpa", gettext_noop("Least tensile yield stress"), unit="MPa", high=30)
LEAST_FRACTURE = Key("min_fracture_stress_mpa", gettext_noop("Least tensile fracture stress"), unit="MPa", high=30)


def tensile_yield(curve: Sequence[Pair], shear_modulus_mpa: float) -> Pair | None:
    """Where a curve of strain and stress meets its secant to σ = G, shifted by a strain of 1 %.

    >>> [round(each, 6) for each in tensile_yield([(0, 0), (0.02, 1), (0.52, 1)], 0.5)]
    [0.03, 1.0]
    """
    if not curve or curve[0][1] >= shear_modulus_mpa:
        return None
    at_modulus = _crossing(curve, [shear_modulus_mpa - stress for _, stress in curve])
    if at_modulus is None:
        return None
    slope = shear_modulus_mpa / at_modulus[0]
    beyond = [at_modulus, *(point for point in curve if point[0] > at_modulus[0])]
    return _crossing(beyond, [stress - slope * (strain - YIELD_OFFSET) for strain, stress in beyond])


def _crossing(curve: Sequence[Pair], gaps: Sequence[float]) -> Pair | None:
    for (a, before), (b, after) in pairwise(zip(curve, gaps, strict=True)):
        if before > 0 >= after:
            share = before / (before - after)
            return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
    return None


class Tension(Procedure):
    uses_up_piece = True
    test = "tensile"

    def declared(self) -> tuple[Key, ...]:
        return (LEAST_YIELD, LEAST_FRACTURE)

    def conditions(self) -> tuple[Key, ...]:
        return (keys.STRAIN, BROKE, YIELD, GREATEST)

    def columns(self) -> tuple[Key, ...]:
        return (TENSILE_STRAIN, TENSILE_STRESS)

    def planned_conditions(self) -> Row:
        """The shear strain held: GB's is the maximum, and the design check may rest on another."""
        subject = self.subject
        least = subject.max_strain if subject.edition.design.tensile_test_at_max_displacement else 0
        return {"strain": max(least, subject.strain_of(subject.isolator.limits.tensile_test_displacement_mm or 0))}

    def planned_points(self) -> tuple[Row, ...]:
        return ()

    def validate(self, trial: Trial) -> None:
        require_rising(trial, TENSILE_STRAIN.name)
        typed, greatest = trial.conditions[YIELD.name], trial.conditions[GREATEST.name]
        if typed and greatest and typed > greatest:
            raise InputError(text("It cannot be above the greatest stress."), field=f"conditions.{YIELD.name}")

    def judge(self, trial: Trial) -> Iterator[Finding]:
        """Where both a typed value and the curve give a stress, the lower one counts."""
        conditions, declared = trial.conditions, trial.declared
        curve = [(point[TENSILE_STRAIN.name], point[TENSILE_STRESS.name]) for point in trial.points]
        found = tensile_yield(curve, self.subject.isolator.design.rubber.shear_modulus_mpa)
        stress = _least(conditions[YIELD.name], rounded(found[1]) if found else None)
        greatest = _least(conditions[GREATEST.name], max((stress for _, stress in curve), default=None))
        stress = None if stress is None else _least(stress, greatest)
        strain = self.planned_conditions()["strain"]
        yield self.reaches("held_strain", Text(keys.STRAIN.label), conditions["strain"], strain)
        note = text("† Read by the secant to σ = G, shifted by a strain of 0.01.") if found else None
        yield Check.at_least(
            "yield",
            Text(YIELD.label),
            clause=self.clause,
            value=stress,
            limit=declared[LEAST_YIELD.name],
            unit="MPa",
            note=undeclared(declared[LEAST_YIELD.name]) or note,
            working=(f"ε = {show(found[0])}, σ = {show(found[1])} MPa",) if found else (),
        )
        if conditions["broke"] is None:
            yield self.missing("broke", Text(BROKE.label))
        unbroken = None if conditions["broke"] else text("The piece did not break, so it is at least this strong.")
        yield self.reaches(
            "fracture",
            text("Tensile fracture stress"),
            greatest,
            declared[LEAST_FRACTURE.name],
            unit="MPa",
            note=undeclared(declared[LEAST_FRACTURE.name]) or (unbroken if greatest else None),
            otherwise=Verdict.FAIL if conditions["broke"] else Verdict.INCOMPLETE,
        )
        if stress is not None:
            yield from self._against_the_design(stress)
        if curve:
            series = (
                Series.of(text("Measured"), curve, "line"),
                Series.of(text("Yield"), [found] if found else [], "points"),
            )
            yield Plot("curve", Text(self.item.label), keys.axis(TENSILE_STRAIN), keys.axis(TENSILE_STRESS), series)

    def _against_the_design(self, stress: float) -> Iterator[Finding]:
        specification = self.subject.isolator
        area, limits = loaded_area_mm2(specification.design.geometry), specification.limits
        force = stress * area / 1000
        how: Row = {"clause": self.clause, "unit": "kN", "value": force}
        working = (f"P_Ty = {show(stress)} × {show(area)} / 1000 = {show(force)} kN",)
        yield Value(YIELD.name, Text(YIELD.label), stress, "MPa")
        yield Value("tensile_yield_force_kn", text("Tensile yield force at full size"), force, "kN")
        if (uplift := -specification.loads.min_force_kn) > 0:
            factor = limits.tension_safety_factor
            needed = exact(uplift) * exact(factor) if factor else None
            title = text("Yield force against the uplift, with its safety factor")
            yield Check.at_least("uplift", title, limit=needed, working=working, **how)
        if limits.tensile_yield_force_kn is not None:
            title = text("Yield force against the value in the specification")
            yield Check.at_least("specified_yield", title, limit=limits.tensile_yield_force_kn, working=working, **how)

    def read(self, recording: Recording) -> Reading:
        """The channels are the tensile displacement and force. The curve is kept most finely near its start."""
        push, size = Push.of(recording), recording.size
        peak = push.first_peak(BREAKING_FALL)
        last = len(push.travel_mm) - 1 if peak is None else peak
        reach = np.maximum.accumulate(push.travel_mm[: last + 1])
        rows = np.searchsorted(reach, reach[-1] * np.linspace(0, 1, CURVE_POINTS) ** 2)
        points = [
            {
                TENSILE_STRAIN.name: float(reach[row]) / size.length_mm,
                TENSILE_STRESS.name: size.stress_mpa(float(push.force_kn[row])),
            }
            for row in np.unique(rows)
        ]
        return push.reading(points, broke=None if peak is None else True)


def _least(*values: float | None) -> float | None:
    return min((value for value in values if value is not None), default=None)
