"""How a compound's properties vary with temperature and frequency, and the factors that follow."""

import builtins
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any

from numpy.polynomial import polynomial

from calcs.errors import InputError
from calcs.numbers import is_number, show
from calcs.text import text

CURVE_PROPERTIES = ("kv_kn_per_mm", "kh_kn_per_mm", "heq", "kd_kn_per_mm", "qd_kn")
VARIABLES = ("temperature", "frequency")
FORMS = ("polynomial", "logarithmic", "independent")
MOST_COEFFICIENTS = 6
LARGEST_COEFFICIENT = 1e9
RANGES = {"temperature": (-100.0, 200.0), "frequency": (1e-6, 1000.0)}  # °C and Hz
_POWERS = ("", "·{0}", "·{0}²", "·{0}³", "·{0}⁴", "·{0}⁵")


@dataclass(frozen=True)
class Curve:
    """A property, to any scale, against °C or Hz, measured from `low` to `high`.

    A polynomial's coefficients ascend; a logarithmic curve is b + a·log₁₀ f with coefficients (b, a). An independent
    one declares that the property does not vary, and may leave its range out.
    """

    property: str
    variable: str
    form: str
    coefficients: tuple[float, ...] = ()
    low: float | None = None
    high: float | None = None

    def at(self, value: float) -> float:
        if self.form == "independent":
            return 1.0
        argument = math.log10(value) if self.form == "logarithmic" else value
        result = 0.0
        for coefficient in reversed(self.coefficients):
            result = result * argument + coefficient
        return result

    def factor(self, *, test: float, reference: float) -> float | None:
        """f(reference)/f(test), or None where the curve is not positive (ISO/TS 22762-4:2019, 6.5.5).

        >>> stiffness = Curve("kh_kn_per_mm", "frequency", "logarithmic", (1.07, 0.144), 0.001, 2)
        >>> round(stiffness.factor(test=0.023, reference=0.33), 4)
        1.1997
        """
        if self.form == "logarithmic" and min(test, reference) <= 0:
            return None
        wanted, tested = self.at(reference), self.at(test)
        return wanted / tested if tested > 0 and 0 < wanted / tested < math.inf else None

    def covers(self, value: float) -> bool:
        return self.low is None or self.high is None or self.low <= value <= self.high

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"coefficients": list(self.coefficients)}

    @builtins.property
    def formula(self) -> str:
        """
        >>> Curve("qd_kn", "temperature", "polynomial", (1.192, -1.017e-2, 2.722e-5), -10, 40).formula
        '1.192 − 0.01017·T + 0.00002722·T²'
        """
        if self.form == "independent":
            return "1"
        symbol = "T" if self.variable == "temperature" else "log₁₀ f" if self.form == "logarithmic" else "f"
        terms = (
            f"{'−' if coefficient < 0 else '+'} {show(abs(coefficient), 6)}{power.format(symbol)}"
            for coefficient, power in zip(self.coefficients, _POWERS, strict=False)
        )
        return " ".join(terms).removeprefix("+ ")


def parse_curves(data: object) -> tuple[Curve, ...]:
    """Curves from a list of mappings. An error's field is like `curves.0.coefficients`."""
    if not isinstance(data, list | tuple):
        raise InputError(text("Give a list of curves."), field="curves")
    curves: dict[tuple[str, str], Curve] = {}
    for index, item in enumerate(data):
        curve = _parse_curve(item, f"curves.{index}")
        if curves.setdefault((curve.property, curve.variable), curve) is not curve:
            message = text("%(property)s already has a curve for this variable.", property=curve.property)
            raise InputError(message, field=f"curves.{index}")
    return tuple(curves.values())


def _parse_curve(item: object, where: str) -> Curve:
    names = [field.name for field in fields(Curve)]
    if not isinstance(item, Mapping):
        raise InputError(text("A curve has the fields %(names)s.", names=", ".join(names)), field=where)
    for name in item:
        _require_choice(name, names, f"{where}.{name}")
    for name, choices in (("property", CURVE_PROPERTIES), ("variable", VARIABLES), ("form", FORMS)):
        _require_choice(item.get(name), choices, f"{where}.{name}")
    if (item["property"], item["variable"]) == ("kv_kn_per_mm", "frequency"):
        raise InputError(text("Compressive stiffness is corrected for temperature only."), field=f"{where}.variable")
    if (item["form"], item["variable"]) == ("logarithmic", "temperature"):
        raise InputError(text("Only a frequency curve can be logarithmic."), field=f"{where}.form")
    coefficients = _parse_coefficients(item.get("coefficients"), item["form"], f"{where}.coefficients")
    if item["form"] == "independent" and item.get("low") is None and item.get("high") is None:
        return Curve(item["property"], item["variable"], item["form"])
    low, high = _parse_range(item, where)
    curve = Curve(item["property"], item["variable"], item["form"], coefficients, low, high)
    if _least_value(curve, low, high) <= 0:
        raise InputError(text("The curve must stay above zero over its range."), field=f"{where}.coefficients")
    return curve


def _require_choice(given: object, choices: Sequence[str], field: str) -> None:
    if given not in choices:
        message = text("%(given)s is not one of %(choices)s.", given=str(given), choices=", ".join(choices))
        raise InputError(message, field=field)


def _parse_coefficients(given: object, form: str, field: str) -> tuple[float, ...]:
    given = () if given is None else given
    if not isinstance(given, list | tuple) or not all(map(_is_coefficient, given)):
        raise InputError(text("Give a list of numbers, none larger than a billion."), field=field)
    if form == "independent" and given:
        raise InputError(text("A declaration of independence has no coefficients."), field=field)
    if form == "logarithmic" and len(given) != 2:
        raise InputError(text("A logarithmic curve has two coefficients: b, then a."), field=field)
    if form == "polynomial" and not 2 <= len(given) <= MOST_COEFFICIENTS:
        raise InputError(text("A polynomial has 2 to %(most)s coefficients.", most=MOST_COEFFICIENTS), field=field)
    return tuple(float(coefficient) for coefficient in given)


def _is_coefficient(value: object) -> bool:
    return is_number(value) and -LARGEST_COEFFICIENT <= value <= LARGEST_COEFFICIENT


def _parse_range(item: Mapping[str, Any], where: str) -> tuple[float, float]:
    least, most = RANGES[item["variable"]]
    for name in ("low", "high"):
        if not is_number(value := item.get(name)) or not least <= value <= most:
            message = text("Give the measured range, within %(low)s and %(high)s.", low=show(least), high=show(most))
            raise InputError(message, field=f"{where}.{name}")
    if item["low"] >= item["high"]:
        raise InputError(text("The range must end above its start."), field=f"{where}.high")
    return float(item["low"]), float(item["high"])


def _least_value(curve: Curve, low: float, high: float) -> float:
    places = [low, high]
    if curve.form == "polynomial":
        slope = polynomial.polytrim(polynomial.polyder(curve.coefficients), tol=1e-30)
        places += [float(root.real) for root in polynomial.polyroots(slope) if low < root.real < high]
    return min(curve.at(place) for place in places)
