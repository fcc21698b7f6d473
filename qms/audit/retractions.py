"""Voiding and superseding, which are the same for every kind of record."""

from collections.abc import Iterable
from typing import TypeVar

from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.models import Evidence, Retraction
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.core.validation import required_text

E = TypeVar("E", bound=Evidence)


def require_second_person(actor: Actor, record: Evidence) -> None:
    actor.require(QUALITY)
    if record.recorded_by_id == actor.user_id:
        raise Forbidden(_("You recorded this, so someone else in quality must do it."), code="second_person_needed")


def void(actor: Actor, record: Evidence, reason: str, *, replacement: Evidence | None = None) -> Retraction:
    require_second_person(actor, record)
    return _retract(actor, record, Retraction.Kind.VOIDED, reason, replacement)


def supersede(
    actor: Actor, record: Evidence, replacement: Evidence, reason: str, *, may_have_failed: bool
) -> Retraction:
    """Superseding a result that failed, or that has no verdict yet, is a void."""
    if may_have_failed:
        return void(actor, record, reason, replacement=replacement)
    return _retract(actor, record, Retraction.Kind.SUPERSEDED, reason, replacement)


def withdraw(actor: Actor, document: Evidence, reason: str) -> Retraction:
    """For a document that the service made, once what it rests on no longer counts."""
    return _retract(actor, document, Retraction.Kind.VOIDED, reason, None)


def _retract(actor: Actor, record: Evidence, kind: str, reason: str, replacement: Evidence | None) -> Retraction:
    if not type(record).objects.standing().filter(pk=record.pk).exists():
        raise Conflict(_("This record has already been voided or superseded."), code="already_retracted")
    retraction = Retraction(
        record_type=record._meta.label_lower,
        record_id=record.pk,
        kind=str(kind),
        reason=required_text(reason, "reason"),
        replacement_id=replacement.pk if replacement else None,
    )
    record.retraction = trail.add(f"record.{kind}", actor, retraction, reason=retraction.reason)
    return retraction


def require_same(record: Evidence, replacement: Evidence, *fields: str) -> None:
    if any(getattr(record, field) != getattr(replacement, field) for field in fields):
        message = _("A correction must have the same subject and kind as the record that it corrects.")
        raise Invalid(message, field="supersedes")


def attach_retractions(records: Iterable[E]) -> list[E]:
    """Load `retraction` for records of one model in one query."""
    rows = list(records)
    if rows:
        found = Retraction.objects.filter(record_type=rows[0]._meta.label_lower, record_id__in=[r.pk for r in rows])
        by_record = {retraction.record_id: retraction for retraction in found.select_related("recorded_by")}
        for row in rows:
            row.retraction = by_record.get(row.pk)
    return rows
