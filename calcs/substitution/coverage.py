"""Items that an eligible type test passed, and that still say too little for the new project."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from calcs.design import parse_section, second_shape_factor
from calcs.substitution.conditions import exceeds
from calcs.substitution.rules import Rule
from calcs.text import Text, text
from calcs.type_tests import Subject
from calcs.type_tests.procedures import procedure_for
from calcs.type_tests.procedures.series import ShearByTemperature

BY_FREQUENCY, BY_TEMPERATURE = "isolator.shear_by_frequency", "isolator.shear_by_temperature"
BY_PIECE_SHAPE = ("isolator.ultimate", "isolator.shear_by_stress")  # the tests that GB 20688.3 9.3.1 names
BY_PIECE = (*BY_PIECE_SHAPE, BY_FREQUENCY)


def shortfalls(tested: Subject, new: Subject) -> dict[str, Text]:
    """By item id, why it does not carry over. Both are under one standard."""
    return dict([*_by_terms(tested, new), *_by_loads(tested, new)])


def piece_shortfalls(tests: Mapping[str, Sequence[Mapping[str, Any]]], new: Subject, rule: Rule) -> dict[str, Text]:
    """`tests` holds a programme's records of the items of `BY_PIECE`. An outside report's are not known."""
    found, s2 = {}, second_shape_factor(new.isolator.design.geometry)
    for item in BY_PIECE_SHAPE if exceeds(rule.slender_s2, s2) else ():
        models = (parse_section("geometry", test["geometry"]) for test in tests.get(item, ()) if test["geometry"])
        if any(exceeds(second_shape_factor(model), s2) for model in models):
            found[item] = text("Its test piece had a larger S₂ than the new design.")
    if needed := new.terms.frequency_hz:
        allowance = needed * new.terms.condition_tolerance_percent / 100
        for test in tests.get(BY_FREQUENCY, ()):
            tested = [point["frequency_hz"] for point in test["points"]]
            if exceeds(min(tested), needed + allowance) or exceeds(needed - allowance, max(tested)):
                found[BY_FREQUENCY] = text("Its frequencies do not reach this project's isolation frequency.")
    return found


def _by_terms(tested: Subject, new: Subject) -> Iterator[tuple[str, Text]]:
    one, other = tested.terms, new.terms
    if (one.tolerance_class, other.tolerance_class) == (
        "S-B",
        "S-A",
    ) and "S-A" in new.edition.routine.tolerance_classes:
        yield "isolator.shear", text("It was judged by a wider tolerance class.")
    if tested.shear_properties != new.shear_properties:
        yield "isolator.shear", text("It was judged by other shear properties.")
    cold, colder = one.min_service_temperature_c, other.min_service_temperature_c
    climate = text("It was not judged for this project's service temperatures.")
    if colder is not None and (cold is None or colder < cold):
        yield from (("inner.brittleness", climate), ("cover.brittleness", climate))
    if max(colder or 0, 0) < max(cold or 0, 0):  # the test is run at 0 °C, unless the project stays warmer
        yield from (("inner.crystallisation", climate), ("cover.crystallisation", climate))
    (low, high), (new_low, new_high) = _series_span_c(tested), _series_span_c(new)
    if new_low < low or new_high > high:
        yield BY_TEMPERATURE, climate
    if other.temperature_c > one.temperature_c:
        reason = text("It was judged for a lower standard temperature.")
        yield from (("isolator.ageing", reason), ("isolator.creep", reason))


def _series_span_c(subject: Subject) -> tuple[float, float]:
    procedure = procedure_for(BY_TEMPERATURE, subject)
    assert isinstance(procedure, ShearByTemperature)
    return procedure.span_c()


def _by_loads(tested: Subject, new: Subject) -> Iterator[tuple[str, Text]]:
    if exceeds(new.design_stress_mpa, tested.design_stress_mpa):
        yield "isolator.creep", text("It was tested for a lower design stress.")
    if exceeds(_long_term_mpa(new), _long_term_mpa(tested)):
        yield "isolator.compression_capacity", text("It was tested for a lower long-term stress.")
    if exceeds(_tension_mpa(new), _tension_mpa(tested)):
        yield "isolator.tension", text("It proves a lower tensile yield stress than this specification relies on.")
    for name in ("ultimate_strain_at_nominal", "ultimate_strain_at_twice_nominal"):
        claimed, shown = getattr(new.isolator.declared, name), getattr(tested.isolator.declared, name)
        if claimed and (claimed > (shown or 0) or exceeds(_nominal_mpa(new), _nominal_mpa(tested))):
            yield "isolator.ultimate", text("It does not bear out the ultimate strain that is declared here.")


def _long_term_mpa(subject: Subject) -> float:
    loads = subject.isolator.loads
    return subject.stress_of(loads.max_long_term_force_kn or loads.max_force_kn)


def _tension_mpa(subject: Subject) -> float:
    """What a tensile test must show: the uplift with its safety factor, and the specification's yield force."""
    loads, limits = subject.isolator.loads, subject.isolator.limits
    uplift_kn = -loads.min_force_kn * (limits.tension_safety_factor or 1)
    return subject.stress_of(max(uplift_kn, limits.tensile_yield_force_kn or 0))


def _nominal_mpa(subject: Subject) -> float:
    return subject.isolator.declared.nominal_stress_mpa or subject.design_stress_mpa
