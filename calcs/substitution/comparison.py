"""A new isolator against a tested one (ISO 22762-3:2010 6.2.3, ISO/TS 22762-4:2019 Table 4, GB 20688.3-2006 9.3.1)."""

from collections.abc import Iterator
from dataclasses import replace

from calcs.checks import Verdict
from calcs.design import Design, Specification, first_shape_factor, overlap_area_mm2, second_shape_factor
from calcs.design.schema import SECTIONS
from calcs.design.shape import stress_mpa
from calcs.numbers import exact, show
from calcs.substitution.conditions import Comparer, Condition, exceeds
from calcs.substitution.rules import Rule
from calcs.text import Text, text
from calcs.type_tests import Subject
from calcs.type_tests.pieces import HISTORY_CLAUSE

_KEYS = {key.name: key for section in ("", "geometry", "steel") for key in SECTIONS[section]}


def compare(tested: Specification, new: Specification, rule: Rule) -> tuple[Condition, ...]:
    """The loads of `tested` are the conditions that it was tested under."""
    by = Comparer(rule.clause)
    scragged = (text("Yes") if each.declared.scragged else text("No") for each in (tested, new))
    return (
        *_make(by, tested.design, new.design),
        Comparer(HISTORY_CLAUSE).same("scragged", text("Supplied scragged"), next(scragged), next(scragged)),
        *_dimensions(by, tested.design, new.design),
        *_shape_factors(by, tested.design, new.design, rule),
        *_severity(by, tested, new, rule),
    )


def _same(by: Comparer, name: str, tested: object, new: object, otherwise: Verdict = Verdict.FAIL) -> Condition:
    key = _KEYS[name]
    labels = {value: Text(label) for value, label in key.choices}
    one, other = (labels.get(value, value) for value in (getattr(tested, name), getattr(new, name)))
    return by.same(name, Text(key.label), one, other, otherwise)


def _make(by: Comparer, tested: Design, new: Design) -> Iterator[Condition]:
    for name in ("kind", "compound", "cover_compound", "adhesive", "process"):
        yield _same(by, name, tested, new)
    # Only bolted isolators fail alike: the others roll out, each in its own way.
    yield _same(
        by, "construction", tested, new, Verdict.WARNING if tested.is_bolted and new.is_bolted else Verdict.FAIL
    )
    if tested.steel.shim_grade and new.steel.shim_grade:
        yield _same(by, "shim_grade", tested.steel, new.steel, Verdict.WARNING)


def _dimensions(by: Comparer, tested: Design, new: Design) -> Iterator[Condition]:
    one, other = tested.geometry, new.geometry

    def near(name: str, title: Text | None = None) -> Condition:
        return by.near(name, title or Text(_KEYS[name].label), getattr(one, name), getattr(other, name), "mm")

    yield _same(by, "shape", one, other)
    if one.is_circular and other.is_circular:
        yield near("diameter_mm")
    else:
        yield near("longer_side_mm", text("Longer side"))
        yield near("shorter_side_mm", text("Shorter side"))
    if one.hole_count or other.hole_count:
        yield _same(by, "hole_count", one, other)
        yield _same(by, "hole_filling", one, other)
        yield near("hole_diameter_mm")
    yield from map(near, ("layer_thickness_mm", "shim_thickness_mm", "cover_thickness_mm"))
    yield near("total_rubber_mm", text("Total rubber thickness"))
    yield by.near("height_mm", text("Height without flanges"), _body_mm(tested), _body_mm(new), "mm")


def _body_mm(design: Design) -> float:
    flange_mm = design.connection.flange_thickness_mm if design.connection else 0
    return float(exact(design.geometry.height_mm) - 2 * exact(flange_mm))


def _shape_factors(by: Comparer, tested: Design, new: Design, rule: Rule) -> Iterator[Condition]:
    s1 = ("s1", text("First shape factor S₁"), first_shape_factor(tested.geometry), first_shape_factor(new.geometry))
    tested_s2, new_s2 = second_shape_factor(tested.geometry), second_shape_factor(new.geometry)
    s2 = ("s2", text("Second shape factor S₂"), tested_s2, new_s2)
    if rule.no_smaller_shape_factors:
        yield from (by.at_least(*s1), by.at_least(*s2))
    if rule.near_shape_factors:
        yield from (_same(by, "layers", tested.geometry, new.geometry), by.near(*s1), by.near(*s2))
    if rule.s2_difference:
        yield by.near(*s2, by=rule.s2_difference)
    if exceeds(rule.slender_s2, new_s2):
        title = text("S₂, where the new one is below %(limit)s", limit=show(rule.slender_s2))
        yield by.at_least("slender_s2", title, tested_s2, new_s2)


def _severity(by: Comparer, tested: Specification, new: Specification, rule: Rule) -> Iterator[Condition]:
    one, other = Subject(tested.standard, tested), Subject(new.standard, new)
    yield by.milder("max_stress_mpa", text("Maximum stress σ_max"), one.max_stress_mpa, other.max_stress_mpa, "MPa")
    if rule.stress_on_overlap:
        title = text("Maximum stress on the overlap area")
        found = by.milder("overlap_stress_mpa", title, _on_overlap(tested), _on_overlap(new), "MPa")
        if found.new is None:
            note = text("Top and bottom no longer overlap.")
            found = replace(found, check=replace(found.check, verdict=Verdict.FAIL, note=note))
        yield found
    title = text("Minimum stress σ_min")
    yield by.milder("min_stress_mpa", title, one.min_stress_mpa, other.min_stress_mpa, "MPa", is_least=True)
    yield by.milder("max_strain", text("Maximum shear strain γ_max"), one.max_strain, other.max_strain)


def _on_overlap(specification: Specification) -> float | None:
    area = overlap_area_mm2(specification.design.geometry, specification.loads.max_displacement_mm)
    return stress_mpa(specification.loads.max_force_kn, area) if area else None
