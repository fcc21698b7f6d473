"""Expected values are from Kelly and Konstantinidis (2009): its printed numbers, or its equations as printed."""

import math

import numpy as np
import pytest

from calcs.errors import InputError
from calcs.shim_fields.fields import Field, bending, compressibility, compression, holed_compression
from tests.calcs.shim_fields import paper

NU = 0.3
RADII = np.linspace(0, 1, 21)
STEP = 1e-4


def test_the_papers_first_example():
    """3 mm shims and 15 mm layers under 7 MPa: 58 MPa."""
    assert (compression(0, lambda_r=0) * (7 * 15 / 3)).von_mises == pytest.approx(58, abs=0.5)


def test_the_papers_second_example():
    """S = 30, G = 0.42 MPa and K = 2,000 MPa: λR = 3."""
    found = compressibility(radius_mm=300, layer_mm=5, shear_modulus_mpa=0.42, bulk_modulus_mpa=2000)
    assert found == pytest.approx(3, abs=0.02)
    assert found == pytest.approx(math.sqrt(48 * 0.42 / 2000) * 30)


@pytest.mark.parametrize(("lambda_r", "ratio"), [(0, 1.650), (1e-6, 1.650), (1, 1.624), (3, 1.474), (5, 1.324)])
def test_the_stress_at_the_centre_is_that_of_eq_58(lambda_r, ratio):
    centre = compression(0, lambda_r=lambda_r)
    assert [centre.sigma_r, centre.sigma_theta] == pytest.approx([ratio, ratio], abs=5e-4)


@pytest.mark.parametrize("lambda_r", [1e-6, 1e-4, 1e-2, 0.5, 0.999, 1, 1.001, 3, 10, 100, 720, 1e3])
def test_fields_agree_with_the_printed_equations_in_80_digits(lambda_r):
    for rho in (1e-9, 5e-4, 0.1, 0.5, 0.9, 0.999, 1):
        pressed, bent = compression(rho, lambda_r=lambda_r), bending(rho, 0, lambda_r=lambda_r)
        shear = bending(rho, math.pi / 2, lambda_r=lambda_r).tau_r_theta
        expected = paper.compression(rho, lambda_r)[1:] + paper.bending(rho, lambda_r)[1:]
        found = [pressed.sigma_r, pressed.sigma_theta, bent.sigma_r, bent.sigma_theta, shear]
        assert found == pytest.approx(expected, rel=0, abs=1e-12)


@pytest.mark.parametrize("nu", [0.25, 0.3])
@pytest.mark.parametrize("lambda_r", [0, 1e-6, 1e-2, 0.1, 1])
def test_fields_tend_to_the_incompressible_ones_as_the_square_of_lambda_r(lambda_r, nu):
    """Eq. 32 with p_ave = 6GS²ε_c, and Eq. 44 with 4M/(πR³) = 2GS²ε_b from Eq. 15."""
    rho, theta, within = RADII, 0.7, 1e-14 + 0.05 * lambda_r**2
    pressed, bent = compression(rho, lambda_r=lambda_r, nu=nu), bending(rho, theta, lambda_r=lambda_r, nu=nu)
    assert pressed.sigma_r == pytest.approx((3 + nu) * (1 - rho**2) / 2, abs=within)
    assert pressed.sigma_theta == pytest.approx((3 + nu - (1 + 3 * nu) * rho**2) / 2, abs=within)
    assert bent.sigma_r == pytest.approx(-(5 + nu) * (1 - rho**2) * rho * math.cos(theta) / 2, abs=within)
    assert bent.sigma_theta == pytest.approx(
        ((1 + 5 * nu) * rho**2 - 3 * (1 + nu)) * rho * math.cos(theta) / 2, abs=within
    )
    assert bent.tau_r_theta == pytest.approx((1 - nu) * (1 - rho**2) * rho * math.sin(theta) / 2, abs=within)


def loadings():
    """Each field with the rubber pressure that loads it (Eqs. 10, 48 and 60)."""
    yield pytest.param(lambda r, _: holed_compression(r, hole_ratio=0.1), lambda r, _: 2 * (1 - r**2), id="holed")
    for x in (1e-6, 3, 30):
        yield pytest.param(
            lambda r, theta, x=x: compression(r, lambda_r=x) + bending(r, theta, lambda_r=x) * 1.7,
            lambda r, theta, x=x: paper.compression(r, x)[0] + 1.7 * paper.bending(r, x)[0] * math.cos(theta),
            id=f"both at {x}",
        )


