"""Tests that cycle a piece in shear or compression, and those of them that give one point."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import mean

from calcs.checks import Check, Verdict, overall, worst
from calcs.design.keys import Key
from calcs.errors import InputError
from calcs.loops import Cycle
from calcs.loops.ramp import read_ramp
from calcs.loops.record import clean_record
from calcs.numbers import exact, show
from calcs.routine import Conditions, Criteria
from calcs.routine.case import Case
from calcs.routine.correcting import find_corrections
from calcs.routine.properties import tolerance_percent
from calcs.routine.selection import JUDGED_CYCLE, LOAD_SWING
from calcs.routine.typed import UNIT_MISTAKE
from calcs.text import Text, gettext_noop, text
from calcs.type_tests import keys
from calcs.type_tests.form import Row, Trial
from calcs.type_tests.pieces import piece_checks
from calcs.type_tests.procedures.base import Procedure
from calcs.type_tests.recordings import Cycles, Reading, Recording, trace, unusable
from calcs.type_tests.results import Finding, Value
from calcs.type_tests.tables import RECOMMENDED_PIECES

RESIDUAL_OFFSET = Key("residual_offset_mm", gettext_noop("Residual offset"), unit="mm", low=0, high=1000)


@dataclass(frozen=True)
class Corrected:
    value: Fraction | None
    verdict: Verdict
    note: Text | None = None
    working: tuple[str, ...] = ()


class Cyclic(Procedure):
    test = "shear"  # the routine test that loads a piece in the same way

    def properties(self) -> tuple[str, ...]:
        return self.subject.shear_properties if self.test == "shear" else ("kv_kn_per_mm",)

    def loading(self) -> dict[Key, float]:
        """The conditions that the standard fixes."""
        stress = {keys.STRESS: self.subject.design_stress_mpa}
        if self.test == "compression":
            return stress | {keys.SWING: LOAD_SWING}
        return {keys.STRAIN: self.subject.design_strain} | stress

    def ambient(self) -> dict[Key, float | None]:
        """The conditions that results can be corrected for."""
        frequency = {keys.FREQUENCY: self.terms.frequency_hz} if self.test == "shear" else {}
        return frequency | {keys.TEMPERATURE: self.terms.temperature_c}

    def conditions(self) -> tuple[Key, ...]:
        return (*self.loading(), *self.ambient(), keys.DAMAGED)

    def columns(self) -> tuple[Key, ...]:
        return tuple(keys.MEASURED[name] for name in self.properties())

    def planned_conditions(self) -> Row:
        return {key.name: level for key, level in (*self.loading().items(), *self.ambient().items())}

    def loading_checks(self, trial: Trial, rows: Sequence[Row]) -> Iterator[Check]:
        for key, level in self.loading().items():
            if key is not keys.STRESS or trial.piece.get("piece_class") != "shear_block":
                yield self.held(key, (row[key.name] for row in rows or [trial.conditions]), level)

    def case(self, temperature_c: float | None, reference: Row) -> Case:
        """The routine test's view of one point, so that both correct and read cycles alike."""
        if self.item.subject == "isolator":
            kind = self.subject.isolator.design.kind
        else:
            kind = "HDR" if self.subject.compound(self.item.subject).high_damping else "LNR"
        criteria = Criteria(
            kind=kind,
            tolerance_class=self.terms.tolerance_class,
            design_values={},
            design_force_kn=None,
            amplitude_mm=None,
            frequency_hz=reference.get("frequency_hz"),
            temperature_c=reference.get("temperature_c"),
            scragged=False,
            curves=self.terms.curves,
        )
        conditions = Conditions(temperature_c, None, None, damaged=False, residual_offset_mm=None, scragged=False)
        return Case(self.test, conditions, criteria, self.subject.edition.routine)

    def corrected(self, row: Row, name: str, reference: Row) -> Corrected:
        """A point's property at the reference's temperature and frequency."""
        if row[name] is None:
            return Corrected(None, Verdict.INCOMPLETE, text("No value was given."))
        found = find_corrections(self.case(row["temperature_c"], reference), name, row.get("frequency_hz")).values()
        verdict = worst(each.verdict for each in found)
        note = next(each.note for each in found if each.verdict is verdict)
        if not verdict.is_acceptable:
            return Corrected(None, verdict, note)
        factors = [each.factor or 1 for each in found]
        value = exact(row[name]) * math.prod(map(exact, factors))
        product = " × ".join(show(each, 5) for each in (row[name], *factors))
        working = (*(line for each in found for line in each.working), f"{product} = {show(value, 5)}")
        return Corrected(value, verdict, note, working)

    def read(self, recording: Recording) -> Reading:
        cycles = Cycles(recording, self.case(None, {}))
        runs = self.wanted_runs(cycles)[: self.most_points]
        return cycles.reading(runs, [cycles.point(run[JUDGED_CYCLE - 1]) for run in runs])

    def wanted_runs(self, cycles: Cycles) -> list[list[Cycle]]:
        """Those at the specified amplitude. Failing that all, so that the verdict shows how far off they are."""
        sizes = {key: level for key, level in self.loading().items() if key in (keys.STRAIN, keys.SWING)}

        def is_wanted(run: list[Cycle]) -> bool:
            point = cycles.point(run[JUDGED_CYCLE - 1])
            return all(self.is_at(key, point[key.name], level) for key, level in sizes.items() if point.get(key.name))

        return [run for run in cycles.runs if is_wanted(run)] or cycles.runs


