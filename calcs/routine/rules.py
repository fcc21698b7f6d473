"""What a standard edition says of routine tests."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class RoutineRules:
    clauses: Mapping[str, str]  # by test: where its limits stand
    condition_clauses: Mapping[str, str]  # by test: where its conditions stand
    standard_temperatures_c: tuple[float, ...]
    tolerance_classes: Mapping[str, tuple[float, float]]  # ± % for one isolator, and for a lot's mean
    shear_properties: Mapping[str, tuple[tuple[str, ...], ...]]  # by kind: the sets of which one must be judged
    kv_tolerance_percent: float
    residual_offset_limit_mm: float | None = None
    residual_offset_clause: str = ""
    ramp_tolerance_percent: float | None = None
    type_tested: tuple[str, ...] = ()  # the properties judged against the type test's value, not the design's

    def tolerances(self, tolerance_class: str) -> tuple[float, float] | None:
        """A class's individual and global tolerance. An edition with a single class applies it to every project."""
        if len(self.tolerance_classes) == 1:
            return next(iter(self.tolerance_classes.values()))
        return self.tolerance_classes.get(tolerance_class)
