"""Printing labels, on record."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.http import FileResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from labeling.labels import plans_of
from labeling.sheets import grid_for
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, Actor
from qms.core.errors import Conflict, Invalid, some_of
from qms.files.responses import download, show_document
from qms.jobs.services import enqueue
from qms.orders.models import Isolator
from qms.orders.serials import find_isolators
from qms.orders.statuses import require_status
from qms.production.models import LabelPrint, PrintedLabel
from qms.production.selectors import contents_of, labels_of, printed_serials
from qms.production.tasks import ZPL_DPI, make_print_file

MAX_LABELS = 1_000  # in one print
OFFERED_FOR = timedelta(hours=1)


@write
def print_labels(*, actor: Actor, serials: Sequence[str], reason: str = "", **choices: Any) -> LabelPrint:
    """`choices` are `format`, `layout` and `start_position`. A worker then makes the file."""
    actor.require(FLOOR)
    if not 1 <= len(serials) <= MAX_LABELS:
        raise Invalid(_("Print from 1 to %(most)d labels at a time.") % {"most": MAX_LABELS}, field="serials")
    isolators = find_isolators(actor, serials)
    require_status(isolators, Isolator.EXISTING, field="serials")
    if returned := Isolator.objects.filter(pk__in=[unit.pk for unit in isolators]).exclude(scrapping=None):
        message = _("These were scrapped after their shipment: %(serials)s.")
        raise Conflict(message % {"serials": some_of(list(map(str, returned)))}, field="serials", code="wrong_status")
    labels = labels_of(unit.pk for unit in isolators)
    if waiting := [unit.serial for unit in isolators if unit.pk not in labels]:
        message = _("The label has not been made yet for: %(serials)s.") % {"serials": some_of(waiting)}
        raise Conflict(message, field="serials", code="documents_not_ready")

    asked = LabelPrint(reason=reason.strip(), **choices)
    plans = plans_of(contents_of(list(labels.values()), asked.layout))
    if asked.format == LabelPrint.Format.A4:
        grid_for(max(plan.length_mm for plan in plans), asked.start_position)
    elif asked.start_position != 1:
        raise Invalid(_("Only A4 sheets have places to start at."), field="start_position")
    printed = printed_serials(pk__in=list(labels))
    if printed and not asked.reason:
        message = _("Say why these are printed again: %(serials)s.") % {"serials": some_of(sorted(printed))}
        raise Invalid(message, field="reason")

    trail.add("label_print.requested", actor, asked, reason=asked.reason)
    items = [PrintedLabel(label_print=asked, label=labels[u.pk], is_reprint=u.serial in printed) for u in isolators]
    after = {"format": asked.format, "serials": [unit.serial for unit in isolators], "reprinted": sorted(printed)}
    action = "label.reprinted" if printed else "label.printed"
    trail.add_many(action, actor, items, subject=asked, after=after, reason=asked.reason)
    enqueue(make_print_file, actor, asked)
    return asked


def obstacle_to_fetching(asked: LabelPrint) -> Conflict | None:
    """The file is kept for good, but offered only briefly, so that a later reprint is asked for and recorded."""
    if not hasattr(asked, "made"):
        return Conflict(_("The file is still being made."), code="documents_not_ready")
    gone = asked.items.filter(label__isolator__scrapping__isnull=False)
    if scrapped := list(gone.values_list("label__isolator__serial", flat=True)):
        message = _("These have been scrapped since, so print the others anew: %(serials)s.")
        return Conflict(message % {"serials": some_of(scrapped)}, code="wrong_status")
    if timezone.now() > asked.made.recorded_at + OFFERED_FOR:
        message = _("This file was offered for an hour. Print the labels again, so that the reprint is on record.")
        return Conflict(message, code="print_expired")
    return None


def print_file(asked: LabelPrint) -> FileResponse:
    if obstacle := obstacle_to_fetching(asked):
        raise obstacle
    return download(asked.made.file) if asked.format in ZPL_DPI else show_document(asked.made.file)
