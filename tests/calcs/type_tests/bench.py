"""Subjects, and generated records to change."""

from calcs.materials import Compound
from calcs.standards import get_standard
from calcs.type_tests import Subject, Terms, judge_record
from calcs.type_tests.generated import example_record
from tests.calcs.design.builders import EN, GB, HDR, ISO, LRB, specification

LNR = "lnr-800x600"
UPLIFT = {"loads__min_force_kn": -300}
EVERY_ITEM = [(standard, item.id) for standard in (ISO, GB, EN) for item in get_standard(standard).type_tests.items]

__all__ = ["EN", "GB", "HDR", "ISO", "LRB"]


def subject(standard=ISO, design=HDR, terms=None, compound=None, **changes):
    parsed = specification(design, standard=standard, **changes)
    compound = compound or Compound(parsed.design.rubber.shear_modulus_mpa, high_damping=design == HDR)
    terms = Terms(**{"tolerance_class": "S-A", "frequency_hz": 0.33} | (terms or {}))
    return Subject(standard, parsed, terms, compound, compound)


def record(item, tested, points=None, **parts):
    """The generated record, with other points, and with keys of its other parts changed."""
    made = example_record(item, tested)
    for name, changes in parts.items():
        made[name] = made.get(name, {}) | changes
    return made if points is None else made | {"points": points}


def judged(item, tested, points=None, **parts):
    return judge_record(item, tested, record(item, tested, points, **parts))


def check(result, id):
    (found,) = (each for each in result.checks if each.id == id)
    return found


def unmet(result):
    return {each.id: each.verdict.value for each in result.checks if each.verdict != "pass"}


def rows(names, *values):
    return [dict(zip(names.split(), row, strict=True)) for row in values]