def residuals(field, pressure, r, theta):
    """Equilibrium (Eqs. 23 and 24) and compatibility (Eq. 27), by central differences."""

    def stencil(r, theta):
        at, p = field(r, theta), pressure(r, theta)
        return np.array([at.sigma_r, at.sigma_theta, at.tau_r_theta, p, at.sigma_r + at.sigma_theta - (1 + NU) * p])

    here = stencil(r, theta)
    outer, inner, ahead, behind = (
        stencil(r + STEP * i, theta + STEP * j) for i, j in ((1, 0), (-1, 0), (0, 1), (0, -1))
    )
    by_r, by_theta = (outer - inner) / (2 * STEP), (ahead - behind) / (2 * STEP)
    laplacian = (outer + inner - 2 * here + (ahead + behind - 2 * here) / r**2) / STEP**2 + by_r / r
    radial = by_r[0] + by_theta[2] / r + (here[0] - here[1]) / r - by_r[3]
    around = by_r[2] + by_theta[1] / r + 2 * here[2] / r - by_theta[3] / r
    return radial, around, laplacian[4]


@pytest.mark.parametrize(("field", "pressure"), list(loadings()))
def test_fields_are_in_equilibrium_and_compatible(field, pressure):
    for r in (0.2, 0.55, 0.95):
        for theta in (0.3, 1.9):
            assert residuals(field, pressure, r, theta) == pytest.approx((0, 0, 0), abs=1e-4)


def test_the_shear_stress_as_printed_in_eq_43_is_not_in_equilibrium():
    def misprinted(r, theta):
        right = bending(r, theta, lambda_r=0)
        return Field(right.sigma_r, right.sigma_theta, -right.tau_r_theta)

    radial, around, _ = residuals(misprinted, lambda r, theta: -3 * r * (1 - r**2) * math.cos(theta), 0.5, 0.8)
    assert min(abs(radial), abs(around)) > 0.1


@pytest.mark.parametrize("lambda_r", [1e-6, 3, 30])
def test_the_pressures_carry_the_stated_force_and_moment(lambda_r):
    nodes, weights = np.polynomial.legendre.leggauss(40)
    radii, weights = (nodes + 1) / 2, weights / 2
    force = 2 * math.pi * weights @ [paper.compression(r, lambda_r)[0] * r for r in radii]
    moment = -math.pi * weights @ [paper.bending(r, lambda_r)[0] * r**2 for r in radii]
    assert (force, moment) == pytest.approx((math.pi, math.pi / 4))


@pytest.mark.parametrize("lambda_r", [0, 1e-6, 1, 3, 1e3, 1e8])
def test_the_edge_is_free_and_every_stress_finite(lambda_r):
    angles = np.linspace(0, 2 * math.pi, 13)[:, np.newaxis]
    field = compression(RADII, lambda_r=lambda_r) + bending(RADII, angles, lambda_r=lambda_r)
    assert np.isfinite(field.von_mises).all()
    assert field.sigma_r[:, -1] == pytest.approx(0, abs=1e-12)
    assert field.tau_r_theta[:, -1] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("a", [1e-4, 0.1, 0.5])
def test_a_holed_plate_has_free_edges_and_the_peaks_of_eqs_37_and_38(a):
    """Eq. 38 with 3/2 for its misprinted 3/4."""
    field = holed_compression([a, math.sqrt(a), 1], hole_ratio=a)
    assert field.sigma_r == pytest.approx([0, (3 + NU) * (1 - a) ** 2 / 2, 0], abs=1e-12)
    assert field.sigma_theta[0] == pytest.approx((3 + NU) * (1 + (1 - NU) / (3 + NU) * a**2))


def test_von_mises_and_least_principal_stress():
    """Mohr's circle with centre 2 and radius 5 has principal stresses of 7 and −3."""
    field = Field(np.array(5.0), np.array(-1.0), np.array(4.0))
    assert (field.least_principal, field.von_mises) == pytest.approx((-3, math.sqrt(49 + 21 + 9)))


@pytest.mark.parametrize(
    ("attempt", "field"),
    [
        (lambda: compression(1.01, lambda_r=1), "rho"),
        (lambda: bending([0, math.nan], 0, lambda_r=1), "rho"),
        (lambda: compression(0, lambda_r=-1), "lambda_r"),
        (lambda: bending(0, 0, lambda_r=math.nan), "lambda_r"),
        (lambda: holed_compression(0.1, hole_ratio=0.2), "rho"),
        (lambda: holed_compression(1, hole_ratio=1), "hole_ratio"),
    ],
)
def test_input_outside_the_theory_is_refused(attempt, field):
    with pytest.raises(InputError) as refusal:
        attempt()
    assert refusal.value.field == field