class DesignValues(Cyclic):
    """The third cycle's values, corrected, against the design's."""

    most_points = 1

    def validate(self, trial: Trial) -> None:
        for point in trial.points:
            for name, value in point.items():
                design = self.subject.design_values.get(name)
                if design and value and not design / UNIT_MISTAKE <= value <= design * UNIT_MISTAKE:
                    message = text(
                        "This is far from the design value, %(design)s. Check its unit.", design=show(design)
                    )
                    raise InputError(message, field=f"points.0.{name}")

    def judge(self, trial: Trial) -> Iterator[Finding]:
        yield from self.loading_checks(trial, trial.rows)
        row = trial.rows[0] if trial.points else dict.fromkeys(self.properties())
        for name in self.properties():
            key, corrected = keys.MEASURED[name], self.corrected(row, name, self.planned_conditions())
            check = self._property_check(key, corrected)
            yield replace(check, verdict=worst((check.verdict, corrected.verdict)), working=corrected.working)
            if corrected.value is not None:
                yield Value(name, Text(key.label), float(corrected.value), key.unit)
        yield self.undamaged(trial)

    def _property_check(self, key: Key, corrected: Corrected) -> Check:
        title, note = Text(key.label), corrected.note
        if self.item.id in self.rules.reported:
            value = None if corrected.value is None else float(corrected.value)
            note = note or text("The standard asks for this value, and sets no limit.")
            return Check(key.name, title, self.clause, corrected.verdict, value, unit=key.unit, note=note)
        case = self.case(None, {})
        percent = tolerance_percent(self.test, case.criteria, case.rules)
        if percent is None:
            note = text("%(name)s is not a tolerance class of this standard.", name=self.terms.tolerance_class)
        return Check.within(
            key.name,
            title,
            clause=self.clause,
            value=corrected.value,
            nominal=None if percent is None else self.subject.design_values.get(key.name),
            percent=percent or 0,
            unit=key.unit,
            note=note,
        )


class Compression(DesignValues):
    test = "compression"


class Shear(DesignValues):
    def loading(self) -> dict[Key, float]:
        return super().loading() | {keys.STRAIN: self.subject.test_strain}

    def conditions(self) -> tuple[Key, ...]:
        is_limited = self.subject.edition.routine.residual_offset_limit_mm is not None
        return super().conditions() + ((RESIDUAL_OFFSET,) if is_limited else ())

    def judge(self, trial: Trial) -> Iterator[Finding]:
        yield from super().judge(trial)
        routine = self.subject.edition.routine
        if routine.residual_offset_limit_mm is not None:
            yield Check.at_most(
                "residual_offset",
                Text(RESIDUAL_OFFSET.label),
                clause=routine.residual_offset_clause,
                value=trial.conditions[RESIDUAL_OFFSET.name],
                limit=routine.residual_offset_limit_mm,
                unit="mm",
            )

    def judge_together(self, trials: Sequence[Trial]) -> Iterator[Finding]:
        """Table 3's limit on the mean. It only warns while more pieces are still to come."""
        individual, percent = self.subject.edition.routine.tolerances(self.terms.tolerance_class) or (0, 0)
        for name in self.properties() if percent < individual else ():
            if len(values := self._by_piece(trials, name)) > 1:
                key = keys.MEASURED[name]
                yield Check.within(
                    f"mean_{name}",
                    text("%(property)s: mean of the pieces", property=Text(key.label)),
                    clause=self.clause,
                    value=mean(values),
                    nominal=self.subject.design_values.get(name),
                    percent=percent,
                    unit=key.unit,
                    otherwise=Verdict.FAIL if len(values) >= RECOMMENDED_PIECES[self.item.id] else Verdict.WARNING,
                )

    def _by_piece(self, trials: Sequence[Trial], name: str) -> list[Fraction]:
        """Each piece's corrected value, from the tests that were run as they should be."""
        found: dict[str, list[Fraction]] = {}
        for trial in trials:
            conduct = (
                *piece_checks(self.item, self.subject, trial.piece, trial.geometry),
                *self.loading_checks(trial, trial.rows),
            )
            for row in trial.rows if overall(conduct).is_acceptable else ():
                if (value := self.corrected(row, name, self.planned_conditions()).value) is not None:
                    found.setdefault(trial.piece["name"].casefold(), []).append(value)
        return [mean(values) for values in found.values()]


class Ramp(DesignValues):
    test = "ramp"

    def properties(self) -> tuple[str, ...]:
        return ("ramp_kn_per_mm",)

    def read(self, recording: Recording) -> Reading:
        record = clean_record(recording.channels.displacement_mm, recording.channels.force_kn)
        ramp = read_ramp(record, self.subject.design_strain * recording.size.length_mm, recording.rig)
        if ramp is None:
            raise unusable(text("The record holds no ramp."))
        point = {
            "strain": ramp.displacement_mm / recording.size.length_mm,
            "stress_mpa": recording.axial_stress_mpa(record.original_row(ramp.start), record.original_row(ramp.stop)),
            "ramp_kn_per_mm": ramp.stiffness_kn_per_mm,
        }
        return Reading((point,), trace(record.displacement.values, record.force.values), record.warnings)
