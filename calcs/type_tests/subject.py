"""What is tested, and on which terms."""

from dataclasses import dataclass, replace
from functools import cached_property

from calcs.corrections import Curve
from calcs.design import Declared, Specification, design_values, loaded_area_mm2, routine_amplitude_mm
from calcs.design.shape import stress_mpa
from calcs.design.working import product
from calcs.errors import InputError
from calcs.materials import Compound
from calcs.numbers import is_number
from calcs.standards import Standard, get_standard
from calcs.text import text


@dataclass(frozen=True, kw_only=True)
class Terms:
    """The project's. The frequency and the temperature are those that results are corrected to."""

    tolerance_class: str = ""
    frequency_hz: float | None = None
    temperature_c: float = 23
    condition_tolerance_percent: float = 5
    min_service_temperature_c: float | None = None
    max_service_temperature_c: float | None = None
    curves: tuple[Curve, ...] = ()

    def __post_init__(self) -> None:
        if not is_number(self.condition_tolerance_percent) or not 0 <= self.condition_tolerance_percent < 100:
            raise InputError(text("Give a percentage from 0 to below 100."), field="condition_tolerance_percent")


@dataclass(frozen=True)
class Subject:
    """An isolator's items need the specification. `inner.` and `cover.` items need only their compound."""

    standard: str
    specification: Specification | None = None
    terms: Terms = Terms()
    inner: Compound | None = None
    cover: Compound | None = None

    @property
    def edition(self) -> Standard:
        return get_standard(self.standard)

    @property
    def isolator(self) -> Specification:
        if self.specification is None:
            raise InputError(text("This item needs a specification."), field="specification")
        return replace(self.specification, standard=self.standard)

    def compound(self, use: str) -> Compound:
        compound = self.inner if use == "inner" else self.cover
        if compound is None:
            raise InputError(text("This item needs its compound."), field=use)
        return compound

    def stress_of(self, force_kn: float) -> float:
        return stress_mpa(force_kn, loaded_area_mm2(self.isolator.design.geometry))

    def strain_of(self, displacement_mm: float) -> float:
        return product(displacement_mm, over=(self.isolator.design.geometry.total_rubber_mm,))

    @cached_property
    def design_stress_mpa(self) -> float:
        return self.stress_of(self.isolator.loads.design_force_kn)

    @cached_property
    def max_stress_mpa(self) -> float:
        """On the whole loaded area, like every stress of a test."""
        return self.stress_of(self.isolator.loads.max_force_kn)

    @cached_property
    def min_stress_mpa(self) -> float:
        return self.stress_of(self.isolator.loads.min_force_kn)

    @cached_property
    def design_strain(self) -> float:
        return self.strain_of(self.isolator.loads.design_displacement_mm)

    @cached_property
    def max_strain(self) -> float:
        return self.strain_of(self.isolator.loads.max_displacement_mm)

    @cached_property
    def test_strain(self) -> float:
        """Of the type test of shear properties."""
        return self.strain_of(routine_amplitude_mm(self._as_sheared))

    @cached_property
    def design_values(self) -> dict[str, float]:
        """At `test_strain`. A bilinear design has K_2 = K_d."""
        values = design_values(self._as_sheared)
        return {"k2_kn_per_mm": values["kd_kn_per_mm"]} | values if "kd_kn_per_mm" in values else values

    @property
    def shear_properties(self) -> tuple[str, ...]:
        kind = self.isolator.design.kind
        sets = self.edition.routine.shear_properties[kind]
        return sets[-1] if self.isolator.declared.lrb_properties == "L-2" else sets[0]

    @property
    def _as_sheared(self) -> Specification:
        """Values declared at 100 % strain do not hold for a test at another design displacement."""
        specification, declared = self.isolator, self.isolator.declared
        is_at_design = routine_amplitude_mm(specification) == specification.loads.design_displacement_mm
        if is_at_design or not self.edition.type_tests.shear_at_design_strain:
            return specification
        kept = Declared(lrb_properties=declared.lrb_properties, kv_kn_per_mm=declared.kv_kn_per_mm)
        return replace(specification, declared=kept)
