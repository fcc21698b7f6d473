"""From rig files to a record's points, before the write begins."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from calcs.errors import InputError
from calcs.loops import Rig
from calcs.routine import Channels
from calcs.type_tests import keys, read_recording
from qms.core.errors import Invalid, Refusal
from qms.core.sections import without_blanks
from qms.files.services import store
from qms.instruments.models import Instrument
from qms.instruments.uses import instruments_of
from qms.laboratory.rig_files import read_upload
from qms.type_tests.models import Recording
from qms.type_tests.scopes import Scope

MOST_FILES = 12
Row = dict[str, Any]


@dataclass(frozen=True)
class RigFile:
    """`added` is what the tester adds to each of its points. With no `file`, a correction keeps the earlier one."""

    file: File | None = None
    read_options: Mapping[str, str] = field(default_factory=dict)
    added: Mapping[str, Any] = field(default_factory=dict)
    in_tension: bool = False
    double_shear: bool = False


def losses_of(scope: Scope, instruments: Sequence[Instrument], earlier: Sequence[Recording]) -> Rig:
    """A rig's friction and inertia act on its horizontal force. A correction on the same rig keeps what it had."""
    if earlier and set(instruments_of(earlier[0].record)) == set(instruments):
        return Rig(friction_kn=earlier[0].friction_kn, moving_mass_kg=earlier[0].moving_mass_kg)
    rigs = [each for each in instruments if each.friction_kn or each.moving_mass_kg]
    if len(rigs) > 1:
        raise Invalid(_("Name only one rig that has friction or a moving mass."), field="instruments")
    if scope.form.is_axial or not rigs:
        return Rig()
    return Rig(friction_kn=rigs[0].friction_kn, moving_mass_kg=rigs[0].moving_mass_kg)


def as_recorded(recording: Recording) -> RigFile:
    return RigFile(**{name: getattr(recording, name) for name in vars(RigFile()) if name != "file"})


def read_files(
    scope: Scope, piece: Row, conditions: Row, files: Sequence[RigFile], earlier: Sequence[Recording], rig: Rig
) -> tuple[list[Recording], list[Row], Row]:
    """The unsaved recordings, their points, and the conditions. What a file shows counts over what was typed."""
    if len(files) > MOST_FILES:
        raise Invalid(_("Give at most %(count)d files.") % {"count": MOST_FILES}, field="files")
    rig = replace(rig, frequency_hz=conditions.get("frequency_hz"))
    recordings, points, shown = [], list[Row](), Row()
    for index, given in enumerate(files):
        try:
            kept = earlier[index] if index < len(earlier) else None
            recording, found, shows = _read(scope, piece, given, kept, rig)
        except InputError as error:
            raise Invalid(error.message.render(_), field=f"files.{index}.{error.field}") from error
        except Refusal as refusal:
            refusal.errors = [(f"files.{index}.{name}", message) for name, message in refusal.errors]
            raise
        recordings.append(recording)
        points += found
        shown |= shows
    return recordings, points, conditions | shown


def _read(
    scope: Scope, piece: Row, given: RigFile, kept: Recording | None, rig: Rig
) -> tuple[Recording, list[Row], Row]:
    options, added = without_blanks(given.read_options), without_blanks(given.added)
    for name in added.keys() - {key.name for key in scope.form.points}:
        raise Invalid(_("Unknown key."), field=f"added.{name}")
    with ExitStack() as opened:
        if given.file:
            file = given.file
        elif kept:
            file, options = opened.enter_context(kept.file.open()), kept.read_options | options
        else:
            raise Invalid(_("Give the rig's file."), field="file")
        table = read_upload(file, "compression" if scope.form.is_axial else "shear", options)
    channels = Channels(table.displacement_mm, table.force_kn, table.time_s, table.axial_kn)
    frequency = keys.FREQUENCY.read(added.get("frequency_hz"), "added.frequency_hz") or rig.frequency_hz
    rig = replace(rig, isolators=2 if given.double_shear else 1, frequency_hz=frequency)
    try:
        reading = read_recording(scope.item, scope.subject, piece, channels, rig)
    except InputError as error:
        sizes = _("The piece needs its area and its sheared thickness or gauge length before a file can be read.")
        message = sizes if error.field.startswith("piece.") else error.message.render(_)
        raise Invalid(message, field="file", code="unreadable_file") from error
    recording = Recording(
        **vars(given) | {"file": None, "read_options": without_blanks(asdict(table.options)), "added": added},
        friction_kn=rig.friction_kn,
        moving_mass_kg=rig.moving_mass_kg,
        rows=table.rows,
        skipped_rows=table.skipped_rows,
        stored_plot=reading.plot.to_json(),
        stored_warnings=[warning.to_json() for warning in (*table.warnings, *reading.warnings)],
    )
    recording.file = kept.file if kept and not given.file else store(file)
    points = [added | _signed(point, given.in_tension) for point in reading.points]
    return recording, points, _signed(reading.conditions, given.in_tension)


def _signed(values: Row, in_tension: bool) -> Row:
    return values | {"stress_mpa": -values["stress_mpa"]} if in_tension and "stress_mpa" in values else values
