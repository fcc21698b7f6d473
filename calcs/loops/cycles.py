"""From a whole record to its numbered cycles and steps."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from numpy.typing import ArrayLike

from calcs.loops.record import Record, clean_record
from calcs.loops.reduction import Cycle, Rig, reduce_cycle
from calcs.loops.reversals import Span, find_spans
from calcs.text import Text, text

MOST_CYCLES = 5000
SAME_AMPLITUDE = 0.05
SAME_CENTRE = 0.25  # of the amplitude
COARSE = 0.08  # of the stroke between two rows: a sine of fewer than 40 rows
BACKWARD_DAMPING = -0.002
PLAIN_RIG = Rig()


@dataclass(frozen=True)
class Loops:
    cycles: tuple[Cycle, ...]
    warnings: tuple[Text, ...]
    record: Record = field(repr=False, compare=False)  # cleaned, and with its force the right way round


def find_cycles(
    displacement_mm: ArrayLike,
    force_kn: ArrayLike,
    time_s: ArrayLike | None = None,
    *,
    rig: Rig = PLAIN_RIG,
    by_force: bool = False,
) -> Loops:
    """The complete cycles of a record. `by_force` finds them in the force, for a test that the force drives.

    >>> x = [*range(0, 10), *range(10, -10, -1), *range(-10, 0)] * 2 + [0]
    >>> [(cycle.amplitude_mm, cycle.kh_kn_per_mm) for cycle in find_cycles(x, [2 * each for each in x]).cycles]
    [(10.0, 2.0), (10.0, 2.0)]
    """
    record = clean_record(displacement_mm, force_kn, time_s)
    warnings = list(record.warnings)
    spans = list(islice(find_spans(record.force if by_force else record.displacement), MOST_CYCLES + 1))
    if len(spans) > MOST_CYCLES:
        spans.pop()
        warnings.append(text("Only the first %(count)s cycles were reduced.", count=MOST_CYCLES))
    if _force_opposes_displacement(record, spans):
        warnings.append(text("The force falls as the displacement rises, so its sign was reversed."))
        record = replace(record, force=-record.force)
        if by_force:
            spans = [replace(span, direction=-span.direction) for span in spans]
    driven = (record.force if by_force else record.displacement).values
    cycles = tuple(_numbered((reduce_cycle(record, span, driven, rig) for span in spans), by_force))
    return Loops(cycles, (*warnings, *_doubts(cycles, has_time=time_s is not None)), record)


def _force_opposes_displacement(record: Record, spans: Sequence[Span]) -> bool:
    """Whether the loops lean backwards, by the covariance of the two channels."""
    lean = 0.0
    for span in spans:
        rows = slice(span.start, span.stop, 1 + (span.stop - span.start) // 1000)
        x, force = record.displacement.values[rows], record.force.values[rows]
        lean += float((x - x.mean()) @ (force - force[0])) / len(x)
    return lean < 0


def _numbered(cycles: Iterable[Cycle], by_force: bool) -> Iterator[Cycle]:
    step, step_amplitude, step_centre = 0, 0.0, 0.0
    for number, cycle in enumerate(cycles, start=1):
        amplitude, centre = (cycle.amplitude_kn, cycle.centre_kn) if by_force else (cycle.amplitude_mm, cycle.centre_mm)
        is_same_size = abs(amplitude - step_amplitude) <= SAME_AMPLITUDE * step_amplitude
        if not step or not is_same_size or abs(centre - step_centre) > SAME_CENTRE * amplitude:
            step, step_amplitude = step + 1, amplitude
        step_centre = centre
        yield replace(cycle, number=number, step=step)


def _doubts(cycles: Sequence[Cycle], *, has_time: bool) -> Iterator[Text]:
    if not cycles:
        yield text("The record holds no complete cycle.")
    if any(cycle.kh_kn_per_mm <= 0 for cycle in cycles):
        yield text("The force does not follow the displacement. Check the force channel.")
    if any(cycle.heq < BACKWARD_DAMPING for cycle in cycles):
        yield text("A loop runs backwards and its area is negative. The channels may be swapped or out of step.")
    if any(cycle.coarseness > COARSE for cycle in cycles):
        yield text("The rows are far apart, so peaks and loop areas may read low.")
    if has_time and any(cycle.frequency_hz is None for cycle in cycles):
        yield text("The time does not rise steadily, so it gives no frequency for some cycles.")
