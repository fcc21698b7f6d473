"""A compound's elastic constants: its own, fitted to measured stiffnesses, or from the standards' example table."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import linear_regression

from calcs.design.model import Rubber
from calcs.errors import InputError
from calcs.numbers import is_number
from calcs.text import text

CONSTANT_NAMES = ("youngs_modulus_mpa", "kappa", "bulk_modulus_mpa")

# ISO 22762-3:2010 Table E.1 and GB 20688.3-2006 Table C.1, for 30 to 70 IRHD. G: E₀, κ, E∞.
EXAMPLE_CONSTANTS = {
    0.30: (0.92, 0.93, 1000),
    0.45: (1.50, 0.85, 1000),
    0.64: (2.20, 0.73, 1030),
    1.06: (5.34, 0.57, 1150),
    1.72: (7.34, 0.53, 1270),
}


@dataclass(frozen=True)
class RubberConstants:
    youngs_modulus_mpa: float
    kappa: float
    bulk_modulus_mpa: float
    from_table: tuple[str, ...] = ()  # the names of those that the compound did not give


def rubber_constants(rubber: Rubber) -> RubberConstants:
    """The compound's constants. Any that it lacks are interpolated in the example table by its shear modulus.

    >>> rubber_constants(Rubber(shear_modulus_mpa=0.45, youngs_modulus_mpa=1.4, kappa=0.9))
    RubberConstants(youngs_modulus_mpa=1.4, kappa=0.9, bulk_modulus_mpa=1000.0, from_table=('bulk_modulus_mpa',))
    """
    values = {name: getattr(rubber, name) for name in CONSTANT_NAMES}
    missing = tuple(name for name, value in values.items() if value is None)
    values |= {name: _example_constant(name, rubber.shear_modulus_mpa) for name in missing}
    return RubberConstants(**values, from_table=missing)


def _example_constant(name: str, shear_modulus_mpa: float) -> float:
    column = CONSTANT_NAMES.index(name)
    for (softer, below), (harder, above) in pairwise(EXAMPLE_CONSTANTS.items()):
        if softer <= shear_modulus_mpa <= harder:
            share = (shear_modulus_mpa - softer) / (harder - softer)
            return below[column] * (1 - share) + above[column] * share
    message = text(
        "Give this value: the standard's example table covers only shear moduli of %(low)s to %(high)s MPa.",
        low=min(EXAMPLE_CONSTANTS),
        high=max(EXAMPLE_CONSTANTS),
    )
    raise InputError(message, field=f"rubber.{name}")


@dataclass(frozen=True)
class MeasuredStiffness:
    s1: float
    area_mm2: float
    total_rubber_mm: float
    kv_kn_per_mm: float

    @property
    def compression_modulus_mpa(self) -> float:
        return 1000 * self.kv_kn_per_mm * self.total_rubber_mm / self.area_mm2


@dataclass(frozen=True)
class FittedConstants:
    constants: RubberConstants
    deviations_percent: tuple[float, ...]  # of the fitted stiffness from each measured one


def fit_constants(measured: Sequence[MeasuredStiffness], *, kappa: float) -> FittedConstants:
    """E₀ and E∞ from a straight line through 1/E_c against 1/(1 + 2κS₁²) (ISO 22762-3:2010 E.4).

    >>> pieces = [MeasuredStiffness(10, 1e5, 100, 251.0), MeasuredStiffness(30, 1e5, 100, 868.0)]
    >>> fit = fit_constants(pieces, kappa=1).constants
    >>> round(fit.youngs_modulus_mpa, 1), round(fit.bulk_modulus_mpa, -1)
    (1.6, 1260.0)
    """
    _require_measurable(kappa, "kappa")
    for position, piece in enumerate(measured, 1):
        for name, value in vars(piece).items():
            _require_measurable(value, f"measured.{position}.{name}")
    xs = [1 / (1 + 2 * kappa * piece.s1**2) for piece in measured]
    ys = [1 / piece.compression_modulus_mpa for piece in measured]
    if len(set(xs)) < 2:
        raise InputError(text("Give isolators of at least two different first shape factors."), field="measured")
    slope, intercept = linear_regression(xs, ys)
    if slope <= 0 or intercept <= 0:
        raise InputError(text("These stiffnesses give a modulus that is not above zero."), field="measured")
    deviations = tuple(100 * (y / (slope * x + intercept) - 1) for x, y in zip(xs, ys, strict=True))
    return FittedConstants(RubberConstants(1 / slope, kappa, 1 / intercept), deviations)


def _require_measurable(value: object, field: str) -> None:
    if not is_number(value) or not 1e-4 <= value <= 1e9:
        raise InputError(text("Give a number from 0.0001 to 1,000,000,000."), field=field)
