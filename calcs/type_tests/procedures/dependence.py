"""How properties change over a series, against their values at a reference point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from calcs.checks import Check, Verdict, worst
from calcs.design.keys import Key
from calcs.numbers import Number, exact, show
from calcs.text import Text, gettext_noop, text
from calcs.type_tests import keys
from calcs.type_tests.form import Row, Trial
from calcs.type_tests.procedures.base import undeclared
from calcs.type_tests.procedures.cyclic import Cyclic
from calcs.type_tests.results import Finding, Plot, Series

_IF_DIFFERENT = gettext_noop("Only where it differs from the test's conditions.")


@dataclass(frozen=True)
class Ratios:
    """One property over its reference value, by the series' variable. The verdict says whether all points gave one."""

    points: tuple[tuple[float, Fraction], ...]
    verdict: Verdict
    note: Text | None


class Dependence(Cyclic):
    variable: Key

    def reference(self) -> float | None:
        raise NotImplementedError

    def levels(self, given: Sequence[float]) -> tuple[float, ...]:
        """Where the standard asks for a point, besides the reference."""
        return ()

    def extent(self) -> tuple[float, ...]:
        """More points for the plan, which meet `extent_checks`."""
        return ()

    def extent_checks(self, trial: Trial, given: Sequence[float]) -> Iterator[Finding]:
        return iter(())

    def unjudged(self) -> tuple[str, ...]:
        """Properties that may be given for a fit alone."""
        return ()

    def judged(self, trial: Trial) -> tuple[str, ...]:
        return self.properties()

    def series_rows(self, trial: Trial) -> list[Row]:
        return trial.rows

    def loading(self) -> dict[Key, float]:
        return {key: level for key, level in super().loading().items() if key.name != self.variable.name}

    def loading_checks(self, trial: Trial, rows: Sequence[Row]) -> Iterator[Check]:
        """Where the standard names no strain, that of the shear test serves as well as the design's."""
        is_free = self.item.subject == "isolator" and self.item.id not in self.rules.at_design_strain
        for check in super().loading_checks(trial, rows):
            if is_free and check.id == "held_strain" and check.verdict is not Verdict.PASS:
                other = self.held(keys.STRAIN, (row["strain"] for row in rows), self.subject.test_strain)
                yield other if other.verdict is Verdict.PASS else check
            else:
                yield check

    def ambient(self) -> dict[Key, float | None]:
        return {key: level for key, level in super().ambient().items() if key.name != self.variable.name}

    def declared(self) -> tuple[Key, ...]:
        if self.settings or self.item.id in (*self.rules.reported, *self.rules.change_percent):
            return super().declared()
        return tuple(key for name in self.properties() for key in keys.change_keys(name))

    def columns(self) -> tuple[Key, ...]:
        return (
            keys.required(self.variable),
            *(keys.MEASURED[name] for name in (*self.properties(), *self.unjudged())),
            *(replace(key, help=_IF_DIFFERENT) for key in (*self.loading(), *self.ambient())),
        )

    def planned_points(self) -> tuple[Row, ...]:
        levels = {*self._asked(()), *self.extent()}
        return tuple({self.variable.name: level} for level in sorted(levels))

    def judge(self, trial: Trial) -> Iterator[Finding]:
        rows = self.series_rows(trial)
        given = [row[self.variable.name] for row in rows]
        yield from self.loading_checks(trial, rows)
        yield self._levels_check(given)
        yield from self.extent_checks(trial, given)
        series = []
        for name in self.judged(trial):
            ratios = self.ratios(trial, name)
            for check in self.limit_checks(trial, name, ratios):
                yield replace(check, verdict=worst((check.verdict, ratios.verdict)), note=ratios.note or check.note)
            series.append(Series.of(Text(keys.MEASURED[name].label), ratios.points))
        if "damaged" in trial.conditions:
            yield self.undamaged(trial)
        is_logarithmic = self.variable is keys.FREQUENCY
        ratio = text("Over the reference value")
        yield Plot("series", Text(self.item.label), keys.axis(self.variable), ratio, tuple(series), is_logarithmic)

    def ratios(self, trial: Trial, name: str) -> Ratios:
        """Each point is first corrected to the temperature and frequency of the reference point."""
        variable, rows, level = self.variable.name, self.series_rows(trial), self.reference()
        near = [row for row in rows if level is not None and self.is_at(self.variable, row[variable], level)]
        base = min(near, key=lambda row: abs(row[variable] - level), default=None)
        if base is None or base[name] is None:
            return Ratios((), Verdict.INCOMPLETE, text("There is no value at the reference point."))
        rows = sorted(rows, key=lambda row: row[variable])
        found = [self.corrected(row, name, base | {variable: row[variable]}) for row in rows]
        verdict = worst(each.verdict for each in found)
        row, note = next((row, each.note) for row, each in zip(rows, found, strict=True) if each.verdict is verdict)
        points = tuple(
            (row[variable], each.value / exact(base[name])) for row, each in zip(rows, found, strict=True) if each.value
        )
        return Ratios(points, verdict, note and text("At %(at)s: %(note)s", at=self.shown(row[variable]), note=note))

    def limit_checks(self, trial: Trial, name: str, ratios: Ratios) -> Iterator[Check]:
        if self.item.id in self.rules.reported:
            note = text("The standard asks for these values, and sets no limit.")
            yield self.finding(name, self.change_title(name), ratios.verdict, note)
        elif percent := self.rules.change_percent.get(self.item.id):
            yield self.change_check(name, self.change_title(name), ratios.points, -percent, percent)
        else:
            low, high = (trial.declared[key.name] for key in keys.change_keys(name))
            check = self.change_check(name, self.change_title(name), ratios.points, low, high)
            yield replace(check, note=undeclared(low, high) or check.note)

    def change_title(self, name: str) -> Text:
        return text("%(property)s: change", property=Text(keys.MEASURED[name].label))

    def change_check(
        self, id: str, title: Text, points: Sequence[tuple[float, Fraction]], low: Number | None, high: Number | None
    ) -> Check:
        """Shown by the change that uses most of its side of the range."""

        def share(change: Fraction) -> tuple[float, Fraction]:
            limit = high if change > 0 else low
            if limit is None or not change:
                return 0, abs(change)
            return (float(change / exact(limit)) if limit else float("inf")), abs(change)

        changes = [(at, 100 * (ratio - 1)) for at, ratio in points]
        at, change = max(changes, key=lambda each: share(each[1])) if changes else (0, None)
        working = () if change is None else (f"{self.shown(at)}: 100 × ({show(1 + change / 100, 5)} − 1)",)
        check = Check.between(id, title, clause=self.clause, value=change, low=low, high=high, unit="%")
        return replace(check, working=working)

    def shown(self, level: float) -> str:
        return f"{show(level)} {self.variable.unit}".strip()

    def count_check(self, given: Sequence[float], least: int) -> Check:
        """Points that lie within the tolerance of each other count as one."""
        count = len(self.distinct(given))
        return self.reaches("points", text("Different points"), count, least, note=Text(keys.CONFIRM))

    def distinct(self, given: Sequence[float]) -> list[float]:
        kept: list[float] = []
        for value in sorted(given):
            if not kept or not self.is_at(self.variable, value, kept[-1]):
                kept.append(value)
        return kept

    def lowest_check(self, given: Sequence[float], level: float) -> Check:
        return Check.at_most(
            "lowest",
            text("%(variable)s: lowest tested", variable=Text(self.variable.label)),
            clause=self.clause,
            value=min(given, default=None),
            limit=exact(level) + self.margin(self.variable, level),
            unit=self.variable.unit,
            otherwise=Verdict.INCOMPLETE,
        )

    def highest_check(self, given: Sequence[float], level: float) -> Check:
        title = text("%(variable)s: highest tested", variable=Text(self.variable.label))
        least = exact(level) - self.margin(self.variable, level)
        return self.reaches("highest", title, max(given, default=None), least, unit=self.variable.unit)

    def _asked(self, given: Sequence[float]) -> list[float]:
        reference = self.reference()
        return sorted({*self.levels(given), *(() if reference is None else (reference,))})

    def _levels_check(self, given: Sequence[float]) -> Check:
        title, asked = text("Points that the standard asks for"), self._asked(given)
        if self.reference() is None:
            return self.missing("levels", title, text("The project gives no isolation frequency."))
        if absent := [level for level in asked if not any(self.is_at(self.variable, at, level) for at in given)]:
            return self.missing(
                "levels", title, text("Missing: %(levels)s.", levels=", ".join(map(self.shown, absent)))
            )
        return replace(self.finding("levels", title, Verdict.PASS), working=(", ".join(map(self.shown, asked)),))
