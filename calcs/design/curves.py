"""How a property changes with shear strain, as a ratio to its value at 100 %."""

from dataclasses import dataclass
from typing import Protocol

from calcs.design.model import Coefficients, Lead, Rubber
from calcs.design.working import figure


class StrainCurve(Protocol):
    def ratio(self, strain: float) -> float: ...

    def covers(self, strain: float) -> bool: ...

    def formula(self, strain: float) -> str:
        """The ratio written out, with the strain put in."""

    @property
    def strains(self) -> tuple[float, float]: ...


@dataclass(frozen=True)
class Polynomial:
    """ISO 22762-3:2010 Eqs. F.3, F.4 and F.7, divided by the value at 100 % so that the ratio there is exactly 1.

    Beyond its range a fit can run to zero, so there it is never taken below its value at the range's nearer end.

    >>> curve = Polynomial((1.5, -0.5), strains=(0.5, 2))
    >>> curve.ratio(0.25), curve.ratio(1.5), curve.ratio(4)
    (1.375, 0.75, 0.5)
    """

    coefficients: Coefficients
    strains: tuple[float, float]

    def value(self, strain: float) -> float:
        return sum(coefficient * strain**power for power, coefficient in enumerate(self.coefficients))

    def ratio(self, strain: float) -> float:
        return self.value(self._read_at(strain)) / self.value(1)

    def covers(self, strain: float) -> bool:
        return self.strains[0] <= strain <= self.strains[1]

    def formula(self, strain: float) -> str:
        at = figure(self._read_at(strain))
        terms = (figure(c) + (f" × {at}^{power}" if power else "") for power, c in enumerate(self.coefficients))
        return f"({' + '.join(terms)}) / {figure(self.value(1))}"

    def _read_at(self, strain: float) -> float:
        return max(strain, min(max(strain, self.strains[0]), self.strains[1]), key=self.value)


@dataclass(frozen=True)
class PowerLaw:
    """Pieces of factor × γ^exponent, each valid below its strain (GB 20688.3-2006 Eq. D.8).

    >>> PowerLaw(((1, 1, -0.25), (2.5, 1, -0.12))).ratio(1 / 16)
    2.0
    """

    pieces: tuple[tuple[float, float, float], ...]  # below this strain: factor, exponent

    @property
    def strains(self) -> tuple[float, float]:
        return 0, self.pieces[-1][0]

    def ratio(self, strain: float) -> float:
        _, factor, exponent = self._piece(strain)
        return factor * strain**exponent

    def covers(self, strain: float) -> bool:
        return strain < self.strains[1]

    def formula(self, strain: float) -> str:
        _, factor, exponent = self._piece(strain)
        return f"{figure(factor)} × {figure(strain)}^{figure(exponent)}"

    def _piece(self, strain: float) -> tuple[float, float, float]:
        return next((piece for piece in self.pieces if strain < piece[0]), self.pieces[-1])


def curve_of(material: Rubber | Lead, name: str) -> Polynomial | None:
    coefficients = getattr(material, name)
    if coefficients is None or material.curve_min_strain is None or material.curve_max_strain is None:
        return None
    return Polynomial(coefficients, (material.curve_min_strain, material.curve_max_strain))
