"""The ways to store something. Each validates, saves and adds its audit event, inside a `write`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from django.db import models

from qms.audit.lock import lock_chain
from qms.audit.models import Event, Evidence, row_digest
from qms.core.actors import Actor
from qms.core.hashing import plain
from qms.core.languages import stored_language
from qms.core.validation import validate_row

M = TypeVar("M", bound=models.Model)

BATCH_SIZE = 1_000
SECRET_FIELDS = ("password", "secret_hash", "public_token")


def record(
    action: str,
    actor: Actor,
    subject: models.Model,
    *,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
    reason: str = "",
    evidence: Sequence[Evidence] = (),
) -> Event:
    seals: dict[str, dict[str, str]] = defaultdict(dict)
    for row in evidence:
        seals[row._meta.label_lower][str(row.pk)] = row_digest(row)
    with stored_language():
        name = str(subject)[:200]
    head = lock_chain()
    event = Event(
        sequence=head.sequence + 1,
        actor=actor.name,
        role=actor.role,
        token_name=actor.token_name,
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        subject=name,
        before=plain(before or {}),
        after=plain(after or {}),
        reason=reason,
        seals=dict(seals),
        previous_hash=head.hash,
    )
    event.hash = event.compute_hash()
    event.save(force_insert=True)
    head.sequence, head.hash = event.sequence, event.hash
    head.save()
    return event


def add(action: str, actor: Actor, row: M, *, reason: str = "") -> M:
    """Store a new row. Evidence is stamped with its recorder and sealed."""
    evidence = [row] if isinstance(row, Evidence) else []
    for stamped in evidence:
        stamped.recorded_by_id = actor.user_id
    validate_row(row)
    row.save(force_insert=True)
    record(action, actor, row, after=_values(row), reason=reason, evidence=evidence)
    return row


def add_many(
    action: str,
    actor: Actor,
    rows: Sequence[Evidence],
    *,
    subject: models.Model,
    after: Mapping[str, Any],
    reason: str = "",
) -> None:
    """Store evidence of one model under one event. The caller has validated it."""
    if not rows:
        return
    for row in rows:
        row.recorded_by_id = actor.user_id
    type(rows[0]).objects.bulk_create(rows, batch_size=BATCH_SIZE)
    record(action, actor, subject, after=after, reason=reason, evidence=rows)


def change(action: str, actor: Actor, row: models.Model, values: Mapping[str, Any], *, reason: str = "") -> bool:
    """Change a row that is not evidence. False if it already had these values."""
    before = _values(row)
    for name, value in values.items():
        setattr(row, name, value)
    validate_row(row)
    after = _values(row)
    changed = [name for name in after if after[name] != before[name]]
    if changed:
        row.save(update_fields=changed)
        record(action, actor, row, before=_only(before, changed), after=_only(after, changed), reason=reason)
    return bool(changed)


def _values(row: models.Model) -> dict[str, Any]:
    left_out = ("id", "recorded_at", "recorded_by", *SECRET_FIELDS, *getattr(row, "BULKY_FIELDS", ()))
    return {f.attname: plain(getattr(row, f.attname)) for f in row._meta.concrete_fields if f.name not in left_out}


def _only(values: Mapping[str, Any], names: Sequence[str]) -> dict[str, Any]:
    return {name: values[name] for name in names}
