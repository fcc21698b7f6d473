"""What type testing holds against a release, in a fixed number of queries."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.db.models import Exists, F, OuterRef, Q

from calcs.checks import Verdict
from qms.jobs.models import Job
from qms.orders.models import Isolator
from qms.specifications.models import Specification
from qms.type_tests.models import ItemResult, Piece, Programme, Record, RecordResult

Route = tuple[str | int, ...]


@dataclass(frozen=True)
class Obstacle:
    item: str  # empty for the programme as a whole
    route: Route
    has_failed: bool = False  # or else a verdict is still to come


def obstacles_of(specifications: Iterable[Specification]) -> dict[int, list[Obstacle]]:
    """By specification id. A compound's failure by its own limits counts in every project, with a programme or not."""
    rows = list(specifications)
    programmes = dict(Programme.objects.filter(specification__in=rows).values_list("specification_id", "pk"))
    compounds = {pk for row in rows for pk in (row.revision.compound_id, row.revision.cover_compound_id)}
    records = Record.objects.standing().filter(Q(programme__in=programmes.values()) | Q(compound__in=compounds))
    results = RecordResult.objects.filter(record=OuterRef("pk"))
    standing = list(records.annotate(is_judged=Exists(results)).defer("points", "conditions").order_by("pk"))
    failures = RecordResult.objects.filter(record__in=records, verdict=Verdict.FAIL.value)
    failed = set(failures.values_list("record_id", "basis__programme_id"))
    failed_items = ItemResult.objects.filter(basis__programme__in=programmes.values(), verdict=Verdict.FAIL.value)
    together = list(failed_items.annotate(programme_id=F("basis__programme_id")).only("item", "record_ids"))
    jobs = Job.objects.unfinished().filter(subject_type=Programme._meta.label_lower, subject_id__in=programmes.values())
    busy = set(jobs.values_list("subject_id", flat=True))

    def against(specification: Specification, programme_id: int | None) -> Iterator[Obstacle]:
        served = _serving(standing, specification, programme_id)
        for record in served:
            if {(record.pk, programme_id), (record.pk, None)} & failed:
                yield Obstacle(record.item, ("type-record", record.pk), has_failed=True)
            elif not record.is_judged:  # type: ignore[attr-defined]
                yield Obstacle(record.item, ("type-record", record.pk))
        for result in together:
            if result.programme_id == programme_id and set(result.record_ids) <= {record.pk for record in served}:
                yield Obstacle(result.item, ("type-item", result.programme_id, result.item), has_failed=True)
        if programme_id and programme_id in busy:
            yield Obstacle("", ("type-programme", programme_id))

    return {row.pk: list(against(row, programmes.get(row.pk))) for row in rows}


def _serving(records: Sequence[Record], specification: Specification, programme_id: int | None) -> list[Record]:
    revision = specification.revision
    owners = {
        "isolator": (programme_id, None),
        "inner": (None, revision.compound_id),
        "cover": (None, revision.cover_compound_id),
    }
    return [each for each in records if (each.programme_id, each.compound_id) == owners[each.item.partition(".")[0]]]


def used_up_isolators(isolators: Sequence[Isolator], revision_ids: Mapping[int, int]) -> dict[int, int]:
    """The id of the programme that used up each. `revision_ids` is by specification.

    No void or correction makes such an isolator new again. It goes by name, since a serial may be issued later.
    """
    spent = Piece.objects.filter(Q(records__uses_up_piece=True) | Q(values__earlier_use="used_up"))
    revision = "programme__specification__revision"
    found = spent.filter(**{f"{revision}__in": revision_ids.values()}).values_list("name", revision, "programme_id")
    programmes = {(name.upper(), revision_id): programme_id for name, revision_id, programme_id in found}
    keys = {each.pk: (each.serial_key, revision_ids[each.specification_id]) for each in isolators}
    return {pk: programmes[key] for pk, key in keys.items() if key in programmes}
