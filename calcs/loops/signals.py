"""One channel at a time: its noise, its glitches and its extremes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Values = NDArray[np.float64]
Rows = NDArray[np.intp]

LARGEST_READING = 1e12  # loggers write 9.9e37 and the like for an overload
SMALLEST_RANGE = 1e-9
MEDIAN_OF_ABSOLUTE_NORMAL = 0.6745
SAMPLE_RUNS, SAMPLE_RUN_ROWS = 256, 32
SPIKE_RATIO = 8


@dataclass(frozen=True)
class Signal:
    values: Values
    noise: float  # the standard deviation of one reading

    @classmethod
    def of(cls, values: Values) -> "Signal":
        return cls(values, noise_of(values))

    def __neg__(self) -> "Signal":
        return Signal(-self.values, self.noise)

    def part(self, start: int, stop: int) -> "Signal":
        """Rows `start` to `stop`, both included."""
        return Signal(self.values[start : stop + 1], self.noise)

    def averaged(self, rows: int) -> "Signal":
        return Signal(block_means(self.values, rows), self.noise / rows**0.5)

    def highest(self) -> float:
        """The peak without the lift that noise gives it: the mean of a few rows that noise cannot tell apart."""
        top = self.values.max()
        near = np.flatnonzero(self.values >= top - 4 * self.noise)
        width = len(near) // 3
        if width < 2 or not self.noise:
            return float(top)
        sums = np.cumsum(np.concatenate(([0.0], self.values[near[0] : near[-1] + 1] - top)))
        return float(top + max((sums[width:] - sums[:-width]).max() / width, -4 * self.noise))

    def extremes(self) -> tuple[float, float]:
        return -(-self).highest(), self.highest()


def as_values(channel: ArrayLike) -> Values:
    return np.ascontiguousarray(channel, dtype=np.float64)


def are_readings(values: Values) -> NDArray[np.bool_]:
    """False for NaN, infinity and overload marks."""
    return (values < LARGEST_READING) & (values > -LARGEST_READING)


def block_means(values: Values, rows: int) -> Values:
    """Means of `rows` readings at a time; the last block takes what is left.

    >>> block_means(np.array([1.0, 3, 5, 7, 9]), 2).tolist()
    [2.0, 6.0, 9.0]
    """
    starts = np.arange(0, len(values), rows)
    return np.add.reduceat(values, starts) / np.diff(starts, append=len(values))


def sample_runs(values: Values) -> Values:
    """Short runs of consecutive rows from all over the record, one run to a row of the result."""
    if len(values) <= SAMPLE_RUNS * SAMPLE_RUN_ROWS:
        return values[np.newaxis]
    starts = np.linspace(0, len(values) - SAMPLE_RUN_ROWS, SAMPLE_RUNS).astype(np.intp)
    return values[starts[:, np.newaxis] + np.arange(SAMPLE_RUN_ROWS)]


def noise_of(values: Values) -> float:
    """White noise from differences: the second cancels straight lines, the fourth smooth curves."""
    if len(values) < 5:
        return 0.0
    second = np.diff(sample_runs(values), 2)
    estimates = np.median(np.abs(second)) / 6**0.5, np.median(np.abs(np.diff(second, 2))) / 70**0.5
    return float(min(estimates)) / MEDIAN_OF_ABSOLUTE_NORMAL


def resolution_of(values: Values) -> float:
    """The smallest change from one row to the next."""
    steps = np.abs(np.diff(sample_runs(values)))
    return float(steps[steps > 0].min()) if steps.any() else 0.0


def without_spikes(signal: Signal) -> tuple[Signal, int]:
    """Replace each single row that leaps away from calm neighbours by their mean, and count them."""
    values = signal.values
    if len(values) < 5:
        return signal, 0
    low, high = np.percentile(sample_runs(values), [1, 99])
    least = max(0.01 * (high - low), 10 * signal.noise, SMALLEST_RANGE)
    steps = np.diff(values)
    rows = np.flatnonzero(np.abs(steps, out=steps)[1:-2] > least) + 2
    leap = np.minimum(steps[rows - 1], steps[rows])
    calm = np.maximum.reduce([steps[rows - 2], steps[rows + 1], np.abs(values[rows + 1] - values[rows - 1]) / 2])
    rows = rows[leap > np.maximum(SPIKE_RATIO * calm, least)]
    if not len(rows):
        return signal, 0
    values = values.copy()
    values[rows] = (values[rows - 1] + values[rows + 1]) / 2
    return Signal(values, signal.noise), len(rows)
