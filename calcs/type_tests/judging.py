"""Describe, validate, read and judge any item, by its id."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from calcs.checks import Verdict
from calcs.design.keys import Key
from calcs.errors import InputError
from calcs.loops import Rig
from calcs.loops.cycles import PLAIN_RIG
from calcs.numbers import is_number
from calcs.routine import Channels
from calcs.text import Text, text
from calcs.type_tests.form import Form, Row, Trial, read_declared, read_piece, read_trial
from calcs.type_tests.pieces import piece_checks, size_of
from calcs.type_tests.procedures import procedure_for
from calcs.type_tests.procedures.base import Procedure
from calcs.type_tests.recordings import Reading, Recording, unusable
from calcs.type_tests.results import Finding, Result
from calcs.type_tests.subject import Subject
from calcs.type_tests.tables import RECOMMENDED_CLAUSE, RECOMMENDED_PIECES

MOST_RECORDS = 100
LARGEST_DECLARED = 1e9


def describe_item(item: str, subject: Subject) -> Form:
    return procedure_for(item, subject).form()


def validate_declared(item: str, subject: Subject, declared: object) -> Row:
    """The manufacturer's ranges, complete, as they are stored before the test."""
    values = read_declared(describe_item(item, subject), declared)
    for name, value in values.items():
        if value is None:
            raise InputError(text("This value is required."), field=f"declared.{name}")
    return values


def validate_record(item: str, subject: Subject, record: object) -> dict[str, Any]:
    """The record as it is stored. An error's field is like `points.2.heq`. What is merely missing is not refused."""
    return trial_of(procedure_for(item, subject), record).to_json()


def judge_record(item: str, subject: Subject, record: object) -> Result:
    """One piece's test, on its own."""
    procedure = procedure_for(item, subject)
    trial = trial_of(procedure, record)
    return Result.of((*findings_of(procedure, trial), *procedure.judge_together([trial])))


def judge_item(item: str, subject: Subject, records: Sequence[object]) -> Result:
    """All of an item's records. Ids of what one record gave start with its number, as in `2.damage`."""
    procedure = procedure_for(item, subject)
    trials = trials_of(procedure, records)
    if not trials:
        return Result.of([procedure.missing("records", Text(procedure.item.label), text("No test was recorded."))])
    findings: list[Finding] = [
        replace(
            each,
            id=f"{number}.{each.id}",
            title=text("%(piece)s: %(title)s", piece=trial.piece["name"], title=each.title),
        )
        for number, trial in enumerate(trials, start=1)
        for each in findings_of(procedure, trial)
    ]
    findings += procedure.judge_together(trials)
    if recommended := RECOMMENDED_PIECES.get(item):
        count = len({trial.piece["name"].casefold() for trial in trials})
        check = procedure.reaches("pieces", text("Pieces tested"), count, recommended, otherwise=Verdict.WARNING)
        findings.append(replace(check, clause=RECOMMENDED_CLAUSE))
    return Result.of(findings)


def read_recording(item: str, subject: Subject, record: object, channels: Channels, rig: Rig = PLAIN_RIG) -> Reading:
    """Points to add to a record, of which only `piece` and `geometry` are read. Nothing is judged yet."""
    procedure = procedure_for(item, subject)
    form = procedure.form()
    if not form.reads_recordings:
        raise unusable(text("This item is typed from the laboratory's result."))
    amounts = (rig.friction_kn, rig.moving_mass_kg, rig.frequency_hz or 0)
    if rig.isolators not in (1, 2) or not all(is_number(each) and 0 <= each <= LARGEST_DECLARED for each in amounts):
        raise InputError(
            text("A rig holds one or two pieces, and its friction and mass are not negative."), field="rig"
        )
    size = size_of(*read_piece(form, record), subject)
    try:
        if channels.axial_kn is not None and np.shape(channels.axial_kn) != np.shape(channels.force_kn):
            raise InputError(text("The channels do not have the same number of rows."))
        reading = procedure.read(Recording(channels, size, rig))
    except InputError as error:
        raise unusable(error.message) from error
    own = {key.name for key in form.points}
    found = {name: value for name, value in reading.points[0].items() if name not in own} | reading.conditions
    points = tuple(_kept(form.points, point) for point in reading.points)
    return replace(reading, points=points, conditions=_kept(form.conditions, found))


def trial_of(procedure: Procedure, record: object) -> Trial:
    trial = read_trial(procedure.form(), record)
    procedure.validate(trial)
    return trial


def trials_of(procedure: Procedure, records: Sequence[object]) -> list[Trial]:
    if len(records) > MOST_RECORDS:
        raise InputError(text("Give at most %(most)s records.", most=MOST_RECORDS), field="records")
    trials = []
    for index, record in enumerate(records):
        try:
            trials.append(trial_of(procedure, record))
        except InputError as error:
            raise InputError(error.message, field=f"records.{index}.{error.field}".rstrip(".")) from error
    return trials


def findings_of(procedure: Procedure, trial: Trial) -> Iterator[Finding]:
    subject = procedure.subject
    yield from piece_checks(procedure.item, subject, trial.piece, trial.geometry)
    if subject.terms.temperature_c not in subject.edition.routine.standard_temperatures_c:
        note = text("It is not a standard temperature of %(standard)s.", standard=subject.edition.name)
        yield procedure.missing("reference_temperature", text("Reference temperature"), note)
    yield from procedure.setting_checks(trial)
    yield from procedure.judge(trial)


def _kept(keys: Sequence[Key], found: Row) -> Row:
    """What the form asks for. A value that no piece gives shows a wrong channel or unit."""
    kept = {}
    for key in keys:
        if found.get(key.name) is not None:
            try:
                kept[key.name] = key.read(found[key.name], key.name)
            except InputError as error:
                reason = text(
                    "%(name)s: %(problem)s Check the channels and their units.",
                    name=Text(key.label),
                    problem=error.message,
                )
                raise unusable(reason) from error
    return kept
