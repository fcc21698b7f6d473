"""A run's labels as files to print."""

from io import BytesIO

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import gettext as _

from labeling.pdf import join_pdfs
from qms.core.errors import Conflict, NotFound
from qms.orders.models import Isolator
from qms.production.models import Label, Making, Run
from qms.production.selectors import labels_of

LABELS_PER_FILE = 500


def to_label(run: Run) -> QuerySet[Making]:
    """A scrapped isolator gets no label."""
    return Making.objects.standing().filter(run=run, isolator__status__in=Isolator.EXISTING).order_by("pk")


def label_file(run: Run, part: int) -> FileResponse:
    """Parts count from 1."""
    end = part * LABELS_PER_FILE
    ids = list(to_label(run).values_list("isolator_id", flat=True))[end - LABELS_PER_FILE : end]
    if not ids:
        raise NotFound(_("The run has no such labels."))
    labels = labels_of(ids)
    if len(labels) < len(ids):
        raise Conflict(_("The labels are still being made."), code="documents_not_ready")
    pdf = join_pdfs(_content(labels[pk]) for pk in ids)
    return FileResponse(BytesIO(pdf), filename=f"labels-run-{run.pk}-{part}.pdf", content_type="application/pdf")


def _content(label: Label) -> bytes:
    with label.file.open() as file:
        return file.read()
