"""Recording, correcting and voiding one piece's test of one item."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.core.files import File
from django.db.models import Min, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from calcs.checks import Verdict
from calcs.errors import InputError
from calcs.type_tests import validate_record
from calcs.type_tests.form import read_keys
from calcs.type_tests.judging import MOST_RECORDS
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, Actor
from qms.core.errors import Conflict, Invalid
from qms.core.reviews import review_isolators
from qms.core.sections import without_blanks
from qms.core.validation import required_text
from qms.factory.models import Factory
from qms.files.services import attach, stores_uploads
from qms.instruments import uses
from qms.instruments.models import Instrument
from qms.jobs.services import enqueue
from qms.laboratory.double_shear import require_double_shear
from qms.materials.models import Compound
from qms.projects.names import require_no_project_name
from qms.type_tests.entries import most_use, performed
from qms.type_tests.file_uses import require_new_for_record
from qms.type_tests.models import Piece, Programme, Record, Recording
from qms.type_tests.reading import RigFile, as_recorded, losses_of, read_files
from qms.type_tests.review import review_records
from qms.type_tests.scopes import Scope, compound_scope, scope_of, specifications_served
from qms.type_tests.selectors import item_states
from qms.type_tests.tasks import judge_new_record

MACHINES = (Instrument.Kind.RIG, Instrument.Kind.MATERIALS)
HAS_A_MEAN = "isolator.shear"


def record_item(
    *,
    actor: Actor,
    item: str,
    programme: Programme | None = None,
    compound: Compound | None = None,
    standard: str = "",
    piece: Piece | None = None,
    specimen: Mapping[str, Any] | None = None,
    conditions: Mapping[str, Any] | None = None,
    points: Sequence[Mapping[str, Any]] = (),
    files: Sequence[RigFile] = (),
    tested_on: date | None = None,
    instruments: Sequence[Instrument] | None = None,
    report: File | None = None,
    supersedes: Record | None = None,
    reason: str = "",
    **details: Any,
) -> Record:
    """Record typed `points`, or rig `files`, of a programme's `piece` or of a compound's `specimen`.

    `details` takes `laboratory`, `note` and `generated`. A correction that brings no points, files, day, instruments
    or report keeps the earlier ones. A job about the record then judges it.
    """
    actor.require(FLOOR)
    scope = scope_of(item, programme, compound, standard)
    if supersedes and scope.compound:
        scope = compound_scope(item, scope.compound, scope.subject.standard, supersedes.standard_temperature_c)
    if points and files:
        raise Invalid(_("Give rig files or typed points, not both."), field="points")
    instruments = uses.to_name(instruments, MACHINES, supersedes)
    earlier = list(supersedes.recordings.all()) if supersedes else []
    files = files or ([] if points else [as_recorded(recording) for recording in earlier])
    described = _described(scope, piece, specimen)
    try:
        typed = without_blanks(read_keys(scope.form.conditions, conditions, "conditions"))
        rig = losses_of(scope, instruments, earlier)
        recordings, found, typed = read_files(scope, described, typed, files, earlier, rig)
        test = validate_record(item, scope.subject, described | {"conditions": typed, "points": [*found, *points]})
    except InputError as error:
        raise Invalid.of(error) from error
    is_damaged = bool(test["conditions"].get("damaged"))
    if not test["points"] and not is_damaged and not test["conditions"].get("yield_stress_mpa"):
        raise Invalid(_("Give the rig's file, or type the results."), field="points")
    record = Record(
        **scope.owner,
        piece=piece,
        specimen={} if piece else without_blanks(test["piece"]),
        standard_temperature_c=scope.subject.terms.temperature_c,
        uses_up_piece=scope.form.uses_up_piece or is_damaged,
        tested_on=tested_on or (supersedes.tested_on if supersedes else timezone.localdate()),
        conditions=without_blanks(test["conditions"]),
        points=[without_blanks(point) for point in test["points"]],
        **details,
    )
    if scope.compound:
        names = {f"files.{index}.file": each.file.name for index, each in enumerate(recordings)}
        names |= {"specimen.name": record.piece_name, "report": report.name or "" if report else ""}
        require_no_project_name(note=record.note, reason=reason, **names)
    return _add(actor, scope, record, recordings, instruments, report=report, supersedes=supersedes, reason=reason)


@write
def void_record(*, actor: Actor, record: Record, reason: str) -> None:
    """For a test that was invalid. It stays on the record, and its piece stays used."""
    if record.compound_id:
        require_no_project_name(reason=reason)
    retractions.void(actor, record, reason)
    review_records(actor, [record])


def _described(scope: Scope, piece: Piece | None, specimen: Mapping[str, Any] | None) -> dict[str, Any]:
    if scope.compound:
        if piece:
            raise Invalid(_("A compound is tested on a specimen."), field="piece")
        try:
            return {"piece": read_keys(scope.form.piece, specimen, "specimen")}
        except InputError as error:
            raise Invalid.of(error) from error
    if specimen or piece is None or piece.programme != scope.programme:
        raise Invalid(_("Choose one of the programme's pieces."), field="piece")
    return {"piece": piece.values, "geometry": piece.geometry}


@stores_uploads("report")
@write
def _add(
    actor: Actor,
    scope: Scope,
    record: Record,
    recordings: Sequence[Recording],
    instruments: Sequence[Instrument],
    *,
    report: File | None,
    supersedes: Record | None,
    reason: str,
) -> Record:
    if record.generated and not Factory.current().has_generated_data:
        raise Invalid(_("Generated records are taken only by a sample factory."), field="generated")
    if scope.programme and any(recording.double_shear for recording in recordings):
        require_double_shear(scope.programme.specification.project, field="files")
    record.declaration = scope.declaration
    if scope.needs_declaration and record.declaration is None:
        raise Conflict(_("Quality must declare this item's ranges before the test."), code="ranges_not_declared")
    if supersedes:
        retractions.require_same(supersedes, record, "programme_id", "compound_id", "standard", "item")
        record.first_version_id = supersedes.first_version_id or supersedes.pk
        record.generated |= supersedes.generated
    elif Record.objects.standing().filter(**scope.owner).count() >= MOST_RECORDS:
        raise Conflict(_("An item takes at most %(count)d records.") % {"count": MOST_RECORDS}, code="too_many_records")
    record.report = attach(actor, report) or (supersedes.report if supersedes and record.laboratory else None)
    if record.report:
        record.laboratory = required_text(record.laboratory, "laboratory")
    if record.piece:
        if not Piece.objects.standing().filter(pk=record.piece.pk).exists():
            raise Conflict(
                _("This piece has been corrected. Choose it again."), field="piece", code="already_retracted"
            )
        record.basis, record.outside_use = record.piece.programme.basis, _outside_use(record.piece, record.tested_on)
    is_a_void = bool(
        supersedes and (_could_hide_a_failure(supersedes, record) or uses.could_hide_a_doubt(supersedes, instruments))
    )
    trail.add("type_test.recorded", actor, record)
    uses.name_instruments(actor, record, instruments, day=record.tested_on, corrects=supersedes)
    if supersedes:
        retractions.supersede(actor, supersedes, record, reason, may_have_failed=is_a_void)
    for index, recording in enumerate(recordings):
        _add_recording(actor, record, recording, f"files.{index}.file")
    enqueue(judge_new_record, actor, record)
    review_records(actor, [record])
    if record.piece and record.uses_up_piece:
        review_isolators(actor, Q(serial_key=record.piece.name.upper()))
    return record


def _could_hide_a_failure(record: Record, correction: Record) -> bool:
    """Alone or in its item it failed or waits for a verdict, or its date or a judged value changes."""
    verdicts = set(record.results.values_list("verdict", flat=True))
    if not verdicts or Verdict.FAIL in verdicts or record.tested_on != correction.tested_on:
        return True
    if Verdict.INCOMPLETE in verdicts and record.points != correction.points:
        return True
    if record.item == HAS_A_MEAN and Verdict.INCOMPLETE not in verdicts and _shown_by(record) != _shown_by(correction):
        return True
    programmes = Programme.objects.filter(specification__in=specifications_served(record))
    states = (item_states(programme).get(record.item) for programme in programmes)
    return any(state.is_pending or record.pk in state.failed_together for state in states if state)


def _shown_by(record: Record) -> tuple[Any, ...]:
    return record.piece_name, record.conditions, record.points


def _outside_use(piece: Piece, tested_on: date) -> str:
    """From the tests of the same piece in other programmes, and from routine tests before this programme."""
    same = Q(piece__name__iexact=piece.name)
    first_day = piece.programme.records.filter(same).aggregate(day=Min("tested_on"))["day"] or tested_on
    of_revision = Q(programme__specification__revision=piece.programme.specification.revision_id)
    others = performed(same & of_revision & Q(tested_on__lte=tested_on)).exclude(programme=piece.programme)
    found = ["used_up" if spent else "other" for spent in others.values_list("uses_up_piece", flat=True)]
    if piece.isolator and piece.isolator.routine_tests.filter(tested_on__lt=min(first_day, tested_on)).exists():
        found.append("other")
    return most_use("none", *found) or "none"


def _add_recording(actor: Actor, record: Record, recording: Recording, field: str) -> None:
    require_new_for_record(actor, record, recording, field)
    if recording.file.pk is None:
        recording.file = trail.add("file.stored", actor, recording.file)
    recording.record = record
    trail.add("type_test.file_read", actor, recording)
