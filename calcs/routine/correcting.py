"""The factors that bring one property to the reference temperature and frequency."""

from dataclasses import dataclass

from calcs.checks import Verdict
from calcs.corrections import Curve
from calcs.numbers import exact, is_number, show
from calcs.routine.case import Case
from calcs.routine.properties import is_near, positive
from calcs.text import Text, text

NEAR_TEMPERATURE_C = 2
NEAR_FREQUENCY_PERCENT = 5
LARGEST_EXTRAPOLATED_FACTOR = 2
CURVE_OF = {"k2_kn_per_mm": "kd_kn_per_mm", "ramp_kn_per_mm": "kh_kn_per_mm"}
UNITS = {"temperature": "°C", "frequency": "Hz"}


@dataclass(frozen=True)
class Correction:
    factor: float | None  # None if the value cannot be corrected
    note: Text | None = None
    working: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return Verdict.INCOMPLETE if self.factor is None else Verdict.WARNING if self.note else Verdict.PASS


def find_corrections(case: Case, key: str, frequency_hz: float | None) -> dict[str, Correction]:
    """By variable. Only cyclic shear has a frequency to correct for, and LNR needs none (ISO/TS 22762-4, 6.5.5.3.3)."""
    curves = {curve.variable: curve for curve in case.criteria.curves if curve.property == CURVE_OF.get(key, key)}
    places = {"temperature": (case.conditions.temperature_c, case.criteria.temperature_c)}
    if case.test == "shear" and (case.criteria.kind != "LNR" or "frequency" in curves):
        places["frequency"] = positive(frequency_hz), positive(case.criteria.frequency_hz)
    found = {variable: _correct(variable, curves.get(variable), *place) for variable, place in places.items()}
    return found | {"frequency": found.get("frequency", Correction(1.0))}


def _correct(variable: str, curve: Curve | None, test: float | None, reference: float | None) -> Correction:
    if not is_number(test) or not is_number(reference):
        if curve and curve.form == "independent" and curve.low is None:
            return Correction(1.0)
        if variable == "temperature":
            return Correction(None, text("The test temperature or its reference is missing."))
        return Correction(None, text("The test frequency or its reference is missing."))
    test, reference = float(test), float(reference)
    places = {"test": f"{show(test)} {UNITS[variable]}", "reference": f"{show(reference)} {UNITS[variable]}"}
    is_close = _is_close(variable, test, reference)
    if curve is None:
        missing = text("The compound has no curve to correct from %(test)s to %(reference)s.", **places)
        return Correction(1.0) if is_close else Correction(None, missing)
    factor = curve.factor(test=test, reference=reference)
    is_covered = test == reference or (curve.covers(test) and curve.covers(reference))
    if factor is None or not (is_covered or 1 / LARGEST_EXTRAPOLATED_FACTOR <= factor <= LARGEST_EXTRAPOLATED_FACTOR):
        return Correction(None, text("The curve does not reach from %(test)s to %(reference)s.", **places))
    working = (f"c({places['reference']}) / c({places['test']}) = {show(factor, 5)}, c = {curve.formula}",)
    beyond = text("Correcting from %(test)s to %(reference)s goes beyond the curve's measured range.", **places)
    return Correction(factor, None if is_covered else beyond, working)


def _is_close(variable: str, test: float, reference: float) -> bool:
    if variable == "temperature":
        return abs(exact(test) - exact(reference)) <= NEAR_TEMPERATURE_C
    return is_near(test, reference, NEAR_FREQUENCY_PERCENT)
