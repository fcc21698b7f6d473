"""Kelly and Konstantinidis' Eqs. 48, 56, 60 and 65 as printed, in 80-digit decimals with Iₙ from its power series."""

from decimal import Context, Decimal, localcontext
from math import factorial

PRECISE = Context(prec=80)
NU = Decimal("0.3")


def bessel(order, z):
    term = total = (z / 2) ** order / factorial(order)
    k = 0
    while term > total.scaleb(-PRECISE.prec):
        k += 1
        term *= z * z / (4 * k * (k + order))
        total += term
    return total


def compression(rho, lambda_r):
    """Pressure, σ_r and σ_θ for a mean pressure of 1 (Eq. 50) and t = t_p."""
    with localcontext(PRECISE):
        x = Decimal(lambda_r)
        z = x * Decimal(rho)
        i0x, i1x, i0z, i1z = bessel(0, x), bessel(1, x), bessel(0, z), bessel(1, z)
        pressure = 1 - i0z / i0x
        radial = pressure - (1 - NU) / i0x * (i1x / x - i1z / z)
        hoop = pressure - (1 - NU) / i0x * (i1x / x + i1z / z - i0z)
        return [float(value / (1 - 2 * i1x / (x * i0x))) for value in (pressure, radial, hoop)]


def bending(rho, lambda_r):
    """Pressure, σ_r and σ_θ at θ = 0, and τ_rθ at 90°, for 4M/(πR³) = 1 and t = t_p."""
    with localcontext(PRECISE):
        x, rho = Decimal(lambda_r), Decimal(rho)
        z = x * rho
        i0x, i1x, i0z, i1z = bessel(0, x), bessel(1, x), bessel(0, z), bessel(1, z)
        pressure = i1z / i1x - rho
        edge = (i0x * x - 2 * i1x) / x**2 * rho
        shear = (1 - NU) / i1x * (edge - (i0z * z - 2 * i1z) / z**2)
        hoop = pressure + (1 - NU) / i1x * (3 * edge + (i0z * z - i1z * (z**2 + 2)) / z**2)
        moment = 1 - 4 * bessel(2, x) / (x * i1x)
        return [float(value / moment) for value in (pressure, pressure + shear, hoop, shear)]
