"""Capacity in shear (ISO 22762-3:2010 6.5.7 and Annex B; GB 20688.3-2006 Table 5) and EN 15129's in compression."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calcs.checks import Check, Verdict
from calcs.design import verify
from calcs.design.keys import Key
from calcs.errors import InputError
from calcs.loops.record import clean_record
from calcs.numbers import exact, show
from calcs.text import Text, gettext_noop, text
from calcs.type_tests import keys
from calcs.type_tests.form import Row, Trial
from calcs.type_tests.procedures.base import Procedure
from calcs.type_tests.recordings import FEWEST_ROWS, Push, Reading, Recording, trace, unusable
from calcs.type_tests.results import Finding, Plot, Series, Value

FALL = 0.02  # of the greatest force: the curve no longer rises
BREAK_FALL, BREAK_TRAVEL = 0.2, 0.02  # a break loses that share of the force within that share of the travel
ROOM_MARGIN_C = 5  # for "around 23 °C" in ISO B.3.3 and GB E.3
OFF_CENTRE = 0.1  # of the travel and of the force
LAST_TRAVEL = 0.1
OUTCOMES = {
    "none": gettext_noop("No failure, and the force still rising"),
    "breaking": gettext_noop("Breaking"),
    "buckling": gettext_noop("Buckling"),
    "roll_out": gettext_noop("Roll-out"),
    "defect": gettext_noop("A visible defect"),
}
OUTCOME = Key("outcome", gettext_noop("Outcome"), "choice", required=True, choices=tuple(OUTCOMES.items()))
REACHED = replace(keys.STRAIN, required=True, help=gettext_noop("At failure, or else the greatest. 1 is 100 per cent."))


class Ultimate(Procedure):
    """A point is one push under one load. A push can destroy a piece, so the loads may be shared among pieces."""

    uses_up_piece = True

    def conditions(self) -> tuple[Key, ...]:
        return (keys.TEMPERATURE,)

    def columns(self) -> tuple[Key, ...]:
        return (keys.required(keys.STRESS), REACHED, OUTCOME)

    def planned_conditions(self) -> Row:
        return {"temperature_c": self.terms.temperature_c}

    def planned_points(self) -> tuple[Row, ...]:
        strain = self._needed_strain(self.settings)
        return tuple({"stress_mpa": stress, "strain": strain} for stress in self._stresses().values())

    def validate(self, trial: Trial) -> None:
        for index, point in enumerate(trial.points[:-1], start=1):
            if point["outcome"] == "breaking":
                raise InputError(
                    text("The piece broke before this push. Record another piece."), field=f"points.{index}"
                )

    def judge(self, trial: Trial) -> Iterator[Finding]:
        subject, needed = self.subject, self._needed_strain(trial.declared)
        yield self.reaches("points", text("Pushes"), len(trial.points), 1)
        yield self._temperature_check(trial)
        low = exact(subject.min_stress_mpa) - self.margin(keys.STRESS, subject.design_stress_mpa)
        high = exact(subject.max_stress_mpa) + self.margin(keys.STRESS, subject.max_stress_mpa)
        for index, point in enumerate(trial.points):
            if point["outcome"] != "none" and point["stress_mpa"] <= high:
                otherwise = Verdict.FAIL if point["stress_mpa"] >= low else Verdict.WARNING
                yield self._failure_check(f"failure_{index + 1}", point, needed, otherwise)

    def _failure_check(self, id: str, point: Row, needed: float, otherwise: Verdict) -> Check:
        """A defect is seen after the push, so an overshoot does not show that it came after the needed strain."""
        outcome, is_defect = Text(OUTCOMES[point["outcome"]]), point["outcome"] == "defect"
        check = Check.at_least(
            id,
            text("%(outcome)s at %(stress)s MPa", outcome=outcome, stress=show(point["stress_mpa"])),
            clause=self.clause,
            value=point["strain"],
            limit=exact(needed) + (self.margin(keys.STRAIN, needed) if is_defect else 0),
            exclusive=True,
            otherwise=otherwise,
        )
        if is_defect and check.verdict is Verdict.PASS:
            note = text("Nothing shows at which strain the defect arose, so this push does not count.")
            return replace(check, verdict=Verdict.WARNING, note=note)
        return check

    def _temperature_check(self, trial: Trial) -> Check:
        standard = exact(self.terms.temperature_c)
        return Check.between(
            "held_temperature_c",
            Text(keys.TEMPERATURE.label),
            clause=self.clause,
            value=trial.conditions["temperature_c"],
            low=standard - ROOM_MARGIN_C,
            high=standard + ROOM_MARGIN_C,
            unit="°C",
            otherwise=Verdict.WARNING,
        )

    def judge_together(self, trials: Sequence[Trial]) -> Iterator[Finding]:
        points = [point for trial in trials for point in trial.points]
        needed = max(self._needed_strain(trial.declared) for trial in trials)
        titles = {1: text("Strain reached under the maximum load"), -1: text("Strain reached under the minimum load")}
        sound = [point for point in points if point["outcome"] != "defect"]
        for side, stress in self._stresses().items():
            reached = [point["strain"] for point in sound if side * point["stress_mpa"] >= side * stress]
            absent = text("No push that counts was made at %(stress)s MPa or beyond.", stress=show(stress, 6))
            yield self.reaches(
                "at_max_force" if side > 0 else "at_min_force",
                titles[side],
                max(reached, default=None),
                needed,
                note=(Text(keys.CONFIRM) if self.settings else None) if reached else absent,
                working=(f"σ {'≥' if side > 0 else '≤'} {show(stress, 6)} MPa",),
            )
        yield from self._nominal_strains(points)
        yield self._diagram(points)

    def _needed_strain(self, declared: Mapping[str, float]) -> float:
        return float(exact(self.subject.max_strain) * exact(declared.get("displacement_factor", 1)))

    def _stresses(self) -> dict[int, float]:
        """By side: 1 for the maximum load, and -1 for the minimum (ISO Table 7)."""
        subject = self.subject
        is_spared = subject.isolator.design.is_bolted and subject.min_stress_mpa >= 0
        least = {} if is_spared and not self.rules.always_at_min_force else {-1: subject.min_stress_mpa}
        return least | {1: subject.max_stress_mpa}

    def _nominal_strains(self, points: Sequence[Row]) -> Iterator[Finding]:
        """What GB's ultimate class goes by. The specification may not declare more than a push showed."""
        declared = self.subject.isolator.declared
        nominal = declared.nominal_stress_mpa or self.subject.design_stress_mpa
        for times, name, title in (
            (1, "ultimate_strain_at_nominal", text("Ultimate strain at the nominal stress")),
            (2, "ultimate_strain_at_twice_nominal", text("Ultimate strain at twice the nominal stress")),
        ):
            near = [point for point in points if self.is_at(keys.STRESS, point["stress_mpa"], times * nominal)]
            claimed = getattr(declared, name) or 0  # a defect can speak against it, but never for it
            near = [point for point in near if point["outcome"] != "defect" or point["strain"] < claimed]
            failed = [point["strain"] for point in near if point["outcome"] != "none"]
            strain = min(failed) if failed else max((point["strain"] for point in near), default=None)
            if strain is not None:
                yield Value(name, title, strain)
            if getattr(declared, name) is not None:
                otherwise = Verdict.FAIL if failed else Verdict.INCOMPLETE
                note = text(
                    "The specification declares it, from a test at %(stress)s MPa.", stress=show(times * nominal)
                )
                yield self.reaches(name, title, strain, getattr(declared, name), otherwise=otherwise, note=note)

    def _diagram(self, points: Sequence[Row]) -> Plot:
        """The boundary joins the critical stress to each stress's least failure, or else its furthest push."""
        diagram = verify(self.subject.isolator, self.subject.edition.design).diagram
        failed = [(point["strain"], point["stress_mpa"]) for point in points if point["outcome"] != "none"]
        whole = [(point["strain"], point["stress_mpa"]) for point in points if point["outcome"] == "none"]
        limits = {stress: strain for strain, stress in (*sorted(whole), *sorted(failed, reverse=True))}
        tested = [(limits[stress], stress) for stress in sorted(limits, reverse=True)]
        critical = [point for point in diagram.boundary[:1] if tested and not point[0] and point[1] > tested[0][1]]
        series = (
            Series.of(text("Boundary from the tests"), critical + tested, "line"),
            Series.of(text("Failure"), failed, "points"),
            Series.of(text("No failure"), whole, "points"),
            Series.of(text("Calculated buckling"), diagram.boundary, "limit"),
            Series.of(text("Calculated roll-out"), diagram.roll_out, "limit"),
            Series.of(text("Design"), ((each.strain, each.stress_mpa) for each in diagram.design_points), "points"),
        )
        shown = tuple(each for each in series if each.points)
        return Plot("diagram", text("Ultimate property diagram"), keys.axis(keys.STRAIN), keys.axis(keys.STRESS), shown)

    def read(self, recording: Recording) -> Reading:
        """A force that falls marks the failure. Only the tester can say that there was none."""
        push = Push.of(recording)
        if _starts_on_the_other_side(push):
            raise unusable(text("The push starts on the other side of the centre. Give it from the centre on."))
        peak, travel, force = push.first_peak(FALL), push.travel_mm, push.force_kn
        row, outcome = len(travel) - 1, None
        if peak is not None:
            soon = max(peak + 2, int(np.count_nonzero(travel <= travel[peak] + BREAK_TRAVEL * travel[-1])))
            is_sudden = force[peak:soon].min() < (1 - BREAK_FALL) * force[peak]
            unstable = "buckling" if self.subject.isolator.design.is_bolted else "roll_out"
            row, outcome = peak, "breaking" if is_sudden else unstable

        def stress_from(share: float) -> float | None:
            start = min(row, int(np.argmax(travel > share * travel[row])))
            return recording.axial_stress_mpa(push.record.original_row(start), push.record.original_row(row))

        stress, last, warnings = stress_from(0.05), stress_from(1 - LAST_TRAVEL), push.record.warnings
        margin = self.margin(keys.STRESS, max(stress or 0, self.subject.design_stress_mpa))
        if stress is not None and last is not None and abs(last - stress) > margin:
            stress = last
            warnings += (text("The axial load was not held steady. The load at the end of the push counts."),)
        strain = float(travel[row]) / recording.size.length_mm
        reading = push.reading([{"stress_mpa": stress, "strain": strain, "outcome": outcome}])
        reading = replace(reading, warnings=warnings)
        return recording.with_sign_warning(reading) if self.subject.min_stress_mpa < 0 else reading


