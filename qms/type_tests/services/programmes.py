"""Programmes, their pieces, and the ranges that are declared before a test."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from calcs.type_tests import describe_item, validate_declared
from calcs.type_tests.form import read_piece
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, QUALITY, Actor
from qms.core.errors import Conflict, Invalid
from qms.core.reviews import review_project
from qms.core.sections import without_blanks
from qms.core.validation import required_text
from qms.materials.models import Compound
from qms.orders.models import Isolator
from qms.projects.names import require_no_project_name
from qms.specifications.models import Specification
from qms.type_tests.models import Declaration, Piece, Programme, Record
from qms.type_tests.review import renew_basis, review_programme, review_specifications
from qms.type_tests.scopes import present_basis, scope_of
from qms.type_tests.wording import HIGHEST_TEMPERATURE

ANY_ITEM = "isolator.shear"  # all of an isolator's items describe a piece alike


@write
def start_programme(
    *, actor: Actor, specification: Specification, max_service_temperature_c: float | None = None
) -> Programme:
    actor.require(QUALITY)
    if Programme.objects.filter(specification=specification).exists():
        raise Conflict(_("This specification already has a programme."), field="specification", code="already_exists")
    programme = trail.add("type_test_programme.started", actor, Programme(specification_id=specification.pk))
    trail.add(
        "type_test_programme.based", actor, present_basis(programme, _highest(programme, max_service_temperature_c))
    )
    review_programme(actor, programme)
    if max_service_temperature_c is not None:
        review_project(actor, specification.project_id)
    return programme


@write
def change_programme(
    *, actor: Actor, programme: Programme, max_service_temperature_c: float | None, reason: str
) -> Programme:
    """Its records are judged again, and its reports withdrawn."""
    actor.require(QUALITY)
    if renew_basis(actor, programme, _highest(programme, max_service_temperature_c), required_text(reason, "reason")):
        review_programme(actor, programme)
        review_project(actor, programme.specification.project_id)
    return programme


def _highest(programme: Programme, given: float | None) -> float | None:
    highest = HIGHEST_TEMPERATURE.read(given, HIGHEST_TEMPERATURE.name)
    lowest = programme.specification.project.min_service_temperature_c
    if highest is not None and lowest is not None and highest < lowest:
        raise Invalid(_("It is below the project's lowest service temperature."), field=HIGHEST_TEMPERATURE.name)
    return highest


@write
def add_piece(
    *,
    actor: Actor,
    programme: Programme,
    piece: Mapping[str, Any],
    geometry: Mapping[str, Any] | None = None,
    supersedes: Piece | None = None,
    reason: str = "",
) -> Piece:
    """A piece that is named by a serial is that isolator. A correction holds for the records of the piece too."""
    actor.require(QUALITY if supersedes else FLOOR)
    form = describe_item(ANY_ITEM, programme.basis.subject)
    values, _sizes = read_piece(form, {"piece": piece, "geometry": geometry})
    for name in ("scragged", "earlier_use"):
        if values[name] is None:
            raise Invalid(_("This field is required."), field=f"piece.{name}")
    row = Piece(
        programme=programme, name=values["name"], values=without_blanks(values), geometry=without_blanks(geometry or {})
    )
    if supersedes:
        retractions.require_same(supersedes, row, "programme_id", "name")
    elif row.key in {other.key for other in programme.pieces.only("name")}:
        message = _("%(value)s is already in use.") % {"value": row.name}
        raise Conflict(message, field="piece.name", code="already_exists")
    row.isolator = _isolator_named(row, is_new=supersedes is None)
    trail.add("type_test_piece.added", actor, row)
    if supersedes:
        retractions.supersede(actor, supersedes, row, reason, may_have_failed=False)
    if supersedes or row.isolator:
        review_specifications(actor, {programme.specification_id})
    return row


def _isolator_named(piece: Piece, *, is_new: bool) -> Isolator | None:
    if (isolator := Isolator.objects.with_serial(piece.name).first()) is None:
        return None
    if isolator.specification_id != piece.programme.specification_id:
        message = _("This is the serial of an isolator of another project or design revision.")
        raise Invalid(message, field="piece.name")
    if piece.values["piece_class"] != "full":
        raise Invalid(_("An isolator with a serial is a full-size piece."), field="piece.piece_class")
    if is_new and isolator.status in (Isolator.Status.PLANNED, Isolator.Status.SHIPPED):
        raise Conflict(
            _("This isolator is not made yet, or has been shipped."), field="piece.name", code="wrong_status"
        )
    return isolator


@write
def declare_ranges(
    *,
    actor: Actor,
    item: str,
    values: Mapping[str, Any],
    programme: Programme | None = None,
    compound: Compound | None = None,
    standard: str = "",
    reason: str = "",
) -> Declaration:
    """They can be declared again, with a reason, only while no record of the item stands."""
    actor.require(QUALITY)
    scope = scope_of(item, programme, compound, standard)
    if not scope.form.declared:
        raise Invalid(_("This item leaves nothing to declare."), field="item")
    if Record.objects.standing().filter(**scope.owner).exists():
        raise Conflict(_("A test has been recorded, so the ranges are frozen."), code="ranges_frozen")
    if scope.compound:
        require_no_project_name(reason=reason)
    earlier = scope.declaration
    declaration = Declaration(values=validate_declared(item, scope.subject, values), **scope.owner)
    trail.add("type_test_ranges.declared", actor, declaration)
    if earlier:
        retractions.supersede(actor, earlier, declaration, reason, may_have_failed=False)
    return declaration
