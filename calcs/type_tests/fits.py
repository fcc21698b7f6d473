"""Curves fitted to the series of all of an item's pieces (ISO/TS 22762-4:2019 6.5.5; ISO 22762-3:2010 F.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from calcs.checks import Check, Verdict
from calcs.corrections import Curve, parse_curves
from calcs.design import parse_section
from calcs.errors import InputError
from calcs.routine.correcting import CURVE_OF
from calcs.text import Text, text
from calcs.type_tests import keys
from calcs.type_tests.form import Trial
from calcs.type_tests.judging import findings_of, trials_of
from calcs.type_tests.procedures import procedure_for
from calcs.type_tests.procedures.dependence import Dependence
from calcs.type_tests.results import Finding, Pair, Plot, Result, Series, Value
from calcs.type_tests.subject import Subject

BY_FREQUENCY, BY_TEMPERATURE = "isolator.shear_by_frequency", "isolator.shear_by_temperature"
BY_STRAIN = "isolator.shear_by_strain"
GOOD_DEVIATION_PERCENT = 5
CURVE_POINTS = 50


@dataclass(frozen=True)
class Fit:
    curves: tuple[Curve, ...]  # corrections, from a frequency or temperature series
    rubber: dict[str, Any]  # keys of a design file's [rubber] section, from HDR's strain series
    quality: Result

    def to_json(self) -> dict[str, Any]:
        curves = [curve.to_json() for curve in self.curves]
        return {"curves": curves, "rubber": self.rubber, "quality": self.quality.to_json()}


def can_fit(item: str, subject: Subject) -> bool:
    return item in (BY_FREQUENCY, BY_TEMPERATURE) or (item == BY_STRAIN and subject.isolator.design.kind == "HDR")


def fit_item(item: str, subject: Subject, records: Sequence[object]) -> Fit:
    """Least squares over each piece's ratios to its own reference point. An incomplete record is refused."""
    procedure = procedure_for(item, subject)
    if not isinstance(procedure, Dependence) or not can_fit(item, subject):
        raise InputError(text("No curve is fitted to this item."), field="item")
    trials = trials_of(procedure, records)
    if not trials:
        raise InputError(text("No test was recorded."), field="records")
    for index, trial in enumerate(trials):
        for check in Result.of(findings_of(procedure, trial)).checks:
            if check.verdict is Verdict.INCOMPLETE:
                message = text("An incomplete test cannot be fitted. See: %(check)s", check=check.title)
                raise InputError(message, field=f"records.{index}")
        for name in procedure.properties():  # a failed check can hide a missing value
            if not (ratios := procedure.ratios(trial, name)).verdict.is_acceptable:
                message = text("An incomplete test cannot be fitted. See: %(check)s", check=ratios.note or name)
                raise InputError(message, field=f"records.{index}")
    pooled = {name: _pooled(procedure, trials, name) for name in (*procedure.properties(), *procedure.unjudged())}
    complete = {name: points for name, points in pooled.items() if points}
    try:
        return _strain_fit(procedure, trials, complete) if item == BY_STRAIN else _corrections(procedure, complete)
    except InputError as error:
        message = text("The points give no usable curve. %(problem)s", problem=error.message)
        raise InputError(message, field="records") from error


def _pooled(procedure: Dependence, trials: Sequence[Trial], name: str) -> list[Pair]:
    """Nothing, unless every point of every piece has the property."""
    ratios = [procedure.ratios(trial, name) for trial in trials]
    if not all(each.verdict.is_acceptable for each in ratios):
        return []
    return [(at, float(ratio)) for each in ratios for at, ratio in each.points]


def _corrections(procedure: Dependence, pooled: dict[str, list[Pair]]) -> Fit:
    is_frequency = procedure.item.id == BY_FREQUENCY
    degree = 1 if is_frequency else 3 if procedure.subject.isolator.design.kind == "HDR" else 2
    variable, form = ("frequency", "logarithmic") if is_frequency else ("temperature", "polynomial")
    curves, findings = [], list[Finding]()
    for name, points in pooled.items():
        coefficients = _least_squares(procedure, points, degree)
        low, high = min(points)[0], max(points)[0]
        curves.append(Curve(CURVE_OF.get(name, name), variable, form, coefficients, low, high).to_json())
        findings += _quality(procedure, name, Text(keys.MEASURED[name].label), points, coefficients)
    return Fit(parse_curves(curves), {}, Result.of(findings))


