import pytest

from calcs.corrections import Curve
from qms.materials.curve_plots import factor_points


def test_a_plot_is_of_the_factor_on_a_result_over_the_measured_range():
    """ISO/TS 22762-4:2019, 6.5.5: from 0.023 Hz to 0.33 Hz, the factor on an HDR's stiffness is 1.2."""
    points = factor_points(Curve("kh_kn_per_mm", "frequency", "logarithmic", (1.07, 0.144), 0.023, 0.33), 0.33)
    assert (points[0], points[-1]) == (pytest.approx((0.023, 1.2), abs=1e-3), pytest.approx((0.33, 1)))
