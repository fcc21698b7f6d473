import numpy as np
import pytest

from calcs.errors import InputError
from calcs.loops import cycles as cycles_module
from calcs.loops import find_cycles
from tests.calcs.loops.shapes import assert_properties, bilinear, bilinear_properties, through, wave


def amplitudes(x):
    return [round(cycle.amplitude_mm) for cycle in find_cycles(x, bilinear(x)).cycles]


def warned(loops):
    return " ".join(map(str, loops.warnings))


@pytest.mark.parametrize(("end", "count"), [(0, 3), (-9.9, 3), (-10, 3), (-10.1, 2), (-100, 2)])
def test_a_cycle_is_complete_once_back_within_five_per_cent_of_its_stroke(end, count):
    assert amplitudes(through(0, *[100, -100] * 3, end)) == [100] * count


def test_a_cycle_runs_in_the_direction_in_which_the_test_starts():
    x = -wave([100] * 3)
    assert [(c.start, c.stop) for c in find_cycles(x, bilinear(x)).cycles] == [
        pytest.approx((400 * n, 400 * (n + 1)), abs=1) for n in range(3)
    ]


def test_cycles_of_one_amplitude_form_a_step():
    x = wave([50, 50, 51, 100, 100, 102, 50])
    assert [cycle.step for cycle in find_cycles(x, bilinear(x)).cycles] == [1, 1, 1, 2, 2, 2, 3]


def test_a_small_step_back_makes_no_cycle():
    assert amplitudes(through(0, 50, 45, 100, -20, -12, -100, 100, -100, 0)) == [100, 100]


@pytest.mark.parametrize(
    "x",
    [[], [1.0], np.zeros(500), np.full(500, np.nan), np.arange(500.0), np.random.default_rng(0).normal(size=20_000)],
    ids=["empty", "one row", "idle", "NaN", "ramp", "noise"],
)
def test_records_without_a_cycle(x):
    loops = find_cycles(x, x)
    assert loops.cycles == ()
    assert "no complete cycle" in warned(loops)


def test_channels_of_different_lengths_are_refused():
    with pytest.raises(InputError, match="same number of rows"):
        find_cycles([1, 2, 3], [1, 2])


def test_missing_rows_and_single_spikes_are_counted_and_change_nothing():
    x = wave([100] * 3)
    force = bilinear(x)
    force[[10, 850]], x[500], force[870] = np.nan, 9.9e37, 900
    loops = find_cycles(x, force)
    assert "want of a reading: 3" in warned(loops)
    assert "neighbours: 1" in warned(loops)
    assert (loops.cycles[2].start, loops.cycles[2].stop) == pytest.approx((800, 1200), abs=1)
    assert_properties(loops.cycles[2], bilinear_properties(100), rel=2e-3)


def test_doubtful_records_are_named():
    x, sparse = wave([100] * 3), wave([100] * 3, rows=24)
    assert "runs backwards" in warned(find_cycles(bilinear(x), x))
    assert "does not follow" in warned(find_cycles(x, np.zeros_like(x)))
    assert "far apart" in warned(find_cycles(sparse, bilinear(sparse)))
    assert "no frequency" in warned(find_cycles(x, bilinear(x), np.arange(len(x)) % 150))


def test_the_number_of_cycles_is_limited(monkeypatch):
    monkeypatch.setattr(cycles_module, "MOST_CYCLES", 4)
    x = wave([100] * 6)
    loops = find_cycles(x, bilinear(x))
    assert len(loops.cycles) == 4
    assert "Only the first 4 cycles" in warned(loops)
