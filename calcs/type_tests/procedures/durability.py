"""Ageing and creep (ISO 22762-3:2010 6.5.8; GB 20688.3-2006 Table 8)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from calcs.checks import Check, Verdict
from calcs.design.keys import Key
from calcs.loops.record import clean_record
from calcs.numbers import Number, exact, show
from calcs.text import Text, gettext_noop, text
from calcs.type_tests import keys
from calcs.type_tests.form import Row, Trial
from calcs.type_tests.procedures.base import Procedure, require_rising, rounded
from calcs.type_tests.procedures.dependence import Dependence
from calcs.type_tests.recordings import FEWEST_ROWS, Reading, Recording, unusable
from calcs.type_tests.results import Finding, Plot, Series, Value

GAS_CONSTANT = 8.314462618  # J/(mol·K)
ZERO_C = 273.15
LIFE_YEARS = 60
DAYS_A_YEAR = 365.25
LIFE_HOURS = LIFE_YEARS * DAYS_A_YEAR * 24
FIT_FROM_H, LEAST_DURATION_H, FEWEST_FITTED, FITTED_SPAN = 100, 1000, 4, 5
GOOD_FIT = 0.9
SETTLING_S = 60
POINTS_A_DECADE = 10

ENERGY = Key("activation_energy_kj_per_mol", gettext_noop("Activation energy"), unit="kJ/mol", low=20, high=200)
OVEN = Key("ageing_temperature_c", gettext_noop("Ageing temperature"), unit="°C", low=0, high=150)
ULTIMATE_STRAIN = replace(keys.STRAIN, name="ultimate_strain", label=gettext_noop("Ultimate shear strain"), low=0.01)
CREEP = Key(
    "creep_percent",
    gettext_noop("Creep strain"),
    unit="%",
    required=True,
    low=0,
    high=100,
    help=gettext_noop("The height lost since the load was applied, over the total rubber thickness."),
)
INITIAL = Key("initial_percent", gettext_noop("Compressive strain on loading"), unit="%", high=100)


def ageing_days(*, years: float, service_c: float, ageing_c: float, energy_kj_per_mol: float) -> float:
    """The time in the oven that stands for a service life, by Arrhenius (ISO/TS 22762-4:2019 Table 36).

    >>> round(ageing_days(years=60, service_c=20, ageing_c=90, energy_kj_per_mol=91.3), 1)
    16.0
    """
    exponent = 1000 * energy_kj_per_mol / GAS_CONSTANT * (1 / (ageing_c + ZERO_C) - 1 / (service_c + ZERO_C))
    return years * DAYS_A_YEAR * math.exp(exponent)


class Ageing(Dependence):
    variable = Key("days", gettext_noop("Time aged"), unit="d", low=0, high=30_000)
    uses_up_piece = True

    def properties(self) -> tuple[str, ...]:
        is_lrb = self.subject.isolator.design.kind == "LRB"
        return self.rules.lrb_ageing_properties if is_lrb else self.subject.shear_properties

    def judged(self, trial: Trial) -> tuple[str, ...]:
        """An LRB's damping comes from the lead, which a shear block lacks."""
        lacks_lead = self.subject.isolator.design.kind == "LRB" and trial.piece["piece_class"] == "shear_block"
        return self.properties()[:1] if lacks_lead else self.properties()

    def reference(self) -> float:
        return 0

    def margin(self, key: Key, level: Number) -> Number:
        return 0 if key is self.variable else super().margin(key, level)

    def declared(self) -> tuple[Key, ...]:
        return (ENERGY, *super().declared())

    def conditions(self) -> tuple[Key, ...]:
        return (OVEN, *super().conditions())

    def columns(self) -> tuple[Key, ...]:
        return (*super().columns(), ULTIMATE_STRAIN)

    def planned_points(self) -> tuple[Row, ...]:
        return ({"days": 0}, {})

    def series_rows(self, trial: Trial) -> list[Row]:
        """Without the points that give an ultimate strain alone."""
        return [row for row in trial.rows if any(row[name] for name in self.properties()) or not row["ultimate_strain"]]

    def extent_checks(self, trial: Trial, given: Sequence[float]) -> Iterator[Finding]:
        energy, oven, service = trial.declared[ENERGY.name], trial.conditions[OVEN.name], self.terms.temperature_c
        title, longest = text("Time aged, for %(years)s years", years=LIFE_YEARS), max(given, default=None)
        if energy is None or oven is None:
            yield self.missing("ageing_time", title, text("It needs the activation energy and the ageing temperature."))
            return
        days = ageing_days(years=LIFE_YEARS, service_c=service, ageing_c=oven, energy_kj_per_mol=energy)
        working = (
            f"t = {LIFE_YEARS} × {DAYS_A_YEAR} × exp({show(1000 * energy)} / 8.314 × "
            f"(1 / {show(oven + ZERO_C, 5)} − 1 / {show(service + ZERO_C, 5)})) = {show(days)} d",
        )
        note = text("† By Arrhenius. Confirm the method against your copy of the standard.")
        yield self.reaches("ageing_time", title, longest, days, unit="d", note=note, working=working)
        yield Value("ageing_days", title, days, "d")
        if longest:
            yield Value("equivalent_years", text("Equivalent years of service"), LIFE_YEARS * longest / days)

    def judge_together(self, trials: Sequence[Trial]) -> Iterator[Finding]:
        by_days: dict[float, list[float]] = {}
        for point in (point for trial in trials for point in trial.points if point["ultimate_strain"]):
            by_days.setdefault(point["days"], []).append(point["ultimate_strain"])
        if by_days:
            title, least = Text(ULTIMATE_STRAIN.label), min(map(min, by_days.values()))
            yield Check.at_least(
                "ultimate_strain", title, clause=self.clause, value=least, limit=self.subject.max_strain, exclusive=True
            )
            means = Series.of(text("Mean"), ((days, fmean(by_days[days])) for days in sorted(by_days)))
            yield Plot("ultimate_strain", title, keys.axis(self.variable), title, (means,))