def _starts_on_the_other_side(push: Push) -> bool:
    """Both channels pass through zero on the way, which an offset in one of them does not explain."""
    channels = (push.record.displacement.values, push.record.force.values)
    ways = (values[: len(push.travel_mm)] for values in channels)
    return all(min(way.max(), -way.min()) > OFF_CENTRE * np.ptp(way) for way in ways)


class CompressionCapacity(Procedure):
    test = "compression"
    most_points = 1

    def conditions(self) -> tuple[Key, ...]:
        return (keys.DAMAGED,)

    def columns(self) -> tuple[Key, ...]:
        return (keys.required(keys.STRESS),)

    def planned_points(self) -> tuple[Row, ...]:
        """The greatest long-term load, or the seismic one where the project gives none."""
        loads = self.subject.isolator.loads
        return ({"stress_mpa": self.subject.stress_of(loads.max_long_term_force_kn or loads.max_force_kn)},)

    def judge(self, trial: Trial) -> Iterator[Finding]:
        carried = trial.points[0]["stress_mpa"] if trial.points else None
        yield self.reaches(
            "carried", text("Stress carried"), carried, self.planned_points()[0]["stress_mpa"], unit="MPa"
        )
        yield self.undamaged(trial)

    def read(self, recording: Recording) -> Reading:
        record = clean_record(recording.channels.displacement_mm, recording.channels.force_kn)
        if len(record.force.values) < FEWEST_ROWS:
            raise unusable(text("The record holds no ramp."))
        point = {"stress_mpa": recording.size.stress_mpa(max(map(abs, record.force.extremes())))}
        return Reading((point,), trace(record.displacement.values, record.force.values), record.warnings)
