"""Verdicts on records and items, worked out with no lock held."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils import timezone

from calcs.checks import Check, Verdict
from calcs.errors import InputError
from calcs.text import text
from calcs.type_tests import Result, Subject, describe_item, judge_item, judge_record
from qms.instruments.uses import calibration_checks
from qms.type_tests.entries import Entry
from qms.type_tests.models import Basis, ItemResult, Record, RecordResult
from qms.type_tests.selectors import ItemState


def record_result(entry: Entry, subject: Subject, basis: Basis | None) -> RecordResult:
    record, form = entry.record, describe_item(entry.record.item, subject)
    try:
        found = judge_record(record.item, subject, entry.as_test(form))
    except InputError as error:
        found = _unusable(error, form.clause)
    result = RecordResult(record=record, basis=basis, standard=subject.standard, fingerprint=entry.fingerprint(basis))
    result.keep(replace(found, checks=(*found.checks, *_conduct_checks(entry, form.clause))))
    return result


def item_result(state: ItemState) -> tuple[ItemResult, list[RecordResult]]:
    """With the results of its records, each on its own."""
    basis, item = state.basis, state.item.id
    form = describe_item(item, basis.subject)
    singles = [record_result(entry, basis.subject, basis) for entry in state.counted]
    entries = list(state.counted)
    if state.item.subject != "isolator":  # a compound's record may serve one project's standard and not another's
        complete = [
            entry
            for entry, single in zip(entries, singles, strict=True)
            if single.verdict != Verdict.INCOMPLETE or entry.record.pk in state.failed_ids
        ]
        entries = complete or entries
    tests = [entry.as_test(form) for entry in entries]
    try:
        found = judge_item(item, basis.subject, tests)
    except InputError as error:
        found = _unusable(error, form.clause)
    failing_now = {single.record_id for single in singles if single.verdict == Verdict.FAIL}
    more = list(_piece_by_piece(entries, state.failed_ids - failing_now, form.clause))
    if state.failed_together and found.verdict != Verdict.FAIL:
        note = text("Some of these records failed together. That stands until one of them is voided.")
        more.append(Check("failed_earlier", text("Earlier verdict"), form.clause, Verdict.FAIL, note=note))
    result = ItemResult(
        basis=basis,
        item=item,
        standard=basis.subject.standard,
        fingerprint=state.fingerprint,
        record_ids=[entry.record.pk for entry in entries],
        tests=[{"fingerprint": e.fingerprint(basis), "test": test} for e, test in zip(entries, tests, strict=True)],
    )
    result.keep(replace(found, checks=(*found.checks, *more)))
    return result, singles


def _piece_by_piece(entries: Sequence[Entry], failed_earlier: frozenset[int], clause: str) -> Iterator[Check]:
    for number, entry in enumerate(entries, start=1):
        checks = list(_conduct_checks(entry, clause))
        if entry.record.pk in failed_earlier:
            note = text("It failed by another standard or by earlier terms. That stands until it is voided.")
            checks.append(Check("failed_earlier", text("Earlier verdict"), clause, Verdict.FAIL, note=note))
        for check in checks:
            title = text("%(piece)s: %(title)s", piece=entry.piece["name"], title=check.title)
            yield replace(check, id=f"{number}.{check.id}", title=title)


def _conduct_checks(entry: Entry, clause: str) -> Iterator[Check]:
    record = entry.record
    if entry.was_read_for_other_sizes:
        note = text("The piece's sizes have been corrected since. Correct this record, which reads its files again.")
        yield Check("read_for_piece", text("Files read for this piece"), clause, Verdict.INCOMPLETE, note=note)
    calibrations = list(calibration_checks(record, clause=clause, is_required=False))
    yield from calibrations
    if not calibrations and not record.report_id:
        note = text("Name the rig or testing machine, or attach an outside laboratory's report.")
        yield Check("instrument", text("Instrument"), clause, Verdict.INCOMPLETE, note=note)
    if (declaration := record.declaration) is None:
        return
    title, declared_on = text("Ranges declared before the test"), timezone.localdate(declaration.recorded_at)
    owner = {name: getattr(record, name) for name in ("programme_id", "compound_id", "standard", "item")}
    if record.tested_on < declared_on:
        note = text("The test was run before its ranges were declared, on %(date)s.", date=str(declared_on))
        yield Check("declared_in_time", title, clause, Verdict.INCOMPLETE, note=note)
    elif Record.objects.filter(recorded_at__lt=declaration.recorded_at, **owner).exists():
        note = text("The ranges were declared after an earlier test of this item, which has been voided.")
        yield Check("declared_in_time", title, clause, Verdict.WARNING, note=note)


def _unusable(error: InputError, clause: str) -> Result:
    note = text("%(field)s: %(problem)s", field=error.field, problem=error.message)
    return Result.of([Check("usable", text("The record suits this item"), clause, Verdict.INCOMPLETE, note=note)])
