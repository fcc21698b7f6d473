"""Charts of individual values and moving ranges, the Western Electric run rules, and Cpk."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from statistics import fmean

from calcs.errors import InputError
from calcs.numbers import is_number
from calcs.text import text

D2, D4 = 1.128, 3.267  # for ranges of two, as the tables print them
LEAST_FOR_LIMITS = 10
LEAST_FOR_CPK = 25
ROUNDING_NOISE = 1e-9  # of the values' size


class Rule(StrEnum):
    BEYOND_LIMIT = "beyond_limit"
    TWO_OF_THREE = "two_of_three"
    FOUR_OF_FIVE = "four_of_five"
    EIGHT_ON_ONE_SIDE = "eight_on_one_side"
    RANGE_BEYOND_LIMIT = "range_beyond_limit"


# So many points, of so many in a row, lie more than so many sigmas to one side of the mean.
RUNS = {
    Rule.BEYOND_LIMIT: (1, 1, 3),
    Rule.TWO_OF_THREE: (2, 3, 2),
    Rule.FOUR_OF_FIVE: (4, 5, 1),
    Rule.EIGHT_ON_ONE_SIDE: (8, 8, 0),
}


@dataclass(frozen=True)
class ControlLimits:
    mean: float
    mean_range: float

    @property
    def sigma(self) -> float:
        return self.mean_range / D2

    @property
    def low(self) -> float:
        return self.mean - 3 * self.sigma

    @property
    def high(self) -> float:
        return self.mean + 3 * self.sigma

    @property
    def range_high(self) -> float:
        return D4 * self.mean_range

    def cpk(self, low: float | None, high: float | None) -> float:
        """The distance from the mean to the nearer limit of a tolerance, over three sigmas.

        >>> ControlLimits(mean=16, mean_range=2 * D2).cpk(8, 22)
        1.0
        """
        margins = [side * (limit - self.mean) for side, limit in ((-1, low), (1, high)) if limit is not None]
        return min(margins) / (3 * self.sigma)


class NoCpk(StrEnum):
    TOO_FEW = "too_few"
    NO_VARIATION = "no_variation"
    LIMITS_DIFFER = "limits_differ"


@dataclass(frozen=True)
class Sample:
    """A value with the tolerance that it was judged by."""

    value: float
    low: float | None
    high: float

    @property
    def nominal(self) -> float | None:
        return None if self.low is None else (self.low + self.high) / 2

    def in_percent(self) -> "Sample":
        """As departures from its own nominal value.

        >>> Sample(9, 6, 10).in_percent()
        Sample(value=12.5, low=-25.0, high=25.0)
        """
        if self.low is None or not (nominal := self.nominal):
            raise InputError(text("A value with no nominal value cannot be charted in per cent."))
        return Sample(*(100 * (each - nominal) / nominal for each in (self.value, self.low, self.high)))


@dataclass(frozen=True)
class Chart:
    """`samples`, `ranges` and `signals` have one entry for each point."""

    samples: list[Sample]
    is_in_percent: bool
    ranges: list[float | None]
    limits: ControlLimits | None
    signals: list[list[Rule]]
    cpk: float | None
    why_no_cpk: NoCpk | None

    @property
    def mean(self) -> float | None:
        return fmean(each.value for each in self.samples) if self.samples else None

    @property
    def signal_count(self) -> int:
        return sum(map(bool, self.signals))


def chart_of(samples: Sequence[Sample]) -> Chart:
    """Of samples in their order. Where their nominal values differ, each is charted in per cent of its own."""
    if not all(is_number(each.value) and is_number(each.high) for each in samples):
        raise InputError(text("A chart needs a number and a limit for every point."))
    is_in_percent = _vary([each.nominal or 0 for each in samples])
    shown = [each.in_percent() if is_in_percent else each for each in samples]
    values = [each.value for each in shown]
    ranges = [abs(second - first) for first, second in pairwise(values)]
    varies = _vary([value + 100 * is_in_percent for value in values])
    limits = ControlLimits(fmean(values), fmean(ranges)) if len(values) >= LEAST_FOR_LIMITS and varies else None

    cpk, why_not = None, None
    if len(values) < LEAST_FOR_CPK:
        why_not = NoCpk.TOO_FEW
    elif is_in_percent or _vary([each.high for each in samples]):
        why_not = NoCpk.LIMITS_DIFFER
    elif limits is None:
        why_not = NoCpk.NO_VARIATION
    else:
        cpk = limits.cpk(samples[0].low, samples[0].high)
    signals = signals_of(values, limits) if limits else [[] for _value in values]
    return Chart(shown, is_in_percent, [None, *ranges][: len(values)], limits, signals, cpk, why_not)


def signals_of(values: Sequence[float], limits: ControlLimits) -> list[list[Rule]]:
    """For each point, the rules whose pattern it completes. A point on a line is not beyond it."""
    sigmas = [round((value - limits.mean) / limits.sigma, 9) for value in values]

    def completed_by(end: int) -> Iterator[Rule]:
        side = 1 if sigmas[end] > 0 else -1
        for rule, (needed, length, distance) in RUNS.items():
            beyond = [side * each > distance for each in sigmas[max(0, end + 1 - length) : end + 1]]
            if beyond[-1] and sum(beyond) >= needed:
                yield rule
        if end and abs(values[end] - values[end - 1]) > limits.range_high:
            yield Rule.RANGE_BEYOND_LIMIT

    return [list(completed_by(end)) for end in range(len(values))]


def _vary(values: Sequence[float]) -> bool:
    return bool(values) and max(values) - min(values) > ROUNDING_NOISE * max(map(abs, values))
