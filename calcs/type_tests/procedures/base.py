"""What every item's procedure has."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from calcs.checks import Check, Verdict
from calcs.design.keys import Key
from calcs.design.schema.product import GEOMETRY
from calcs.errors import InputError
from calcs.numbers import Number, exact, show
from calcs.routine.correcting import NEAR_TEMPERATURE_C
from calcs.text import Text, text
from calcs.type_tests import keys
from calcs.type_tests.form import MOST_POINTS, Form, Row, Trial
from calcs.type_tests.items import Item
from calcs.type_tests.pieces import allowed_pieces, piece_keys
from calcs.type_tests.recordings import Reading, Recording
from calcs.type_tests.results import Finding
from calcs.type_tests.subject import Subject
from calcs.type_tests.tables import RECOMMENDED_PIECES


class Procedure:
    """One item for one subject. `judge` takes each piece, and `judge_together` what several pieces may share."""

    most_points = MOST_POINTS
    uses_up_piece = False
    reads_recordings = True
    test = "shear"  # how the piece is loaded

    def __init__(self, item: Item, subject: Subject) -> None:
        self.item, self.subject, self.terms = item, subject, subject.terms
        self.rules = subject.edition.type_tests
        self.clause = self.rules.clauses.get(item.id, item.clause)
        self.settings = self.rules.settings.get(item.id, {})

    def declared(self) -> tuple[Key, ...]:
        return tuple(keys.setting_key(name, default) for name, default in self.settings.items())

    def conditions(self) -> tuple[Key, ...]:
        raise NotImplementedError

    def columns(self) -> tuple[Key, ...]:
        raise NotImplementedError

    def planned_conditions(self) -> Row:
        return {}

    def planned_points(self) -> tuple[Row, ...]:
        return ({},)

    def validate(self, trial: Trial) -> None:
        """Refuse what each key allows, but the record as a whole cannot be."""

    def judge(self, trial: Trial) -> Iterator[Finding]:
        raise NotImplementedError

    def judge_together(self, trials: Sequence[Trial]) -> Iterator[Finding]:
        return iter(())

    def read(self, recording: Recording) -> Reading:
        raise NotImplementedError

    def form(self) -> Form:
        is_isolator = self.item.subject == "isolator"
        return Form(
            item=self.item,
            clause=self.clause,
            piece=piece_keys(self.item),
            geometry=GEOMETRY if is_isolator else (),
            declared=self.declared(),
            conditions=self.conditions(),
            points=self.columns(),
            most_points=self.most_points,
            planned_conditions=self.planned_conditions(),
            planned_points=self.planned_points(),
            pieces=allowed_pieces(self.item, self.subject),
            recommended_pieces=RECOMMENDED_PIECES.get(self.item.id),
            uses_up_piece=self.uses_up_piece or not is_isolator,
            reads_recordings=self.reads_recordings,
            is_axial=self.test in ("compression", "tensile"),
        )

    def finding(self, id: str, title: Text, verdict: Verdict, note: Text | None = None) -> Check:
        return Check(id, title, self.clause, verdict, note=note)

    def missing(self, id: str, title: Text, note: Text | None = None) -> Check:
        return self.finding(id, title, Verdict.INCOMPLETE, note or text("No value was given."))

    def reaches(self, id: str, title: Text, value: Number | None, least: Number | None, **how: Any) -> Check:
        """A test that falls short is incomplete: it says nothing against the isolator."""
        how = {"otherwise": Verdict.INCOMPLETE} | how
        return Check.at_least(id, title, clause=self.clause, value=value, limit=least, **how)

    def margin(self, key: Key, level: Number) -> Number:
        """How far a condition may lie from its level."""
        if key.name == "temperature_c":
            return NEAR_TEMPERATURE_C
        scale = abs(exact(level)) or exact(self.subject.design_stress_mpa if key.name == "stress_mpa" else 1)
        return scale * exact(self.terms.condition_tolerance_percent) / 100

    def is_at(self, key: Key, value: Number, level: Number) -> bool:
        return abs(exact(value) - exact(level)) <= self.margin(key, level)

    def held(self, key: Key, values: Iterable[float | None], level: float) -> Check:
        """A condition at its level, shown by the value that lies furthest from it."""
        given = list(values)
        known = [value for value in given if value is not None]
        furthest = max(known, key=lambda value: abs(value - level)) if known and known == given else None
        low, high = (exact(level) + side * self.margin(key, level) for side in (-1, 1))
        return Check.between(
            f"held_{key.name}",
            Text(key.label),
            clause=self.clause,
            value=furthest,
            low=low,
            high=high,
            unit=key.unit,
            otherwise=Verdict.INCOMPLETE,
        )

    def undamaged(self, trial: Trial) -> Check:
        title, damaged = text("State after the test"), trial.conditions["damaged"]
        if damaged is None:
            return self.missing("damage", title)
        if damaged:
            return self.finding("damage", title, Verdict.FAIL, text("The piece was damaged under test."))
        return self.finding("damage", title, Verdict.PASS, text("No damage was seen."))

    def setting_checks(self, trial: Trial) -> Iterator[Check]:
        """A † limit can be changed, but never out of the engineer's sight."""
        for name, default in self.settings.items():
            if (given := trial.declared[name]) != default:
                note = text("%(given)s was declared. The default is %(usual)s.", given=show(given), usual=show(default))
                yield self.finding(name, Text(keys.setting_key(name, default).label), Verdict.WARNING, note)


def undeclared(*limits: Number | None) -> Text | None:
    return text("The manufacturer must declare this limit before the test.") if None in limits else None


def require_rising(trial: Trial, name: str) -> None:
    for index in range(1, len(trial.points)):
        if trial.points[index][name] <= trial.points[index - 1][name]:
            raise InputError(text("It must be greater than in the point before."), field=f"points.{index}.{name}")


def rounded(value: float) -> float:
    """Without the last digits of a fit, so that a result on its limit stays on it."""
    return float(f"{value:.10g}")
