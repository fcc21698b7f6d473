"""What judging gives: checks, derived values and series to plot."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calcs.checks import Check, Verdict, overall
from calcs.numbers import Number
from calcs.text import Text, Translate

Pair = tuple[float, float]
Write = Callable[[Text], Any]


@dataclass(frozen=True)
class Value:
    id: str
    title: Text
    value: float
    unit: str = ""

    def to_json(self, write: Write = Text.to_json) -> dict[str, Any]:
        return vars(self) | {"title": write(self.title)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Value":
        return cls(**{**data, "title": Text.from_json(data["title"])})


@dataclass(frozen=True)
class Series:
    label: Text
    points: tuple[Pair, ...]
    style: str = "measured"  # measured (markers on a line), points, line or limit

    @classmethod
    def of(cls, label: Text, points: Iterable[Iterable[Number]], style: str = "measured") -> "Series":
        return cls(label, tuple((float(x), float(y)) for x, y in points), style)


@dataclass(frozen=True)
class Plot:
    id: str
    title: Text
    x_label: Text
    y_label: Text
    series: tuple[Series, ...]
    log_x: bool = False
    log_y: bool = False

    def to_json(self, write: Write = Text.to_json) -> dict[str, Any]:
        series = [
            {"label": write(each.label), "points": [list(point) for point in each.points], "style": each.style}
            for each in self.series
        ]
        return vars(self) | {name: write(getattr(self, name)) for name in _PLOT_TEXTS} | {"series": series}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Plot":
        series = (Series.of(Text.from_json(each["label"]), each["points"], each["style"]) for each in data["series"])
        return cls(**{**data, **{name: Text.from_json(data[name]) for name in _PLOT_TEXTS}, "series": tuple(series)})


_PLOT_TEXTS = ("title", "x_label", "y_label")
Finding = Check | Value | Plot


@dataclass(frozen=True)
class Result:
    checks: tuple[Check, ...]
    values: tuple[Value, ...]
    plots: tuple[Plot, ...]

    @classmethod
    def of(cls, findings: Iterable[Finding]) -> "Result":
        found = list(findings)
        return cls(
            tuple(each for each in found if isinstance(each, Check)),
            tuple(each for each in found if isinstance(each, Value)),
            tuple(each for each in found if isinstance(each, Plot)),
        )

    @property
    def verdict(self) -> Verdict:
        return overall(self.checks)

    @property
    def numbers(self) -> dict[str, float]:
        return {each.id: each.value for each in self.values}

    def to_json(self) -> dict[str, Any]:
        """The stored form, which keeps its sentences translatable."""
        return self._written(Check.to_json, Text.to_json)

    def describe(self, translate: Translate = str) -> dict[str, Any]:
        """The form that pages and the API give."""
        return self._written(lambda check: check.describe(translate), lambda words: words.render(translate))

    def _written(self, write_check: Callable[[Check], Any], write: Write) -> dict[str, Any]:
        return {
            "verdict": self.verdict.value,
            "checks": [write_check(check) for check in self.checks],
            "values": [value.to_json(write) for value in self.values],
            "plots": [plot.to_json(write) for plot in self.plots],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Result":
        return cls(
            tuple(map(Check.from_json, data["checks"])),
            tuple(map(Value.from_json, data["values"])),
            tuple(map(Plot.from_json, data["plots"])),
        )
