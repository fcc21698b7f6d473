"""From a rig's channels to points."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from calcs.checks import Verdict
from calcs.errors import InputError
from calcs.loops import Cycle, Rig, find_cycles
from calcs.loops.record import Record, clean_record
from calcs.loops.signals import Signal, Values
from calcs.loops.trace import thin
from calcs.routine import Channels, conduct
from calcs.routine.case import Case
from calcs.routine.properties import is_near
from calcs.routine.selection import JUDGED_CYCLE, loading_checks
from calcs.routine.soundness import cycle_faults
from calcs.text import Text, text
from calcs.type_tests.form import Row
from calcs.type_tests.pieces import Size
from calcs.type_tests.results import Plot, Series

TRACE_POINTS = 2000
SAME_RUN_PERCENT = 10
SAME_RUN_MPA = 0.5
FEWEST_ROWS = 10
SETBACK = 0.05  # of the travel: a push that goes back further has ended


@dataclass(frozen=True)
class Reading:
    """The points and conditions that a recording shows. The tester adds the rest, such as the temperature."""

    points: tuple[Row, ...]
    plot: Plot
    warnings: tuple[Text, ...] = ()
    conditions: Row = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        warnings = [warning.to_json() for warning in self.warnings]
        return vars(self) | {"points": list(self.points), "plot": self.plot.to_json(), "warnings": warnings}


@dataclass(frozen=True)
class Recording:
    channels: Channels
    size: Size
    rig: Rig

    def axial_stress_mpa(self, start: int, stop: int) -> float | None:
        """The mean between two rows. Rigs give compression either sign, so it is never negative."""
        load = conduct.mean_load(conduct.recorded_loads(self.channels, slice(start, stop + 1)))
        return None if load is None else self.size.stress_mpa(load)

    def with_sign_warning(self, reading: Reading) -> Reading:
        if self.channels.axial_kn is None:
            return reading
        warning = text("An axial load is read as compression. Type a minus before a stress that was a tension.")
        return replace(reading, warnings=(*reading.warnings, warning))


def unusable(reason: Text) -> InputError:
    return InputError(reason, field="recording")


def trace(x: Values, force: Values) -> Plot:
    series = Series.of(text("Recording"), thin(x, force, TRACE_POINTS), "line")
    return Plot("recording", text("Recording"), text("Displacement (mm)"), text("Force (kN)"), (series,))


class Cycles:
    """A recording's cycles, in runs of one amplitude, frequency and axial load."""

    def __init__(self, recording: Recording, case: Case) -> None:
        self.recording, self.case, channels = recording, case, recording.channels
        self.rig = recording.rig if case.test == "shear" else Rig()
        self.loops = find_cycles(
            channels.displacement_mm, channels.force_kn, channels.time_s, rig=self.rig, by_force=case.test != "shear"
        )
        runs: list[list[Cycle]] = []
        for cycle in self.loops.cycles:
            if runs and self._is_same_run(runs[-1][-1], cycle):
                runs[-1].append(cycle)
            else:
                runs.append([cycle])
        self.runs = [run for run in runs if len(run) >= JUDGED_CYCLE]
        if not self.runs:
            raise unusable(text("The record holds no three complete cycles at one loading."))

    def point(self, cycle: Cycle) -> Row:
        size = self.recording.size
        if self.case.test == "compression":
            mean = abs(cycle.centre_kn)
            swing = cycle.amplitude_kn / mean if mean else None
            return {"stress_mpa": size.stress_mpa(mean), "swing": swing, "kv_kn_per_mm": cycle.kh_kn_per_mm}
        return cycle.to_json() | {
            "strain": cycle.amplitude_mm / size.length_mm,
            "stress_mpa": self.recording.axial_stress_mpa(cycle.start, cycle.stop),
            "shear_modulus_mpa": size.stress_mpa(cycle.kh_kn_per_mm) * size.length_mm,
        }

    def reading(self, runs: Sequence[Sequence[Cycle]], points: Sequence[Row]) -> Reading:
        """Refuses runs that show a fault of the rig."""
        record, warnings = self.loops.record, list(self.loops.warnings)
        for run in runs:
            for fault in self._faults(run):
                raise unusable(text("Cycle %(number)s: %(fault)s", number=run[JUDGED_CYCLE - 1].number, fault=fault))
        if any(self._rig_weighs_much(run[JUDGED_CYCLE - 1]) for run in runs):
            warnings.append(text("The declared friction and inertia are over a tenth of the recorded force."))
        if unused := len(self.loops.cycles) - sum(map(len, runs)):
            warnings.append(text("Cycles that gave no point: %(count)s.", count=unused))
        plot = trace(record.displacement.values, record.force.values / self.rig.isolators)
        return Reading(tuple(points), plot, tuple(warnings))

    def _faults(self, run: Sequence[Cycle]) -> Iterator[Text]:
        record = self.loops.record
        yield from cycle_faults(self.case, run[:JUDGED_CYCLE], record)
        for check in loading_checks(self.case, run[JUDGED_CYCLE - 1], record):
            if check.id == "centre" and check.note:
                yield check.note
        if self.rig.moving_mass_kg and not (run[JUDGED_CYCLE - 1].frequency_hz or self.rig.frequency_hz):
            yield text("The rig's inertia cannot be removed without the test frequency.")

    def _rig_weighs_much(self, cycle: Cycle) -> bool:
        record = self.loops.record
        force = Signal(record.force.values[record.rows_between(cycle.start, cycle.stop)], record.force.noise)
        checks = conduct.rig_share_checks(self.case, self.rig, force, cycle)
        return any(check.verdict is not Verdict.PASS for check in checks)

    def _is_same_run(self, before: Cycle, cycle: Cycle) -> bool:
        if before.step != cycle.step:
            return False
        if self.case.test == "compression":
            return True
        earlier, later = (self.recording.axial_stress_mpa(each.start, each.stop) or 0 for each in (before, cycle))
        is_same_load = abs(later - earlier) <= max(SAME_RUN_MPA, earlier * SAME_RUN_PERCENT / 100)
        if before.frequency_hz and cycle.frequency_hz:
            return is_same_load and is_near(cycle.frequency_hz, before.frequency_hz, SAME_RUN_PERCENT)
        return is_same_load


