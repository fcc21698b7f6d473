"""Calculations on a specification that save nothing: trials, comparisons, scale models and fitted constants."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db.models import QuerySet

from calcs import design
from calcs.calculation import Calculation, Comparison, calculate, compare
from calcs.checks import Check
from calcs.design.constants import FittedConstants
from calcs.design.measured import parse_measured
from calcs.design.schema import DESIGN_SECTIONS, PROJECT_SECTIONS
from calcs.errors import InputError
from qms.core.actors import Actor
from qms.core.errors import Invalid
from qms.core.sections import without_blanks
from qms.designs.models import Revision
from qms.specifications.models import Specification

MAX_MEASURED = 8
TEST_SETTINGS = ("test_strain", "lrb_properties", "scragged")


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Invalid.of(error) from None


@refusing()
def try_values(specification: Specification, changes: Mapping[str, Any]) -> Calculation:
    """Each top-level key or section of `changes` replaces the specification's, and None removes it."""
    definition = specification.definition() | dict(changes)
    design.parse_specification(definition)  # first, so that a misspelt key is refused even if it is blank
    return calculate(without_blanks(definition))


def comparable_revisions(actor: Actor) -> QuerySet[Revision]:
    """For an outsider, those that are specified in their own projects."""
    if actor.is_outsider:
        return Revision.objects.filter(pk__in=Specification.objects.visible_to(actor).values("revision"))
    return Revision.objects.visible_to(actor)


@refusing()
def compare_revision(specification: Specification, revision: Revision) -> Comparison:
    """Both under this specification's loads and limits. Declared values belong to one revision, so none are lent."""
    own = specification.project.specifications.filter(revision=revision).first()
    settings = {name: value for name, value in specification.declared.items() if name in TEST_SETTINGS}
    sections = {"loads": specification.loads, "limits": specification.limits}
    other = {"standard": specification.project.standard, **revision.definition, **sections}
    other["declared"] = own.declared if own else settings
    return compare((str(specification), specification.definition()), (str(revision), other))


@refusing()
def scale_models(specification: Specification, scale: float | None = None) -> dict[str, design.ScaleModel]:
    """With no `scale`, the smallest of each class."""
    parsed, rules = specification.parse(), specification.project.rules.design
    return {name: design.propose_scale_model(parsed, name, rules, scale) for name in rules.scale_classes}


@refusing()
def check_piece(specification: Specification, scale_class: str, geometry: Mapping[str, Any]) -> tuple[Check, ...]:
    full, piece = specification.revision.parsed.geometry, design.parse_section("geometry", geometry)
    return design.check_scale_model(full, piece, scale_class, specification.project.rules.design)


@refusing()
def fit_constants(
    specification: Specification, measured: Mapping[int, Mapping[str, Any]], kappa: float | None = None
) -> tuple[list[design.MeasuredStiffness], FittedConstants]:
    """`measured` is by each isolator's place in the form or the request. With no `kappa`, the compound's."""
    pieces = [parse_measured(values, f"measured.{place}") for place, values in measured.items()]
    if kappa is None:
        kappa = design.rubber_constants(specification.revision.parsed.rubber).kappa
    return pieces, design.fit_constants(pieces, kappa=kappa)


def replacements(file: Mapping[str, Any]) -> dict[str, Any]:
    """The changes that turn a specification into a design file. A file with no loads replaces only the product."""
    replaced = ("cover_compound", *DESIGN_SECTIONS, *(PROJECT_SECTIONS if "loads" in file else ()))
    return dict.fromkeys(replaced) | dict(file)
