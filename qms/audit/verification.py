"""Checks the chain link by link, and every row of evidence against the digest that the chain holds for it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from django.db import connection, transaction
from django.utils.translation import gettext as _

from qms.audit.models import GENESIS_HASH, ChainHead, Event, Evidence, row_digest
from qms.audit.triggers import evidence_models, missing_triggers

CHUNK = 500


@dataclass
class Report:
    events: int = 0
    records: int = 0
    head: str = GENESIS_HASH
    faults: list[str] = field(default_factory=list)


def verify_chain(*, printed_head: str = "") -> Report:
    """`printed_head` is a hash from a certificate. Finding it shows that the chain up to it was not rewritten."""
    report = Report()
    with _snapshot():
        sealed: Counter[str] = Counter()
        events = Event.objects.order_by("sequence").iterator(CHUNK)
        while chunk := list(islice(events, CHUNK)):
            faults = [*_broken_links(chunk, report), *_broken_seals(chunk, sealed)]
            report.faults += [fault for _sequence, fault in sorted(faults)]
        report.records = sealed.total()
        report.faults += _cut_short(report)
        for model in evidence_models():
            if model.objects.count() > sealed[model._meta.label_lower]:
                report.faults += _unsealed(model)
        if printed_head and not Event.objects.filter(hash=printed_head.lower()).exists():
            report.faults.append(_("No event has the hash %(hash)s.") % {"hash": printed_head})
        report.faults += [_("The trigger %(name)s is missing.") % {"name": t.name} for t in missing_triggers()]
    return report


@contextmanager
def _snapshot() -> Iterator[None]:
    """Read one state of the database without holding up writers."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _broken_links(events: Sequence[Event], report: Report) -> Iterator[tuple[int, str]]:
    for event in events:
        named = {"sequence": event.sequence, "action": event.action}
        if event.hash != event.compute_hash():
            yield event.sequence, _("Event %(sequence)d (%(action)s) has been changed.") % named
        elif event.previous_hash != report.head:
            yield event.sequence, _("Event %(sequence)d (%(action)s) does not follow the event before it.") % named
        report.events, report.head = report.events + 1, event.hash


def _broken_seals(events: Sequence[Event], sealed: Counter[str]) -> Iterator[tuple[int, str]]:
    seals: dict[str, list[tuple[int, int, str]]] = defaultdict(list)
    for event in events:
        for label, pk, digest in _read_seals(event.seals):
            seals[label].append((event.sequence, pk, digest))
    for model in evidence_models():
        label = model._meta.label_lower
        rows = model.objects.in_bulk({pk for _sequence, pk, _digest in seals[label]})
        sealed[label] += len(rows)
        for sequence, pk, digest in seals[label]:
            named = {"sequence": sequence, "model": label, "id": pk}
            if pk not in rows:
                yield sequence, _("Event %(sequence)d: %(model)s %(id)d has been deleted.") % named
            elif row_digest(rows[pk]) != digest:
                yield sequence, _("Event %(sequence)d: %(model)s %(id)d has been changed.") % named


def _read_seals(seals: Any) -> list[tuple[str, int, str]]:
    """Model, id and digest. Seals of another shape count as none: their event is reported as changed."""
    try:
        return [(label, int(pk), digest) for label, digests in seals.items() for pk, digest in digests.items()]
    except (AttributeError, ValueError):
        return []


def _cut_short(report: Report) -> Iterator[str]:
    head = ChainHead.objects.first() or ChainHead()
    if head.hash != report.head:
        yield _("The chain should end at event %(sequence)d, and does not.") % {"sequence": head.sequence}


def _unsealed(model: type[Evidence]) -> Iterator[str]:
    label = model._meta.label_lower
    seals = Event.objects.values_list("seals", flat=True).iterator(CHUNK)
    sealed = {pk for each in seals for sealed_label, pk, _digest in _read_seals(each) if sealed_label == label}
    for pk in model.objects.order_by("pk").values_list("pk", flat=True).iterator():
        if pk not in sealed:
            yield _("%(model)s %(id)d was added with no audit event.") % {"model": label, "id": pk}
