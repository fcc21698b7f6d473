"""The type tests of a compound (ISO 22762-3:2010 6.6; GB 20688.3-2006 6.4)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from calcs.checks import Check, Verdict
from calcs.design.keys import Key
from calcs.inspection.readings import check_absent
from calcs.materials.annex import BRITTLENESS_TEMPERATURE_C
from calcs.materials.batch import check_number, standard_limits
from calcs.materials.compound import HARDNESS_TOLERANCE_IRHD, TESTS
from calcs.materials.rules import Limit
from calcs.numbers import exact, is_number
from calcs.text import Text, gettext_noop, text
from calcs.type_tests import keys
from calcs.type_tests.form import Row, Trial
from calcs.type_tests.items import Item
from calcs.type_tests.procedures.base import Procedure, undeclared
from calcs.type_tests.procedures.measures import MEASURES
from calcs.type_tests.procedures.series import RubberByTemperature
from calcs.type_tests.recordings import Push, Reading, Recording
from calcs.type_tests.results import Finding, Value
from calcs.type_tests.subject import Subject

ELASTOMER = Key(
    "elastomer",
    gettext_noop("Elastomer"),
    "choice",
    choices=(
        ("natural", gettext_noop("Natural rubber")),
        ("chloroprene", gettext_noop("Chloroprene")),
        ("other", gettext_noop("Another elastomer")),
    ),
)
AGREED = Key("agreed", gettext_noop("The structural engineer agreed to other conditions"), "boolean")
EXPOSURE = {
    "temperature_c": keys.TEMPERATURE,
    "hours": keys.HOURS,
    "ozone_pphm": Key("ozone_pphm", gettext_noop("Ozone concentration"), unit="pphm", high=1000),
    "stretch_percent": Key("stretch_percent", gettext_noop("Elongation held"), unit="%", high=500),
}


class Rubber(Procedure):
    """A record holds the laboratory's one reported result."""

    most_points = 1

    def __init__(self, item: Item, subject: Subject) -> None:
        super().__init__(item, subject)
        self.test, self.compound = item.id.partition(".")[2], subject.compound(item.subject)
        self.measures = self.rules.rubber_measures[self.test]
        self.exposures = self.rules.exposures.get(self.test, {})
        self.reads_recordings = self.test in ("tensile", "shear", "fracture")

    def limits(self, measure: str) -> list[Limit]:
        """The compound's and the standard's."""
        materials, use = self.subject.edition.materials, self.item.subject
        standard = standard_limits(self.compound, use, materials)
        if use == "inner" and materials.annex_clause:
            standard["brittleness"] = Limit(
                materials.annex_clause, None, BRITTLENESS_TEMPERATURE_C, materials.annex_binds
            )
        own = self.compound.declared_limits(materials.clause)
        return [limit for limit in (own.get(measure), standard.get(measure)) if limit]

    def open_limits(self, measure: str) -> dict[str, Key]:
        """By side, where neither the standard nor the compound has a binding limit."""
        return {} if any(limit.binds for limit in self.limits(measure)) else MEASURES[measure].limit_keys()

    def declared(self) -> tuple[Key, ...]:
        return tuple(key for measure in self.measures for key in self.open_limits(measure).values())

    def conditions(self) -> tuple[Key, ...]:
        if self.exposures:
            return (ELASTOMER, *(EXPOSURE[name] for name in self.exposures["natural"]), AGREED)
        if self.test in ("crystallisation", "compression_set"):
            return (keys.TEMPERATURE, keys.HOURS)
        return (keys.STRAIN, keys.FREQUENCY, keys.TEMPERATURE) if self.test == "shear" else ()

    def columns(self) -> tuple[Key, ...]:
        return tuple(MEASURES[measure].key for measure in self.measures)

    def planned_conditions(self) -> Row:
        if self.exposures:
            return {"elastomer": "natural", **self.exposures["natural"]}
        return {"strain": 1, "temperature_c": self.terms.temperature_c} if self.test == "shear" else {}

    def judge(self, trial: Trial) -> Iterator[Finding]:
        yield from self._exposure_checks(trial.conditions) if self.exposures else self._condition_checks(trial)
        point = trial.points[0] if trial.points else {}
        for measure in self.measures:
            key = MEASURES[measure].key
            yield from self._measure_checks(measure, point, trial.declared)
            if is_number(value := point.get(key.name)):
                yield Value(key.name, Text(key.label), float(value), key.unit)
        yield from self._context_checks(point, trial.declared)

    def _measure_checks(self, measure: str, point: Row, declared: Row) -> Iterator[Check]:
        key, limits = MEASURES[measure].key, self.limits(measure)
        if key.type == "boolean":
            limit = limits[0] if limits else Limit(self.clause, binds=False)
            yield check_absent(TESTS[measure], point, clause=limit.clause, otherwise=limit.otherwise)
            return
        sides = {side: declared[each.name] for side, each in self.open_limits(measure).items()}
        if sides and not undeclared(*sides.values()):
            limits.append(Limit(self.clause, sides.get("min"), sides.get("max")))
        check, *advice = check_number(measure, Text(key.label), key.unit, point.get(key.name), limits, self.clause)
        yield replace(check, note=undeclared(*sides.values()) or check.note)
        yield from advice

    def _context_checks(self, point: Row, declared: Row) -> Iterator[Check]:
        materials, modulus = self.subject.edition.materials, self.compound.shear_modulus_mpa
        if self.item.subject == "inner" and materials.annex_binds and modulus is None:
            note = text("The compound must declare it, since the standard's limits go by it.")
            yield self.missing("compound_modulus", text("Shear modulus"), note)
        if self.test == "shear":
            yield Check.between(
                "compound_modulus_in_range",
                text("The compound's shear modulus lies in the declared range"),
                clause=self.clause,
                value=modulus,
                low=declared["min_shear_modulus_mpa"],
                high=declared["max_shear_modulus_mpa"],
                unit="MPa",
                otherwise=Verdict.INCOMPLETE,
            )
        if self.test == "hardness" and declared and None not in declared.values():
            yield Check.at_most(
                "declared_range",
                text("Width of the declared range"),
                clause=self.clause,
                value=exact(declared["max_hardness_irhd"]) - exact(declared["min_hardness_irhd"]),
                limit=2 * HARDNESS_TOLERANCE_IRHD,
                unit="IRHD",
                otherwise=Verdict.INCOMPLETE,
            )
        if self.test == "brittleness" and self.terms.min_service_temperature_c is not None:
            yield Check.at_most(
                "service_temperature",
                text("Brittleness against the lowest service temperature"),
                clause=self.clause,
                value=point.get("brittleness_c"),
                limit=self.terms.min_service_temperature_c,
                unit="°C",
                exclusive=True,
            )

    def _condition_checks(self, trial: Trial) -> Iterator[Check]:
        planned = self.planned_conditions()
        for key in self.conditions():
            if key.name in planned:
                yield self.held(key, [trial.conditions[key.name]], planned[key.name])
            elif self.test == "crystallisation" and key is keys.TEMPERATURE:
                yield Check.at_most(
                    f"held_{key.name}",
                    Text(key.label),
                    clause=self.clause,
                    value=trial.conditions[key.name],
                    limit=exact(max(0, self.terms.min_service_temperature_c or 0)) + self.margin(key, 0),
                    unit=key.unit,
                    note=Text(keys.CONFIRM),
                    otherwise=Verdict.INCOMPLETE,
                )
            elif trial.conditions[key.name] is None:
                yield self.missing(f"held_{key.name}", Text(key.label))

    def _exposure_checks(self, given: Row) -> Iterator[Check]:
        """The engineer may agree to other ageing, and to what the standard leaves open. That is then a warning."""
        if absent := [key for key in self.conditions()[:-1] if given[key.name] is None]:
            yield from (self.missing(f"held_{key.name}", Text(key.label)) for key in absent)
            return
        verdict = Verdict.WARNING if given["agreed"] else Verdict.INCOMPLETE
        note = Text(AGREED.label) if given["agreed"] else text("Other conditions need the engineer's agreement.")
        exposure: Mapping[str, float] = self.exposures.get(given["elastomer"], {})
        if exposure.keys() != self.exposures["natural"].keys():
            yield self.finding("held_elastomer", Text(ELASTOMER.label), verdict, note)
        if self.test != "ageing":
            verdict, note = Verdict.INCOMPLETE, text("The standard fixes this condition, whatever was agreed.")
        for name, level in exposure.items():
            key = EXPOSURE[name]
            least = level if key is keys.HOURS else exact(level) - self.margin(key, level)
            check = self.reaches(f"held_{name}", Text(key.label), given[name], least, unit=key.unit)
            if key is keys.TEMPERATURE:
                check = self.held(key, [given[name]], level)
            yield check if check.verdict is Verdict.PASS else replace(check, verdict=verdict, note=note)

    def read(self, recording: Recording) -> Reading:
        if self.test == "shear":
            reading = RubberByTemperature(self.item, self.subject).read(recording)
            return replace(reading, points=reading.points[:1])
        push, size = Push.of(recording), recording.size
        peak = int(push.force_kn.argmax())
        strains = np.maximum.accumulate(push.travel_mm[: peak + 1]) / size.length_mm
        strain, stress = float(strains[-1]), size.stress_mpa(float(push.force_kn[peak]))
        if self.test == "fracture":
            return push.reading([{"fracture_strain": strain, "fracture_stress_mpa": stress}])
        modulus = size.stress_mpa(float(np.interp(1, strains, push.force_kn[: peak + 1]))) if strain >= 1 else None
        return push.reading(
            [{"tensile_strength_mpa": stress, "elongation_percent": 100 * strain, "modulus_mpa": modulus}]
        )
