"""The series by strain, stress, frequency, repetition and temperature (ISO 22762-3:2010 6.5.5 and 6.5.6)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from calcs.checks import Check
from calcs.design.keys import Key
from calcs.numbers import Number, exact, show
from calcs.routine.selection import JUDGED_CYCLE, LOAD_SWING
from calcs.text import Text, gettext_noop, text
from calcs.type_tests import keys
from calcs.type_tests.form import Trial
from calcs.type_tests.procedures.base import require_rising
from calcs.type_tests.procedures.dependence import Dependence, Ratios
from calcs.type_tests.recordings import Cycles, Reading, Recording
from calcs.type_tests.results import Finding

STRAIN_STEP = 0.5
STRESS_MULTIPLES = (0, 0.5, 1, 1.5, 2)
FEWEST_POINTS = 3
FREQUENCY_SPAN = 10
GUIDE_TEMPERATURES_C = (-10, 40)  # of the examples in ISO/TS 22762-4:2019, 6.5.5.5
SWINGS = (0.3, 0.5, 1.0)  # GB Table 7


class ShearByStrain(Dependence):
    variable = replace(keys.STRAIN, low=0.001)

    def reference(self) -> float:
        return self.subject.design_strain if self.rules.strain_reference_is_design else self.subject.test_strain

    def unjudged(self) -> tuple[str, ...]:
        return ("qd_kn",) if self.subject.isolator.design.kind == "HDR" else ()

    def levels(self, given: Sequence[float]) -> tuple[float, ...]:
        """Steps of 50 %, of which the last may be longer: 270 % follows 200 %."""
        needed = self.subject.max_strain
        last = min((at for at in given if at > needed or self.is_at(self.variable, at, needed)), default=needed)
        last = needed if self.is_at(self.variable, last, needed) else last
        steps = min(math.floor(last / STRAIN_STEP) - 1, math.ceil(needed / STRAIN_STEP))
        return tuple(STRAIN_STEP * step for step in range(1, max(steps, int(needed > STRAIN_STEP)) + 1))

    def extent(self) -> tuple[float, ...]:
        return (self.subject.max_strain,)

    def extent_checks(self, trial: Trial, given: Sequence[float]) -> Iterator[Finding]:
        yield self.highest_check(given, self.subject.max_strain)


class ShearByStress(Dependence):
    variable = keys.STRESS

    def reference(self) -> float:
        return self.subject.design_stress_mpa

    def levels(self, given: Sequence[float]) -> tuple[float, ...]:
        least = self.subject.min_stress_mpa
        needs_tension = least < 0 and not any(at < least for at in given)
        return (*(times * self.reference() for times in STRESS_MULTIPLES), *((least,) if needs_tension else ()))

    def extent(self) -> tuple[float, ...]:
        return (max(self.subject.max_stress_mpa, STRESS_MULTIPLES[-1] * self.reference()),)

    def extent_checks(self, trial: Trial, given: Sequence[float]) -> Iterator[Finding]:
        yield self.highest_check(given, self.subject.max_stress_mpa)

    def read(self, recording: Recording) -> Reading:
        reading = super().read(recording)
        return recording.with_sign_warning(reading) if self.subject.min_stress_mpa < 0 else reading


class ShearByFrequency(Dependence):
    variable = keys.FREQUENCY

    def reference(self) -> float | None:
        return self.rules.reference_frequency_hz or self.terms.frequency_hz

    def extent(self) -> tuple[float, ...]:
        reference = self.reference()
        if reference is None:
            return ()
        return (*(float(show(reference / times, 2)) for times in (30, 10, 3)), self.terms.frequency_hz or reference)

    def extent_checks(self, trial: Trial, given: Sequence[float]) -> Iterator[Finding]:
        yield self.count_check(given, FEWEST_POINTS)
        span = exact(max(given)) / exact(min(given)) if given else None
        least = FREQUENCY_SPAN - self.margin(self.variable, FREQUENCY_SPAN)
        yield self.reaches("span", text("Highest over lowest frequency"), span, least, note=Text(keys.CONFIRM))
        if self.terms.frequency_hz:
            yield self.lowest_check(given, self.terms.frequency_hz)
            yield self.highest_check(given, self.terms.frequency_hz)


class ShearByRepetition(Dependence):
    variable = Key("cycle", gettext_noop("Cycle"), "integer", low=1, high=10_000)

    def reference(self) -> float:
        return JUDGED_CYCLE

    def levels(self, given: Sequence[float]) -> tuple[float, ...]:
        return self.rules.cycles

    def margin(self, key: Key, level: Number) -> Number:
        return 0 if key is self.variable else super().margin(key, level)

    def validate(self, trial: Trial) -> None:
        require_rising(trial, "cycle")

    def limit_checks(self, trial: Trial, name: str, ratios: Ratios) -> Iterator[Check]:
        if not self.settings:
            yield from super().limit_checks(trial, name, ratios)
            return
        measured = keys.MEASURED[name]
        spans = {"later_cycles_ratio": 2} | ({"all_cycles_ratio": 1} if measured.unit == "kN/mm" else {})
        for setting, first in spans.items():
            last = self.rules.cycles[-1]
            values = [ratio for cycle, ratio in ratios.points if first <= cycle <= last]
            yield Check.at_least(
                f"{name}_from_{first}",
                text(
                    "%(property)s: least over greatest in cycles %(first)s to %(last)s",
                    property=Text(measured.label),
                    first=first,
                    last=last,
                ),
                clause=self.clause,
                value=min(values) / max(values) if values else None,
                limit=trial.declared[setting],
                note=Text(keys.CONFIRM),
                working=(f"{show(min(values), 5)} / {show(max(values), 5)}",) if values else (),
            )

    def read(self, recording: Recording) -> Reading:
        cycles = Cycles(recording, self.case(None, {}))
        run = max(self.wanted_runs(cycles), key=len)[: self.most_points]
        return cycles.reading([run], [cycles.point(each) | {"cycle": count} for count, each in enumerate(run, 1)])


class ShearByTemperature(Dependence):
    variable = keys.TEMPERATURE

    def reference(self) -> float:
        return self.terms.temperature_c

    def unjudged(self) -> tuple[str, ...]:
        return ("kv_kn_per_mm",)

    def span_c(self) -> tuple[float, float]:
        """The service temperatures, widened to the standard's range where it has one."""
        fixed, terms = self.rules.temperature_span_c, self.terms
        usual = fixed or GUIDE_TEMPERATURES_C
        low = usual[0] if terms.min_service_temperature_c is None else terms.min_service_temperature_c
        high = usual[1] if terms.max_service_temperature_c is None else terms.max_service_temperature_c
        return (min(low, fixed[0]), max(high, fixed[1])) if fixed else (low, high)

    def extent(self) -> tuple[float, ...]:
        low, high = self.span_c()
        return (low, *(each for each in (-10, 0) if each > low), 10, 30, high)

    def extent_checks(self, trial: Trial, given: Sequence[float]) -> Iterator[Finding]:
        low, high = self.span_c()
        yield self.count_check(given, FEWEST_POINTS)
        yield self.lowest_check(given, low)
        yield self.highest_check(given, high)

    def limit_checks(self, trial: Trial, name: str, ratios: Ratios) -> Iterator[Check]:
        if not self.settings:
            yield from super().limit_checks(trial, name, ratios)
            return
        declared, label = trial.declared, Text(keys.MEASURED[name].label)
        coldest_warm = self.reference() - self.margin(self.variable, self.reference())
        cold = [point for point in ratios.points if point[0] <= self.reference() or point[1] == 1]
        warm = [point for point in ratios.points if point[0] >= coldest_warm]
        title = text("%(property)s: change in the cold", property=label)
        low, high = -declared["cold_fall_percent"], declared["cold_rise_percent"]
        yield replace(self.change_check(f"{name}_cold", title, cold, low, high), note=Text(keys.CONFIRM))
        title, high = text("%(property)s: change in the warm", property=label), declared["warm_change_percent"]
        yield replace(self.change_check(f"{name}_warm", title, warm, -high, high), note=Text(keys.CONFIRM))


