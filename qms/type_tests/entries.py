"""Standing records, each with its piece as it stood for that test."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q

from calcs.design.keys import Key
from calcs.type_tests import Form
from qms.audit.models import Retraction
from qms.core.hashing import content_hash
from qms.instruments.uses import doubted_ids
from qms.type_tests.models import Basis, Piece, Record

USES = ("none", "programme", "other", "used_up")  # from the least to the most


@dataclass(frozen=True)
class Entry:
    record: Record
    piece: dict[str, Any]
    geometry: dict[str, Any]
    fault_id: int | None = None  # if its instrument has since been found wrong

    def fingerprint(self, basis: Basis | None) -> str:
        return content_hash([self.record.pk, self.piece, self.geometry, basis.limits_hash if basis else ""])

    @property
    def was_read_for_other_sizes(self) -> bool:
        """A file's stresses and strains come from the piece's sizes, which may since have been corrected."""
        piece = self.record.piece
        if piece is None or _sizes(piece.values, piece.geometry) == _sizes(self.piece, self.geometry):
            return False
        return self.record.recordings.exists()

    def as_test(self, form: Form) -> dict[str, Any]:
        """For `calcs.type_tests`, without what this form does not ask for: another standard may have asked for it."""
        record = self.record
        return {
            "piece": self.piece,
            "geometry": self.geometry,
            "declared": _only(form.declared, record.declaration.values if record.declaration else {}),
            "conditions": _only(form.conditions, record.conditions),
            "points": [kept for point in record.points if (kept := _only(form.points, point))],
            "generated": record.generated,
        }


def most_use(*uses: str | None) -> str | None:
    """What nobody has declared stays unknown, unless the history shows more."""
    most = max((use for use in uses if use), key=USES.index, default=None)
    return None if None in uses and most in ("none", "programme") else most


def entries_of(records: Iterable[Record]) -> list[Entry]:
    rows = list(records)
    programme_ids = {record.programme_id for record in rows if record.programme_id}
    pieces = {(p.programme_id, p.key): p for p in Piece.objects.standing().filter(programme_id__in=programme_ids)}
    histories = defaultdict(list)
    for test in performed(Q(programme_id__in=programme_ids)).select_related("piece").defer("points"):
        histories[test.programme_id, test.piece.key].append(test)
    doubted = doubted_ids(Record, [record.pk for record in rows])
    entries = []
    for record in rows:
        values, geometry = record.specimen, {}
        if record.piece:
            key = (record.piece.programme_id, record.piece.key)
            earlier = [test for test in histories[key] if _turn(test) < _turn(record)]
            uses = ("used_up" if test.uses_up_piece else "programme" for test in earlier)
            use = most_use(pieces[key].values.get("earlier_use"), record.outside_use, *uses)
            values, geometry = pieces[key].values | {"earlier_use": use}, pieces[key].geometry
        entries.append(Entry(record, values, geometry, doubted.get(record.pk)))
    return entries


def performed(which: Q) -> Any:
    """Each test that was run, once. A voided test still loaded its piece, and a correction stands for its original."""
    corrections = Retraction.objects.filter(record_type=Record._meta.label_lower, replacement_id__isnull=False)
    return Record.objects.filter(which).exclude(Exists(corrections.filter(record_id=OuterRef("pk"))))


def _sizes(values: dict[str, Any], geometry: dict[str, Any]) -> tuple[Any, ...]:
    return values.get("area_mm2"), values.get("length_mm"), geometry


def _turn(record: Record) -> tuple[Any, int]:
    return record.tested_on, record.first_version_id or record.pk


def _only(keys: Sequence[Key], values: dict[str, Any]) -> dict[str, Any]:
    return {key.name: values[key.name] for key in keys if values.get(key.name) is not None}
