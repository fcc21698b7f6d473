"""A rig's channels, made fit to reduce."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calcs.errors import InputError
from calcs.loops.signals import Rows, Signal, Values, are_readings, as_values, without_spikes
from calcs.text import Text, text


@dataclass(frozen=True)
class Record:
    displacement: Signal
    force: Signal
    time_s: Values | None
    kept_rows: Rows | None  # where each row stood, if any were left out
    warnings: tuple[Text, ...]

    def original_row(self, row: int) -> int:
        return row if self.kept_rows is None else int(self.kept_rows[row])

    def rows_between(self, start: int, stop: int) -> slice:
        """This record's rows from one original row to another, both included."""
        if self.kept_rows is not None:
            start, stop = np.searchsorted(self.kept_rows, [start, stop]).tolist()
        return slice(start, stop + 1)

    def longest_gap(self, start: int, stop: int) -> int:
        """The most rows in a run that were left out between two original rows."""
        if self.kept_rows is None:
            return 0
        return int(np.diff(self.kept_rows[self.rows_between(start, stop)]).max(initial=1)) - 1


def clean_record(displacement_mm: ArrayLike, force_kn: ArrayLike, time_s: ArrayLike | None = None) -> Record:
    """Leave out rows with no reading and mend single-row spikes, with a warning for each kind."""
    x, f = as_values(displacement_mm), as_values(force_kn)
    time = None if time_s is None else as_values(time_s)
    if x.ndim != 1 or f.shape != x.shape or (time is not None and time.shape != x.shape):
        raise InputError(text("The channels do not have the same number of rows."))
    warnings, kept_rows = [], None
    usable = are_readings(x) & are_readings(f)
    if not usable.all():
        kept_rows = np.flatnonzero(usable)
        warnings.append(text("Rows left out for want of a reading: %(count)s.", count=len(x) - len(kept_rows)))
        x, f, time = x[usable], f[usable], None if time is None else time[usable]
    (displacement, x_spikes), (force, f_spikes) = without_spikes(Signal.of(x)), without_spikes(Signal.of(f))
    if spikes := x_spikes + f_spikes:
        warnings.append(text("Single-row spikes replaced by the mean of their neighbours: %(count)s.", count=spikes))
    return Record(displacement, force, time, kept_rows, tuple(warnings))