@dataclass(frozen=True)
class Push:
    """The outward way to the furthest displacement, from the record's start, with both channels positive."""

    travel_mm: Values
    force_kn: Values
    record: Record

    @classmethod
    def of(cls, recording: Recording) -> "Push":
        record = clean_record(recording.channels.displacement_mm, recording.channels.force_kn)
        x, force = record.displacement.values, record.force.values
        if len(x) < FEWEST_ROWS or np.ptp(x) <= 20 * record.displacement.noise or not np.ptp(force):
            raise unusable(text("The record holds no ramp."))
        end = int(np.abs(x - x[0]).argmax())
        travel, load = (x[: end + 1] - x[0]) * np.sign(x[end] - x[0]), force[: end + 1] - force[0]
        if (np.maximum.accumulate(travel) - travel).max() > max(SETBACK * travel[-1], 12 * record.displacement.noise):
            raise unusable(text("The record turns back before its furthest point. Give the last push alone."))
        load = load * np.sign(load[np.abs(load).argmax()])
        rig = recording.rig
        return cls(travel, np.maximum(load - rig.friction_kn, 0) / rig.isolators, record)

    def reading(self, points: Sequence[Row], **conditions: Any) -> Reading:
        return Reading(tuple(points), trace(self.travel_mm, self.force_kn), self.record.warnings, conditions)

    def first_peak(self, fall: float) -> int | None:
        """The row from which the force first falls by that share of its greatest value, and more than noise."""
        least = max(fall * self.force_kn.max(), 10 * self.record.force.noise)
        has_fallen = np.maximum.accumulate(self.force_kn) - self.force_kn > least
        return int(self.force_kn[: has_fallen.argmax()].argmax()) if has_fallen.any() else None