class Creep(Procedure):
    uses_up_piece = True
    test = "compression"

    def conditions(self) -> tuple[Key, ...]:
        initial = (INITIAL,) if self.rules.creep_per_decade_percent else ()
        return (keys.STRESS, keys.TEMPERATURE, *initial, keys.DAMAGED)

    def columns(self) -> tuple[Key, ...]:
        return (keys.required(keys.HOURS), CREEP)

    def planned_conditions(self) -> Row:
        return {"stress_mpa": self.subject.design_stress_mpa, "temperature_c": self.terms.temperature_c}

    def planned_points(self) -> tuple[Row, ...]:
        return tuple({"hours": hours} for hours in (1, 10, 100, 200, 300, 500, 700, LEAST_DURATION_H))

    def validate(self, trial: Trial) -> None:
        require_rising(trial, "hours")

    def judge(self, trial: Trial) -> Iterator[Finding]:
        for key in (keys.STRESS, keys.TEMPERATURE):  # a heavier or warmer test is on the safe side
            level = self.planned_conditions()[key.name]
            least = exact(level) - self.margin(key, level)
            yield self.reaches(f"held_{key.name}", Text(key.label), trial.conditions[key.name], least, unit=key.unit)
        points = [(point["hours"], point["creep_percent"]) for point in trial.points]
        fitted, note = [point for point in points if point[0] >= FIT_FROM_H], Text(keys.CONFIRM)
        duration = points[-1][0] if points else None
        yield self.reaches("duration", Text(keys.HOURS.label), duration, LEAST_DURATION_H, unit="h", note=note)
        title = text("Points from %(hours)s h on", hours=FIT_FROM_H)
        yield self.reaches("points", title, len(fitted), FEWEST_FITTED, note=note)
        span = exact(fitted[-1][0]) / exact(fitted[0][0]) if fitted else None
        yield self.reaches("span", text("Last over first fitted time"), span, FITTED_SPAN, note=note)
        series = [Series.of(text("Measured"), (point for point in points if point[1]), "points")]
        yield from self._measured_beyond_the_limit(max((creep for _, creep in points), default=0))
        if len(fitted) >= FEWEST_FITTED and (span or 0) >= FITTED_SPAN and all(creep for _, creep in fitted):
            yield from self._extrapolation(trial, fitted, series)
        else:
            yield self.missing("creep", Text(CREEP.label), text("Too few points above zero to fit."))
        yield self.undamaged(trial)
        yield Plot("creep", Text(self.item.label), keys.axis(keys.HOURS), keys.axis(CREEP), tuple(series), True, True)

    def _measured_beyond_the_limit(self, greatest: float) -> Iterator[Check]:
        """That is a failure with or without a fit."""
        if limit := self.rules.creep_percent:
            how: Row = {"clause": self.clause, "unit": "%", "exclusive": self.rules.creep_limit_is_exclusive}
            check = Check.at_most("measured_creep", text("Creep under test"), value=greatest, limit=limit, **how)
            if check.verdict is Verdict.FAIL:
                yield check

    def _extrapolation(
        self, trial: Trial, fitted: Sequence[tuple[float, float]], series: list[Series]
    ) -> Iterator[Finding]:
        x, y = np.log10(fitted).T
        power, intercept = map(float, np.polyfit(x, y, 1))
        if np.ptp(y) == 0 or not 0 < power < 5:
            yield self.missing(
                "creep", Text(CREEP.label), text("The readings do not rise as creep does. Check the gauge.")
            )
            return
        factor, last = 10**intercept, fitted[-1][0]
        final = rounded(max(factor * LIFE_HOURS**power, *(point["creep_percent"] for point in trial.points)))
        title = text("Creep after %(years)s years", years=LIFE_YEARS)
        note = text("† Fitted as ε = p·t^q. Confirm the method against your copy of the standard.")
        how: Row = {"clause": self.clause, "unit": "%", "exclusive": self.rules.creep_limit_is_exclusive}
        formula = f"ε = {show(factor, 5)} × t^{show(power, 5)}"
        if limit := self.rules.creep_percent:
            working = (formula, f"ε({show(LIFE_HOURS)} h) = {show(final)} %")
            yield Check.at_most("creep", title, value=final, limit=limit, note=note, working=working, **how)
        if limit := self.rules.creep_per_decade_percent:
            initial, gain = trial.conditions[INITIAL.name], factor * (last**power - (last / 10) ** power)
            yield Check.at_most(
                "creep_rate",
                text("Creep in the last decade, of the strain on loading"),
                value=rounded(100 * gain / initial) if initial else None,
                limit=limit,
                note=note if initial else text("It needs the compressive strain on loading."),
                working=(formula, f"ε({show(last)} h) − ε({show(last / 10)} h) = {show(gain)} %"),
                **how,
            )
        quality = float(np.corrcoef(x, y)[0, 1] ** 2)
        yield self.reaches("fit", text("Quality of the fit, R²"), quality, GOOD_FIT, otherwise=Verdict.WARNING)
        yield Value("creep_percent", title, final, "%")
        yield Value("creep_factor", text("Factor p"), factor, "%")
        yield Value("creep_power", text("Power q"), power)
        series.append(Series.of(text("Fit"), ((t, factor * t**power) for t in (fitted[0][0], LIFE_HOURS)), "line"))

    def read(self, recording: Recording) -> Reading:
        """Time and creep count from a minute after the load is reached. The force channel is the axial load."""
        channels, size = recording.channels, recording.size
        record = clean_record(channels.displacement_mm, channels.force_kn, channels.time_s)
        time, x, load = record.time_s, record.displacement.values, np.abs(record.force.values)
        if time is None or len(time) < FEWEST_ROWS or not (np.diff(time) > 0).all():
            raise unusable(text("A creep test needs a time channel that rises steadily."))
        level = float(np.median(load))
        is_loaded = np.abs(load - level) <= level * self.terms.condition_tolerance_percent / 100
        loaded = np.flatnonzero(is_loaded)
        if not len(loaded) or not is_loaded[loaded[0] : loaded[-1]].all():
            raise unusable(text("The load was not held steady."))
        start, end = time[loaded[0]], loaded[-1]
        hours = (time[end] - start) / 3600
        if hours <= 1:
            raise unusable(text("The load was held for less than an hour. Check the unit of the time channel."))
        settled = float(x[np.searchsorted(time, start + SETTLING_S, side="right") - 1])
        creep = np.sign(x[end] - x[0]) * (x - settled) * 100 / size.length_mm
        wanted = start + 3600 * 10 ** np.arange(0, math.log10(hours), 1 / POINTS_A_DECADE)
        rows = np.union1d(np.minimum(np.searchsorted(time, wanted), end), [end])
        pairs = [(float(time[row] - start) / 3600, max(0.0, float(creep[row]))) for row in rows]
        initial = abs(settled - float(x[0])) * 100 / size.length_mm if loaded[0] else None
        series = (Series.of(text("Recording"), pairs),)
        return Reading(
            tuple({"hours": at, "creep_percent": value} for at, value in pairs),
            Plot("recording", text("Recording"), keys.axis(keys.HOURS), keys.axis(CREEP), series, log_x=True),
            record.warnings,
            {"stress_mpa": size.stress_mpa(level), INITIAL.name: initial},
        )