class RubberByTemperature(ShearByTemperature):
    def properties(self) -> tuple[str, ...]:
        return ("shear_modulus_mpa", "heq")

    def unjudged(self) -> tuple[str, ...]:
        return ()

    def loading(self) -> dict[Key, float]:
        return {keys.STRAIN: 1}

    def conditions(self) -> tuple[Key, ...]:
        return (*self.loading(), *self.ambient())


class CompressionByStrain(Dependence):
    test = "compression"
    variable = keys.STRAIN

    def reference(self) -> float:
        return 0

    def extent(self) -> tuple[float, ...]:
        return (self.subject.design_strain / 2, self.subject.design_strain)

    def extent_checks(self, trial: Trial, given: Sequence[float]) -> Iterator[Finding]:
        yield self.count_check(given, FEWEST_POINTS)
        yield self.highest_check(given, self.subject.design_strain)


class CompressionByStress(Dependence):
    test = "compression"
    variable = keys.SWING

    def reference(self) -> float:
        return LOAD_SWING

    def levels(self, given: Sequence[float]) -> tuple[float, ...]:
        return SWINGS

    def loading(self) -> dict[Key, float]:
        sheared = {keys.STRAIN: self.subject.design_strain} if self.rules.swing_at_design_strain else {}
        return super().loading() | sheared