def _strain_fit(procedure: Dependence, trials: Sequence[Trial], pooled: dict[str, list[Pair]]) -> Fit:
    """Each polynomial is 1 at 100 % strain, with the degrees of ISO/TS 22762-4:2019 Table 16."""
    design, stiffness = procedure.subject.isolator.design, pooled["kh_kn_per_mm"]
    low, high = min(stiffness)[0], max(stiffness)[0]
    high = max(high, 1) if procedure.is_at(procedure.variable, high, 1) else high
    wanted = {
        "shear_modulus_curve": (text("Shear modulus"), stiffness, 4),
        "damping_curve": (text("Damping ratio"), pooled["heq"], 3),
    }
    rubber: dict[str, Any] = {"curve_min_strain": low, "curve_max_strain": high}
    if "qd_kn" in pooled:
        shares = [(at, qd / (kh * at)) for (at, qd), (_, kh) in zip(pooled["qd_kn"], stiffness, strict=True)]
        wanted["strength_ratio_curve"] = text("Strength ratio U"), shares, 3
        if design.rubber.strength_ratio is None:
            rows = (min(trial.rows, key=lambda row: abs(row["strain"] - 1)) for trial in trials)
            share = fmean(row["qd_kn"] / (row["kh_kn_per_mm"] * row["strain"]) for row in rows)
            rubber["strength_ratio"] = share / design.geometry.total_rubber_mm
    else:
        rubber["strength_ratio_curve"] = None  # an earlier curve was measured over another range
    findings: list[Finding] = []
    for name, (title, points, degree) in wanted.items():
        coefficients = _least_squares(procedure, points, degree)
        if (at_full_strain := sum(coefficients)) <= 0:
            raise InputError(text("The curve falls to zero within its range."))
        rubber[name] = [each / at_full_strain for each in coefficients]
        findings += _quality(procedure, name, title, [(at, y / at_full_strain) for at, y in points], rubber[name])
    parse_section("rubber", vars(design.rubber) | rubber)
    return Fit((), rubber, Result.of(findings))


def _argument(procedure: Dependence, at: Any) -> Any:
    return np.log10(at) if procedure.variable is keys.FREQUENCY else np.asarray(at)


def _least_squares(procedure: Dependence, points: Sequence[Pair], degree: int) -> tuple[float, ...]:
    at, ratios = zip(*points, strict=True)
    degree = min(degree, len(procedure.distinct(at)) - 1)
    return tuple(map(float, polynomial.polyfit(_argument(procedure, at), ratios, degree)))


def _quality(
    procedure: Dependence, id: str, title: Text, points: Sequence[Pair], coefficients: Sequence[float]
) -> Iterator[Finding]:
    at, ratios = np.array(points).T
    misses = polynomial.polyval(_argument(procedure, at), coefficients) - ratios
    check = Check.at_most(
        id,
        text("%(property)s: furthest point from the fit", property=title),
        clause="ISO/TS 22762-4 6.5.5",
        value=float(100 * np.abs(misses / ratios).max()),
        limit=GOOD_DEVIATION_PERCENT,
        unit="%",
        otherwise=Verdict.WARNING,
    )
    if len(points) <= len(coefficients):
        note = text("The curve has as many coefficients as points, so nothing shows how well it fits.")
        check = replace(check, verdict=Verdict.WARNING, note=note)
    yield check
    if spread := float(((ratios - ratios.mean()) ** 2).sum()):
        yield Value(f"{id}_r2", text("%(property)s: R²", property=title), 1 - float((misses**2).sum()) / spread)
    is_frequency = procedure.variable is keys.FREQUENCY
    along = (np.geomspace if is_frequency else np.linspace)(at.min(), at.max(), CURVE_POINTS)
    curve = zip(along, polynomial.polyval(_argument(procedure, along), coefficients), strict=True)
    series = (Series.of(text("Measured"), points, "points"), Series.of(text("Fit"), curve, "line"))
    yield Plot(id, title, keys.axis(procedure.variable), text("Over the reference value"), series, is_frequency)
