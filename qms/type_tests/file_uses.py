"""A rig file proves one piece, whether it is recorded as a type test or as a routine test."""

from django.utils.translation import gettext as _

from qms.core.actors import Actor
from qms.core.errors import Conflict
from qms.laboratory.file_uses import require_not_voided
from qms.laboratory.models import RoutineTest
from qms.orders.models import Isolator
from qms.type_tests.models import Record, Recording

PieceKey = tuple[int | None, int | None, str]  # the revision or the compound, and the name


def require_new_for_record(actor: Actor, record: Record, recording: Recording, field: str) -> None:
    """A file serves one piece, or the two of a double-shear pair, and each only once in an item."""
    sha256, own = recording.file.sha256, _piece_of(record)
    routine = RoutineTest.objects.filter(file__sha256=sha256)
    require_not_voided(actor, routine, field)
    others = _standing_uses(actor, sha256, field)
    uses = [(own, recording.double_shear), *((_piece_of(each.record), each.double_shear) for each in others)]
    uses += [(_as_piece(test.isolator), test.partner_id is not None) for test in routine.standing()]
    most = 2 if all(is_pair for _piece, is_pair in uses) else 1
    is_repeated = any((_piece_of(each.record), each.record.item) == (own, record.item) for each in others)
    if is_repeated or len({piece for piece, _is_pair in uses}) > most:
        message = _("This file is already recorded, for another piece or for this test.")
        raise Conflict(message, field=field, code="file_already_used")


def require_new_for_isolator(actor: Actor, sha256: str, isolator: Isolator) -> None:
    """A type test's file can be a routine test only of the isolator that was its piece."""
    pieces = {_piece_of(each.record) for each in _standing_uses(actor, sha256, "file")}
    if pieces and _as_piece(isolator) not in pieces:
        raise Conflict(_("This file is already recorded for another piece."), field="file", code="file_already_used")


def _standing_uses(actor: Actor, sha256: str, field: str) -> list[Recording]:
    found = Recording.objects.filter(file__sha256=sha256).select_related("record").defer("stored_plot")
    recordings = list(found)
    require_not_voided(actor, [each.record for each in recordings], field)
    return [each for each in recordings if not each.record.retraction]


def _piece_of(record: Record) -> PieceKey:
    revision_id = record.programme.specification.revision_id if record.programme else None
    return revision_id, record.compound_id, record.piece_name.casefold()


def _as_piece(isolator: Isolator) -> PieceKey:
    return isolator.specification.revision_id, None, isolator.serial.casefold()
