from io import BytesIO
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.http import FileResponse, Http404, HttpRequest
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from labeling.pdf import join_pdfs
from qms.core.actors import FLOOR
from qms.core.errors import Conflict
from qms.core.pages import FormPage, Link, Page, Values, link_to
from qms.files.responses import show_document
from qms.orders.models import Isolator
from qms.production.models import Label, Making, Run
from qms.production.pages.bases import IsolatorPage
from qms.production.selectors import labels_of
from qms.production.services import remake_labels

LABELS_PER_FILE = 500


def _labelled(run: Run) -> QuerySet[Making]:
    """A scrapped isolator gets no label."""
    return Making.objects.standing().filter(run=run, isolator__status__in=Isolator.EXISTING).order_by("pk")


def label_links(run: Run) -> list[Link]:
    """To the run's labels, once they are all made."""
    makings = _labelled(run)
    if makings.filter(~Exists(Label.objects.filter(isolator=OuterRef("isolator")))).exists():
        return []
    count = makings.count()
    if 0 < count <= LABELS_PER_FILE:
        return [link_to(_("Print the labels"), "run-labels", run.pk, 1, is_primary=True)]
    return [
        link_to(_("Labels from no. %(first)d") % {"first": start + 1}, "run-labels", run.pk, part)
        for part, start in enumerate(range(0, count, LABELS_PER_FILE), start=1)
    ]


class RunLabels(Page):
    roles = FLOOR

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        run = Run.objects.visible_to(self.actor).filter(pk=kwargs["pk"]).first()
        ids = list(_labelled(run).values_list("isolator_id", flat=True)) if run else []
        end = kwargs["part"] * LABELS_PER_FILE
        if not (ids := ids[end - LABELS_PER_FILE : end]):
            raise Http404
        labels = labels_of(ids)
        if len(labels) < len(ids):
            raise Conflict(gettext("The labels are still being made. The run's page shows their progress."))
        pdf = join_pdfs(_content(labels[pk]) for pk in ids)
        name = f"labels-run-{kwargs['pk']}-{kwargs['part']}.pdf"
        return FileResponse(BytesIO(pdf), filename=name, content_type="application/pdf")


def _content(label: Label) -> bytes:
    with label.file.open() as file:
        return file.read()


class IsolatorLabel(IsolatorPage):
    roles = FLOOR

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        label = labels_of([self.object.pk]).get(self.object.pk)
        if label is None or not self.object.has_been_made:
            raise Http404
        return show_document(label.file)


class RemakeLabels(FormPage):
    roles = FLOOR
    section = "runs"
    model = Run
    title = submit_label = _("Make the labels again")
    lead = _("For when the manufacturer's name or public address has changed. A label that reads the same is kept.")
    success_message = _("The labels are being brought up to date.")

    def save(self, values: Values) -> None:
        remake_labels(actor=self.actor, run=self.object)


urlpatterns = [
    path("runs/<int:pk>/labels-<int:part>.pdf", RunLabels.as_view(), name="run-labels"),
    path("runs/<int:pk>/remake-labels/", RemakeLabels.as_view(), name="run-remake-labels"),
    path("labels/<str:serial>.pdf", IsolatorLabel.as_view(), name="label"),
]
